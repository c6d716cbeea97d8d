// The compiled machines do just what the reference steppers do, by the same rules.
import type { Config, Rule } from '../../core/language.js';
import { partsOf } from '../../core/premises.js';
import { sameWorld } from '../../core/world.js';
import { gaveWay } from '../../core/compile/functions.js';
import type { MachineRule } from '../../machine/rule.js';
import { LongRun } from '../../machine/run/long-run.js';
import { type Live, type State, EMPTY } from '../../machine/state.js';
import { allEqual } from '../../term/compare.js';
import { positionOf } from '../../term/term.js';
import { machineStates, parting, sosStates, stateOf } from '../counterexample-trace.js';
import { getsThrough, stepOn } from '../one-sided-limits.js';
import { type Property, type Verdict, forAll, rows } from '../property.js';
import type { CounterexampleTrace, Run, RunState } from '../report.js';
import type { Subject } from '../subject.js';
import type { Trial } from '../trial.js';

const DIRECT = 'the machine for long runs';
const GAVE_WAY = 'the compiled code left deep or long work to the reference';

type Point = Live<Config & Partial<State>>;

/** One way to take a step. */
interface Way {
  readonly rules: readonly (Rule | MachineRule)[];
  readonly state: Point;
}

function samePoint(a: Point, b: Point): boolean {
  const parts = (state: Point): State['term'][] => [...partsOf(state), state.stack ?? EMPTY];
  return sameWorld(a.world, b.world) && allEqual(parts(a), parts(b)) && positionOf(a.term) === positionOf(b.term);
}

function compare(
  machine: string,
  step: number,
  from: Point,
  [fastWays, plainWays]: ((from: Point) => readonly Way[])[],
  before: () => RunState[],
  trial: Trial,
): Verdict {
  const plain = stepOn(`reference ${machine}`, from, plainWays, trial);
  const fast = stepOn(`compiled ${machine}`, from, fastWays, trial);
  const same = (a: Way, b: Way): boolean =>
    a.rules.length === b.rules.length && a.rules.every((rule, i) => rule === b.rules[i]) && samePoint(a.state, b.state);
  if (fast.length === plain.length && fast.every((way, i) => same(way, plain[i])))
    return plain.length > 0 ? 'held' : 'discarded';
  const show = (ways: readonly Way[]): string =>
    ways
      .map(({ rules, state }) => `${trial.show(state)} by ${rules.map(({ name }) => name).join(', ')}`)
      .join(' or ') || 'no step';
  const explanation = rows(
    `the compiled ${machine} parts from the reference`,
    ['from', trial.show(from)],
    ['reference', show(plain)],
    ['compiled', show(fast)],
  );
  const rules = [...plain, ...fast]
    .flatMap((way) => way.rules)
    .flatMap((rule) => ('origins' in rule ? rule.origins : [rule]));
  const branch = (name: string, ways: readonly Way[]): Run => ({
    name: `${name} ${machine}`,
    states: [stateOf(show(ways))],
  });
  const trace = (): CounterexampleTrace =>
    parting(machine === 'AM' ? 'AM' : 'SOS', before(), branch('reference', plain), branch('compiled', fast));
  return { kind: machine, explanation, rules, step, trace };
}

function stepsAgree(trial: Trial, { machines }: Subject): Verdict {
  const both = [machines, machines.reference];
  const onSos = both.map(
    ({ sos }) =>
      (from: Point) =>
        sos.steps(from).map(({ rules, config }) => ({ rules, state: config })),
  );
  const onPam = both.map(
    ({ pam }) =>
      (from: Point) =>
        pam
          .paths({ ...from, stack: EMPTY })
          .map((path) => ({ rules: path.map(({ rule }) => rule), state: path[path.length - 1].state })),
  );
  const verdict = forAll(trial.configs, (reached) => {
    const { from, depth } = reached;
    const before = (): RunState[] => sosStates(trial, reached);
    const onFirst = compare('SOS', depth + 1, from, onSos, before, trial);
    return typeof onFirst === 'string' ? compare('PAM', depth + 1, from, onPam, before, trial) : onFirst;
  });
  const from = typeof verdict === 'string' && trial.runaway?.from;
  if (from && getsThrough(() => onSos[1](from))) stepOn('compiled SOS', from, onSos[0], trial);
  return verdict;
}

/** The loop changes maps in place, so it is compared at the end of the run, with how often it used each rule. */
function loopAgrees(trial: Trial, { machines: { am, loop } }: Subject): Verdict {
  const { run } = trial;
  const [owner, counts, expected] = [{}, new Float64Array(am.rules.length), new Map<MachineRule | undefined, number>()];
  for (const { rule } of run.slice(1)) expected.set(rule, (expected.get(rule) ?? 0) + 1);
  let { state } = run[0];
  for (let left = run.length - 1, steps = 1; left > 0 && steps > 0; left -= steps)
    ({ state, steps } = loop.run(state, left, owner, counts));
  const miscounted = am.rules.find((rule, i) => counts[i] !== (expected.get(rule) ?? 0));
  return endsAlike('the compiled loop', state, trial, miscounted);
}

/** Where it takes no step, the plain loop takes one, as in a long run. */
function directAgrees(trial: Trial, { machines: { am, loop, direct } }: Subject): Verdict {
  const [owner, machine] = [{}, direct()];
  let { state } = trial.run[0];
  for (let left = trial.run.length - 1, steps = 1; left > 0 && steps > 0; left -= steps) {
    const run = new LongRun(machine, state, owner);
    while ((steps = run.advance(left)) > 0) left -= steps;
    if (left > 0 && machine.packing)
      return machine.hasGivenWay() ? trial.undecided(GAVE_WAY) : endsAlike(DIRECT, run.state, trial);
    ({ state, steps } = loop.run(run.state, Math.min(left, 1), owner, new Float64Array(am.rules.length)));
  }
  return endsAlike(DIRECT, state, trial);
}

function endsAlike(machine: string, state: Live<State>, trial: Trial, miscounted?: MachineRule): Verdict {
  const { run } = trial;
  const last = run[run.length - 1].state;
  if (!miscounted && samePoint(state, last)) return 'held';
  const heading = `after ${run.length - 1} steps ${machine} ${miscounted ? `has not used rule ${miscounted.name} as often as` : 'is not in the same state as'} the reference`;
  return {
    kind: 'loop',
    explanation: rows(heading, ['reference', trial.show(last)], ['compiled', trial.show(state)]),
    rules: miscounted?.origins ?? [],
    trace: () =>
      parting(
        'AM',
        machineStates(trial, run),
        { name: 'where the reference ends', states: [stateOf(trial.show(last))] },
        { name: `where ${machine} ends`, states: [stateOf(trial.show(state))] },
      ),
  };
}

/** How many paths of the PAM's loop are compared. */
const PATHS = 6;

/** It may stop early, at a false start or after printing, so this finds faults but makes no case count as held. */
function pamLoopAgrees(trial: Trial, { machines: { pamLoop, reference } }: Subject): Verdict {
  const start: Live<State> = { ...trial.start, stack: EMPTY };
  const paths = trial.trace.steps.length;
  if (paths === 0 || trial.runaway) return 'discarded';
  let [expected, taken] = [start, -1];
  for (let left = Math.min(paths, PATHS); left > 0; left--) {
    const [path] = reference.pam.paths(expected, 1);
    if (!path) break;
    [expected, taken] = [path[path.length - 1].state, taken + 1 + path.length];
    const { state, steps } = pamLoop.run(start, taken, true);
    if (steps < taken) break;
    if (samePoint(state, expected)) continue;
    const heading = `after ${taken} steps the PAM's compiled loop is not in the same state as the reference`;
    return {
      kind: 'PAM loop',
      explanation: rows(heading, ['reference', trial.show(expected)], ['compiled', trial.show(state)]),
      rules: path.flatMap(({ rule }) => rule.origins),
    };
  }
  return 'discarded';
}

function runsAgree(trial: Trial, subject: Subject): Verdict {
  const onAm = [subject.machines, subject.machines.reference].map(
    ({ am }) =>
      (from: Point) =>
        am.moves(from as Live<State>).map(({ rule, state }) => ({ rules: [rule], state })),
  );
  const stepwise = forAll(trial.run, ({ state }, index) => {
    // Only the last state can be one at which both reach a limit.
    if (index === trial.run.length - 1 && !onAm.some((ways) => getsThrough(() => ways(state)))) return 'discarded';
    return compare('AM', index + 1, state, onAm, () => machineStates(trial, trial.run.slice(0, index + 1)), trial);
  });
  if (stepwise !== 'held') return stepwise;
  return forAll([loopAgrees, directAgrees], (agrees) => agrees(trial, subject));
}

export const compiled: Property = {
  name: 'compiled',
  open: true,
  check: (trial, subject) => {
    const { times } = gaveWay;
    const verdict = forAll([stepsAgree, runsAgree, pamLoopAgrees], (agree) => agree(trial, subject));
    if (gaveWay.times > times) trial.undecided(GAVE_WAY);
    return verdict;
  },
};
