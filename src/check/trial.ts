// One case, with the runs and graphs that the properties look at. Each is made once, when it is first asked for.
import { size } from '../term/walk.js';
import { randomStack } from '../generate/blur.js';
import { type Case, sizeOfCase } from '../generate/cases.js';
import { Grammar } from '../generate/grammar.js';
import { Random } from '../generate/random.js';
import { TermGenerator } from '../generate/terms.js';
import { countingClauses } from '../core/clauses.js';
import type { Config, Language } from '../core/language.js';
import { once } from '../term/once.js';
import { newWorld } from '../core/world.js';
import { type Reached, Exploration, FREE_STEPS, WORK_PER_STEP, isFinal } from '../machine/run/exploration.js';
import { printState } from '../machine/explain/print.js';
import type { MachineRule } from '../machine/rule.js';
import { startConfig } from '../core/sos.js';
import type { Phase } from '../machine/derive/split.js';
import { type Live, type State, EMPTY } from '../machine/state.js';
import { type MachineTrace, type Trace, type Visited, machineTrace, traceOf } from '../machine/run/trace.js';
import { limits } from '../term/limits.js';
import { locate } from '../term/locate.js';
import type { Term } from '../term/term.js';
import { ProgramGraphs } from './program-graphs.js';
import type { Subject, View } from './subject.js';
import { Usage } from './usage.js';

/** A step costs the theorems about this many times what it costs a stated property, so they get that much less far. */
const COST_OF_THEOREMS = 10;
/** How far the AM follows a run that is cut off. */
const MACHINE_STEPS = 2 * FREE_STEPS;
/** A step takes time by the depth of its term, so a run that is cut off is left once its term has doubled and gained this much. */
const ROOM_TO_GROW = 50;

export const openGrammar = once((language: Language): Grammar => new Grammar(language, true));

export class Trial {
  readonly language: Language;
  readonly terms: readonly Term[];
  readonly start: Live<Config>;
  /** The first limit that the property being judged has reached. Unless it finds a fault, it is undecided. */
  limit?: string;
  /** What the property being judged has used. */
  usage = new Usage();
  /** How far a run is followed. */
  readonly maxSteps: number;
  private counted?: number;
  private sosRun?: Trace;
  private nearSpace?: Exploration;
  private farSpace?: Exploration;
  private beginning?: Reached[];
  private amRun?: MachineTrace & { readonly usage: Usage };
  private readonly countedIn = new Map<Usage, Usage>();
  private readonly viewed = new Map<View, ProgramGraphs>();

  constructor(
    private readonly subject: Subject,
    readonly source: Case,
  ) {
    const { language } = subject;
    this.language = language;
    this.maxSteps = Math.min(limits['case-steps'], subject.maxSteps ?? Infinity);
    this.terms = source.terms.map(({ term }) => locate(term));
    const start = startConfig(language, this.terms[0], newWorld(source.input, limits['case-calls']));
    const terms = source.open ? this.openTerms(this.random()) : undefined;
    this.start = terms ? { ...start, store: language.components.map(({ sort }) => terms.term(sort, 4)) } : start;
  }

  /** How many constructors its terms have. */
  get size(): number {
    return (this.counted ??= sizeOfCase(this.source));
  }

  /** The verdict of a property that reached a limit. `limit` says which, in the same words for every case. */
  undecided(limit: string): 'undecided' {
    this.limit ??= limit;
    return 'undecided';
  }

  /** The same choices each time, so that a verdict depends on the case alone. */
  random(): Random {
    return Random.salted(this.source.salt);
  }

  /** A random stack for the case's term. */
  stack(rules: readonly MachineRule[], random: Random): Term {
    return randomStack(rules, this.source.terms[0].sort, this.openTerms(random), random);
  }

  private openTerms(random: Random): TermGenerator {
    return new TermGenerator(openGrammar(this.subject.language), random);
  }

  /** The first steps of the run that takes the first derivation each time. It is for showing, not for judging. */
  get trace(): Trace {
    return (this.sosRun ??= traceOf(this.subject.machines.sos, this.start, FREE_STEPS));
  }

  private explored(maxSteps: number, keepsOutput?: boolean): Exploration {
    return new Exploration(this.subject.machines.sos, this.start, maxSteps, keepsOutput).whole();
  }

  private get near(): Exploration {
    return (this.nearSpace ??= this.explored(Math.min(this.maxSteps, this.theoremSteps)));
  }

  private get theoremSteps(): number {
    return Math.max(FREE_STEPS, limits['case-steps'] / COST_OF_THEOREMS);
  }

  /** All that the case's term can reach, as far as the limits allow. */
  get space(): Exploration {
    const { near, maxSteps } = this;
    return near.gaveUp && maxSteps > this.theoremSteps ? (this.farSpace ??= this.explored(maxSteps)) : near;
  }

  private *using({ limit }: Exploration, all: Iterable<Reached>): Generator<Reached> {
    if (limit) this.undecided(limit);
    this.usage.ran = true;
    for (const reached of all) {
      if (!reached.explored) continue;
      this.usage.addSteps(reached);
      yield reached;
    }
  }

  /** The configurations of `space` whose steps are known, the nearest first. */
  get reachable(): Iterable<Reached> {
    return this.using(this.space, this.space);
  }

  /** The same for a property that does much at each. A run that it cannot follow to the end, it follows only a little way. */
  get configs(): Iterable<Reached> {
    const { near } = this;
    return this.using(near, near.gaveUp ? (this.beginning ??= this.beginningOf(near)) : near);
  }

  private beginningOf(space: Exploration): Reached[] {
    const first = [...space].slice(0, FREE_STEPS);
    const end = first.findIndex(({ from }) => size(from.term) > 2 * this.size + ROOM_TO_GROW);
    return end < 0 ? first : first.slice(0, end + 1);
  }

  /** The first of `configs` at which the SOS itself reached a limit. */
  get runaway(): Exploration['runaway'] {
    return this.near.runaway;
  }

  /** The configurations that take no step, each with every output that leads to it. */
  get outcomes(): Reached[] {
    const space = this.space.hasChoice ? this.explored(this.maxSteps, true) : this.space;
    return [...this.using(space, space)].filter(isFinal);
  }

  /** The run on the abstract machine. */
  get run(): readonly Visited[] {
    const { run, limit, usage } = (this.amRun ??= this.runOnAm());
    if (limit) this.undecided(limit);
    this.use(usage);
    return run;
  }

  /** Counts a run that several properties share, once for each. */
  use(shared: Usage): void {
    if (this.countedIn.get(shared) !== this.usage) this.usage.add(shared);
    this.countedIn.set(shared, this.usage);
    this.usage.ran = true;
    this.usage.steps = Math.max(this.usage.steps, this.near.spent);
  }

  private runOnAm(): MachineTrace & { usage: Usage } {
    const [{ limit, spent }, usage] = [this.near, new Usage()];
    // The machine goes into each node of a configuration at most once, and comes out of it once.
    const maxSteps = MACHINE_STEPS + (limit ? 0 : 2 * WORK_PER_STEP * spent);
    const trace = countingClauses(usage.clauses, () =>
      machineTrace(this.subject.machines.am, { ...this.start, stack: EMPTY }, maxSteps),
    );
    for (const { rule } of trace.run) if (rule) usage.addMove(rule);
    return { ...trace, usage };
  }

  graphs(view: View): ProgramGraphs {
    const graphs = this.viewed.get(view) ?? new ProgramGraphs(view, this.start.term);
    this.viewed.set(view, graphs);
    return graphs;
  }

  /** A state for an explanation, with what has been read and printed. */
  show(state: Config | State | Live<Config>, phase?: Phase): string {
    const { offset = 0, output = '' } = 'world' in state ? state.world : {};
    const effects = [
      ...(offset > 0 ? [`read ${JSON.stringify(this.source.input.slice(0, offset))}`] : []),
      ...(output ? [`printed ${JSON.stringify(output)}`] : []),
    ];
    return (
      printState(this.subject.language, state, phase) + (effects.length > 0 ? `, having ${effects.join(' and ')}` : '')
    );
  }
}
