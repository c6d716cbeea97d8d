// Whether a run's events are a path in a graph, going only by what users see of it: nodes, spans and edges.
import type { Graph, GraphNode, Level } from '../../cfg/graph/graph.js';
import type { Language } from '../../core/language.js';
import { groupBy, reachable } from '../../term/collections.js';
import type { Span } from '../../term/position.js';
import { VALUE } from '../../term/sort.js';
import { type Node, type Term, isMap, isNode } from '../../term/term.js';
import { childrenOf } from '../../term/walk.js';
import type { RunEvent } from './run-events.js';

/** A node of a graph, or one member of a block. */
interface Vertex {
  readonly node: GraphNode;
  readonly kind: GraphNode['kind'];
  readonly term: Node | undefined;
  readonly next: { readonly to: Vertex; readonly signal?: true }[];
}

/** The graph with each block as a chain. Gives its entry. */
function unfolded({ nodes, edges, entry }: Graph, termAt: (span: Span) => Node | undefined): Vertex | undefined {
  const chains = nodes.map((node) => {
    const kind = node.kind === 'block' ? 'enter' : node.kind;
    const spans = node.kind === 'block' ? (node.members ?? []) : [node.span];
    const chain = spans.map((span): Vertex => ({ node, kind, term: span ? termAt(span) : undefined, next: [] }));
    chain.slice(1).forEach((to, i) => chain[i].next.push({ to }));
    return chain;
  });
  for (const [from, outgoing] of groupBy(edges, (edge) => edge.from))
    for (const { to, signal } of outgoing)
      if (chains[to]?.[0]) chains[from]?.at(-1)?.next.push({ to: chains[to][0], signal });
  return nodes[entry]?.kind === 'entry' ? chains[entry][0] : undefined;
}

function standsFor({ node, kind, term }: Vertex, event: RunEvent, { exits }: Graph): boolean {
  const { side } = event;
  const signal = typeof side === 'object' ? side.name : undefined;
  if (!event.term)
    return kind === 'exit' && exits.includes(node.id) && node.label === (signal ? `exit with ${signal}` : 'exit');
  if (term !== event.term || (node.kind !== 'block' && node.construct !== term.ctor.name)) return false;
  if (side === 'in') return kind === 'enter';
  return signal ? kind === 'raise' && node.label.startsWith(`${signal} from`) : kind === 'leave';
}

/** A statement that holds no constant or expression of its own may go without a node. This is not asked of the graph builder. */
function isCompound({ ctor, args }: Node, { expressions }: Language): boolean {
  const isStatement = (part: Term): boolean =>
    isNode(part) && part.ctor.sort.steps && !expressions.includes(part.ctor.sort);
  const own = [...reachable(args, (part) => (isStatement(part) ? [] : childrenOf(part)))];
  const isContent = (part: Term): boolean =>
    isNode(part) ? expressions.includes(part.ctor.sort) : typeof part !== 'symbol' && !isMap(part);
  return expressions.length > 0 && ctor.fields.some(({ sort }) => sort.kind !== 'Name') && !own.some(isContent);
}

/** The first of `events` that `graph` has no way to, if any. `termAt` gives the piece of the program that has a span. */
export function firstOffPath(
  events: readonly RunEvent[],
  graph: Graph,
  level: Level,
  language: Language,
  termAt: (span: Span) => Node | undefined,
): RunEvent | undefined {
  const isExpression = ({ ctor }: Node): boolean => level !== 'expression' && language.expressions.includes(ctor.sort);
  const mustShow = ({ term, side }: RunEvent): boolean =>
    level === 'expression' || !term || (side === 'in' && !isExpression(term) && !isCompound(term, language));
  // A machine does not stop at a literal, or at a variable that has been replaced by a value.
  const mayGoUnseen = (term: Node): boolean =>
    !!(term.ctor.matchType & VALUE) || term.ctor.variable || isExpression(term);

  const entry = unfolded(graph, termAt);
  let [vertices, through, signals] = [new Set(entry && [entry]), new Set<Term>(), false];
  for (const event of events) {
    for (const term of event.through) through.add(term);
    signals ||= event.signals;
    if (!mustShow(event)) continue;
    const arrived = new Set<Vertex>();
    for (const { next } of vertices) {
      for (const { to, signal } of next) {
        if (signal && !signals) continue;
        if (standsFor(to, event, graph)) arrived.add(to);
        if (to.term && (through.has(to.term) || mayGoUnseen(to.term))) vertices.add(to);
      }
    }
    if (arrived.size === 0) return event;
    [vertices, through, signals] = [arrived, new Set(), false];
  }
  return undefined;
}
