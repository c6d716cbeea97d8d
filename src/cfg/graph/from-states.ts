// Reads off an interpreted graph where each node of the program is entered and left.
import { type Outcome, outcomeOf } from '../../abstract/skip.js';
import { truthOf } from '../../abstract/tracking.js';
import type { Language } from '../../core/language.js';
import { type State, isFrame, ownerOf } from '../../machine/state.js';
import { obtain } from '../../term/collections.js';
import { Interner, Numbering } from '../../term/intern.js';
import type { Position } from '../../term/position.js';
import { showTerm } from '../../term/print.js';
import { type Node, type Term, isMap, isNode, isResult, isStar, positionOf } from '../../term/term.js';
import type { Branches } from '../branches.js';
import type { StateGraph } from './interpreted.js';
import { type Digraph, type Vertex, vertex, withoutJunctions } from './digraph.js';

/** A state, within the work of the node at `owner`. It `passes` if it holds a signal that came from a child. */
interface Visit {
  readonly index: number;
  readonly owner: Position | undefined;
  readonly passes: boolean;
  readonly vertex: Vertex;
}

function noteOf(language: Language, { store }: State): string | undefined {
  const fact = (name: string, value: Term): string => `${name} = ${truthOf(value) ?? showTerm(value)}`;
  const facts = store.flatMap((part, i) => {
    if (isStar(part)) return [];
    return isMap(part)
      ? part.entries().map(([key, value]) => fact(showTerm(key), value))
      : [fact(language.components[i].name, part)];
  });
  return facts.join(', ') || undefined;
}

/** `sources` has the node of the program at each position. */
export function digraphOfStates(
  language: Language,
  { states, edges }: StateGraph,
  sources: ReadonlyMap<Position | undefined, Node>,
  branches: Branches,
): Digraph {
  const [visits, leaves, exits] = [new Map<string, Visit>(), new Map<string, Vertex>(), new Map<Outcome, Vertex>()];
  const [positions, interner, entered] = [
    new Numbering<Position | undefined>(),
    new Interner(),
    new Map<Position | undefined, Term>(),
  ];

  /** A node is entered when control comes to it from another, or when a rule has built it again as it was. */
  const enters = (focus: Term, from: Position | undefined): boolean => {
    const at = positionOf(focus);
    if (isResult(focus) || !sources.has(at)) return false;
    if (at !== from) return entered.set(at, focus).has(at);
    const first = entered.get(at);
    return isNode(focus) && isNode(first) && focus.ctor === first.ctor && interner.of(focus) === interner.of(first);
  };

  const vertexAt = (index: number, from: Position | undefined, passes: boolean): Vertex => {
    const state = states[index];
    const outcome = isFrame(state.stack) ? undefined : outcomeOf(state.term);
    if (outcome) return obtain(exits, outcome, vertex);
    const [owner, isEntry] = [ownerOf(state) ?? from, enters(state.term, from)];
    const make = (): Vertex =>
      isEntry ? vertex({ term: sources.get(owner) as Node, side: 'in' }, noteOf(language, state)) : vertex();
    return obtain(visits, `${index} ${positions.of(owner)} ${passes} ${isEntry}`, () => ({
      index,
      owner,
      passes,
      vertex: make(),
    })).vertex;
  };

  const follow = ({ index, owner, passes }: Visit, to: number): Vertex => {
    const outcome = outcomeOf(states[to].term);
    const passedOn = passes && outcome === outcomeOf(states[index].term);
    const term = sources.get(owner);
    if (!outcome || !term || passedOn || positionOf(states[to].stack) === owner) return vertexAt(to, owner, passedOn);
    return obtain(leaves, `${to} ${positions.of(owner)}`, () => ({
      event: { term, side: outcome },
      note: noteOf(language, states[to]),
      links: [{ to: vertexAt(to, owner, outcome !== 'value') }],
    }));
  };

  const entry: Vertex = { links: [{ to: vertexAt(0, undefined, false) }] };
  for (const visit of visits.values()) {
    visit.vertex.links = edges[visit.index].map(({ to, rule }) => ({ to: follow(visit, to), branch: branches(rule) }));
  }
  return withoutJunctions({ entry, exits });
}
