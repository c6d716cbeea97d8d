// Tries every mutant of a language, and reports those that nothing catches.
import { rest } from '../../core/host.js';
import type { Language } from '../../core/language.js';
import { addTo } from '../../term/collections.js';
import { type MutantTask, type Outcome, type Survivor, mutantTrier } from './attempt.js';
import { mutantsOf } from './mutants.js';

export type { Survivor };

const VERSION = 1;

export interface MutantWorkers {
  readonly count: number;
  readonly tryMutant: (task: MutantTask) => Promise<Outcome>;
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

function onThisThread(language: Language, seed: string, runs: number): MutantWorkers {
  const tryMutant = mutantTrier(language, { seed, runs });
  return { count: 1, tryMutant: ({ mutant }) => rest().then(() => tryMutant(mutant)) };
}

export async function survey(
  language: Language,
  seed: string,
  runs: number,
  onProgress?: (fraction: number) => void,
  workers = onThisThread(language, seed, runs),
): Promise<MutationReport> {
  const total = mutantsOf(language).length;
  const outcomes: Outcome[] = [];
  let [next, done] = [0, 0];
  const work = async (): Promise<void> => {
    for (let mutant = next++; mutant < total; mutant = next++) {
      outcomes[mutant] = await workers.tryMutant({ seed, runs, mutant });
      onProgress?.(++done / total);
    }
  };
  await Promise.all(Array.from({ length: workers.count }, work));
  const caught = new Map<string, number>();
  for (const { killer } of outcomes) if (killer) addTo(caught, killer);
  return {
    version: VERSION,
    language: language.name,
    seed,
    runs,
    mutants: outcomes.filter(({ killer, survivor }) => killer ?? survivor).length,
    caught: Object.fromEntries(caught),
    survivors: outcomes.flatMap(({ survivor }) => survivor ?? []),
  };
}
