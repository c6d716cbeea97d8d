// Runs a batch of a check: saved counterexamples first, then its examples, then generated cases.
import type { Case } from '../../generate/cases.js';
import type { Language } from '../../core/language.js';
import { didYouMean } from '../../core/suggest.js';
import { FREE_STEPS } from '../../machine/run/exploration.js';
import { finished } from '../../term/collections.js';
import { InputError } from '../../term/errors.js';
import { Statistics, locationOf, namedClauses } from './coverage.js';
import { type Example, readExamples } from './folder.js';
import { judge } from '../judge.js';
import { isOver } from './merge.js';
import { Shrinker } from '../minimise.js';
import { overlapsIn } from '../properties/determinism.js';
import { checkExample } from '../properties/examples.js';
import { ownProperties, propertyNames, THEOREMS, whySkipped } from '../properties/index.js';
import { ORACLE, oracle } from '../properties/oracle.js';
import { isClosed } from '../properties/stated/stated.js';
import type { Property, Work } from '../property.js';
import { type Report, REPORT_VERSION } from '../report.js';
import { type Draft, draftOf, readSaved } from './saved.js';
import { EXAMPLES, settled } from './settle.js';
import { type Streams, streamsFor } from './streams.js';
import type { Subject } from '../subject.js';
import { Tally, resultOf } from './tally.js';
import { Trial } from '../trial.js';
import { Usage } from '../usage.js';
import { staticWarnings } from './warnings.js';

/** One open term is tried for this many programs. */
const PROGRAMS_PER_OPEN_TERM = 4;
/** While a failure is shrunk, runs are followed for this many times the steps that it needed. */
const ROOM_FOR_SHRINKING = 2;

/** A batch of a check. */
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
  /** When to stop trying cases, as `Date.now` would give it. */
  readonly deadline?: number;
}

/** A batch's report, with a file for each new counterexample in it. */
export interface BatchResult {
  readonly report: Report;
  readonly drafts: readonly (Draft | undefined)[];
  /** It was told to stop before its end. */
  readonly stopped?: boolean;
}

export class Batch {
  private readonly tallies = new Map<Property, Tally>();
  private readonly programs: readonly Example[];
  private readonly examples: Tally;
  private readonly warnings: Set<string>;
  private readonly statistics: Statistics;
  private readonly streams: Streams;
  private examplesLeft = 0;

  constructor(
    private readonly subject: Subject,
    private readonly plan: Plan,
  ) {
    const { language, machines } = subject;
    refuseUnknownNames(language, plan);
    this.programs = plan.from ? [] : readExamples(language);
    const asked = plan.oracle ? [oracle(plan.oracle)] : [];
    for (const property of [...THEOREMS, ...ownProperties(language), ...asked].filter(({ name }) => this.wants(name))) {
      const { stated, inspect } = property;
      const closed = (stated && isClosed(stated, language)) || undefined;
      const skipped =
        closed && plan.from ? 'it has no variables, and is tried before case 0' : whySkipped(property, subject);
      this.tallies.set(property, new Tally(property, skipped, skipped ? undefined : inspect?.(subject), closed));
    }
    const none = plan.from
      ? 'examples are run before case 0'
      : 'there are no programs in a `programs` folder beside the semantics';
    this.examples = new Tally({ name: EXAMPLES }, this.programs.length > 0 ? undefined : none);
    const runsPrograms = [...this.tallies].some(
      ([{ stated, syntactic }, { skipped }]) => !stated && !syntactic && !skipped,
    );
    this.statistics = new Statistics(language, machines.sos, runsPrograms);
    this.streams = streamsFor(machines, plan.seed);
    const omitted = [...this.tallies].flatMap(
      ([{ omits }, { skipped }]) => (skipped ? undefined : omits?.(subject)) ?? [],
    );
    this.warnings = new Set([...staticWarnings(language), ...omitted]);
    if (this.wants(EXAMPLES)) this.examplesLeft = this.programs.length;
  }

  /** In the order of the report. */
  private get all(): Tally[] {
    const theorems = THEOREMS.filter((theorem) => this.tallies.has(theorem)).length;
    return [...this.tallies.values()].toSpliced(theorems, 0, ...(this.wants(EXAMPLES) ? [this.examples] : []));
  }

  /** The properties that have not failed yet. */
  private get pending(): Property[] {
    const failed = this.all.filter((tally, place) => tally.failure ?? this.plan.failed?.includes(place));
    return [...this.tallies]
      .filter(([, tally]) => !tally.skipped && !failed.includes(tally))
      .map(([property]) => property);
  }

  private get isOver(): boolean {
    return isOver(
      this.all.map(({ property: { name }, closed, skipped, failure }) => ({
        name,
        closed,
        skipped: !!skipped,
        failed: !!failure,
      })),
    );
  }

  /** Does the whole batch. It may be left at any pause, and `finish` then gives the result so far. */
  *work(): Work {
    const { from = 0, runs } = this.plan;
    if (from === 0) {
      yield* this.replaySaved();
      yield* this.withinShare(this.runExamples());
      const isOnce = (property: Property): boolean => !!this.tallies.get(property)?.closed;
      yield* this.attempt({ terms: [], input: '', open: false, salt: 0 }, isOnce, 0);
    }
    for (let index = from; index < from + runs && !this.isOver; index++) yield* this.runGenerated(index);
  }

  private *replaySaved(): Work {
    for (const { file, property, stated, source } of readSaved(this.subject.language, (warning) =>
      this.warnings.add(warning),
    )) {
      yield* this.attempt(source, ({ name, stated: own }) => name === property && !!own === stated, 0, file);
    }
  }

  /** If there is a deadline, examples leave half of the time to generated cases. */
  private *withinShare(examples: Work): Work {
    const { deadline = Infinity } = this.plan;
    const end = this.isOver ? deadline : (Date.now() + deadline) / 2;
    for (const pause of examples) {
      if (pause === undefined && Date.now() > end)
        return void this.warnings.add('the time ran out before every property had been tried on every example');
      yield pause;
    }
  }

  private *runExamples(): Work {
    const { language, machines } = this.subject;
    const caseOf = ({ program: term, input }: Example): Case => ({
      terms: [{ term, sort: language.program }],
      input,
      open: false,
      salt: 0,
    });
    for (const example of this.wants(EXAMPLES) ? this.programs : []) {
      const usage = Object.assign(new Usage(), { ran: true });
      const { fault, limit } = yield* checkExample(example, machines, usage);
      this.examplesLeft--;
      this.examples.count(fault ?? (limit ? 'undecided' : 'held'), usage, limit);
      if (fault) this.examples.failure ??= { source: caseOf(example), fault, index: 0, file: example.file };
    }
    for (const example of this.programs) yield* this.attempt(caseOf(example), ({ stated }) => !stated, 0);
  }

  private *runGenerated(index: number): Work {
    const { streams } = this;
    const program = this.pending.some(({ stated }) => !stated)
      ? yield* streams.programOrValid(index)
      : streams.program(index);
    const { space, terms } = yield* this.attempt(program, ({ stated }) => !stated, index);
    this.statistics.add(terms[0], space);
    const overlaps = this.subject.language.withoutMachine?.why === 'nondeterministic' ? [] : overlapsIn(space);
    for (const warning of [...overlaps, ...(space.runaway ? [space.runaway.limit] : [])]) this.warnings.add(warning);
    if (index % PROGRAMS_PER_OPEN_TERM === PROGRAMS_PER_OPEN_TERM - 1 && this.pending.some(({ open }) => open)) {
      yield* this.attempt(streams.openTerm(index), ({ open }) => !!open, index);
    }
    if (this.pending.some(({ syntactic }) => syntactic))
      for (const source of streams.shapes(index)) yield* this.attempt(source, ({ syntactic }) => !!syntactic, index);
    for (const property of this.pending) {
      const { stated } = property;
      if (!stated || this.tallies.get(property)?.closed) continue;
      const { cases, screened } = yield* streams.round(stated, index);
      (this.tallies.get(property) as Tally).screened += screened;
      for (const source of cases) yield* this.attempt(source, (other) => other === property, index);
    }
  }

  finish(): BatchResult {
    const { language } = this.subject;
    const { seed } = this.plan;
    for (; this.examplesLeft > 0; this.examplesLeft--)
      this.examples.count('undecided', undefined, 'the check was stopped before an example had ended');
    const { programs, rules } = this.statistics;
    const report = settled({
      version: REPORT_VERSION,
      language: language.name,
      seed,
      ...programs,
      properties: this.all.map((tally) => resultOf(tally, this.subject, seed)),
      rules,
      clauses: namedClauses(language.functions).map(([name, { place }]) => ({
        ...locationOf(language, { name, place }),
        fired: 0,
      })),
      warnings: [...this.warnings],
    });
    const drafts = this.all.map(({ property: { name, stated }, failure }) =>
      failure && !failure.file
        ? draftOf(language, name, !!stated, failure.source, failure.fault.explanation)
        : undefined,
    );
    return { report, drafts };
  }

  private wants(name: string): boolean {
    return this.plan.only?.includes(name) ?? true;
  }

  /** Tries a case on the pending properties that it is `meantFor`. One from the file `saved` is not shrunk or saved again. */
  private *attempt(
    source: Case,
    meantFor: (property: Property) => boolean,
    index: number,
    saved?: string,
  ): Work<Trial> {
    const { subject, streams } = this;
    const trial = new Trial(subject, source);
    for (const property of this.pending.filter(meantFor)) {
      if (property.takes?.(source) === false) continue;
      yield;
      const tally = this.tallies.get(property) as Tally;
      const fault = judge(property, trial, subject);
      if (typeof fault !== 'string') yield 'doubt';
      // An open term may fire a rule that no program can.
      tally.count(fault, source.open ? undefined : trial.usage, trial.limit);
      if (fault !== 'discarded' && source.terms.length > 0) tally.countSize(trial.size);
      if (typeof fault === 'string') continue;
      tally.failure = { source, fault, index, file: saved };
      if (saved) continue;
      const brief = { ...subject, maxSteps: FREE_STEPS + ROOM_FOR_SHRINKING * trial.usage.steps };
      const shrinker = new Shrinker(property.forShrinking?.() ?? property, { source, fault }, brief, streams.grammar);
      try {
        yield* shrinker.work();
      } finally {
        tally.failure = { ...shrinker.smallest, index, file: undefined };
      }
    }
    return trial;
  }
}

function refuseUnknownNames(language: Language, plan: Plan): void {
  const { only } = plan;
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
}

export function checkSubject(subject: Subject, plan: Plan): Report {
  const batch = new Batch(subject, plan);
  finished(batch.work());
  return batch.finish().report;
}
