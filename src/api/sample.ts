// The cases that a check would try, for a user to look at.
import type { Case } from '../generate/cases.js';
import { didYouMean } from '../core/suggest.js';
import { machinesOf } from '../machine/machines.js';
import { printConcrete } from '../syntax/concrete.js';
import { defined, finished } from '../term/collections.js';
import { InputError } from '../term/errors.js';
import { printTerm, showTerm } from '../term/print.js';
import { freshSeed } from './check.js';
import { type Language, opened } from './language.js';
import { wholeNumber } from './options.js';

const DEFAULT_COUNT = 20;
/** Cases grow during a check, so they are taken from all over its first numbers. */
const NUMBERS = 200;

export interface SampleOptions {
  /** Default: the programs, which all but the stated properties share. */
  readonly property?: string;
  /** Default: 20. */
  readonly count?: number;
  /** Any text. Default: a fresh one, which the result gives. */
  readonly seed?: string;
}

export interface SampledCase {
  /** Its number in a check with the same seed, as `from` takes it. */
  readonly index: number;
  /** In term notation: the `program`, or else each variable of the stated property by its name. */
  readonly terms: Readonly<Record<string, string>>;
  /** The terms in concrete syntax, if the language can print them. */
  readonly source?: string;
  readonly input: string;
  /** The number of constructors in `terms`. */
  readonly size: number;
  /** What the property made of it, if one was asked for. */
  readonly outcome?: 'held' | 'discarded' | 'undecided' | 'failed';
}

export interface SampleResult {
  readonly seed: string;
  readonly cases: readonly SampledCase[];
}

/**
 * Some of the cases that `check` tries with the same seed.
 *
 * @throws InputError if the language has no such property, or that would be skipped.
 * @example
 * const { cases } = await sample(stlc, { property: 'safety', count: 5 });
 */
export async function sample(language: Language, options: SampleOptions = {}): Promise<SampleResult> {
  const count = wholeNumber('the number of cases', options.count, 1) ?? DEFAULT_COUNT;
  const [loaded, seed] = [opened(language), String(options.seed ?? freshSeed())];
  const [{ Streams }, { THEOREMS, ownProperties, whySkipped }, { subjectOf }, { judge }, { Trial }] = await Promise.all(
    [
      import('../check/runner/streams.js'),
      import('../check/properties/index.js'),
      import('../check/subject.js'),
      import('../check/judge.js'),
      import('../check/trial.js'),
    ],
  );
  const all = [...ownProperties(loaded), ...THEOREMS];
  const property = all.find(({ name }) => name === options.property);
  if (options.property !== undefined && !property) {
    const names = all.map(({ name }) => name);
    const hint = didYouMean(String(options.property), names) || `; it has ${names.join(', ')}`;
    throw new InputError(`${loaded.name} has no property \`${options.property}\` with generated cases${hint}`);
  }
  const [subject, streams] = [subjectOf(machinesOf(loaded)), new Streams(machinesOf(loaded), seed)];
  const skipped = property && whySkipped(property, subject);
  if (skipped) throw new InputError(`\`${property.name}\` gets no cases: ${skipped}`);

  const { stated } = property ?? {};
  const caseAt = (index: number, place: number): Case => {
    if (!stated) return streams.program(index);
    const { cases } = finished(streams.round(stated, index));
    return cases[place % cases.length];
  };
  const cases = Array.from({ length: count }, (_, place): SampledCase => {
    // An odd stride meets every kind of case, where a round one would meet only the enumerated.
    const index = place * (2 * Math.floor((NUMBERS - 1) / (2 * count)) + 1);
    const source = caseAt(index, place);
    const trial = new Trial(subject, source);
    const verdict = property && judge(property, trial, subject);
    const isProgram = source.terms.length === 1 && source.terms[0].sort === loaded.program;
    return defined({
      index,
      terms: Object.fromEntries(
        source.terms.map(({ term }, i) => [stated?.quantified[i].name ?? 'program', printTerm(term)]),
      ),
      source: isProgram
        ? printConcrete(loaded, source.terms[0].term)
        : loaded.written && source.terms.map(({ term }) => showTerm(term)).join(', '),
      input: source.input,
      size: trial.size,
      outcome: typeof verdict === 'object' ? 'failed' : verdict,
    });
  });
  return { seed, cases };
}
