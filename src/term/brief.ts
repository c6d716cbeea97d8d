// Terms cut to a readable length.
import { TermMap } from './map.js';
import { printTerm, showTerm } from './print.js';
import { VALUE, makeSort } from './sort.js';
import { type Term, type Variable, isMap, isNode, list, node, unlist, variable } from './term.js';

const ELIDED = variable('…', makeSort('internal', '…'), VALUE);

function cut(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\uD800-\uDBFF]$/, '')}…`;
}

/** `term` down to `depth`. Lists, maps and strings get more room as `detail` grows. */
function shallow(term: Term, depth: number, detail: number): Term {
  const inner = (part: Term): Term => shallow(part, depth - 1, detail);
  if (typeof term === 'string') return cut(term, 12 * detail);
  if (!isMap(term) && !(isNode(term) && term.args.length > 0)) return term;
  if (isMap(term)) {
    const entries = term.entries();
    const kept = entries.slice(0, depth === 0 ? 0 : detail).map(([key, value]) => [key, inner(value)] as const);
    return TermMap.of(term.sort, kept, term.open || kept.length < entries.length);
  }
  if (depth === 0) return ELIDED;
  if (term.ctor.role !== 'cons') return node(term.ctor, term.args.map(inner));
  const { items, tail } = unlist(term);
  const kept = items.slice(0, detail).map(inner);
  return items.length > detail
    ? list(term.ctor.sort, [...kept, ELIDED])
    : list(term.ctor.sort, kept, tail && inner(tail));
}

/** `term` in at most `length` characters, with `…` for its deepest parts. It never prints a huge term to find out. */
export function briefTerm(term: Term, length = 100, name: (variable: Variable) => string = ({ name }) => name): string {
  const notation = { variable: (variable: Variable) => (variable === ELIDED ? variable.name : name(variable)) };
  const cutAt = (detail: number): Term => shallow(term, detail, detail);
  let best = showTerm(cutAt(1), notation);
  for (let detail = 2; ; detail++) {
    const next = showTerm(cutAt(detail), notation);
    // Written forms can hide a constructor, so that two depths look alike.
    const isWhole = next === best && printTerm(cutAt(detail)) === printTerm(cutAt(detail - 1));
    if (isWhole || next.length > length) return cut(best, length);
    best = next;
  }
}
