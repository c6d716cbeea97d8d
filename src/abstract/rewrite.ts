// Abstract rewriting (§5.2): a machine's own rules, run with abstract matching. On variables it is narrowing (§6).
import type { Condition } from '../core/language.js';
import { type MachineRule, positionFor } from '../machine/rule.js';
import { type State, mapState, stateParts } from '../machine/state.js';
import { equal } from '../term/compare.js';
import { build } from '../term/match.js';
import type { Position } from '../term/position.js';
import type { Sort } from '../term/sort.js';
import { type Term, isLabel, isMap, isVariable, star } from '../term/term.js';
import { isGround } from '../term/walk.js';
import type { Beta } from './beta.js';
import { type Assumption, type Narrowing, type Witness, PLAIN_NARROWING, matchAbstract } from './matching.js';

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

/** A rewriter that matches terms with `matches`. */
export function rewriterWith(matches: typeof matchAbstract): Rewriter {
  function satisfy(condition: Condition, witness: Witness, beta: Beta, at: Position | undefined): Witness[] {
    const made = (term: Term): Term => build(term, witness.bindings, at);
    const matching = (pattern: Term, terms: readonly Term[]): Witness[] =>
      terms.flatMap((term) => {
        const branch = { ...witness, bindings: new Map(witness.bindings), assumptions: [...witness.assumptions] };
        return matches(pattern, term, branch) ? [branch] : [];
      });
    switch (condition.kind) {
      case 'call':
        return matching(condition.result, beta(condition, condition.args.map(made)));
      case 'entry':
        return matching(condition.pattern, lookUp(made(condition.map), made(condition.key), condition.sort));
      case 'match':
        return matching(condition.pattern, [made(condition.term)]);
      case 'differ': {
        const [left, right] = [made(condition.left), made(condition.right)];
        if (isGround(left) && equal(left, right)) return [];
        const [variable, shape] = isVariable(left) ? [left, right] : [right, left];
        if (!isVariable(variable) || !isLabel(shape)) return [witness];
        return [{ ...witness, assumptions: [...witness.assumptions, { variable, shape, differs: true }] }];
      }
    }
  }

  return (rule, state, beta, narrowing = PLAIN_NARROWING) => {
    const witness: Witness = { bindings: new Map(), assumptions: [], narrowing };
    const parts = stateParts(state);
    if (!stateParts(rule.from).every((pattern, i) => matches(pattern, parts[i], witness))) return [];
    const at = positionFor(rule, state);
    return rule.conditions
      .reduce((witnesses, condition) => witnesses.flatMap((each) => satisfy(condition, each, beta, at)), [witness])
      .map(({ bindings, assumptions }) => ({
        rule,
        assumptions,
        state: mapState(rule.to, (term) => build(term, bindings, at)),
      }));
  };
}

export const rewrite = rewriterWith(matchAbstract);
