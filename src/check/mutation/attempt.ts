// Tries one mutant at a time. Each thread of a survey does so on its own copy of the language.
import type { Language } from '../../core/language.js';
import { locationOf } from '../runner/coverage.js';
import { streamsFor } from '../runner/streams.js';
import type { MutationKind } from './edits.js';
import { Killers, bareSubject } from './killers.js';
import { mutantsOf } from './mutants.js';
import { type Witness, witnessOf } from './witness.js';

export interface Survivor {
  /** A function's clause is named as in `lookup#2`. */
  readonly rule: string;
  /** From the language's folder. */
  readonly file: string;
  readonly line: number;
  readonly kind: MutationKind;
  readonly change: string;
  /** Absent if no program was found that tells the mutant from the original. */
  readonly witness?: Witness;
}

/** It has neither if the change does not load. */
export interface Outcome {
  readonly killer?: string;
  readonly survivor?: Survivor;
}

export interface MutantTask {
  readonly seed: string;
  readonly runs: number;
  /** Its place among `mutantsOf(language)`. */
  readonly mutant: number;
}

/** Throws an `InputError` if the language is caught as it is. */
export function mutantTrier(
  language: Language,
  { seed, runs }: Omit<MutantTask, 'mutant'>,
): (index: number) => Outcome {
  const original = bareSubject(language);
  const streams = streamsFor(original.machines, seed);
  const [killers, mutants] = [new Killers(original, streams, runs), mutantsOf(language)];
  return (index) => {
    const { rule, kind, change, changed, build } = mutants[index];
    const built = build();
    if (!built) return {};
    const mutant = bareSubject(built);
    const killer = killers.killerOf(mutant, changed);
    if (killer) return { killer };
    const { name, file, line } = locationOf(language, rule);
    const witness = witnessOf(original, mutant, killers.programsFor(mutant, changed), streams.grammar);
    return { survivor: { rule: name, file, line, kind, change, ...(witness && { witness }) } };
  };
}
