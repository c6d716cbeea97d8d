// What a check has reached: the rules and clauses that each property used, and how the generated programs ran.
import { fileIn } from '../../core/host.js';
import type { Claim, Clause, DefinedFunction, Language, Rule } from '../../core/language.js';
import { isCall, judgmentsIn, reachedFrom, withInner } from '../../core/premises.js';
import { type Exploration, type Reached, FREE_STEPS } from '../../machine/run/exploration.js';
import type { Status } from '../../machine/run/run.js';
import type { Sos } from '../../core/sos.js';
import { addTo, defined, groupBy } from '../../term/collections.js';
import type { Term } from '../../term/term.js';
import { size } from '../../term/walk.js';
import { describeStage, furthestStages } from './blocked.js';
import { medianOf, totalOf } from './histogram.js';
import type { PropertyResult, Report, RuleLocation } from '../report.js';
import type { Usage } from '../usage.js';

export function locationOf(language: Language, { name, place }: Pick<Rule, 'name' | 'place'>): RuleLocation {
  return { name, file: fileIn(language, place.source), line: place.line };
}

export function namedClauses(functions: readonly DefinedFunction[]): [string, Clause][] {
  return functions.flatMap(({ name, clauses }) =>
    clauses.map((clause, i): [string, Clause] => [`${name}#${i + 1}`, clause]),
  );
}

/** `claims` are those of a stated property. A property has no rules to cover if it takes no step. */
export function coverageOf(
  usage: Usage,
  language: Language,
  claims: readonly Claim[] = [],
): PropertyResult['coverage'] {
  const steps =
    usage.ran || withInner(claims).some(({ kind }) => kind === 'step' || kind === 'run' || kind === 'stuck');
  const rules = steps ? language.rules.filter(({ written }) => written) : [];
  const reached = reachedFrom([...rules.flatMap(({ premises }) => premises), ...claims]);
  const callees = new Set(reached.filter(isCall).map(({ callee }) => callee));
  const judgments = judgmentsIn(reached);
  const inferences = language.judgments.filter((each) => judgments.includes(each)).flatMap((each) => each.rules);
  const clauses = namedClauses(language.functions.filter((each) => callees.has(each)));
  if (rules.length + inferences.length + clauses.length === 0) return undefined;
  // A rule whose left side is a variable stands for several.
  const fired = new Map<string, number>();
  for (const { name } of rules) fired.set(name, 0);
  for (const [{ name }, times] of usage.rules) if (fired.has(name)) addTo(fired, name, times);
  for (const rule of inferences) fired.set(rule.name, usage.clauses.get(rule) ?? 0);
  return {
    rules: Object.fromEntries(fired),
    clauses: Object.fromEntries(clauses.map(([name, clause]) => [name, usage.clauses.get(clause) ?? 0])),
  };
}

type Programs = Pick<Report, 'programs' | 'runLengths' | 'programSizes'>;

export function programsOf(
  { looping, ...endings }: Record<Status, number> & { looping?: number },
  runLengths: readonly number[],
  programSizes: readonly number[],
): Programs {
  const [generated, medianSteps] = [totalOf(runLengths), medianOf(runLengths)];
  return { programs: defined({ generated, ...endings, medianSteps, looping }), runLengths, programSizes };
}

/** How the generated programs end, and how near they come to firing each rule. */
export class Statistics {
  private readonly endings = { value: 0, signal: 0, stuck: 0, limit: 0, looping: 0 };
  private readonly lengths: number[] = [];
  private readonly sizes: number[] = [];
  private readonly firstCases = new Map<string, number>();
  private readonly configs: Reached[] = [];

  constructor(
    private readonly language: Language,
    private readonly sos: Sos,
    /** Whether any property looks at the runs of these programs. */
    private readonly areJudged: boolean,
  ) {}

  add(program: Term, space: Exploration): void {
    const { run, ending } = space.firstRun();
    const place = totalOf(Object.values({ ...this.endings, looping: 0 }));
    const ends = ending !== 'limit' && ending !== 'loops';
    const [steps, constructors] = [ends ? run.length - 1 : Math.min(run.length, FREE_STEPS), size(program)];
    this.sizes[constructors] = (this.sizes[constructors] ?? 0) + 1;
    this.lengths[steps] = (this.lengths[steps] ?? 0) + 1;
    this.endings[ends ? ending : 'limit']++;
    if (ending === 'loops') this.endings.looping++;
    if (!this.areJudged) return;
    this.configs.push(...run.slice(0, FREE_STEPS), ...run.slice(FREE_STEPS).slice(-1));
    for (const { derivations } of space)
      for (const { rules } of derivations)
        for (const { name } of rules) if (!this.firstCases.has(name)) this.firstCases.set(name, place);
  }

  get programs(): Programs {
    const dense = (counts: readonly number[]): number[] => Array.from(counts, (count) => count ?? 0);
    return programsOf(this.endings, dense(this.lengths), dense(this.sizes));
  }

  /** Their counts are yet to be taken from the properties. */
  get rules(): Report['rules'] {
    const { language, firstCases } = this;
    const written = language.rules.filter((rule) => rule.written);
    const unfired = this.areJudged ? written.filter(({ name }) => !firstCases.has(name)) : [];
    const stages = furthestStages(
      new Set(unfired),
      this.configs.map(({ from }) => from),
      this.sos,
    );
    const inferences = language.judgments
      .flatMap(({ rules }) => rules)
      .map((rule) => ({ ...locationOf(language, rule), fired: 0 }));
    const steps = [...groupBy(written, ({ name }) => name)].map(([name, same]) => {
      const [rule] = same.toSorted((a, b) => (stages.get(b) ?? 0) - (stages.get(a) ?? 0));
      const stage = stages.get(rule);
      const blocked = stage === undefined ? undefined : { stage, by: describeStage(language, rule, stage) };
      return defined({ ...locationOf(language, rule), fired: 0, firstCase: firstCases.get(name), blocked });
    });
    return [...steps, ...inferences];
  }
}
