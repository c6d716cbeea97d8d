import type { Case } from '../generate/cases.js';
import type { Inference, Rule, StatedProperty } from '../core/language.js';
import type { Derivation } from '../logic/derivation.js';
import { InputError } from '../term/errors.js';
import type { CounterexampleTrace } from './report.js';
import type { Subject } from './subject.js';
import type { Trial } from './trial.js';

export interface Fault {
  /** Tells faults apart, so that shrinking stays on the same one. */
  readonly kind: string;
  readonly explanation: string;
  readonly rules: readonly (Rule | Inference)[];
  /** The step of the run at which things part, counting from 1. */
  readonly step?: number;
  /** The runs that part, made only for the fault that is reported. Default: the case's run on the SOS. */
  readonly trace?: () => CounterexampleTrace;
  readonly derivations?: readonly Derivation[];
}

/** A case is `discarded` if it does not meet the premises, and `undecided` if a limit came before the answer. */
export type Outcome = 'held' | 'discarded' | 'undecided';
export type Verdict = Outcome | Fault;

export interface Property {
  readonly name: string;
  /** The language's own property, which has cases of its own. */
  readonly stated?: StatedProperty;
  /** Whether it speaks of all terms, and so is tried on open ones too. */
  readonly open?: boolean;
  /** It runs nothing, so it also gets terms straight from the grammar, whose shapes vary more. */
  readonly syntactic?: boolean;
  /** Why it cannot be checked, if so. */
  readonly skip?: (subject: Subject) => string | undefined;
  /** A fault that the rules show by themselves. It fails the property even if no program is found that shows it. */
  readonly inspect?: (subject: Subject) => Fault | undefined;
  /** A part of it that cannot be checked, to warn of. */
  readonly omits?: (subject: Subject) => string | undefined;
  /** Whether a case is one of its own. Default: all are. The others are neither tried nor counted. */
  readonly takes?: (source: Case) => boolean;
  readonly check: (trial: Trial, subject: Subject) => Verdict;
  /** What shrinks one failure in its place, if a check costs too much for the usual number of attempts. */
  readonly forShrinking?: () => Property;
  /** Whether its budget for shrinking is used up. */
  readonly isSpent?: () => boolean;
  /** What a replay command needs to ask for it. */
  readonly flags?: readonly string[];
}

/**
 * Work that pauses wherever a check can stop. A pause while `shrinking` is for an interruption alone, not for the deadline.
 * At `doubt`, a fault is about to be believed: Ctrl-C reaches an oracle too, and must be heard of first.
 */
export type Work<Result = void> = Generator<'shrinking' | 'doubt' | undefined, Result>;

/** Stops the whole check, where any other error that a property throws is a fault of the case. */
export class CannotCheck extends InputError {}

/** Carries a fault out of the depths of a property. */
export class Refuted extends Error {
  constructor(readonly fault: Fault) {
    super(fault.explanation);
  }
}

/** The first fault among the verdicts on `items`; else `undecided` if any is; else `held` if any held. */
export function forAll<Item>(items: Iterable<Item>, judge: (item: Item, index: number) => Verdict): Verdict {
  let overall: Verdict = 'discarded';
  let index = 0;
  for (const item of items) {
    const verdict = judge(item, index++);
    if (typeof verdict !== 'string') return verdict;
    if (verdict !== 'discarded' && overall !== 'undecided') overall = verdict;
  }
  return overall;
}

/** The first fault that `claims` find, and else their outcome, as in `forAll`. */
export function allOf(...claims: (() => Verdict)[]): Verdict {
  return forAll(claims, (claim) => claim());
}

/** Lines of `label: text`, with the texts aligned. */
export function rows(heading: string, ...entries: (readonly [string, string])[]): string {
  const width = Math.max(...entries.map(([label]) => label.length));
  return [heading, ...entries.map(([label, text]) => `  ${`${label}:`.padEnd(width + 1)} ${text}`)].join('\n');
}
