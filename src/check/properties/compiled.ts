// The compiled machines do just what the reference steppers do, by the same rules.
import type { Config, Rule } from '../../language/language.js';
import { partsOf } from '../../language/premises.js';
import { sameWorld } from '../../language/world.js';
import { advance } from '../../machine/am.js';
import type { MachineRule } from '../../machine/rule.js';
import { type Live, type State, EMPTY } from '../../machine/state.js';
import { allEqual } from '../../term/compare.js';
import { asCase } from '../../term/limits.js';
import { positionOf } from '../../term/term.js';
import { machineStates, parting, sosStates, stateOf } from '../counterexample-trace.js';
import { type Property, type Verdict, forAll, rows } from '../property.js';
import type { CounterexampleTrace, Run } from '../report.js';
import type { Subject } from '../subject.js';
import type { Trial } from '../trial.js';

type Reached = Live<Config & Partial<State>>;

/** One way to take a step. */
interface Way {
  readonly rules: readonly (Rule | MachineRule)[];
  readonly state: Reached;
}

function sameReached(a: Reached, b: Reached): boolean {
  const parts = (state: Reached): State['term'][] => [...partsOf(state), state.stack ?? EMPTY];
  return sameWorld(a.world, b.world) && allEqual(parts(a), parts(b)) && positionOf(a.term) === positionOf(b.term);
}

function compare(
  machine: string,
  step: number,
  from: Reached,
  [fast, plain]: (readonly Way[])[],
  trial: Trial,
): Verdict {
  const same = (a: Way, b: Way): boolean =>
    a.rules.length === b.rules.length &&
    a.rules.every((rule, i) => rule === b.rules[i]) &&
    sameReached(a.state, b.state);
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
  const trace = (): CounterexampleTrace => {
    const branches = [branch('reference', plain), branch('compiled', fast)];
    return machine === 'AM'
      ? parting('AM', machineStates(trial, trial.run.slice(0, step)), ...branches)
      : parting('SOS', sosStates(trial, step - 1), ...branches);
  };
  return { kind: machine, explanation, rules, step, trace };
}

function stepsAgree(trial: Trial, { machines }: Subject): Verdict {
  const both = [machines, machines.reference];
  return forAll(trial.configs, ({ from }, index) => {
    const sos = both.map((each) => each.sos.steps(from).map(({ rules, config }) => ({ rules, state: config })));
    const verdict = compare('SOS', index + 1, from, sos, trial);
    if (typeof verdict !== 'string') return verdict;
    const paths = both.map((each) => each.pam.paths({ ...from, stack: EMPTY }));
    const pam = paths.map((all) =>
      all.map((path) => ({ rules: path.map(({ rule }) => rule), state: path[path.length - 1].state })),
    );
    return compare('PAM', index + 1, from, pam, trial);
  });
}

/** The loop changes maps in place, so it is compared at the end of the run, with how often it used each rule. */
function loopAgrees(trial: Trial, { machines: { am, loop } }: Subject): Verdict {
  const { run } = trial;
  const [owner, counts, expected] = [{}, new Float64Array(am.rules.length), new Map<MachineRule | undefined, number>()];
  for (const { rule } of run.slice(1)) expected.set(rule, (expected.get(rule) ?? 0) + 1);
  let { state } = run[0];
  for (let left = run.length - 1, steps = 1; left > 0 && steps > 0; left -= steps)
    ({ state, steps } = loop.run(state, left, owner, counts));
  const last = run[run.length - 1].state;
  const miscounted = am.rules.find((rule, i) => counts[i] !== (expected.get(rule) ?? 0));
  if (!miscounted && sameReached(state, last)) return 'held';
  const heading = `after ${run.length - 1} steps the compiled loop ${miscounted ? `has not used rule ${miscounted.name} as often as` : 'is not in the same state as'} the reference`;
  return {
    kind: 'loop',
    explanation: rows(heading, ['reference', trial.show(last)], ['compiled', trial.show(state)]),
    rules: miscounted?.origins ?? [],
    trace: () =>
      parting(
        'AM',
        machineStates(trial, run),
        { name: 'where the reference ends', states: [stateOf(trial.show(last))] },
        { name: 'where the compiled loop ends', states: [stateOf(trial.show(state))] },
      ),
  };
}

function runsAgree(trial: Trial, subject: Subject): Verdict {
  const both = [subject.machines, subject.machines.reference];
  const stepwise = forAll(trial.run, ({ state }, index) => {
    const ways = both.map(({ am }) =>
      asCase(() => advance(am, state)).map((move) => ({ rules: [move.rule], state: move.state })),
    );
    return compare('AM', index + 1, state, ways, trial);
  });
  return stepwise === 'held' ? loopAgrees(trial, subject) : stepwise;
}

export const compiled: Property = {
  name: 'compiled',
  open: true,
  check: (trial, subject) => forAll([stepsAgree, runsAgree], (agree) => agree(trial, subject)),
};
