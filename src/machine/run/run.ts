// Runs a program to its end on one of the three machines.
import { isHeard } from '../../core/clauses.js';
import type { Config } from '../../core/language.js';
import type { World } from '../../core/world.js';
import { finished } from '../../term/collections.js';
import { isChanged } from '../../term/limits.js';
import { NON_VALUE, SIGNAL } from '../../term/sort.js';
import { type Term, isNode, isResult, matchTypeOf } from '../../term/term.js';
import { MAX_CALLS } from '../compile/direct.js';
import { STEPS_PER_CALL } from '../compile/loop.js';
import { advance } from './am.js';
import { LongRun } from './long-run.js';
import { type Machines, requireAm } from '../machines.js';
import { isReset } from '../derive/split.js';
import { startConfig } from '../../core/sos.js';
import { type Live, type State, EMPTY } from '../state.js';

export const MACHINE_NAMES = ['sos', 'pam', 'am'] as const;
export type MachineName = (typeof MACHINE_NAMES)[number];

/** Why a run ended. */
export type Status = 'value' | 'signal' | 'stuck' | 'limit';

/** One step of a machine: the rules that it used, and where it led. */
export interface Taken {
  readonly rules: readonly { readonly name: string }[];
  readonly state: Live<State>;
  readonly phase?: 'down' | 'up';
}

/** A machine's next steps that stand or fall together; none if it has ended or is stuck. */
type Stepper = (state: Live<State>, isFirst: boolean) => Taken[];

function sosStepper({ sos }: Machines): Stepper {
  return (state) =>
    sos
      .steps(state, 1)
      .map(({ config: { term, store, world }, rules }) => ({ rules, state: { term, store, stack: EMPTY, world } }));
}

function pamStepper({ pam }: Machines): Stepper {
  return (state, isFirst) => {
    const [path] = pam.paths(state, 1);
    const reset = isFirst ? [] : pam.moves(state, 'up').filter(({ rule }) => isReset(rule));
    return path ? [...reset, ...path].map(({ rule, state }) => ({ rules: [rule], state, phase: rule.toPhase })) : [];
  };
}

function amStepper(machines: Machines, { staysInside }: RunHooks): Stepper {
  requireAm(machines, '. The `sos` and `pam` machines can still run it');
  const fromRoot = sosStepper(machines);
  return (state, isFirst) => {
    const moves = advance(machines.am, state);
    if (moves.length > 0 || staysInside) return moves.map(({ rule, state }) => ({ rules: [rule], state }));
    // A rule further out may match the very subterm that is stuck, which a machine that stays inside would miss.
    return fromRoot(machines.pam.unwind(state), isFirst);
  };
}

const STEPPERS = { sos: sosStepper, pam: pamStepper, am: amStepper };

/** After this many steps a run of the AM goes on in direct style. */
const LONG = 100_000;

type Leap = (state: Live<State>, fuel: number, taken: number) => { state: Live<State>; steps: number };

/** Many steps at once. Only the plain steps count nested premises and rules tried, so a run with such a limit takes those. */
function loopOf(
  { loop, pamLoop, am }: Machines,
  machine: MachineName,
  { budget }: World,
  owner: object,
): Leap | undefined {
  const countsNesting = isChanged('nested-premises');
  if (machine === 'pam' && !countsNesting && budget >= STEPS_PER_CALL)
    return (state, fuel, taken) => pamLoop.run(state, fuel, taken === 0);
  if (machine !== 'am') return undefined;
  const counts = new Float64Array(am.rules.length);
  return (state, fuel) => loop.run(state, fuel, owner, counts);
}

/** Code in direct style counts no premises, and packed code neither all calls nor the clauses that it uses. */
function mayRunDirectly({ direct }: Machines, { budget }: World): boolean {
  if (isChanged('nested-premises')) return false;
  return !direct().packing || !(isHeard() || isChanged('nested-calls') || budget < 10 * MAX_CALLS);
}

/** How a run ends at `term`, if it can take no step there. */
export function statusOf(term: Term): Status {
  return matchTypeOf(term) === NON_VALUE ? 'stuck' : matchTypeOf(term) === SIGNAL ? 'signal' : 'value';
}

export interface RunHooks {
  readonly maxSteps?: number;
  /** Gets what the program prints, as soon as the step that prints it is complete. */
  readonly write: (text: string) => void;
  /** Where the AM sticks, do not try an SOS step from the root. */
  readonly staysInside?: boolean;
  readonly onStep?: (step: Taken, number: number) => void;
}

export interface Ending {
  readonly status: Status;
  readonly config: Live<Config>;
  readonly steps: number;
}

export function runMachine(...args: Parameters<typeof running>): Ending {
  return finished(running(...args));
}

/** A run that pauses between its steps. */
export function* running(
  machines: Machines,
  machine: MachineName,
  program: Term,
  world: World,
  hooks: RunHooks,
): Generator<undefined, Ending> {
  const { maxSteps = Infinity, write, onStep } = hooks;
  const step = STEPPERS[machine](machines, hooks);
  let state: Live<State> = { ...startConfig(machines.language, program, world), stack: EMPTY };
  const flush = (): void => {
    if (state.world.output === '') return;
    write(state.world.output);
    state = { ...state, world: { ...state.world, output: '' } };
  };
  const owner = {};
  const loop = onStep ? undefined : loopOf(machines, machine, world, owner);
  let longFrom = machine === 'am' && loop ? LONG : Infinity;
  for (let steps = 0; ; flush()) {
    yield;
    if (steps >= longFrom && mayRunDirectly(machines, world)) {
      const run = new LongRun(machines.direct(), state, owner);
      for (let taken; (taken = run.advance(maxSteps - steps)) > 0; steps += taken) {
        const output = run.takeOutput();
        if (output !== '') write(output);
        yield;
      }
      const { ending } = run;
      if (ending) return { status: statusOf(ending.term), config: ending, steps };
      // Packing the state costs up to as much as all the steps so far, so it is done ever more seldom.
      [state, longFrom] = [run.state, machines.direct().packing ? 2 * steps : steps];
    }
    // The loop is the fast way. Where it takes no step, the stepper finds out why.
    const ahead = isNode(state.term) ? loop?.(state, maxSteps - steps, steps) : undefined;
    if (ahead && ahead.steps > 0) {
      [state, steps] = [ahead.state, steps + ahead.steps];
      continue;
    }
    const taken = isResult(state.term) && state.stack === EMPTY ? [] : step(state, steps === 0);
    if (onStep) taken.slice(0, maxSteps - steps).forEach((one, i) => onStep(one, steps + i + 1));
    if (taken.length === 0 || steps + taken.length > maxSteps) {
      const config = machines.pam.unwind(state);
      return taken.length === 0
        ? { status: statusOf(config.term), config, steps }
        : { status: 'limit', config, steps: maxSteps };
    }
    steps += taken.length;
    state = taken[taken.length - 1].state;
  }
}
