// Tries every mutant of a language, and reports those that nothing catches.
import { rest } from '../../core/host.js';
import type { Language } from '../../core/language.js';
import { locationOf } from '../runner/coverage.js';
import { streamsFor } from '../runner/streams.js';
import type { MutationKind } from './edits.js';
import { Killers, bareSubject } from './killers.js';
import { mutantsOf } from './mutants.js';
import { type Witness, witnessOf } from './witness.js';

const VERSION = 1;

export interface Survivor {
  readonly rule: string;
  /** From the language's folder. */
  readonly file: string;
  readonly line: number;
  readonly kind: MutationKind;
  readonly change: string;
  /** Absent if no program was found that tells the mutant from the original. */
  readonly witness?: Witness;
}

export interface MutationReport {
  readonly version: number;
  readonly language: string;
  readonly seed: string;
  readonly runs: number;
  /** How many were tried. */
  readonly mutants: number;
  /** How many mutants each property was the first to catch. */
  readonly caught: Readonly<Record<string, number>>;
  readonly survivors: readonly Survivor[];
}

export async function survey(
  language: Language,
  seed: string,
  runs: number,
  onProgress?: (fraction: number) => void,
): Promise<MutationReport> {
  const original = bareSubject(language);
  const streams = streamsFor(original.machines, seed);
  const killers = new Killers(original, streams, runs);
  const [mutants, caught, survivors] = [mutantsOf(language), new Map<string, number>(), [] as Survivor[]];
  const total = mutants.length;
  // Each is let go once tried, with the machines that are cached for it.
  for (let next = mutants.shift(); next; next = mutants.shift()) {
    const mutant = bareSubject(next.language);
    const killer = killers.killerOf(mutant);
    if (killer) caught.set(killer, (caught.get(killer) ?? 0) + 1);
    else {
      const { name, file, line } = locationOf(language, next.rule);
      const witness = witnessOf(original, mutant, killers.programs, streams.grammar);
      survivors.push({ rule: name, file, line, kind: next.kind, change: next.change, ...(witness && { witness }) });
    }
    onProgress?.(1 - mutants.length / total);
    await rest();
  }
  return {
    version: VERSION,
    language: language.name,
    seed,
    runs,
    mutants: total,
    caught: Object.fromEntries(caught),
    survivors,
  };
}
