// The projection onto statements.
import { once } from '../../term/once.js';
import type { Language } from '../../core/language.js';
import { type Constructor, type Sort, NON_VALUE } from '../../term/sort.js';
import type { Node, Term } from '../../term/term.js';
import type { Event } from './graph.js';
import { type Digraph, type Vertex, contract, verticesOf } from './digraph.js';

/** The sorts of code and of constants that a constructor's fields hold, directly or in lists and data. */
function sortsHeldBy(ctor: Constructor): Sort[] {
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

/** The constructs that only arrange other statements, such as a sequence or a `try`. They need no node. */
export const compoundStatements = once(({ constructors, expressions }: Language): Set<Constructor> => {
  const isCompound = (ctor: Constructor): boolean => {
    const held = sortsHeldBy(ctor).filter(({ kind }) => kind !== 'Name');
    return held.length > 0 && [ctor.sort, ...held].every((sort) => sort.steps && !expressions.includes(sort));
  };
  return new Set(
    expressions.length === 0
      ? []
      : [...constructors.values()].filter((ctor) => ctor.matchType === NON_VALUE && isCompound(ctor)),
  );
});

/**
 * One vertex for each statement, which stands for its expressions too. An expression that is evaluated after another
 * statement, as the test of a `for` is, keeps a vertex of its own. `parents` has the piece of code around each.
 */
export function statementDigraph(language: Language, digraph: Digraph, parents: ReadonlyMap<Term, Node>): Digraph {
  const isExpression = (term: Node | undefined): boolean =>
    term !== undefined && language.expressions.includes(term.ctor.sort);
  const compounds = compoundStatements(language);
  const root = digraph.entry.links.at(0)?.to.event?.term;
  const outer = contract(
    digraph,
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
    return isExpression(term) ? late.has(candidate) : !compounds.has(term.ctor);
  });
}
