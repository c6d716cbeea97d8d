// Theorems 4.6 and 4.7, one step at a time: where a state has several steps, each machine has just those of the PAM.
import { sameWorld } from '../../core/world.js';
import type { Move } from '../../machine/run/am.js';
import type { Reached } from '../../machine/run/exploration.js';
import type { Steppers } from '../../machine/machines.js';
import type { Pam } from '../../machine/run/pam.js';
import type { RuleTable } from '../../machine/rule.js';
import { type Live, type State, EMPTY, inCall, sameState } from '../../machine/state.js';
import { isResult } from '../../term/term.js';
import { stepOn } from '../one-sided-limits.js';
import { type Verdict, forAll, rows } from '../property.js';
import type { Trial } from '../trial.js';

export const same = (a: Live<State>, b: Live<State>): boolean => sameState(a, b) && sameWorld(a.world, b.world);

/** A result that is about to be plugged into its frame. */
export const isReturn = (state: State): boolean => !inCall(state) && isResult(state.term);

const onPam = (pam: Pam, state: Live<State>): Move[] => pam.moves(state, isReturn(state) ? 'up' : 'down');

/** What one fused step must do: plug in a result if there is one, take a step, and finish its calls. */
function fusedOnPam(pam: Pam, from: Live<State>): Move[] {
  const finish = (move: Move): Move[] => (inCall(move.state) ? onPam(pam, move.state).flatMap(finish) : [move]);
  const onward = (plugged: Move): Move[] => (isResult(plugged.state.term) ? [plugged] : onPam(pam, plugged.state));
  return (isReturn(from) ? onPam(pam, from).flatMap(onward) : onPam(pam, from)).flatMap(finish);
}

function compare(name: string, machine: RuleTable, from: Live<State>, wanted: readonly Move[], trial: Trial): Verdict {
  const actual = stepOn(name, from, (state) => machine.moves(state), trial);
  const unmatched = (some: readonly Move[], others: readonly Move[]): Move | undefined =>
    some.find(({ state }) => !others.some((other) => same(state, other.state)));
  const [missing, extra] = [unmatched(wanted, actual), unmatched(actual, wanted)];
  const odd = missing ?? extra;
  if (!odd) return 'held';
  const explanation = rows(
    missing ? `the PAM takes a step that the ${name} does not` : `the ${name} takes a step that the PAM does not`,
    ['from', trial.show(from)],
    ['to', trial.show(odd.state)],
  );
  return { kind: name, explanation, rules: odd.rule.origins };
}

/** Compares the machines at each of their states that lies on a step of `reached`. */
export function movesAgree({ from, depth }: Reached, { pam, unfused, am }: Steppers, trial: Trial): Verdict {
  const start = { ...from, stack: EMPTY };
  const moves = stepOn('PAM', start, (state) => pam.paths(state), trial).flat();
  const states = moves
    .filter(({ rule, state }) => rule.toPhase === 'down' || isReturn(state))
    .map(({ state }) => state);
  const verdict = forAll([start, ...states], (state) => {
    const plain = compare('unfused machine', unfused, state, onPam(pam, state), trial);
    return plain !== 'held' || inCall(state)
      ? plain
      : compare('fused machine', am, state, fusedOnPam(pam, state), trial);
  });
  return typeof verdict === 'string' ? verdict : { ...verdict, step: depth + 1 };
}
