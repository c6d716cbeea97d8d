// A graph under construction. A long program has millions of vertices, so they are numbers, and their links are in tables.
import type { Outcome } from '../../abstract/skip.js';
import { reachable } from '../../term/collections.js';
import { Integers } from '../../term/rows.js';
import type { Node } from '../../term/term.js';
import type { Event } from './graph.js';

/** Without an event, it is a junction: a state that is inside the work of one node of the program. */
export type Vertex = number;

export interface Link {
  readonly to: Vertex;
  readonly branch: string | undefined;
  readonly signal: string | undefined;
}

export const NONE = -1;
/** The cells of a vertex, and those of a link. */
const [SIDE, FIRST, LAST] = [0, 1, 2];
const [TARGET, NEXT, LABEL] = [0, 1, 2];
const CELLS = 3;

/** The entry and the exits have no events, but are never merged away. */
export class Digraph {
  readonly exits = new Map<Outcome, Vertex>();
  /** What is known about the state at a vertex. */
  readonly notes = new Map<Vertex, string>();
  private readonly terms: (Node | undefined)[] = [];
  private readonly vertices = new Integers();
  private readonly links = new Integers();
  /** The few sides and labels that occur, by number. */
  private readonly sides: (Event['side'] | undefined)[] = [undefined];
  private readonly labels: Omit<Link, 'to'>[] = [{ branch: undefined, signal: undefined }];
  readonly entry: Vertex = this.add();

  get size(): number {
    return this.terms.length;
  }

  add(term?: Node, side?: Event['side'], note?: string): Vertex {
    const { vertices, sides } = this;
    const known = sides.indexOf(side);
    vertices.push(known >= 0 ? known : sides.push(side) - 1);
    vertices.push(NONE);
    vertices.push(NONE);
    if (note) this.notes.set(this.size, note);
    return this.terms.push(term) - 1;
  }

  link(from: Vertex, to: Vertex, branch?: string, signal?: string): void {
    const { links, labels } = this;
    const [vertices, at] = [this.vertices.cells, links.length];
    const known =
      branch || signal ? labels.findIndex((label) => label.branch === branch && label.signal === signal) : 0;
    links.push(to);
    links.push(NONE);
    links.push(known >= 0 ? known : labels.push({ branch, signal }) - 1);
    const last = vertices[CELLS * from + LAST];
    if (last === NONE) vertices[CELLS * from + FIRST] = at;
    else links.cells[last + NEXT] = at;
    vertices[CELLS * from + LAST] = at;
  }

  termAt(vertex: Vertex): Node | undefined {
    return this.terms[vertex];
  }

  sideAt(vertex: Vertex): Event['side'] | undefined {
    return this.sides[this.vertices.cells[CELLS * vertex + SIDE]];
  }

  eventAt(vertex: Vertex): Event | undefined {
    const term = this.terms[vertex];
    return term && { term, side: this.sideAt(vertex) as Event['side'] };
  }

  linksOf(vertex: Vertex): Link[] {
    const [{ cells }, found] = [this.links, [] as Link[]];
    for (let at = this.vertices.cells[CELLS * vertex + FIRST]; at !== NONE; at = cells[at + NEXT]) {
      const { branch, signal } = this.labels[cells[at + LABEL]];
      found.push({ to: cells[at + TARGET], branch, signal });
    }
    return found;
  }

  /** Where `vertex` leads, if it has one link only, and that without a label. Most are so. Otherwise `NONE`. */
  successorOf(vertex: Vertex): Vertex {
    const { cells } = this.links;
    const at = this.vertices.cells[CELLS * vertex + FIRST];
    return at !== NONE && cells[at + NEXT] === NONE && cells[at + LABEL] === 0 ? cells[at + TARGET] : NONE;
  }

  reached(): Set<Vertex> {
    return reachable([this.entry], (vertex) => this.linksOf(vertex).map(({ to }) => to));
  }
}
