import type { Graph, GraphNode } from '../cfg/graph/graph.js';
import type { RunState } from '../check/report.js';
import { rest } from '../core/host.js';
import type { Language as Loaded } from '../core/language.js';
import { startConfig } from '../core/sos.js';
import { Input, newWorld } from '../core/world.js';
import { sourceField } from '../core/written.js';
import { printState } from '../machine/explain/print.js';
import { judgmentNamed, relationOf } from '../machine/explore/relations.js';
import { type Relation, StateSpace } from '../machine/explore/space.js';
import { machinesOf } from '../machine/machines.js';
import { statusOf } from '../machine/run/run.js';
import { obtain } from '../term/collections.js';
import { howToRaise, limits } from '../term/limits.js';
import { printTerm } from '../term/print.js';
import { type Language, opened } from './language.js';
import { wholeNumber } from './options.js';
import { type Program, readProgram } from './program.js';
import { type RunOptions, stateOf } from './run.js';

/** The search lets the event loop run after this many milliseconds, and looks at the clock after this many states. */
const SLICE = 100;
const BATCH = 64;

export interface ExploreOptions extends Pick<RunOptions, 'input'> {
  /** A judgment to follow in place of the steps. It leads from its first argument to its last. */
  readonly relation?: string;
  /** Default: the limit `states`. */
  readonly maxStates?: number;
  /** Also give the `graph` of all the states. */
  readonly graph?: boolean;
  /** Stops the search, which then gives what it has. */
  readonly signal?: AbortSignal;
  /** Is told now and then how many states have been found. */
  readonly onProgress?: (states: number) => void;
}

/** A state with no successor. */
export interface ExploreOutcome {
  readonly status: 'value' | 'signal' | 'stuck';
  readonly term: string;
  /** `term` in written forms, if the language has any. */
  readonly source?: string;
  /** Each component, in term notation. */
  readonly state: Readonly<Record<string, string>>;
  readonly output: string;
  /** A shortest run to it, from the start on. Each state has the rules that led to it. */
  readonly trace: readonly RunState[];
}

export interface ExploreResult {
  readonly states: number;
  /** Distinct pairs of states. */
  readonly transitions: number;
  /** Every state was explored. If not, `limit` says why. */
  readonly complete: boolean;
  /** A run can come back to a state, and so go on for ever. */
  readonly loops: boolean;
  /** The nearest first. */
  readonly outcomes: readonly ExploreOutcome[];
  readonly limit?: string;
  /** For `renderGraphs`. */
  readonly graph?: Graph;
}

function textOf(language: Loaded, space: StateSpace, state: number): string {
  const config = space.states.configAt(state);
  const { output } = config.world;
  return printState(language, config) + (output && `, having printed ${JSON.stringify(output)}`);
}

function outcomesOf(language: Loaded, space: StateSpace): ExploreOutcome[] {
  const shown = new Map<number, RunState>();
  const arrivalAt = (state: number): RunState => {
    const rules = state === 0 ? [] : (space.stepsOf(space.parentOf(state)).get(state)?.rules ?? []);
    return { state: textOf(language, space, state), rules: rules.map(({ name }) => name) };
  };
  return space.outcomes.map((last) => {
    const config = space.states.configAt(last);
    return {
      status: statusOf(config.term) as ExploreOutcome['status'],
      term: printTerm(config.term),
      ...sourceField(language, config.term),
      state: stateOf(language, config),
      output: config.world.output,
      // There may be many outcomes, and few of their traces are read.
      get trace(): RunState[] {
        const trace: RunState[] = [];
        for (let state = last; state >= 0; state = space.parentOf(state))
          trace.push(obtain(shown, state, () => arrivalAt(state)));
        return trace.reverse();
      },
    };
  });
}

function graphOf(language: Loaded, space: StateSpace): Graph {
  const statuses = new Map(space.outcomes.map((state) => [state, statusOf(space.states.configAt(state).term)]));
  const nodes = Array.from({ length: space.states.size }, (_, id): GraphNode => {
    const status = statuses.get(id) ?? (id < space.explored ? undefined : 'not explored');
    const kind =
      status === 'value'
        ? 'exit'
        : status === 'not explored'
          ? 'leave'
          : status
            ? 'raise'
            : id === 0
              ? 'entry'
              : 'enter';
    return { id, kind, span: null, label: (status ? `${status}: ` : '') + textOf(language, space, id) };
  });
  const edges = nodes.slice(0, space.explored).flatMap(({ id: from }) => {
    const steps = space.stepsOf(from);
    return [...space.successorsOf(from)].map((to) => ({ from, to, label: steps.get(to)?.rules.at(-1)?.name }));
  });
  return { name: language.name, entry: 0, exits: space.outcomes, nodes, edges };
}

/**
 * Visits every configuration that a program can reach, by every rule that applies.
 *
 * @throws InputError if the program or an option has a mistake.
 * @example
 * const { outcomes } = await explore(threads, 'Par([Assign(x, Num(1)), Assign(x, Num(2))])');
 */
export async function explore(
  language: Language,
  program: Program,
  options: ExploreOptions = {},
): Promise<ExploreResult> {
  const { input = '', signal, onProgress } = options;
  const loaded = opened(language);
  const maxStates = wholeNumber('the most states', options.maxStates, 1);
  const judgment = options.relation === undefined ? undefined : judgmentNamed(options.relation, loaded);
  const sort = judgment?.parameters[0] ?? loaded.program;
  const { term } = readProgram(loaded, program, sort);
  const { sos } = machinesOf(loaded);
  const relation: Relation = judgment ? relationOf(judgment) : (from) => sos.steps(from);
  const world = newWorld(typeof input === 'string' ? input : new Input('', input));
  const space = new StateSpace(relation, startConfig(loaded, term, world), maxStates ?? limits.states);
  while (!space.isOver && !signal?.aborted) {
    for (const end = Date.now() + SLICE; !space.isOver && Date.now() < end;) space.advance(BATCH);
    onProgress?.(space.states.size);
    await rest();
  }
  const full = `the search passed the limit of ${space.states.size} states; ${maxStates ? '--max-states raises it' : howToRaise('states')}`;
  const limit = space.limit ?? (!space.isOver ? 'the search was interrupted' : space.isFull ? full : undefined);
  return {
    states: space.states.size,
    transitions: space.transitions,
    complete: limit === undefined,
    loops: space.loops,
    outcomes: outcomesOf(loaded, space),
    ...(limit && { limit }),
    ...(options.graph && { graph: graphOf(loaded, space) }),
  };
}
