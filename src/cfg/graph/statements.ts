// The projection onto statements.
import { once } from '../../term/once.js';
import type { Language } from '../../core/language.js';
import { type Constructor, type Sort, NON_VALUE } from '../../term/sort.js';
import type { Node, Term } from '../../term/term.js';
import { contract } from './contract.js';
import type { Digraph, Vertex } from './digraph.js';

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
  const root = digraph.termAt(digraph.linksOf(digraph.entry).at(0)?.to ?? digraph.entry);
  const outer = contract(digraph, (vertex) => {
    const term = digraph.termAt(vertex) as Node;
    return (
      digraph.sideAt(vertex) === 'in' && (term === root || !isExpression(term) || !isExpression(parents.get(term)))
    );
  });

  const statementOf = (vertex: Vertex): Node | undefined => {
    const term = outer.termAt(vertex);
    return term && (isExpression(term) ? parents.get(term) : term);
  };
  const late = new Uint8Array(outer.size);
  for (let from = 0; from < outer.size; from++)
    for (const { to } of outer.linksOf(from))
      if (!outer.termAt(from) || statementOf(from) !== statementOf(to)) late[to] = 1;
  return contract(outer, (vertex) => {
    const term = outer.termAt(vertex) as Node;
    return isExpression(term) ? late[vertex] === 1 : !compounds.has(term.ctor);
  });
}
