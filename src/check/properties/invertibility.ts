// Definition 3.2 and Lemma A.3: each up-step on a non-value that is not stuck can be undone.
import { sameWorld } from '../../core/world.js';
import { describeRefusal, type Refusal, refusalOf } from '../../machine/derive/invert.js';
import type { Machines } from '../../machine/machines.js';
import type { Pam } from '../../machine/run/pam.js';
import type { Phase } from '../../machine/derive/split.js';
import { type Live, type State, EMPTY, inCall, isFrame, sameState } from '../../machine/state.js';
import { isResult } from '../../term/term.js';
import { type Fault, type Property, type Verdict, forAll, rows } from '../property.js';
import { withoutAm } from '../subject.js';
import type { Trial } from '../trial.js';

function faultOf(refused: Refusal, ...states: [string, string][]): Fault {
  return {
    kind: `${refused.rule?.name} ${refused.kind}`,
    explanation: rows(describeRefusal(refused), ...states),
    rules: refused.rule ? [refused.rule] : [],
  };
}

/** The states that down-rules reach from `state` when they next push a frame for a step. */
function descents(pam: Pam, state: Live<State>): Live<State>[] {
  return pam
    .moves(state, 'down')
    .flatMap(({ rule, state }) => (rule.toPhase === 'up' ? [] : inCall(state) ? descents(pam, state) : [state]));
}

/** Every `↑` state under a frame on the way to one step of `start`, false starts included. */
function* returns(pam: Pam, start: Live<State>): Generator<Live<State>> {
  const agenda: { state: Live<State>; phase: Phase }[] = [{ state: start, phase: 'down' }];
  for (let next = agenda.pop(); next; next = agenda.pop()) {
    if (next.phase === 'up' && !isFrame(next.state.stack)) continue;
    if (next.phase === 'up') yield next.state;
    for (const { rule, state } of pam.moves(next.state, next.phase)) agenda.push({ state, phase: rule.toPhase });
  }
}

function judge(returned: Live<State>, trial: Trial, { pam, sos }: Machines): Verdict {
  if (!isFrame(returned.stack)) return 'discarded';
  const { rule } = returned.stack.ctor;
  const shown = (): string => trial.show(returned, 'up');
  const moves = pam.moves(returned, 'up');
  if (moves.length === 0) return faultOf(refusalOf(rule, 'partial'), ['it does not accept', shown()]);
  return forAll(moves, ({ rule: { toPhase }, state }) => {
    if (toPhase === 'down')
      return faultOf(refusalOf(rule, 'up-down'), ['after', shown()], ['it goes on to', trial.show(state, 'down')]);
    if (isResult(returned.term)) return 'discarded';
    const back = descents(pam, state);
    if (back.some((again) => sameState(again, returned) && sameWorld(again.world, returned.world))) return 'held';
    if (sos.steps(returned, 1).length === 0) return 'discarded';
    return faultOf(
      refusalOf(rule, 'not-invertible'),
      ['from', shown()],
      ['it goes up to', trial.show(state, 'up')],
      ['and then down to', back.map((again) => trial.show(again, 'down')).join(' or ') || 'no subterm'],
    );
  });
}

export const invertibility: Property = {
  name: 'invertibility',
  skip: (subject) =>
    subject.language.withoutMachine || subject.machines.refusals[0]?.kind === 'context'
      ? withoutAm(subject)
      : undefined,
  inspect: ({ machines: { refusals } }) => (refusals.length > 0 ? faultOf(refusals[0]) : undefined),
  check: (trial, { machines }) =>
    forAll(trial.configs, ({ from, depth }) => {
      const verdict = forAll(returns(machines.pam, { ...from, stack: EMPTY }), (returned) =>
        judge(returned, trial, machines),
      );
      return typeof verdict === 'string' ? verdict : { ...verdict, step: depth + 1 };
    }),
};
