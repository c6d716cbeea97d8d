// Rules made ready for a search: each variable has a slot in an array, in place of an entry in a map.
import type { Clause, Condition, Inference, Judgment } from '../core/language.js';
import { mapPremise, termsOf } from '../core/premises.js';
import { once } from '../term/once.js';
import type { Position } from '../term/position.js';
import { type Term, type Variable, isNode } from '../term/term.js';
import { substitute } from '../term/unify.js';
import { variablesOf } from '../term/walk.js';
import { argumentsOf, asserted, descentsOf, fitsEveryGoal, isRecursive } from './recursion.js';
import type { Unifier } from './unifier.js';
import { type OpenMap, type Value, Unknown, current, hasRoot, isKnown, make, mapIn, withEntry } from './values.js';

type Slot = Variable & { readonly slot: number };
export type Env = (Value | undefined)[];

/** A premise of a rule. Its `terms` are the arguments of its `judgment`, or else those of its condition and the result. */
export interface Site {
  readonly condition: Condition | undefined;
  readonly judgment: Judgment | undefined;
  readonly terms: readonly Term[];
  readonly isRecursive: boolean;
  readonly descents: readonly number[];
}

export interface Template {
  /** None for a function's clause, which a generator may narrow through. */
  readonly rule: Inference | undefined;
  readonly head: readonly Term[];
  readonly sites: readonly Site[];
}

function templateOf(head: readonly Term[], premises: readonly Condition[], rule?: Inference): Template {
  const variables = variablesOf([...head, ...premises.flatMap(termsOf), ...premises.map(({ result }) => result)]);
  const slots = new Map(variables.map((old, slot) => [old, { ...old, slot }]));
  const slotted = (term: Term): Term => substitute(term, slots);
  const sites = premises.map((condition): Site => {
    const [judgment, own] = [asserted(condition), mapPremise(condition, slotted)];
    return {
      condition,
      judgment,
      terms: judgment ? argumentsOf(own) : [...own.args, own.result],
      isRecursive: !!rule && isRecursive(rule, condition),
      descents: rule && judgment ? descentsOf(rule, condition) : [],
    };
  });
  return { rule, head: head.map(slotted), sites };
}

/** A rule that fits every goal comes last, since the others mostly lead to an answer sooner. */
export const templatesOf = once(({ rules }: Judgment): Template[] =>
  rules
    .toSorted((a, b) => Number(fitsEveryGoal(a)) - Number(fitsEveryGoal(b)))
    .map((rule) => templateOf(rule.conclusion, rule.premises, rule)),
);

export const templateOfClause = once(({ patterns, conditions, result }: Clause) =>
  templateOf([...patterns, result], conditions),
);

/** An empty slot gets a new unknown. It may stay there when the search goes back, since it is then unbound again. */
export function instance(term: Term, env: Env, at: Position | undefined): Value {
  if (typeof term !== 'object') return term;
  if (term.kind === 'variable') return current((env[(term as Slot).slot] ??= new Unknown(term.sort)));
  if (term.kind !== 'node') return term;
  const args = term.args.map((arg) => instance(arg, env, at));
  if (term.ctor.role !== 'update') return make(term.ctor, args, at);
  // Only a clause has one. The call that it is narrowed for is still made, once enough is known.
  const [map, key, value] = args;
  return mapIn(map) && isKnown(key) ? withEntry(map as Term | OpenMap, key, value) : new Unknown(term.ctor.sort);
}

/** Unifies a part of a rule's conclusion with `value`. A variable's first occurrence needs no occurs check. */
export function unifyHead(term: Term, value: Value, env: Env, unifier: Unifier, at: Position | undefined): boolean {
  if (typeof term === 'object' && term.kind === 'variable') {
    const earlier = env[(term as Slot).slot];
    if (earlier !== undefined) return unifier.unify(earlier, value);
    env[(term as Slot).slot] = value;
    return true;
  }
  const found = current(value);
  if (!isNode(term) || !hasRoot(found)) return unifier.unify(instance(term, env, at), found);
  return found.ctor === term.ctor && term.args.every((arg, i) => unifyHead(arg, found.args[i], env, unifier, at));
}

/** Whether the roots of a conclusion fit those of a goal. */
export function mayFit({ head }: Template, args: readonly Value[]): boolean {
  for (let i = 0; i < head.length; i++) {
    const [term, value] = [head[i], args[i]];
    if (isNode(term) && term.ctor.role !== 'update' && hasRoot(value) && value.ctor !== term.ctor) return false;
  }
  return true;
}
