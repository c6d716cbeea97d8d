import { dirname, relative, sep } from 'node:path';
import type { Language, Rule } from '../language/language.js';
import type { Sos } from '../machine/sos.js';
import type { Status } from '../machine/run.js';
import type { Trace } from '../machine/trace.js';
import { groupBy } from '../term/collections.js';
import type { Term } from '../term/term.js';
import { size } from '../term/walk.js';
import { describeStage, furthestStages } from './blocked.js';
import { medianOf, totalOf } from './histogram.js';
import type { Report, RuleLocation } from './report.js';

export function locationOf(language: Language, { name, place }: Rule): RuleLocation {
  return {
    name,
    file: relative(dirname(language.source.file), place.source.file).replaceAll(sep, '/'),
    line: place.line,
  };
}

type Programs = Pick<Report, 'programs' | 'runLengths' | 'programSizes'>;

export function programsOf(
  endings: Record<Status, number>,
  runLengths: readonly number[],
  programSizes: readonly number[],
): Programs {
  const [generated, medianSteps] = [totalOf(runLengths), medianOf(runLengths)];
  return { programs: { generated, ...endings, medianSteps }, runLengths, programSizes };
}

const UNFIRED = 'rules that never fired: ';
const RARE = 'properties whose premises were almost never met: ';
/** Fewer than one case in this many is almost never. */
const RARELY = 50;

/** `warnings` in order and once each, and last those that the counts give, made anew. */
export function warningsWith(
  warnings: Iterable<string>,
  { rules, properties }: Pick<Report, 'rules' | 'properties'>,
): string[] {
  const unfired = rules.filter(({ fired }) => fired === 0).map(({ name, file, line }) => `${name} (${file}:${line})`);
  const rare = properties
    .filter(
      ({ stated, status, cases, exercised }) =>
        stated && status !== 'failed' && cases >= RARELY && exercised * RARELY < cases,
    )
    .map(({ name, cases, exercised }) => `${name} (${exercised} of ${cases} cases)`);
  const others = [...new Set(warnings)]
    .filter((warning) => !warning.startsWith(UNFIRED) && !warning.startsWith(RARE))
    .sort();
  const reasons = rules.flatMap(({ name, blocked }) => (blocked ? [`\n  ${name}: ${blocked.by}`] : []));
  const listing = (heading: string, items: readonly string[]): string[] =>
    items.length > 0 ? [heading + items.join(', ')] : [];
  return [...others, ...listing(RARE, rare), ...listing(UNFIRED, unfired).map((warning) => warning + reasons.join(''))];
}

/** Counts how often each rule fires, and how the generated programs end. */
export class Coverage {
  private readonly fired = new Map<string, number>();
  private readonly endings = { value: 0, signal: 0, stuck: 0, limit: 0 };
  private readonly lengths: number[] = [];
  private readonly sizes: number[] = [];
  private readonly firstCases = new Map<string, number>();

  private readonly traces: Trace[] = [];

  constructor(
    private readonly language: Language,
    private readonly sos: Sos,
  ) {}

  fire({ name }: Rule): void {
    this.fired.set(name, (this.fired.get(name) ?? 0) + 1);
  }

  addProgram(program: Term, trace: Trace): void {
    const { steps, status } = trace;
    const [place, constructors] = [this.traces.push(trace) - 1, size(program)];
    this.sizes[constructors] = (this.sizes[constructors] ?? 0) + 1;
    this.endings[status]++;
    this.lengths[steps.length] = (this.lengths[steps.length] ?? 0) + 1;
    for (const { derivations } of steps)
      for (const { rules } of derivations)
        for (const rule of rules) {
          if (!this.firstCases.has(rule.name)) this.firstCases.set(rule.name, place);
          this.fire(rule);
        }
  }

  get programs(): Programs {
    const dense = (counts: readonly number[]): number[] => Array.from(counts, (count) => count ?? 0);
    return programsOf(this.endings, dense(this.lengths), dense(this.sizes));
  }

  get rules(): Report['rules'] {
    const { language, fired } = this;
    const written = language.rules.filter((rule) => rule.written);
    const stages = furthestStages(new Set(written.filter(({ name }) => !fired.has(name))), this.traces, this.sos);
    // A rule whose left side is a variable stands for several.
    return [...groupBy(written, ({ name }) => name)].map(([name, same]) => {
      const [rule] = same.toSorted((a, b) => (stages.get(b) ?? 0) - (stages.get(a) ?? 0));
      const stage = stages.get(rule);
      const blocked = stage === undefined ? {} : { blocked: { stage, by: describeStage(language, rule, stage) } };
      const firstCase = this.firstCases.get(name);
      const first = firstCase === undefined ? {} : { firstCase };
      return { ...locationOf(language, rule), fired: fired.get(name) ?? 0, ...first, ...blocked };
    });
  }
}
