// Abstract rewriting (§5.2): a machine's own rules, run with abstract matching. On variables it is narrowing (§6).
import { type Domain, solve } from '../core/domain.js';
import { DIFFER, ENTRY, MATCH } from '../core/guards.js';
import type { Call, Condition } from '../core/language.js';
import { matchTypesIn } from '../machine/derive/lists.js';
import { type MachineRule, positionFor } from '../machine/rule.js';
import { type State, mapState, stateParts } from '../machine/state.js';
import { equal } from '../term/compare.js';
import { build } from '../term/match.js';
import { NON_VALUE, type Sort, VALUE } from '../term/sort.js';
import { isLabel, isMap, isNode, isStar, isVariable, matchTypeOf, star, type Term } from '../term/term.js';
import { isGround } from '../term/walk.js';
import type { Beta } from './beta.js';
import { Lists } from './lists.js';
import { type Assumption, copyOf, matchAbstract, type Narrowing, PLAIN_NARROWING, type Witness } from './matching.js';

export interface Rewrite {
  readonly rule: MachineRule;
  readonly state: State;
  readonly assumptions: readonly Assumption[];
}

/** Every way in which `rule` steps `state`. */
export type Rewriter = (rule: MachineRule, state: State, beta: Beta, narrowing?: Narrowing) => Rewrite[];

/** What `map` may hold at `key`. */
function lookUp(map: Term, key: Term, sort: Sort): Term[] {
  if (!isMap(map) || !isGround(key)) return [star(sort)];
  const entry = map.get(key);
  return entry !== undefined ? [entry] : map.open ? [star(sort)] : [];
}

/** The ways in which two terms may differ. That a variable is not some label is worth assuming. */
function differing([left, right]: readonly Term[], witness: Witness): Witness[] {
  if (isGround(left) && equal(left, right)) return [];
  const [variable, shape] = isVariable(left) ? [left, right] : [right, left];
  if (!isVariable(variable) || !isLabel(shape)) return [witness];
  return [{ ...witness, assumptions: [...witness.assumptions, { variable, shape, differs: true }] }];
}

/** What `condition` may give. Of a guard that is not known here, that is anything. */
function resultsOf(condition: Condition, args: readonly Term[], beta: Beta): readonly Term[] {
  const { callee, sort } = condition;
  if (callee.kind !== 'guard') return beta(condition as Call, args);
  return callee === ENTRY ? lookUp(args[0], args[1], sort) : [star(sort)];
}

/** `v = e` says of `e` too that it is a value. */
function narrowed({ args: [source], result }: Condition, term: Term, witness: Witness): Witness {
  const common = matchTypeOf(term) & matchTypeOf(result);
  if (isVariable(source) && isStar(term) && common !== 0 && common !== term.matchType)
    witness.bindings.set(source, star(term.sort, common, common & NON_VALUE ? term.at : undefined));
  return witness;
}

/** A rewriter that matches terms with `matches`. */
export function rewriterWith(matches: typeof matchAbstract): Rewriter {
  const lists = new Lists(matches);
  return (rule, state, beta, narrowing = PLAIN_NARROWING) => {
    const [at, found] = [positionFor(rule, state), [] as Rewrite[]];
    const domain: Domain<Term, Witness> = {
      build: (template, { bindings }) => build(template, bindings, at),
      match: (pattern, term, witness, next) => matches(pattern, term, witness) && next(witness),
      call: (condition, args, witness, next) => {
        const { callee } = condition;
        if (callee === MATCH) return next(args[0], narrowed(condition, args[0], witness));
        if (callee === DIFFER) return differing(args, witness).some((each) => next(true, each));
        const onLists = lists.results(condition, args, witness);
        if (onLists) return onLists.some(([term, each]) => next(term, each));
        if (callee.kind === 'guard' && callee.matchType)
          return !!(matchTypeOf(args[0]) & callee.matchType) && next(true, witness);
        return resultsOf(condition, args, beta).some((term, i, all) =>
          next(term, i < all.length - 1 ? copyOf(witness) : witness),
        );
      },
    };
    const typeOf = matchTypesIn(rule);
    const start: Witness = { bindings: new Map(), assumptions: [], narrowing, typeOf };
    solve(domain, [stateParts(rule.from), stateParts(state)], rule.conditions, start, (witness) => {
      const next = mapState(rule.to, (term) => domain.build(term, witness));
      // The lists that show it to be a value may be stars by now.
      const term =
        isNode(next.term) && matchTypeOf(next.term) === (VALUE | NON_VALUE) && typeOf(rule.to.term) === VALUE
          ? star(next.term.ctor.sort, VALUE)
          : next.term;
      found.push({ rule, assumptions: witness.assumptions, state: { term, store: next.store, stack: next.stack } });
      return false;
    });
    return found;
  };
}

export const rewrite = rewriterWith(matchAbstract);
