// The term that a production makes of its parts.
import { TermMap } from '../../term/map.js';
import type { Place } from '../../term/position.js';
import { type Sort, builtInConstructor, makeSort } from '../../term/sort.js';
import { type Node, type Term, isNode, isVariable, list, node, unlist } from '../../term/term.js';
import { repeatedKey } from '../sorts/mistakes.js';
import type { Production } from './grammar.js';

/** The rows that are read so far: those before the last, if any, and then the parts of the last. */
const ROWS = builtInConstructor('tuple', '', makeSort('internal', 'rows'));
const NO_ROWS = node(ROWS);

function collection(sort: Sort, last: Term, place: Place): Term {
  const rows: Term[][] = [];
  for (let at = last as Node; at !== NO_ROWS; at = at.args[0] as Node) rows.push(at.args.slice(1));
  if (sort.kind === 'List') return list(sort, rows.reverse().flat());
  const map = TermMap.of(sort, rows.reverse() as [Term, Term][]);
  if (map.entries().length < rows.length) throw repeatedKey(place);
  return map;
}

/** A phrase's term, for a message. It may be a list that is not ended yet. */
export const finishedAs = (sort: Sort, term: Term, place: Place): Term =>
  isNode(term) && term.ctor === ROWS ? collection(sort, term, place) : term;

/** The variable that is all of `term`, or its only item. */
export function loneVariable(term: Term): Term | undefined {
  const isList = isNode(term) && term.ctor.role === 'cons' && unlist(term.args[1]).items.length === 0;
  const lone = isList ? term.args[0] : term;
  return isVariable(lone) && (!isList || lone.sort !== term.ctor.sort) ? lone : undefined;
}

/** `parts` are those of its nonterminals, or else of its one token. */
export function built({ role, ctor, head, pieces }: Production, parts: Term[], place: Place): Term | undefined {
  switch (role) {
    case 'node': {
      // A variable has the sort of the widest place that it fills, until the rest of its rule says otherwise.
      if (!ctor || (pieces.length === 1 && parts.length === 1 && loneVariable(parts[0]))) return undefined;
      const { line, column, endLine, endColumn } = place;
      return node(ctor, parts, { line, column, endLine, endColumn });
    }
    case 'first':
      return node(ROWS, [NO_ROWS, ...parts]);
    case 'next':
      return node(ROWS, parts);
    case 'rows':
      return collection(head.sort, parts[0] ?? NO_ROWS, place);
    default:
      return head.sort.kind === 'Bool' && pieces[0].text !== '' ? pieces[0].text === 'true' : parts[0];
  }
}
