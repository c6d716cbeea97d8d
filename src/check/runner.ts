// Runs a stretch of a check: saved counterexamples first, then its examples, then generated cases.
import type { Case } from '../generate/cases.js';
import { guidesGeneration } from '../generate/premises.js';
import { didYouMean } from '../language/suggest.js';
import { InputError } from '../term/errors.js';
import { Coverage, warningsWith } from './coverage.js';
import { type Example, readExamples } from './folder.js';
import { isOver } from './merge.js';
import { judge } from './judge.js';
import { minimise } from './minimise.js';
import { overlapsIn } from './properties/determinism.js';
import { checkExample } from './properties/examples.js';
import { THEOREMS, ownProperties, propertyNames } from './properties/index.js';
import { ORACLE, oracle } from './properties/oracle.js';
import type { Property } from './property.js';
import { type Report, REPORT_VERSION } from './report.js';
import { type Draft, draftOf, readSaved } from './saved.js';
import { type Streams, streamsFor } from './streams.js';
import type { Subject } from './subject.js';
import { type Tally, resultOf } from './tally.js';
import { Trial } from './trial.js';

/** One open term is tried for this many programs. */
const PROGRAMS_PER_OPEN_TERM = 4;
/** A property whose premises lead its generation gets this many cases for each program, since they are cheap. */
const CASES_BY_PREMISES = 3;

/** A stretch of a check. */
export interface Plan {
  readonly seed: string;
  /** The number of the first generated case. Saved counterexamples and examples come before case 0. */
  readonly from?: number;
  readonly runs: number;
  readonly only?: readonly string[];
  /** The words of a command to compare the semantics with. */
  readonly oracle?: readonly string[];
  /** The places in the report of the properties that have failed before `from`. */
  readonly failed?: readonly number[];
}

/** A stretch's report, with a file for each new counterexample in it. */
export interface Part {
  readonly report: Report;
  readonly drafts: readonly (Draft | undefined)[];
}

class Stretch {
  private readonly tallies = new Map<Property, Tally>();
  private readonly programs: readonly Example[];
  private readonly examples: Tally;
  private readonly warnings = new Set<string>();
  private readonly coverage: Coverage;
  private readonly streams: Streams;

  constructor(
    private readonly subject: Subject,
    private readonly plan: Plan,
  ) {
    const { language, machines } = subject;
    this.programs = plan.from ? [] : readExamples(language);
    const counts = { cases: 0, exercised: 0 };
    const asked = plan.oracle ? [oracle(plan.oracle)] : [];
    for (const property of [...THEOREMS, ...ownProperties(language), ...asked].filter(({ name }) => this.wants(name))) {
      const { name, stated, skip, inspect, flags } = property;
      this.tallies.set(property, {
        name,
        stated: !!stated,
        skipped: skip?.(subject),
        suspect: inspect?.(subject),
        flags,
        ...counts,
      });
    }
    const none = plan.from
      ? 'examples are run before case 0'
      : 'there are no programs in a `programs` folder beside the semantics';
    const skipped = this.programs.length > 0 ? undefined : none;
    this.examples = { name: 'examples', stated: false, skipped, suspect: undefined, ...counts };
    this.coverage = new Coverage(language, machines.sos);
    this.streams = streamsFor(machines, plan.seed);
  }

  /** In the order of the report. */
  private get all(): Tally[] {
    const theorems = THEOREMS.filter((theorem) => this.tallies.has(theorem)).length;
    return [...this.tallies.values()].toSpliced(theorems, 0, ...(this.wants('examples') ? [this.examples] : []));
  }

  /** The properties that have not failed yet. */
  private get pending(): Property[] {
    const failed = this.all.filter((tally, place) => tally.failure ?? this.plan.failed?.includes(place));
    return [...this.tallies]
      .filter(([, tally]) => !tally.skipped && !failed.includes(tally))
      .map(([property]) => property);
  }

  get isOver(): boolean {
    return isOver(this.all.map(({ name, skipped, failure }) => ({ name, skipped: !!skipped, failed: !!failure })));
  }

  replaySaved(): void {
    for (const { file, property, stated, source } of readSaved(this.subject.language, (warning) =>
      this.warnings.add(warning),
    )) {
      this.attempt(source, ({ name, stated: own }) => name === property && !!own === stated, 0, file);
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
      this.attempt(source, ({ stated }) => !stated, 0);
      if (!this.wants('examples')) continue;
      const fault = checkExample(example, machines, (rule) => this.coverage.fire(rule));
      this.examples.exercised = ++this.examples.cases;
      if (fault) this.examples.failure ??= { source, fault, index: 0, file: example.file };
    }
  }

  runGenerated(index: number): void {
    const { streams } = this;
    const { trace, terms } = this.attempt(streams.program(index), ({ stated }) => !stated, index);
    this.coverage.addProgram(terms[0], trace);
    for (const warning of [...overlapsIn(trace), trace.runaway ?? []].flat()) this.warnings.add(warning);
    if (index % PROGRAMS_PER_OPEN_TERM === PROGRAMS_PER_OPEN_TERM - 1 && this.pending.some(({ open }) => open)) {
      this.attempt(streams.openTerm(index), ({ open }) => !!open, index);
    }
    if (this.pending.some(({ syntactic }) => syntactic))
      for (const source of streams.shapes(index)) this.attempt(source, ({ syntactic }) => !!syntactic, index);
    for (const property of this.pending) {
      const { stated } = property;
      const cases = stated && guidesGeneration(stated) ? CASES_BY_PREMISES : 1;
      for (let i = 0; stated && i < cases; i++)
        this.attempt(streams.stated(stated, cases * index + i), (other) => other === property, index);
    }
  }

  finish(): Part {
    const { language } = this.subject;
    const { seed } = this.plan;
    const properties = this.all.map((tally) => resultOf(tally, this.subject, seed));
    const { programs, rules } = this.coverage;
    const ok = properties.every(({ status }) => status !== 'failed');
    const warnings = warningsWith(this.warnings, { rules, properties });
    const drafts = this.all.map(({ name, stated, failure }) =>
      failure && !failure.file ? draftOf(language, name, stated, failure.source, failure.fault.explanation) : undefined,
    );
    return {
      report: { version: REPORT_VERSION, language: language.name, seed, ok, ...programs, properties, rules, warnings },
      drafts,
    };
  }

  private wants(name: string): boolean {
    return this.plan.only?.includes(name) ?? true;
  }

  /** Tries a case on the pending properties that it is `meantFor`. One from the file `saved` is not shrunk or saved again. */
  private attempt(source: Case, meantFor: (property: Property) => boolean, index: number, saved?: string): Trial {
    const { subject, streams } = this;
    const trial = new Trial(subject, source);
    for (const property of this.pending.filter(meantFor)) {
      if (property.takes?.(source) === false) continue;
      const tally = this.tallies.get(property) as Tally;
      const verdict = judge(property, trial, subject);
      tally.cases++;
      if (verdict !== 'discarded' && verdict !== 'undecided') tally.exercised++;
      if (typeof verdict === 'string') continue;
      const found = { source, fault: verdict };
      const failure = saved ? found : minimise(property.forShrinking?.() ?? property, found, subject, streams.grammar);
      tally.failure = { ...failure, index, file: saved };
    }
    return trial;
  }
}

export function checkStretch(subject: Subject, plan: Plan): Part {
  const { language } = subject;
  const { from = 0, runs, only } = plan;
  const names = propertyNames(language);
  if (plan.oracle && names.includes(ORACLE))
    throw new InputError(`${language.name} has a property of its own named \`${ORACLE}\`; rename it to use an oracle`);
  if (plan.oracle) names.push(ORACLE);
  const unknown = only?.find((name) => !names.includes(name));
  if (unknown === ORACLE) throw new InputError(`the property \`${ORACLE}\` needs a command; give one with --oracle`);
  if (unknown !== undefined) {
    throw new InputError(
      `${language.name} has no property \`${unknown}\`${didYouMean(unknown, names) || `; it has ${names.join(', ')}`}`,
    );
  }
  const stretch = new Stretch(subject, plan);
  if (from === 0) {
    stretch.replaySaved();
    stretch.runExamples();
  }
  for (let index = from; index < from + runs && !stretch.isOver; index++) stretch.runGenerated(index);
  return stretch.finish();
}

export function checkSubject(subject: Subject, plan: Plan): Report {
  return checkStretch(subject, plan).report;
}
