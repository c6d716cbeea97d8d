// The control-flow graphs of a program, at any level and in either mode.
import type { Abstraction } from '../abstract/abstraction.js';
import { canTrack } from '../abstract/tracking.js';
import { type Machines, requireGraphs } from '../machine/machines.js';
import { groupBy } from '../term/collections.js';
import { InputError, LimitError } from '../term/errors.js';
import { howToRaise, limits } from '../term/limits.js';
import type { Source } from '../term/position.js';
import { type Node, type Term, isNode } from '../term/term.js';
import { bodiesIn } from './patterns/bodies.js';
import { type Derived, derivedFor, derivedTracking, derivedWith } from './derived.js';
import { type Fragment, type Fragments, instantiate } from './patterns/fragment.js';
import type { Level, Mode, ProgramGraph } from './graph/graph.js';
import { bodyStart, interpretedGraph, programStart } from './graph/interpreted.js';
import { Labels } from './graph/labels.js';
import type { Digraph } from './graph/digraph.js';
import { numbered } from './graph/numbering.js';
import { Outline } from './graph/outline.js';
import type { Pattern } from './patterns/pattern.js';
import { describeGrowth } from './patterns/print.js';
import { type Projection, basicBlocks, project } from './graph/projection.js';
import { digraphOfStates } from './graph/from-states.js';
import { statementDigraph } from './graph/statements.js';

export interface GraphPlan {
  readonly mode: Mode;
  readonly level: Level;
  readonly track?: readonly string[];
  /** In place of the level's own. */
  readonly abstraction?: Abstraction;
  readonly projection?: Projection;
  /** The most abstract states that one interpreted graph may have. */
  readonly maxNodes?: number;
}

function derivedBy(machines: Machines, { mode, level, track = [], abstraction }: GraphPlan): Derived {
  const { language } = machines;
  if (track.length === 0) {
    return abstraction
      ? derivedWith(machines, abstraction)
      : derivedFor(machines, level === 'expression' ? level : 'statement');
  }
  if (abstraction) throw new InputError('tracking variables is an abstraction, and cannot be combined with another');
  if (mode === 'compiled')
    throw new InputError('variables can be tracked only in interpreted mode, since a pattern knows no state');
  if (canTrack(language)) return derivedTracking(machines, track);
  throw new InputError(
    `${language.name} has no state component that maps names to truth values, so no variable can be tracked`,
  );
}

function infiniteIn({ patterns }: Derived, outline: Outline): Pattern | undefined {
  if (![...patterns.values()].some(({ growth }) => growth)) return undefined;
  return [...outline.sources.values()].map(({ ctor }) => patterns.get(ctor)).find((pattern) => pattern?.growth);
}

function projected(whole: ProgramGraph, projection: Projection): ProgramGraph {
  const { graph, ids } = project(whole.graph, projection);
  const members = groupBy(whole.events.keys(), (old) => ids[old]);
  const events = graph.nodes.map(({ id }) => members.get(id)?.flatMap((old) => whole.events[old]) ?? []);
  return {
    ...whole,
    graph,
    listing: graph,
    events,
    outcomes: new Map([...whole.outcomes].map(([old, outcome]) => [ids[old], outcome])),
  };
}

/** The program's graph, then one for each body in it. Each constructor of `program` must have a position of its own. */
export function programGraphs(machines: Machines, program: Term, source: Source, plan: GraphPlan): ProgramGraph[] {
  requireGraphs(machines);
  const { language } = machines;
  if (!isNode(program) || !program.ctor.sort.steps)
    throw new InputError(`no \`${language.program.name}\` takes a step, so a program has no control flow`);
  const [derived, whole] = [derivedBy(machines, plan), derivedFor(machines, 'expression')];
  const [outline, labels] = [new Outline(program), new Labels(language, source)];
  const infinite = infiniteIn(derived, outline);
  if (infinite && plan.mode === 'compiled')
    throw new InputError(describeGrowth(language, infinite), language.places.get(infinite.ctor));

  const all = instantiate(whole.transitions, whole.patterns, program);
  let fragments: Fragments | undefined = derived === whole ? all : undefined;
  const digraphOf = (root: Node): Digraph => {
    const { transitions, branches } = derived;
    if (plan.mode === 'compiled') {
      fragments ??= instantiate(transitions, derived.patterns, program);
      return derived.compile(fragments.get(root) as Fragment);
    }
    // An infinite pattern most likely makes an infinite graph, and tracking may make an exponential one.
    const mayExplode = infinite ?? plan.track?.length;
    const bySize = mayExplode ? limits['states-per-term'] * outline.sources.size : Infinity;
    const limit = plan.maxNodes ?? Math.min(bySize, limits.states);
    const graph = interpretedGraph(
      transitions,
      (root === program ? programStart : bodyStart)(transitions, root),
      limit,
    );
    if (graph.complete) return digraphOfStates(language, graph, outline.sources, branches);
    const why = infinite ? `, but ${describeGrowth(language, infinite)}` : '';
    const hint = plan.maxNodes
      ? '--max-nodes raises it'
      : howToRaise(bySize < limits.states ? 'states-per-term' : 'states');
    throw new LimitError(`the graph passed the limit of ${limit} states; ${hint}${why}`);
  };

  const uses = new Map<string, number>();
  return [program, ...bodiesIn(all).map(({ body }) => body.term)].map((root) => {
    const name = root === program ? 'main' : outline.nameOf(root);
    const use = uses.set(name, (uses.get(name) ?? 0) + 1).get(name);
    const digraph =
      plan.level === 'expression' ? digraphOf(root) : statementDigraph(language, digraphOf(root), outline.parents);
    const plain = numbered(digraph, use === 1 ? name : `${name} (${use})`, root, labels);
    const levelled = plan.level === 'block' ? projected(plain, basicBlocks(plain.graph)) : plain;
    return plan.projection ? projected(levelled, plan.projection) : levelled;
  });
}
