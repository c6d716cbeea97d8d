// Theorems 4.5 to 4.7: the PAM, the unfused machine and the fused machine make the same run.
import type { Config } from '../../language/language.js';
import { sameConfig } from '../../language/premises.js';
import { sameWorld } from '../../language/world.js';
import type { Pam } from '../../machine/pam.js';
import type { RuleTable } from '../../machine/rule.js';
import { type Live, type State, EMPTY, heightOf, inCall, sameState } from '../../machine/state.js';
import { type TraceStep, type Visited, machineTrace } from '../../machine/trace.js';
import { isResult } from '../../term/term.js';
import { size } from '../../term/walk.js';
import { MAX_BRANCH, machineStates, parting, sosStates, stateOf } from '../counterexample-trace.js';
import { type Fault, type Property, type Verdict, rows } from '../property.js';
import type { CounterexampleTrace, Run } from '../report.js';
import { withoutAm } from '../subject.js';
import type { Trial } from '../trial.js';

/** A state that a machine must pass through, within SOS step `step`. */
interface Expected extends Visited {
  readonly step: number;
}

const same = (a: Live<State>, b: Live<State>): boolean => sameState(a, b) && sameWorld(a.world, b.world);

/** The PAM run without its inversion sequences (Definition 4.3); or a fault, if a step does not come back down to where the last one was. */
function workingRun(pam: Pam, steps: readonly TraceStep[], trial: Trial): Expected[] | Fault {
  const run: Expected[] = [{ state: { ...trial.start, stack: EMPTY }, step: 1 }];
  for (const [index, { from, derivations }] of steps.entries()) {
    const start = { ...from, stack: EMPTY };
    const path = [{ rule: undefined, state: start }, ...(pam.paths(start, 1)[0] ?? [])];
    const stands = run[run.length - 1].state;
    const height = heightOf(stands);
    const resumes = path.findIndex(
      ({ rule, state }) => rule?.toPhase !== 'up' && !inCall(state) && heightOf(state) === height,
    );
    if (resumes < 0 || !same(path[resumes].state, stands)) {
      const heading = 'the machine stays inside a subterm, but the next SOS step acts elsewhere';
      const explanation = rows(heading, ['machine', trial.show(stands)], ['SOS', trial.show(derivations[0].config)]);
      const [{ config, rules }] = derivations;
      const trace = (): CounterexampleTrace =>
        parting(
          'SOS',
          sosStates(trial, index),
          { name: 'SOS', states: [stateOf(trial.show(config), rules)] },
          { name: 'where the machine stands', states: [stateOf(trial.show(stands))] },
        );
      return { kind: 'elsewhere', explanation, rules, step: index + 1, trace };
    }
    for (const move of path.slice(resumes + 1)) {
      if (move.rule?.fromPhase === 'up' && !isResult(run[run.length - 1].state.term)) break;
      run.push({ ...move, step: index + 1 });
    }
  }
  return run;
}

/** Fusion leaves out the states within calls, and those that a result has just been plugged into. */
function withoutFusedAway(run: readonly Expected[]): Expected[] {
  const isReturn = (state: State): boolean => !inCall(state) && isResult(state.term);
  return run.filter(({ state }, i) => !inCall(state) && !(i > 0 && isReturn(run[i - 1].state)));
}

function compare(
  name: string,
  machine: RuleTable,
  expected: readonly Expected[],
  end: Live<Config> | undefined,
  trial: Trial,
  pam: Pam,
): Fault | undefined {
  // On the way to a stuck subterm a machine still descends, by a few rules for each constructor.
  const { run, ended } = machineTrace(machine, expected[0].state, expected.length + (end ? 20 * size(end.term) : 0));
  const parts = expected.findIndex(({ state }, i) => (i < run.length ? !same(state, run[i].state) : ended));
  const branch = (label: string, states: readonly Visited[], from: number): Run => ({
    name: label,
    states: machineStates(trial, states.slice(from, from + MAX_BRANCH)),
  });
  if (parts > 0) {
    const [wanted, actual] = [expected[parts], run.at(parts)];
    const explanation = rows(
      `the ${name} parts from the PAM`,
      ['from', trial.show(expected[parts - 1].state)],
      ['PAM', trial.show(wanted.state)],
      [name, actual ? trial.show(actual.state) : 'stuck'],
    );
    return {
      kind: name,
      explanation,
      rules: [wanted, actual].flatMap((move) => move?.rule?.origins ?? []),
      step: wanted.step,
      trace: () =>
        parting(`PAM and ${name}`, machineStates(trial, run.slice(0, parts)), branch('PAM', expected, parts), {
          ...branch(name, run, parts),
          ...(actual ? {} : { ending: 'stuck' }),
        }),
    };
  }
  if (!end || run.length < expected.length) return undefined;
  const last = pam.unwind(run[run.length - 1].state);
  if (ended && sameConfig(last, end) && sameWorld(last.world, end.world)) return undefined;
  const explanation = rows(
    `the ${name} does not end as the SOS does`,
    ['SOS', trial.show(end)],
    [name, ended ? trial.show(last) : 'goes on'],
  );
  const rules = run.slice(expected.length, expected.length + 3).flatMap(({ rule }) => rule?.origins ?? []);
  const trace = (): CounterexampleTrace =>
    parting(
      `PAM and ${name}`,
      machineStates(trial, run.slice(0, expected.length)),
      { name: 'SOS', states: [stateOf(trial.show(end))], ending: trial.trace.status },
      run.length > expected.length ? branch(name, run, expected.length) : { name, states: [stateOf(trial.show(last))] },
    );
  return { kind: name, explanation, rules, step: trial.trace.steps.length + 1, trace };
}

export const pamAm: Property = {
  name: 'pam-am',
  skip: withoutAm,
  check: (trial, { machines: { pam, unfused, am } }): Verdict => {
    const { steps, last, status } = trial.trace;
    // The theorems assume determinism, so they speak of a run only as far as it has no choice.
    const choice = steps.findIndex(({ derivations }) => derivations.length > 1);
    const end = choice < 0 && status !== 'limit' ? last : undefined;
    const working = workingRun(pam, choice < 0 ? steps : steps.slice(0, choice), trial);
    if (!Array.isArray(working)) return working;
    const fault =
      compare('unfused machine', unfused, working, end, trial, pam) ??
      compare('fused machine', am, withoutFusedAway(working), end, trial, pam);
    return fault ?? (working.length > 1 ? 'held' : 'discarded');
  },
};
