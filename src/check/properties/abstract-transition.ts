// Theorem 5.6: an abstraction is an upper closure operator, and a concrete run can be followed through its graph.
import { coversState } from '../../abstract/order.js';
import { blurState } from '../../generate/blur.js';
import type { Random } from '../../generate/random.js';
import type { State } from '../../machine/state.js';
import { GraphFollower } from '../graphs/graph-follower.js';
import { orderLaws } from '../graphs/order-laws.js';
import type { Unit } from '../program-graphs.js';
import { type Property, type Verdict, allOf, forAll, rows } from '../property.js';
import { type Subject, type View, withoutGraphs } from '../subject.js';
import type { Trial } from '../trial.js';
import { followGraphs } from '../graphs/user-graphs.js';

function closureLaws(state: State, { transitions }: View, trial: Trial, random: Random): Verdict {
  const broken = (law: string, ...states: [string, State][]): Verdict => {
    const shown = states.map(([label, each]) => [label, trial.show(each)] as const);
    return { kind: law, explanation: rows(`${transitions.abstraction.name} ${law}`, ...shown), rules: [] };
  };
  const once = transitions.abstract(state);
  if (!coversState(once, state)) return broken('does not only move up', ['s', state], ['α(s)', once]);
  const twice = transitions.abstract(once);
  if (!coversState(twice, once) || !coversState(once, twice))
    return broken('is not idempotent', ['α(s)', once], ['α(α(s))', twice]);
  const coarser = blurState(state, transitions.language, random);
  const above = transitions.abstract(coarser);
  return coversState(above, once, true)
    ? 'held'
    : broken('is not monotone', ['s', state], ['t, above s', coarser], ['α(s)', once], ['α(t)', above]);
}

function followed(view: View, trial: Trial, subject: Subject): Verdict {
  const followerOf = ({ graph }: Unit): GraphFollower | undefined =>
    graph.complete ? new GraphFollower(graph) : undefined;
  const verdict = followGraphs(view, 'interpreted', followerOf, trial, subject);
  return verdict === 'discarded' && trial.run.length > 1 ? 'held' : verdict;
}

export const abstractTransition: Property = {
  name: 'abstract-transition',
  open: true,
  skip: withoutGraphs,
  check: (trial, subject) => {
    const { language, views, machines } = subject;
    const random = trial.random();
    const { open } = trial.source;
    const states = open
      ? [{ ...trial.start, stack: trial.stack(machines.am.rules, random) }]
      : trial.run.map(({ state }) => state);
    return allOf(
      () =>
        forAll(views, (view) => {
          const laws = forAll(states, (state) => closureLaws(state, view, trial, random));
          // Open terms test the laws alone, which is not enough to count as meeting the premises.
          return typeof laws !== 'string' ? laws : open ? 'discarded' : followed(view, trial, subject);
        }),
      () => orderLaws(random.pick(states), language, trial, random),
    );
  },
};
