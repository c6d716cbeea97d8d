// Control-flow graphs, as every level and mode gives them.
import type { Outcome } from '../../abstract/skip.js';
import type { Span } from '../../term/position.js';
import type { Node } from '../../term/term.js';

/** A node of a control-flow graph. */
export interface GraphNode {
  /** Its index in `nodes`. */
  readonly id: number;
  /** The source text that it stands for; in a block, one line for each statement. */
  readonly label: string;
  /** The piece of source that it enters or leaves; none for the graph's entry and exits. */
  readonly span: Span | null;
  /** `raise` leaves its piece of source with a signal. A `block` is several nodes merged. */
  readonly kind: 'entry' | 'exit' | 'enter' | 'leave' | 'raise' | 'block';
  /** The constructor of its piece of source. */
  readonly construct?: string;
  /** The spans of a block's members, in order. */
  readonly members?: readonly Span[];
}

export interface GraphEdge {
  readonly from: number;
  readonly to: number;
  /** The branch that it takes, the signal that it carries, or both. */
  readonly label?: string;
  /** Set when it carries a signal. */
  readonly signal?: true;
}

/** The graph of a program, or of one function's body. It holds only what its entry reaches. */
export interface Graph {
  readonly name: string;
  readonly entry: number;
  /** One for ending with a value, and one for each signal, as far as they can be reached. */
  readonly exits: readonly number[];
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

/** A graph to write out. Its nodes and edges may be made only as they are asked for, and so need not all fit in memory. */
export interface Listing extends Omit<Graph, 'nodes' | 'edges'> {
  readonly nodes: Iterable<GraphNode> & { readonly length: number };
  readonly edges: Iterable<GraphEdge>;
}

export const graphOf = (listing: Listing): Graph => ({
  ...listing,
  nodes: [...listing.nodes],
  edges: [...listing.edges],
});

/** Control enters `term`, or leaves it with an outcome. */
export interface Event {
  readonly term: Node;
  readonly side: 'in' | Outcome;
}

/** A graph with what its clients need to know about the program. */
export interface ProgramGraph {
  readonly graph: Graph;
  /** The same graph. */
  readonly listing: Listing;
  /** The program, or the body. */
  readonly root: Node;
  /** What happens at each node, by id. Nothing does at the entry and the exits. */
  readonly events: readonly (readonly Event[])[];
  /** How each exit ends the graph, by id. */
  readonly outcomes: ReadonlyMap<number, Outcome>;
}

export const MODES = ['interpreted', 'compiled'] as const;
export const LEVELS = ['expression', 'statement', 'block'] as const;
export type Mode = (typeof MODES)[number];
export type Level = (typeof LEVELS)[number];
