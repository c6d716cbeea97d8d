// What a flow analysis reports. These types are the JSON that `stepcheck flow --json` prints.
import type { Graph } from '../../cfg/graph/graph.js';
import { obtain } from '../../term/collections.js';
import type { Source, Span } from '../../term/position.js';

export interface FlowPlace {
  readonly line: number;
  readonly column: number;
}

/** Something that a place may hold. `line` and `column` say where a procedure, a pair or a vector is made. */
export interface FlowValue extends Partial<FlowPlace> {
  /** A kind of Scheme value, `any` for an unknown datum, or in another language the value's constructor. */
  readonly kind: string;
  /** The written form, where it is known. */
  readonly value?: string;
  /** Of a procedure that has one. */
  readonly name?: string;
}

export interface FlowVariable extends FlowPlace {
  readonly name: string;
  /** Empty if it is never bound. */
  readonly values: readonly FlowValue[];
  /** It only ever holds one constant, or closures over one function. */
  readonly singleton?: true;
}

/** What the pushdown analysis knows of a lambda. */
export interface FlowProcedure extends FlowPlace {
  readonly name?: string;
  /** A closure over it may be called after the frame that made it has been popped. */
  readonly escapes: boolean;
  /** The assigned variables, by `name`, and the places that make the pairs and vectors, that a call of it may use. */
  readonly reads: readonly (FlowPlace & { readonly name?: string })[];
  readonly writes: readonly (FlowPlace & { readonly name?: string })[];
}

export interface FlowResult {
  readonly result: readonly FlowValue[];
  readonly variables: readonly FlowVariable[];
  readonly calls: readonly (FlowPlace & { readonly callees: readonly FlowValue[] })[];
  /** Abstract states; steps of a concrete run; or flow variables. */
  readonly states: number;
  readonly milliseconds: number;
  /** From the pushdown analysis of Scheme. */
  readonly procedures?: readonly FlowProcedure[];
  /** From the pushdown analysis of Scheme, when no `store` was asked for: a store in each state cost too much, so all share one. */
  readonly widened?: true;
  /** With a `language`: the terms at which a run may get stuck, and those that may raise a signal. */
  readonly stuck?: readonly FlowPlace[];
  readonly signals?: readonly (FlowPlace & { readonly kinds: readonly string[] })[];
  /** From a concrete run: what it printed, and the error that ended it. */
  readonly output?: string;
  readonly error?: FlowPlace & { readonly message: string };
  /** From a concrete run too long to observe whole: `variables`, `calls` and `states` cover only its first steps. */
  readonly partial?: true;
  /** The one that the option `graph` asks for. */
  readonly graph?: Graph;
}

export type Findings = Omit<FlowResult, 'milliseconds'>;

export function placeOf({ line, column }: Span): FlowPlace {
  return { line, column };
}

export function byPlace(a: Partial<FlowPlace>, b: Partial<FlowPlace>): number {
  return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}

/** Each once, in an order that does not depend on how they were found. */
export function listed(values: readonly FlowValue[]): FlowValue[] {
  const distinct = new Map(values.map((value) => [JSON.stringify(value), value]));
  const keyOf = ({ kind, value = '', name = '' }: FlowValue): string => `${kind} ${value.padStart(20)} ${name}`;
  return [...distinct.values()].sort((a, b) => byPlace(a, b) || (keyOf(a) < keyOf(b) ? -1 : 1));
}

/** The start of a piece of source, on one line. */
export function excerpts({ text }: Source): (span: Span) => string {
  const lines = text.split('\n');
  return ({ line, column, endLine, endColumn }) => {
    const first = (lines[line - 1] ?? '').slice(column - 1, endLine === line ? endColumn - 1 : undefined);
    return `${line}:${column} ${first.length > 40 || endLine > line ? `${first.slice(0, 40)}…` : first}`;
  };
}

export interface Link<Vertex> {
  readonly from: Vertex;
  readonly to: Vertex;
  readonly label?: string;
}

/** Vertices are compared by identity, and a repeated link is drawn once. */
export function graphOf<Vertex>(
  name: string,
  entry: Vertex,
  links: Iterable<Link<Vertex>>,
  describe: (vertex: Vertex) => { label: string; span?: Span; isExit?: boolean },
): Graph {
  const ids = new Map([[entry, 0]]);
  const edges = new Map<string, Graph['edges'][number]>();
  for (const { from, to, label } of links) {
    const [source, target] = [from, to].map((vertex) => obtain(ids, vertex, () => ids.size));
    edges.set(`${source} ${target} ${label}`, { from: source, to: target, ...(label && { label }) });
  }
  const nodes = [...ids].map(([vertex, id]): Graph['nodes'][number] => {
    const { label, span, isExit } = describe(vertex);
    const copied = span && { ...placeOf(span), endLine: span.endLine, endColumn: span.endColumn };
    return { id, label, span: copied ?? null, kind: id === 0 ? 'entry' : isExit ? 'exit' : 'enter' };
  });
  const exits = nodes.filter(({ kind }) => kind === 'exit').map(({ id }) => id);
  return { name, entry: 0, exits, nodes, edges: [...edges.values()] };
}
