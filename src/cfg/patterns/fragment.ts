// The instances of the patterns at all nodes of a program. Nodes that a pattern cannot tell apart share the work.
import { Discrimination } from '../../term/collections.js';
import { checkMemory } from '../../term/limits.js';
import { once } from '../../term/once.js';
import { type Node, type Term, isNode } from '../../term/term.js';
import { subterms } from '../../term/walk.js';
import type { Transitions } from '../transitions.js';
import { type Flow, type Point, Instantiation, isCode } from './instance.js';
import type { Pattern, Patterns } from './pattern.js';

export interface Fragment {
  readonly term: Node;
  /** Larger than that of every fragment inside this one. */
  readonly order: number;
  readonly flow: Flow;
  readonly children: readonly (Fragment | undefined)[];
  /** The subterms that this node stores rather than evaluates. */
  readonly bodies: readonly Node[];
}

export type Fragments = ReadonlyMap<Node, Fragment>;

/** The fragment that is entered at `point`, if any. */
export const childAt = ({ children }: Fragment, { child }: Point): Fragment | undefined =>
  child === undefined ? undefined : children[child];

/** An instance, with each subterm given by its number among the parts that the pattern can see. */
interface Shared {
  readonly flow: Flow;
  readonly children: readonly number[];
  readonly bodies: readonly number[];
}

/** A node with more parts in sight, such as a long block, is unlikely to be met again. */
const MAX_PARTS = 32;
/** A check meets ever more nodes, so the table starts afresh when it has this many. */
const MAX_SHARED = 5000;
const NONE: readonly never[] = [];

/** The constructors and constants that a pattern tests for. */
const testedBy = once(
  ({ states }: Pattern): Set<unknown> =>
    new Set(
      states
        .flatMap(({ edges }) => edges.flatMap(({ assumptions }) => assumptions))
        .map(({ shape }) => (isNode(shape) ? shape.ctor : shape)),
    ),
);

class Instances {
  private readonly instantiation: Instantiation;
  private table = new Discrimination<Shared>();
  private size = 0;

  constructor(
    transitions: Transitions,
    private readonly patterns: Patterns,
  ) {
    this.instantiation = new Instantiation(transitions, patterns);
  }

  fragmentAt(term: Node, fragments: Fragments): Fragment {
    const [parts, inner] = [[term] as Term[], [undefined] as (Fragment | undefined)[]];
    const entry = this.entryFor(parts, inner, fragments);
    const order = fragments.size;
    if (entry?.value) {
      const { flow, children, bodies } = entry.value;
      return {
        term,
        order,
        flow,
        children: children.length > 0 ? children.map((part) => inner[part]) : NONE,
        bodies: bodies.length > 0 ? bodies.map((part) => parts[part] as Node) : NONE,
      };
    }
    const { flow, children, bodies } = this.instantiation.at(term, (child) => fragments.get(child)?.flow);
    const numbered = (some: readonly Node[]): number[] => some.map((part) => parts.indexOf(part));
    if (entry) entry.value = { flow, children: numbered(children), bodies: numbered(bodies) };
    if (entry && ++this.size % MAX_SHARED === 0) this.table = new Discrimination();
    return { term, order, flow, children: children.map((child) => fragments.get(child)), bodies };
  }

  /** Adds all that the pattern can see of the first of `parts`, with the fragment of each, and looks that up. */
  private entryFor(
    parts: Term[],
    inner: (Fragment | undefined)[],
    fragments: Fragments,
  ): Discrimination<Shared> | undefined {
    const root = parts[0] as Node;
    const pattern = this.patterns.get(root.ctor);
    const tested = pattern && testedBy(pattern);
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      if (typeof part !== 'object') continue;
      if (part.kind !== 'node' || parts.length > MAX_PARTS) return undefined;
      if (inner[i] && !tested?.has(part.ctor)) continue;
      for (const arg of part.args) {
        parts.push(arg);
        inner.push(isCode(arg) ? fragments.get(arg) : undefined);
      }
    }
    let entry = this.table;
    parts.forEach((part, i) => {
      entry = entry.after(isNode(part) ? part.ctor : tested?.has(part) ? part : parts.indexOf(part));
      if (inner[i]) entry = entry.after(inner[i].flow.outcomes);
    });
    return entry;
  }
}

const known = new WeakMap<Patterns, Instances>();

/** The fragment of each piece of code in `program`, children before parents. */
export function instantiate(transitions: Transitions, patterns: Patterns, program: Term): Fragments {
  const instances = known.get(patterns) ?? new Instances(transitions, patterns);
  known.set(patterns, instances);
  const fragments = new Map<Node, Fragment>();
  for (const term of subterms(program).reverse()) {
    checkMemory('the graph');
    if (isCode(term)) fragments.set(term, instances.fragmentAt(term, fragments));
  }
  return fragments;
}
