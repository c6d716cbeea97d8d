// One case, with the runs and graphs that the properties look at. Each is made once, when it is first asked for.
import { randomStack } from '../generate/blur.js';
import type { Case } from '../generate/cases.js';
import { Grammar } from '../generate/grammar.js';
import { Dice } from '../generate/random.js';
import { TermGenerator } from '../generate/terms.js';
import type { Config, Language } from '../language/language.js';
import { once } from '../language/once.js';
import { newWorld } from '../language/world.js';
import { printState } from '../machine/print.js';
import type { MachineRule } from '../machine/rule.js';
import { startConfig } from '../machine/sos.js';
import type { Phase } from '../machine/split.js';
import { type Live, type State, EMPTY } from '../machine/state.js';
import { type Trace, type Visited, machineTrace, traceOf } from '../machine/trace.js';
import { limits } from '../term/limits.js';
import { locate } from '../term/locate.js';
import type { Term } from '../term/term.js';
import { ProgramGraphs } from './program-graphs.js';
import type { Subject, View } from './subject.js';

/** How far a run is followed. */
export const MAX_STEPS = 100;
const MAX_MACHINE_STEPS = 200;

export const openGrammar = once((language: Language): Grammar => new Grammar(language, true));

export class Trial {
  readonly terms: readonly Term[];
  readonly start: Live<Config>;
  /** The limit that last left a property undecided. */
  limit?: string;
  private sosRun?: Trace;
  private amRun?: readonly Visited[];
  private readonly viewed = new Map<View, ProgramGraphs>();

  constructor(
    private readonly subject: Subject,
    readonly source: Case,
  ) {
    const { language } = subject;
    this.terms = source.terms.map(({ term }) => locate(term));
    const start = startConfig(language, this.terms[0], newWorld(source.input, limits['case-calls']));
    const terms = source.open ? this.openTerms(this.dice()) : undefined;
    this.start = terms ? { ...start, store: language.components.map(({ sort }) => terms.term(sort, 4)) } : start;
  }

  /** The verdict of a property that reached a limit. `limit` says which, in the same words for every case. */
  undecided(limit: string): 'undecided' {
    this.limit = limit;
    return 'undecided';
  }

  /** The same choices each time, so that a verdict depends on the case alone. */
  dice(): Dice {
    return Dice.salted(this.source.salt);
  }

  /** A random stack for the case's term. */
  stack(rules: readonly MachineRule[], dice: Dice): Term {
    return randomStack(rules, this.source.terms[0].sort, this.openTerms(dice), dice);
  }

  private openTerms(dice: Dice): TermGenerator {
    return new TermGenerator(openGrammar(this.subject.language), dice);
  }

  get trace(): Trace {
    return (this.sosRun ??= traceOf(this.subject.machines.sos, this.start, MAX_STEPS));
  }

  /** The configurations of the SOS run whose successors are known. */
  get configs(): Trace['steps'] {
    const { steps, last, status } = this.trace;
    return status === 'stuck' ? [...steps, { from: last, derivations: [] }] : steps;
  }

  /** The run on the abstract machine. */
  get run(): readonly Visited[] {
    return (this.amRun ??= machineTrace(
      this.subject.machines.am,
      { ...this.start, stack: EMPTY },
      MAX_MACHINE_STEPS,
    ).run);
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
