// Theorem 5.6: an abstraction is an upper closure operator, and a concrete run can be followed through its graph.
import { coversState } from '../../abstract/order.js';
import { blurState } from '../../generate/blur.js';
import type { Dice } from '../../generate/random.js';
import type { State } from '../../machine/state.js';
import { followRun, lostFault } from '../follow.js';
import { GraphFollower } from '../graph-follower.js';
import { projectionsKeepPaths } from '../projections.js';
import { type Property, type Verdict, forAll, rows } from '../property.js';
import { type View, withoutAm } from '../subject.js';
import type { Trial } from '../trial.js';

function closureLaws(state: State, { transitions }: View, trial: Trial, dice: Dice): Verdict {
  const broken = (law: string, ...states: [string, State][]): Verdict => {
    const shown = states.map(([label, each]) => [label, trial.show(each)] as const);
    return { kind: law, explanation: rows(`${transitions.abstraction.name} ${law}`, ...shown), rules: [] };
  };
  const once = transitions.abstract(state);
  if (!coversState(once, state)) return broken('does not only move up', ['s', state], ['α(s)', once]);
  const twice = transitions.abstract(once);
  if (!coversState(twice, once) || !coversState(once, twice))
    return broken('is not idempotent', ['α(s)', once], ['α(α(s))', twice]);
  const coarser = blurState(state, transitions.language, dice);
  const above = transitions.abstract(coarser);
  return coversState(above, once)
    ? 'held'
    : broken('is not monotone', ['s', state], ['t, above s', coarser], ['α(s)', once], ['α(t)', above]);
}

function followed(view: View, trial: Trial): Verdict {
  const graphs = trial.graphs(view);
  const { language, abstraction } = view.transitions;
  const lost = followRun(language, trial.run, graphs, ({ graph }) =>
    graph.complete ? new GraphFollower(graph) : undefined,
  );
  if (lost) return lostFault(`the run leaves its interpreted graph under ${abstraction.name}`, lost, trial);
  return graphs.main.graph.complete && trial.run.length > 1 ? 'held' : 'discarded';
}

export const abstractTransition: Property = {
  name: 'abstract-transition',
  open: true,
  skip: withoutAm,
  check: (trial, subject) => {
    const { views, machines, projections } = subject;
    const dice = trial.dice();
    const { open } = trial.source;
    const states = open
      ? [{ ...trial.start, stack: trial.stack(machines.am.rules, dice) }]
      : trial.run.map(({ state }) => state);
    const verdict = forAll(views, (view) => {
      const laws = forAll(states, (state) => closureLaws(state, view, trial, dice));
      // Open terms test the laws alone, which is not enough to count as meeting the hypothesis.
      return typeof laws !== 'string' ? laws : open ? 'discarded' : followed(view, trial);
    });
    // The built-in projection is the same for every language, so a few programs do for it.
    const projects =
      verdict === 'held' &&
      trial.graphs(views[0]).main.fragment &&
      (projections.size > 0 || trial.source.salt % 10 === 0);
    const projected = projects ? projectionsKeepPaths(trial, subject) : 'discarded';
    return typeof projected === 'string' ? verdict : projected;
  },
};
