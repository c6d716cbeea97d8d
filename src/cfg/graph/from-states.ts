// Reads off an interpreted graph where each node of the program is entered and left.
import { outcomeOf } from '../../abstract/skip.js';
import { truthOf } from '../../abstract/tracking.js';
import type { Language } from '../../core/language.js';
import { type State, isFrame, ownerOf } from '../../machine/state.js';
import { obtain } from '../../term/collections.js';
import { Interner, Numbering } from '../../term/intern.js';
import type { Position } from '../../term/position.js';
import { showTerm } from '../../term/print.js';
import { Integers, Rows } from '../../term/rows.js';
import { type Node, type Term, isMap, isNode, isResult, isStar, positionOf } from '../../term/term.js';
import type { Branches } from '../branches.js';
import type { StateGraph } from './interpreted.js';
import { withoutJunctions } from './contract.js';
import { Digraph, type Vertex } from './digraph.js';

/**
 * What a vertex is, beside its state and the node within whose work that is. It `PASSES` if it holds a signal that came from
 * a child.
 */
const [PASSES, ENTERS, LEAVES] = [1, 2, 4];

function noteOf(language: Language, { store }: State): string | undefined {
  if (store.every(isStar)) return undefined;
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
  { states, edgesFrom }: StateGraph,
  sources: ReadonlyMap<Position | undefined, Node>,
  branches: Branches,
): Digraph {
  const digraph = new Digraph();
  /** Each visit is a state, an owner and its marks. */
  const [visits, vertices, owners] = [new Rows(), new Integers(), new Numbering<Position | undefined>()];
  /** By owner: its node in the program, and the term as which it was entered. */
  const [pieces, entered] = [[] as (Node | undefined)[], [] as (Term | undefined)[]];
  const interner = new Interner();

  const ownerAt = (at: Position | undefined): number => {
    const owner = owners.of(at);
    if (owner === pieces.length) {
      pieces.push(sources.get(at));
      entered.push(undefined);
    }
    return owner;
  };

  /** A node is entered when control comes to it from another, or when a rule has built it again as it was. */
  const enters = (focus: Term, from: number): boolean => {
    if (isResult(focus)) return false;
    const at = positionOf(focus);
    const owner = at === owners.keys[from] ? from : ownerAt(at);
    if (!pieces[owner]) return false;
    if (owner !== from) entered[owner] = focus;
    const first = entered[owner];
    if (owner !== from || (isNode(focus) && focus === first)) return true;
    return isNode(focus) && isNode(first) && focus.ctor === first.ctor && interner.of(focus) === interner.of(first);
  };

  const vertexAt = (index: number, from: number, passes: boolean): Vertex => {
    const state = states[index];
    const outcome = isFrame(state.stack) ? undefined : outcomeOf(state.term);
    if (outcome) return obtain(digraph.exits, outcome, () => digraph.add());
    const [at, isEntry] = [ownerOf(state), enters(state.term, from)];
    const owner = at && at !== owners.keys[from] ? ownerAt(at) : from;
    const visit = visits.numberOf([index, owner, (passes ? PASSES : 0) | (isEntry ? ENTERS : 0)], 0, 3);
    if (visit === vertices.length)
      vertices.push(isEntry ? digraph.add(pieces[owner], 'in', noteOf(language, state)) : digraph.add());
    return vertices.cells[visit];
  };

  const follow = (index: number, owner: number, passes: boolean, to: number): Vertex => {
    const outcome = outcomeOf(states[to].term);
    const passedOn = passes && outcome === outcomeOf(states[index].term);
    if (!outcome || !pieces[owner] || passedOn || positionOf(states[to].stack) === owners.keys[owner])
      return vertexAt(to, owner, passedOn);
    const visit = visits.numberOf([to, owner, LEAVES], 0, 3);
    if (visit === vertices.length) {
      vertices.push(digraph.add(pieces[owner], outcome, noteOf(language, states[to])));
      digraph.link(vertices.cells[visit], vertexAt(to, owner, outcome !== 'value'));
    }
    return vertices.cells[visit];
  };

  digraph.link(digraph.entry, vertexAt(0, ownerAt(undefined), false));
  for (let visit = 0; visit < visits.size; visit++) {
    const [index, owner, marks] = [visits.cell(visit, 0), visits.cell(visit, 1), visits.cell(visit, 2)];
    if (marks === LEAVES) continue;
    for (const { to, rule } of edgesFrom(index))
      digraph.link(vertices.cells[visit], follow(index, owner, (marks & PASSES) !== 0, to), branches(rule));
  }
  return withoutJunctions(digraph);
}
