// The verdicts on one property so far, and the result that they come to.
import { sizeOfCase } from '../../generate/cases.js';
import { shownDerivations } from '../../logic/explain.js';
import { printConcrete, printsWritten } from '../../syntax/concrete.js';
import { limitFlags } from '../../term/limits.js';
import { printTerm, showTerm } from '../../term/print.js';
import { traceFor } from '../counterexample-trace.js';
import { coverageOf, locationOf } from './coverage.js';
import type { Failure } from '../minimise.js';
import type { Fault, Property, Verdict } from '../property.js';
import type { Counterexample, PropertyResult } from '../report.js';
import type { Subject } from '../subject.js';
import { Usage } from '../usage.js';
import { joinWords } from '../words.js';

const LARGEST_COUNTED = 200;

export class Tally {
  readonly outcomes = { held: 0, discarded: 0, undecided: 0 };
  readonly usage = new Usage();
  /** A histogram of the cases that were not discarded. */
  readonly sizes: number[] = [];
  screened = 0;
  /** The limit that the first undecided case reached. */
  limit?: string;
  /** `index` is the number of the generated case; saved cases and examples come before case 0. */
  failure?: Failure & { readonly index: number; readonly file: string | undefined };
  private failures = 0;

  constructor(
    readonly property: Pick<Property, 'name' | 'stated' | 'flags'>,
    readonly skipped?: string,
    /** What the rules show by themselves. */
    readonly suspect?: Fault,
    readonly closed?: true,
  ) {}

  get exercised(): number {
    return this.outcomes.held + this.failures;
  }

  countSize(size: number): void {
    // An example may be vast.
    const bin = Math.min(size, LARGEST_COUNTED);
    while (this.sizes.length <= bin) this.sizes.push(0);
    this.sizes[bin]++;
  }

  count(verdict: Verdict, usage: Usage | undefined, limit: string | undefined): void {
    if (typeof verdict === 'string') this.outcomes[verdict]++;
    else this.failures++;
    if (verdict === 'undecided') this.limit ??= limit;
    this.usage.ran ||= usage?.ran ?? false;
    if (usage && verdict !== 'discarded') this.usage.add(usage);
  }
}

function counterexampleOf(
  { property: { name, flags = [] } }: Tally,
  failure: NonNullable<Tally['failure']>,
  subject: Subject,
  seed: string,
): Counterexample {
  const { language } = subject;
  const { source, fault, index, file } = failure;
  const [trace, derivations] = [traceFor(failure, subject), shownDerivations(fault.derivations ?? [])];
  const locations = [...new Map(fault.rules.map((rule) => [rule.name, locationOf(language, rule)])).values()];
  const path = language.source.file.replace(/^-/, './-');
  const isProgram = source.terms.length === 1 && source.terms[0].sort === language.program;
  const concrete =
    (isProgram ? printConcrete(language, source.terms[0].term) : undefined) ??
    (printsWritten(language) && source.terms.length > 0
      ? source.terms.map(({ term }) => showTerm(term)).join(', ')
      : undefined);
  return {
    program: source.terms.map(({ term }) => printTerm(term)).join(', '),
    ...(concrete === undefined ? {} : { source: concrete }),
    size: sizeOfCase(source),
    ...(failure.smallest ? { smallest: true } : {}),
    input: source.input,
    rules: locations.map((location) => location.name),
    locations,
    ...(fault.step ? { step: fault.step } : {}),
    explanation: fault.explanation,
    replay: joinWords([
      'stepcheck',
      'check',
      path,
      '--seed',
      seed,
      '--only',
      name,
      ...flags,
      ...limitFlags(),
      ...(index > 0 ? ['--from', String(index)] : []),
      '--runs',
      '1',
    ]),
    ...(trace ? { trace } : {}),
    ...(derivations.length > 0 ? { derivations } : {}),
    ...(file ? { file } : {}),
  };
}

/** `settled` decides whether a property that has not failed has passed. */
export function resultOf(tally: Tally, subject: Subject, seed: string): PropertyResult {
  const { language } = subject;
  const { property, skipped, suspect, closed, exercised, outcomes, limit, usage, failure, sizes, screened } = tally;
  const { name, stated } = property;
  const { discarded, undecided } = outcomes;
  const result = (status: PropertyResult['status']): PropertyResult => ({
    name,
    status,
    stated: stated && true,
    closed,
    cases: exercised + discarded + undecided,
    exercised,
    discarded,
    undecided,
    limit,
    screened: screened || undefined,
    sizes: sizes.length > 0 ? sizes : undefined,
    coverage: skipped ? undefined : coverageOf(usage, language, stated && [...stated.premises, ...stated.conclusion]),
  });
  if (skipped) return { ...result('skipped'), reason: skipped };
  if (failure) return { ...result('failed'), counterexample: counterexampleOf(tally, failure, subject, seed) };
  if (!suspect) return result('passed');
  const where = suspect.rules.map((rule) => locationOf(language, rule)).map(({ file, line }) => `${file}:${line}: `);
  return { ...result('failed'), reason: `${where.join('')}${suspect.explanation}. No program was found that shows it` };
}
