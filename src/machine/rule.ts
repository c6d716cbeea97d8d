// Machine rules, and how one of them steps a concrete state.
import { solve } from '../core/domain.js';
import { concrete } from '../core/evaluate.js';
import { MATCH } from '../core/guards.js';
import type { Condition, Rule } from '../core/language.js';
import { mapPremise, matchConfig, termsOf, unboundVariables } from '../core/premises.js';
import { groupBy } from '../term/collections.js';
import { type Bindings, match } from '../term/match.js';
import { once } from '../term/once.js';
import type { Position } from '../term/position.js';
import { type Constructor, ANY } from '../term/sort.js';
import { type Term, type Variable, isNode, isVariable, positionOf } from '../term/term.js';
import { substitute, unify } from '../term/unify.js';
import { allSubterms } from '../term/walk.js';
import { type Live, type State, inCall, isFrame, mapState, stateParts } from './state.js';

export interface MachineRule {
  readonly name: string;
  /** The SOS rules that this one is made from, in the order in which they act. */
  readonly origins: readonly Rule[];
  readonly from: State;
  readonly conditions: readonly Condition[];
  readonly to: State;
}

function mapMachineRule<R extends MachineRule>(rule: R, change: (term: Term) => Term): R {
  const conditions = rule.conditions.map((condition) => mapPremise(condition, change));
  return { ...rule, from: mapState(rule.from, change), conditions, to: mapState(rule.to, change) };
}

export function machineRuleTerms({ from, conditions, to }: MachineRule): Term[] {
  return [...stateParts(from), ...conditions.flatMap(termsOf), ...stateParts(to)];
}

/** By component: whether a rule does more with it than to hand it on. */
export const usedBy = once((rule: MachineRule): boolean[] => {
  const all = allSubterms(machineRuleTerms(rule));
  const takesAny = ({ sort, matchType }: Variable): boolean =>
    matchType === ANY || (!sort.steps && sort.signals.size === 0);
  return rule.from.store.map(
    (part, i) =>
      !isVariable(part) ||
      !takesAny(part) ||
      part !== rule.to.store[i] ||
      all.filter((term) => term === part).length > 2,
  );
});

export function substituted<R extends MachineRule>(rule: R, substitution: ReadonlyMap<Variable, Term>): R {
  return mapMachineRule(rule, (term) => substitute(term, substitution));
}

/** An up-rule whose guards only give names to terms, with the terms written out instead. */
export function withoutAliases<R extends MachineRule>(rule: R): R {
  const aliases = rule.conditions.filter((condition) => condition.callee === MATCH);
  const unifier = unify(
    aliases.map(({ result }) => result),
    aliases.map(({ args }) => args[0]),
  );
  return unifier
    ? substituted({ ...rule, conditions: rule.conditions.filter(({ callee }) => callee !== MATCH) }, unifier)
    : rule;
}

/** A derived rule that uses a variable without binding it is a bug in the derivation. */
export function assertBound<R extends MachineRule>(rule: R): R {
  const [unbound] = unboundVariables(stateParts(rule.from), rule.conditions, stateParts(rule.to));
  if (unbound) throw new Error(`the derived rule ${rule.name} uses ${unbound.name} without binding it`);
  return rule;
}

/** What a rule builds takes the position of the term that it rewrites: its frame's, or else the focus's. */
export function positionFor(rule: MachineRule, state: State): Position | undefined {
  return positionOf(isFrame(rule.from.stack) ? state.stack : state.term);
}

export function matchState(pattern: State, state: State, bindings: Bindings): boolean {
  return matchConfig(pattern, state, bindings) && match(pattern.stack, state.stack, bindings);
}

/** Every state to which `rule` takes `state`. */
export type Apply = (rule: MachineRule, state: Live<State>) => readonly Live<State>[];

/** The reference: it interprets the rule. */
export function applyRule(rule: MachineRule, state: Live<State>): Live<State>[] {
  const [domain, found] = [concrete(positionFor(rule, state)), [] as Live<State>[]];
  const start = { bindings: new Map(), world: state.world };
  solve(domain, [stateParts(rule.from), stateParts(state)], rule.conditions, start, (solution) => {
    const { term, store, stack } = mapState(rule.to, (template) => domain.build(template, solution));
    found.push({ term, store, stack, world: solution.world });
    return false;
  });
  return found;
}

/** Rules, filed by the frame that they pop or else by the constructor in focus. */
export class RuleTable<R extends MachineRule = MachineRule> {
  private readonly filed: ReadonlyMap<Constructor | undefined, readonly R[]>;

  constructor(
    readonly rules: readonly R[],
    readonly apply: Apply = applyRule,
  ) {
    this.filed = groupBy(rules, ({ from }) => [from.stack, from.term].find(isNode)?.ctor);
  }

  filedUnder(ctor: Constructor): readonly R[] {
    return this.filed.get(ctor) ?? [];
  }

  /** The rules that could match `state`. */
  candidates(state: State): readonly R[] {
    const byFrame = (isNode(state.stack) && this.filed.get(state.stack.ctor)) || [];
    const byFocus = (isNode(state.term) && !inCall(state) && this.filed.get(state.term.ctor)) || [];
    return byFrame.length === 0 ? byFocus : byFocus.length === 0 ? byFrame : [...byFocus, ...byFrame];
  }

  /** Every step that `state` can take. */
  moves(state: Live<State>): { rule: R; state: Live<State> }[] {
    const moves = [];
    for (const rule of this.candidates(state))
      for (const next of this.apply(rule, state)) moves.push({ rule, state: next });
    return moves;
  }
}
