// Where a goal is well moded: given the arguments that are known, each rule can be read as a clause of a function, in which
// every premise gets what it needs from those before it, and all other arguments come out known.
import { splitting } from '../core/contexts.js';
import { APPEND, MATCH, PREFIX, SUFFIX, UPDATE } from '../core/guards.js';
import type { Condition, Inference, Judgment } from '../core/language.js';
import { termsOf } from '../core/premises.js';
import { obtain, reachable } from '../term/collections.js';
import { once } from '../term/once.js';
import { type Constructor, tupleOf } from '../term/sort.js';
import { type Term, isVariable, node } from '../term/term.js';
import { subterms, variablesOf } from '../term/walk.js';
import { alwaysLoops, argumentsOf, asserted, mayLoop } from './recursion.js';

/** For each argument, whether it is known. */
export type Mode = readonly boolean[];

export interface ModedClause {
  readonly rule: Inference;
  readonly patterns: readonly Term[];
  readonly conditions: readonly Condition[];
  readonly result: Term;
}

export class Moded {
  /** The judgment that each of its conditions asserts or denies. */
  readonly callees = new Map<Condition, Moded>();
  private readonly tuple: Constructor;

  constructor(
    readonly judgment: Judgment,
    readonly mode: Mode,
  ) {
    this.tuple = tupleOf(this.outputs(judgment.parameters));
  }

  inputs<Item>(args: readonly Item[]): Item[] {
    return args.filter((_, i) => this.mode[i]);
  }

  outputs<Item>(args: readonly Item[]): Item[] {
    return args.filter((_, i) => !this.mode[i]);
  }

  /** The outputs among `args` as one term. */
  resultOf(args: readonly Term[]): Term {
    const outputs = this.outputs(args);
    return outputs.length > 1 ? node(this.tuple, outputs) : (outputs.at(0) ?? true);
  }
}

const modesOf = once<Judgment, Map<number | string, Moded>>(() => new Map());

export const inMode = (judgment: Judgment, mode: Mode): Moded =>
  obtain(
    modesOf(judgment),
    mode.length > 50 ? mode.join() : mode.reduce((key, isKnown) => 2 * key + Number(isKnown), 0),
    () => new Moded(judgment, mode),
  );

/** `premise` read from what is known to what is not, unless it has to wait. */
function oriented(
  premise: Condition,
  isKnown: (term: Term) => boolean,
  isUsed: (term: Term) => boolean,
  caller: Moded,
): Condition[] | undefined {
  const { callee, args, result, sorts, sort } = premise;
  const judgment = callee.kind === 'guard' ? callee.judgment : undefined;
  if (judgment && (asserted(premise) || args.every(isKnown))) {
    const all = argumentsOf(premise);
    const moded = inMode(judgment, all.map(isKnown));
    const call = { ...premise, args: moded.inputs(all), result: moded.resultOf(all) };
    caller.callees.set(call, moded);
    return [call];
  }
  if (args.every(isKnown))
    return [callee === UPDATE ? { ...premise, callee: MATCH, args: [node(sort.constructors[0], args)] } : premise];
  if (callee.kind !== 'guard' || !isKnown(result)) return undefined;
  if (callee === MATCH) return [{ ...premise, args: [result], result: args[0] }];
  if (callee.context) return [splitting(callee.context, args, result, [sorts[1], sort])];
  if (callee !== APPEND) return undefined;
  const [front, back] = args;
  const prefix = { ...premise, callee: PREFIX, args: [result, back], result: front };
  return [{ ...premise, callee: SUFFIX, args: [result], result: back }, ...(isUsed(front) ? [prefix] : [])];
}

function clauseOf(rule: Inference, moded: Moded): ModedClause | undefined {
  const { conclusion, premises } = rule;
  const known = new Set(variablesOf(moded.inputs(conclusion)));
  const isKnown = (term: Term): boolean => variablesOf([term]).every((variable) => known.has(variable));
  const all = [...conclusion, ...premises.flatMap(termsOf)].flatMap(subterms);
  const isUsed = (term: Term): boolean => !isVariable(term) || all.indexOf(term) < all.lastIndexOf(term);
  const [conditions, left] = [[] as Condition[], [...premises]];
  while (left.length > 0) {
    let ready: Condition[] | undefined;
    const index = left.findIndex((premise) => (ready = oriented(premise, isKnown, isUsed, moded)));
    if (!ready) return undefined;
    conditions.push(...ready);
    for (const variable of variablesOf(termsOf(left.splice(index, 1)[0]))) known.add(variable);
  }
  return conclusion.every(isKnown)
    ? { rule, patterns: moded.inputs(conclusion), conditions, result: moded.resultOf(conclusion) }
    : undefined;
}

export const clausesOf = once((moded: Moded): ModedClause[] | undefined => {
  const clauses = moded.judgment.rules.map((rule) => clauseOf(rule, moded));
  return !alwaysLoops(moded.judgment) && clauses.every((clause) => !!clause) ? clauses : undefined;
});

/** Whether it is well moded, with all that it leads to. */
export const isWellModed = once((start: Moded): boolean =>
  [...reachable([start], (moded) => (clausesOf(moded) ? moded.callees.values() : []))].every(clausesOf),
);

/** Whether it leads to a goal that may lead to itself, which only a search would notice. */
export const mayMeetLoop = once((start: Moded): boolean =>
  [...reachable([start], ({ callees }) => callees.values())].some(({ judgment }) => mayLoop(judgment)),
);
