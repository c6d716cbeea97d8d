// Theorems 4.5 to 4.7: the PAM, the unfused machine and the fused machine make the same run, and no other.
import type { Config } from '../../core/language.js';
import { sameConfig } from '../../core/premises.js';
import { sameWorld } from '../../core/world.js';
import type { Move } from '../../machine/run/am.js';
import { type Reached, isFinal } from '../../machine/run/exploration.js';
import type { Pam } from '../../machine/run/pam.js';
import type { RuleTable } from '../../machine/rule.js';
import { statusOf } from '../../machine/run/run.js';
import { type Live, type State, EMPTY, heightOf, inCall } from '../../machine/state.js';
import { type Visited, machineTrace } from '../../machine/run/trace.js';
import { isResult } from '../../term/term.js';
import { size } from '../../term/walk.js';
import { MAX_BRANCH, machineStates, parting, sosStates, stateOf } from '../counterexample-trace.js';
import { stepOn } from '../one-sided-limits.js';
import { type Fault, type Property, type Verdict, allOf, forAll, rows } from '../property.js';
import type { CounterexampleTrace, Run } from '../report.js';
import { withoutAm } from '../subject.js';
import type { Trial } from '../trial.js';
import { isReturn, movesAgree, same } from './machine-moves.js';

/** On the way to a stuck subterm a machine still descends, by at most this many rules for each constructor. */
const DESCENTS = 20;

/** A state that a machine must pass through, within SOS step `step`. */
interface Expected extends Visited {
  readonly step: number;
}

/** The PAM run without its inversion sequences (Definition 4.3); or a fault, if a step does not come back down to where the last one was. */
function workingRun(pam: Pam, steps: readonly Reached[], trial: Trial): Expected[] | Fault {
  const run: Expected[] = [{ state: { ...trial.start, stack: EMPTY }, step: 1 }];
  for (const [index, reached] of steps.entries()) {
    const { from, derivations } = reached;
    const start = { ...from, stack: EMPTY };
    const path = [
      { rule: undefined, state: start },
      ...(stepOn('PAM', start, (state) => pam.paths(state, 1), trial)[0] ?? []),
    ];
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
          sosStates(trial, reached),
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

/** Fusion leaves out the states within calls, and those that a result has just been plugged into, unless that makes a value. */
function withoutFusedAway(run: readonly Expected[]): Expected[] {
  return run.filter(
    ({ state }, i) => !inCall(state) && !(i > 0 && isReturn(run[i - 1].state) && !isResult(state.term)),
  );
}

interface Machine {
  readonly name: string;
  readonly table: RuleTable;
}

/** The steps by every rule that applies, but for those that start a chain of calls which cannot be finished. */
function stepsOf(machine: Machine, from: Live<State>, trial: Trial): Move[] {
  return stepOn(machine.name, from, (state) => machine.table.moves(state), trial).filter(
    ({ state }) => !inCall(state) || stepsOf(machine, state, trial).length > 0,
  );
}

function branchFrom(first: Move | undefined, { name, table }: Machine, trial: Trial): Run {
  if (!first) return { name, states: [], ending: 'stuck' };
  const [, ...rest] = machineTrace(table, first.state, MAX_BRANCH).run;
  return { name, states: machineStates(trial, [first, ...rest].slice(0, MAX_BRANCH)) };
}

/** From each expected state, the machine has a step to the next, and none to any other. */
function follows(machine: Machine, expected: readonly Expected[], trial: Trial): Verdict {
  const { name } = machine;
  return forAll(expected.slice(1), (wanted, i) => {
    const steps = stepsOf(machine, expected[i].state, trial);
    const other = steps.find(({ state }) => !same(state, wanted.state));
    if (!other && steps.length > 0) return 'held';
    const explanation = rows(
      `the ${name} parts from the PAM`,
      ['from', trial.show(expected[i].state)],
      ['PAM', trial.show(wanted.state)],
      [name, other ? trial.show(other.state) : 'stuck'],
    );
    const onPam = (): Run => ({ name: 'PAM', states: machineStates(trial, expected.slice(i + 1, i + 1 + MAX_BRANCH)) });
    return {
      kind: name,
      explanation,
      rules: [wanted, other].flatMap((move) => move?.rule?.origins ?? []),
      step: wanted.step,
      trace: () =>
        parting(
          `PAM and ${name}`,
          machineStates(trial, expected.slice(0, i + 1)),
          onPam(),
          branchFrom(other, machine, trial),
        ),
    };
  });
}

/** After the last expected state the machine may only descend, and every way of doing so stands for `end`. */
function endsAt(end: Reached, machine: Machine, expected: readonly Expected[], trial: Trial, pam: Pam): Verdict {
  const { name } = machine;
  const isEnd = (config: Live<Config>): boolean =>
    sameConfig(config, end.from) && sameWorld(config.world, end.from.world);
  const agenda: { state: Live<State>; first?: Move }[] = [{ state: expected[expected.length - 1].state }];
  const most = DESCENTS * size(end.from.term);
  return forAll(agenda, ({ state, first }, tried) => {
    const steps = stepsOf(machine, state, trial);
    const last = steps.length === 0 ? pam.unwind(state) : undefined;
    if (last ? isEnd(last) : tried < most) {
      agenda.push(...steps.map((step) => ({ state: step.state, first: first ?? step })));
      return 'discarded';
    }
    const explanation = rows(
      `the ${name} does not end as the SOS does`,
      ['SOS', trial.show(end.from)],
      [name, last ? trial.show(last) : 'goes on'],
    );
    const trace = (): CounterexampleTrace =>
      parting(
        `PAM and ${name}`,
        machineStates(trial, expected),
        { name: 'SOS', states: [stateOf(trial.show(end.from))], ending: statusOf(end.from.term) },
        first ? branchFrom(first, machine, trial) : { name, states: [stateOf(trial.show(last ?? state))] },
      );
    return { kind: name, explanation, rules: first?.rule.origins ?? [], step: end.depth + 1, trace };
  });
}

export const pamAm: Property = {
  name: 'pam-am',
  skip: withoutAm,
  check: (trial, { machines }): Verdict => {
    const { pam, unfused, am } = machines;
    const configs = [...trial.configs];
    // The theorems on whole runs assume determinism. From the first choice on, single steps are compared instead.
    const stop = configs.findIndex(({ derivations }) => derivations.length !== 1);
    const [straight, rest] = stop < 0 ? [configs, []] : [configs.slice(0, stop), configs.slice(stop)];
    const end = rest.slice(0, 1).find(isFinal);
    const working = workingRun(pam, straight, trial);
    if (!Array.isArray(working)) return working;
    const makes = (machine: Machine, expected: readonly Expected[]) => (): Verdict => {
      const verdict = follows(machine, expected, trial);
      const ending = end && typeof verdict === 'string' ? endsAt(end, machine, expected, trial, pam) : 'discarded';
      return typeof ending === 'string' ? verdict : ending;
    };
    return allOf(
      makes({ name: 'unfused machine', table: unfused }, working),
      makes({ name: 'fused machine', table: am }, withoutFusedAway(working)),
      () => forAll(end ? [] : rest, (reached) => movesAgree(reached, machines, trial)),
    );
  },
};
