// Runs a language's properties: saved counterexamples first, then its examples, then generated cases.
import type { Case } from '../generate/cases.js';
import { didYouMean } from '../language/suggest.js';
import { InputError } from '../term/errors.js';
import { Coverage } from './coverage.js';
import { type Example, readExamples } from './folder.js';
import { judge, minimise } from './minimise.js';
import { checkExample } from './properties/examples.js';
import { THEOREMS, ownProperties, propertyNames } from './properties/index.js';
import type { Property } from './property.js';
import { type Report, REPORT_VERSION } from './report.js';
import { readSaved, saveCase } from './saved.js';
import { Streams } from './streams.js';
import type { Subject } from './subject.js';
import { type Tally, resultOf } from './tally.js';
import { Trial } from './trial.js';

export const DEFAULT_RUNS = 1000;
/** One open term is tried for this many programs. */
const PROGRAMS_PER_OPEN_TERM = 4;

export interface Plan {
  readonly seed: string;
  readonly runs?: number;
  /** In seconds. Without `runs`, the check goes on for all of it. */
  readonly time?: number;
  readonly only?: readonly string[];
  readonly save?: boolean;
}

class Campaign {
  private readonly tallies = new Map<Property, Tally>();
  private readonly examples: Tally;
  private readonly warnings = new Set<string>();
  private readonly coverage: Coverage;
  private readonly streams: Streams;

  constructor(
    private readonly subject: Subject,
    private readonly plan: Plan,
    private readonly programs: readonly Example[],
  ) {
    const { language, machines } = subject;
    const counts = { cases: 0, exercised: 0 };
    for (const property of [...THEOREMS, ...ownProperties(language)].filter(({ name }) => this.wants(name))) {
      const { name, stated, skip, inspect } = property;
      this.tallies.set(property, {
        name,
        stated: !!stated,
        skipped: skip?.(subject),
        suspect: inspect?.(subject),
        ...counts,
      });
    }
    const skipped =
      programs.length > 0 ? undefined : 'there are no programs in a `programs` folder beside the semantics';
    this.examples = { name: 'examples', stated: false, skipped, suspect: undefined, ...counts };
    this.coverage = new Coverage(language);
    this.streams = new Streams(machines, plan.seed);
  }

  /** The properties that have not failed yet. */
  get pending(): Property[] {
    return [...this.tallies].filter(([, { skipped, failure }]) => !skipped && !failure).map(([property]) => property);
  }

  replaySaved(): void {
    for (const { file, property, stated, source } of readSaved(this.subject.language, (warning) =>
      this.warnings.add(warning),
    )) {
      this.attempt(source, ({ name, stated: own }) => name === property && !!own === stated, 1, file);
    }
  }

  runExamples(): void {
    const { language, machines } = this.subject;
    for (const example of this.programs) {
      const source = {
        terms: [{ term: example.program, sort: language.program }],
        input: example.input,
        open: false,
        salt: 0,
      };
      this.attempt(source, ({ stated }) => !stated, 1);
      if (!this.wants('examples')) continue;
      const fault = checkExample(example, machines, (rule) => this.coverage.fire(rule));
      this.examples.exercised = ++this.examples.cases;
      if (fault) this.examples.failure ??= { source, fault, runs: 1, file: example.file };
    }
  }

  runGenerated(index: number): void {
    const { streams } = this;
    const { trace } = this.attempt(streams.program(index), ({ stated }) => !stated, index + 1);
    this.coverage.addProgram(trace);
    if (trace.runaway) this.warnings.add(trace.runaway);
    if (index % PROGRAMS_PER_OPEN_TERM === PROGRAMS_PER_OPEN_TERM - 1 && this.pending.some(({ open }) => open)) {
      this.attempt(streams.openTerm(index), ({ open }) => !!open, index + 1);
    }
    for (const property of this.pending) {
      if (property.stated)
        this.attempt(streams.stated(property.stated, index), (other) => other === property, index + 1);
    }
  }

  report(): Report {
    const { language } = this.subject;
    const { seed } = this.plan;
    const theorems = THEOREMS.filter((theorem) => this.tallies.has(theorem)).length;
    const properties = [...this.tallies.values()]
      .toSpliced(theorems, 0, ...(this.wants('examples') ? [this.examples] : []))
      .map((tally) => resultOf(tally, language, seed));
    const { programs, rules } = this.coverage;
    const unfired = rules.filter(({ fired }) => fired === 0).map(({ name, file, line }) => `${name} (${file}:${line})`);
    const warnings = [
      ...[...this.warnings].sort(),
      ...(unfired.length > 0 ? [`rules that never fired: ${unfired.join(', ')}`] : []),
    ];
    const ok = properties.every(({ status }) => status !== 'failed');
    return { version: REPORT_VERSION, language: language.name, seed, ok, programs, properties, rules, warnings };
  }

  private wants(name: string): boolean {
    return this.plan.only?.includes(name) ?? true;
  }

  /** Tries a case on the pending properties that it is `meantFor`. One from the file `saved` is not shrunk or saved again. */
  private attempt(source: Case, meantFor: (property: Property) => boolean, runs: number, saved?: string): Trial {
    const { subject, streams, plan } = this;
    const trial = new Trial(subject, source);
    for (const property of this.pending.filter(meantFor)) {
      const tally = this.tallies.get(property) as Tally;
      const verdict = judge(property, trial, subject);
      tally.cases++;
      if (verdict !== 'idle') tally.exercised++;
      if (typeof verdict === 'string') continue;
      const found = { source, fault: verdict };
      const failure = saved ? found : minimise(property, found, subject, streams.grammar);
      const file =
        saved ??
        (plan.save ? saveCase(subject.language, property, failure.source, failure.fault.explanation) : undefined);
      tally.failure = { ...failure, runs, file };
    }
    for (const warning of trial.warnings) this.warnings.add(warning);
    return trial;
  }
}

export function checkSubject(subject: Subject, plan: Plan): Report {
  const { language } = subject;
  const names = propertyNames(language);
  const unknown = plan.only?.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new InputError(
      `${language.name} has no property \`${unknown}\`${didYouMean(unknown, names) || `; it has ${names.join(', ')}`}`,
    );
  }
  const { time, runs = time === undefined ? DEFAULT_RUNS : Infinity } = plan;
  const deadline = performance.now() + (time ?? Infinity) * 1000;
  const campaign = new Campaign(subject, plan, readExamples(language));
  campaign.replaySaved();
  campaign.runExamples();
  for (let index = 0; index < runs && performance.now() < deadline && campaign.pending.length > 0; index++)
    campaign.runGenerated(index);
  return campaign.report();
}
