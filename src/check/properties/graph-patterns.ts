// Theorem C.6: interpreted graphs are made of instances of patterns, and concrete runs are paths in compiled graphs.
import type { Fragment } from '../../cfg/fragment.js';
import type { StateGraph } from '../../cfg/interpreted.js';
import { heightOf } from '../../machine/state.js';
import { CompiledFollower, passagesOf } from '../compiled-follower.js';
import { followRun, lostFault } from '../follow.js';
import { type Passage, type Thread, Move } from '../pattern-walk.js';
import { type Property, type Verdict, forAll, rows } from '../property.js';
import { type View, isFinite, withoutPatterns } from '../subject.js';
import type { Trial } from '../trial.js';

/** Walks the fragments along every path of the graph at once, then asks for an edge that no walk could take. */
function edgesAreInstances({ states, edges }: StateGraph, root: Fragment, name: string, trial: Trial): Verdict {
  const moveTo = (index: number): Move => new Move(states[index], heightOf(states[index]));
  const threads = states.map((): Thread[] => []);
  const taken = new Set<object>();
  const agenda = moveTo(0)
    .enter(root)
    .threads.map((thread) => ({ index: 0, thread }));
  for (const { index, thread } of agenda) {
    if (threads[index].some(({ spot }) => spot === thread.spot)) continue;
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

function judge(view: View, trial: Trial): Verdict {
  const graphs = trial.graphs(view);
  const { language, abstraction } = view.transitions;
  const instances = forAll(graphs.units, ({ graph, fragment }) =>
    graph.complete && fragment ? edgesAreInstances(graph, fragment, abstraction.name, trial) : 'discarded',
  );
  if (typeof instances !== 'string') return instances;
  const passages = new Map(
    graphs.units.flatMap(({ fragment }) => (fragment ? [[fragment, passagesOf(view.compile(fragment))] as const] : [])),
  );
  const lost = followRun(
    language,
    trial.run,
    graphs,
    ({ fragment }) => fragment && new CompiledFollower(fragment, passages.get(fragment) as Passage),
  );
  return lost ? lostFault(`the run leaves its compiled graph under ${abstraction.name}`, lost, trial) : instances;
}

export const graphPatterns: Property = {
  name: 'graph-patterns',
  skip: withoutPatterns,
  check: (trial, { views }) => forAll(views.filter(isFinite), (view) => judge(view, trial)),
};
