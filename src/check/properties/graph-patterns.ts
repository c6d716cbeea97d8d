// Theorem C.6: interpreted graphs are made of instances of patterns, and concrete runs are paths in compiled graphs.
import type { Fragment } from '../../cfg/patterns/fragment.js';
import type { StateGraph } from '../../cfg/graph/interpreted.js';
import { once } from '../../term/once.js';
import { heightOf } from '../../machine/state.js';
import { CompiledFollower, edgesOf } from '../graphs/compiled-follower.js';
import { withoutGenerator } from '../graphs/generated-graphs.js';
import { orderLaws } from '../graphs/order-laws.js';
import { type HasEdge, type Thread, Move } from '../graphs/pattern-walk.js';
import { type Unit, TOO_MANY_NODES } from '../program-graphs.js';
import { type Property, type Verdict, allOf, forAll, rows } from '../property.js';
import { type Subject, type View, isFinite, withoutPatterns } from '../subject.js';
import type { Trial } from '../trial.js';
import { followGraphs } from '../graphs/user-graphs.js';

/** Walks the fragments along every path of the graph at once, then asks for an edge that no walk could take. */
function edgesAreInstances({ states, edgesFrom }: StateGraph, root: Fragment, name: string, trial: Trial): Verdict {
  const edges = states.map((_, index) => edgesFrom(index));
  const moveTo = (index: number): Move => new Move(states[index], heightOf(states[index]));
  const threads = states.map((): Thread[] => []);
  const taken = new Set<object>();
  const agenda = moveTo(0)
    .enter(root)
    .threads.map((thread) => ({ index: 0, thread }));
  for (const { index, thread } of agenda) {
    if (threads[index].some(({ location }) => location === thread.location)) continue;
    threads[index].push(thread);
    for (const edge of edges[index]) {
      for (const next of moveTo(edge.to).from([thread]).threads) {
        taken.add(edge);
        agenda.push({ index: edge.to, thread: next });
      }
    }
  }
  return forAll(edges, (outgoing, index) =>
    forAll(outgoing, (edge) => {
      if (taken.has(edge)) return 'held';
      const heading = `under ${name}, an edge of the interpreted graph is in no graph pattern`;
      const explanation = rows(heading, ['from', trial.show(states[index])], ['to', trial.show(states[edge.to])]);
      return { kind: 'edge', explanation, rules: edge.rule?.origins ?? [] };
    }),
  );
}

function judge(view: View, trial: Trial, subject: Subject): Verdict {
  const { name } = view.transitions.abstraction;
  const edgesIn = once((fragment: Fragment): HasEdge => edgesOf(view.compile(fragment)));
  const followerOf = ({ fragment }: Unit): CompiledFollower | undefined =>
    fragment && new CompiledFollower(fragment, edgesIn(fragment));
  return allOf(
    () =>
      forAll(trial.graphs(view).units, ({ graph, fragment }) => {
        if (!graph.complete) return trial.undecided(TOO_MANY_NODES);
        return fragment ? edgesAreInstances(graph, fragment, name, trial) : 'discarded';
      }),
    () => followGraphs(view, 'compiled', followerOf, trial, subject),
  );
}

export const graphPatterns: Property = {
  name: 'graph-patterns',
  skip: withoutPatterns,
  omits: withoutGenerator,
  check: (trial, subject) =>
    allOf(
      () => forAll(subject.views.filter(isFinite), (view) => judge(view, trial, subject)),
      () => orderLaws(trial.random().pick(trial.run).state, subject.language, trial, trial.random()),
    ),
};
