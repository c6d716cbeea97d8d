// The projection onto statements.
import type { Language } from '../language/language.js';
import type { Constructor, Sort } from '../term/sort.js';
import type { Node, Term } from '../term/term.js';
import type { Event } from './graph.js';
import { type Net, type Vertex, contract, verticesOf } from './net.js';

/** The sorts of code and of constants that a constructor's fields hold, directly or in lists and data. */
export function sortsHeldBy(ctor: Constructor): Sort[] {
  const held = new Set(ctor.fields.map(({ sort }) => sort));
  for (const sort of held) {
    if (sort.steps) continue;
    for (const inner of [
      ...sort.parameters,
      ...sort.constructors.flatMap(({ fields }) => fields.map((field) => field.sort)),
    ])
      held.add(inner);
  }
  return [...held].filter((sort) => sort.steps || sort.constructors.length === 0);
}

/** A construct that only arranges other statements, such as a sequence or a `try`, needs no node. */
export function onlyArranges(language: Language, ctor: Constructor): boolean {
  const held = sortsHeldBy(ctor).filter(({ kind }) => kind !== 'Name');
  return held.length > 0 && held.every((sort) => sort.steps && !language.expressions.includes(sort));
}

/**
 * One vertex for each statement, which stands for its expressions too. An expression that is evaluated after another
 * statement, as the test of a `for` is, keeps a vertex of its own. `parents` has the piece of code around each.
 */
export function statementNet(language: Language, net: Net, parents: ReadonlyMap<Term, Node>): Net {
  const isExpression = (term: Node | undefined): boolean =>
    term !== undefined && language.expressions.includes(term.ctor.sort);
  const root = net.entry.links.at(0)?.to.event?.term;
  const outer = contract(
    net,
    ({ event }) =>
      event?.side === 'in' &&
      (event.term === root || !isExpression(event.term) || !isExpression(parents.get(event.term))),
  );

  const statementOf = ({ event }: Vertex): Node | undefined =>
    event && (isExpression(event.term) ? parents.get(event.term) : event.term);
  const late = new Set<Vertex>();
  for (const from of verticesOf(outer))
    for (const { to } of from.links) if (!from.event || statementOf(from) !== statementOf(to)) late.add(to);
  return contract(outer, (candidate) => {
    const { term } = candidate.event as Event;
    return isExpression(term) ? late.has(candidate) : !onlyArranges(language, term.ctor);
  });
}
