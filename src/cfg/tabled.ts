// The transition relation with a table. A step mostly looks only at the top of the focus and of the stack, and moves the
// rest about. So it is taken once, from a stand-in with the same top, and repeated for all states with that top.
import { SUBST, SUBST_ALL } from '../core/builtins.js';
import { DIFFER, ENTRY, IS_NON_VALUE, IS_SIGNAL, IS_VALUE, MATCH } from '../core/guards.js';
import type { Condition } from '../core/language.js';
import type { MachineRule } from '../machine/rule.js';
import { type State, stateParts } from '../machine/state.js';
import { Discrimination, obtain } from '../term/collections.js';
import { once } from '../term/once.js';
import { type Constructor, SIGNAL } from '../term/sort.js';
import {
  type Node,
  type Term,
  isNode,
  isStar,
  isVariable,
  matchTypeOfAll,
  node,
  partsAwaited,
  positionOf,
  star,
} from '../term/term.js';
import { allSubterms } from '../term/walk.js';
import { type Transition, Transitions } from './transitions.js';

/** What the left sides of rules test at one place of a state. */
interface Sight {
  readonly constants: Set<Term>;
  readonly below: Map<Constructor, Sight[]>;
}

const blind = (): Sight => ({ constants: new Set(), below: new Map() });
const BLIND = blind();

function sightOf(patterns: readonly Term[]): Sight {
  const widen = (sight: Sight, pattern: Term): void => {
    if (typeof pattern !== 'object') sight.constants.add(pattern);
    if (!isNode(pattern)) return;
    obtain(sight.below, pattern.ctor, () => pattern.args.map(blind)).forEach((inner, i) =>
      widen(inner, pattern.args[i]),
    );
  };
  const whole = blind();
  for (const pattern of patterns) widen(whole, pattern);
  return whole;
}

/** Maps, numbers, truth values and strings are stars here, and so is the result of a function. */
function seesOnlyRoots({ callee, args, result, sorts }: Condition): boolean {
  if (callee.kind !== 'guard') return callee !== SUBST && callee !== SUBST_ALL;
  if (callee === DIFFER) return ['Int', 'Bool', 'String'].includes(sorts[0]?.kind);
  if (callee === MATCH) return isVariable(args[0]) && isVariable(result);
  return callee === ENTRY ? isVariable(args[0]) : [IS_VALUE, IS_NON_VALUE, IS_SIGNAL].includes(callee);
}

/** Whether a rule sees no more of a state than its left side shows. A variable that it matches twice compares whole terms. */
const isShallow = once(({ from, conditions }: MachineRule): boolean => {
  const variables = allSubterms([...stateParts(from), ...conditions.map(({ result }) => result)]).filter(isVariable);
  return conditions.every(seesOnlyRoots) && new Set(variables).size === variables.length;
});

/** The parts of a state that are in sight, parents first, and what is tested of each. */
interface Top {
  readonly parts: Term[];
  readonly sights: Sight[];
}

/** The abstraction builds a signal anew, so all of one is in sight. */
const sightsBelow = ({ ctor, args }: Node, { below }: Sight): readonly Sight[] | undefined =>
  below.get(ctor) ?? (ctor.matchType === SIGNAL ? args.map(() => BLIND) : undefined);

/** Makes a term from the parts of a top. */
type Builder = (parts: readonly Term[]) => Term;

/** A state with the same top as a given one, in which each part and each position can be told from all others. */
class StandIn {
  readonly parts: Term[] = [];
  /** What stands for all that is out of sight. */
  private readonly hidden = new Set<Term>();

  constructor({ parts, sights }: Top) {
    let next = parts.length;
    for (let i = parts.length - 1; i >= 0; i--) {
      const part = parts[i];
      const at = positionOf(part) && { line: 0, column: 0, endLine: 0, endColumn: 0 };
      if (isNode(part)) {
        const isOpen = sightsBelow(part, sights[i]);
        const args = isOpen
          ? this.parts.slice(next - part.args.length, next)
          : part.ctor.fields.map(({ sort }) => star(sort));
        if (isOpen) next -= args.length;
        else for (const arg of args) this.hidden.add(arg);
        this.parts[i] = settled(node(part.ctor, args, at), partsAwaited(part) && matchTypeOfAll(part));
      } else if (isStar(part)) this.parts[i] = star(part.sort, part.matchType, at);
      else this.parts[i] = sights[i].constants.has(part) ? part : Symbol();
    }
  }

  /** None if a step has looked out of sight to make `term`. */
  builderOf(term: Term): Builder | undefined {
    const index = this.parts.indexOf(term);
    if (index >= 0) return (parts) => parts[index];
    if (this.hidden.has(term)) return undefined;
    if (!isNode(term) && !isStar(term)) return () => term;
    const placed = term.at ? this.parts.findIndex((part) => positionOf(part) === term.at) : -1;
    if (isStar(term))
      return placed < 0 ? () => term : (parts) => star(term.sort, term.matchType, positionOf(parts[placed]));
    const builders = term.args.flatMap((arg) => this.builderOf(arg) ?? []);
    if (builders.length < term.args.length) return undefined;
    return (parts) => {
      const args = builders.map((build) => build(parts));
      return settled(node(term.ctor, args, placed < 0 ? undefined : positionOf(parts[placed])), term.settled);
    };
  }
}

function settled(term: Node, matchType: number | undefined): Node {
  if (matchType) term.settled = matchType;
  return term;
}

/** The transitions of all states with one top. */
type Repeat = (parts: readonly Term[], state: State) => Transition[];

/** For value and expression irrelevance, under which all states have one store and a term is abstracted part by part. */
export class TabledTransitions extends Transitions {
  private readonly table = new Discrimination<Repeat>();
  private readonly sights = (['term', 'stack'] as const).map((part) =>
    sightOf(this.machines.am.rules.map(({ from }) => from[part])),
  );

  override after(state: State): Transition[] {
    const top: Top = { parts: [state.term, state.stack], sights: [...this.sights] };
    const { parts, sights } = top;
    let entry = this.table;
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      if (typeof part !== 'object') entry = entry.after(sights[i].constants.has(part) ? part : undefined);
      else if (part.kind === 'star') entry = entry.after(part.sort).after(part.at ? -part.matchType : part.matchType);
      else if (part.kind !== 'node') return this.from(state);
      else {
        const matchType = matchTypeOfAll(part);
        entry = entry.after(part.ctor).after(part.at ? -matchType : matchType);
        const below = sightsBelow(part, sights[i]);
        for (let j = 0; below && j < below.length; j++) {
          parts.push(part.args[j]);
          sights.push(below[j]);
        }
      }
    }
    return (entry.value ??= this.learn(top, state) ?? ((_, each) => this.from(each)))(parts, state);
  }

  private learn(top: Top, state: State): Repeat | undefined {
    if (!this.rulesFor(state).every(isShallow)) return undefined;
    const standIn = new StandIn(top);
    const steps = this.from({ term: standIn.parts[0], store: state.store, stack: standIn.parts[1] });
    const repeats = steps.flatMap(({ rule, assumptions, state: next }) => {
      const [term, stack] = [standIn.builderOf(next.term), standIn.builderOf(next.stack)];
      if (!term || !stack) return [];
      return (parts: readonly Term[]): Transition => ({
        rule,
        assumptions,
        state: { term: term(parts), store: next.store, stack: stack(parts) },
      });
    });
    return repeats.length < steps.length ? undefined : (parts) => repeats.map((repeat) => repeat(parts));
  }
}
