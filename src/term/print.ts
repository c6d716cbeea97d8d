import { limits, pastLimit, termTooLarge } from './limits.js';
import { type Sort, ANY, NON_VALUE, SIGNAL, VALUE } from './sort.js';
import { type Node, type Term, type Variable, isMap, isNode, nameText, unlist } from './term.js';

/** How to write the parts of a term that have no fixed form. */
export interface Notation {
  readonly variable?: (variable: Variable) => string;
  readonly frame?: (frame: Node) => string;
  /** Use the constructors' written forms, if the language has any. */
  readonly written?: Omit<Style, 'other'>;
}

export interface Style {
  /** For a part that has no form, such as a variable. */
  readonly other: (term: Term) => string;
  /** Marks a symbol, a keyword or a space of a form. */
  readonly symbol?: (text: string) => string;
  /** `Num(n)` is written `n`, as a paper has it, although a variable for any term looks the same. */
  readonly hidesInjections?: boolean;
  readonly bracketsAll?: boolean;
}

type Writer = (term: Node, style: Style) => string;

const writers = new WeakMap<Sort, Writer>();

export const setWriter = (sort: Sort, writer: Writer): unknown => writers.set(sort, writer);

const STARS = new Map([
  [VALUE, '⋆Val'],
  [NON_VALUE, '⋆NonVal'],
  [SIGNAL, '⋆Signal'],
  [ANY, '⋆All'],
]);

/** A name that the lexer gives back unchanged. */
function isWord(text: string): boolean {
  const shape = /^(?![\p{Lu}\p{Lt}])\p{L}[\p{L}\p{M}\p{Nd}_]*'*$/u;
  return shape.test(text) && text === text.normalize() && text !== 'true' && text !== 'false';
}

type Piece = { readonly text: string } | Term;

function isText(piece: Piece): piece is { readonly text: string } {
  return typeof piece === 'object' && 'text' in piece;
}

function between(open: string, groups: readonly (readonly Piece[])[], close: string): Piece[] {
  const comma = { text: ', ' };
  return [{ text: open }, ...groups.flatMap((group, i) => (i === 0 ? group : [comma, ...group])), { text: close }];
}

function nodePieces(term: Node, notation: Notation): Piece[] | string {
  const { ctor, args } = term;
  const writer = notation.written && ctor.role === 'declared' && writers.get(ctor.sort);
  if (writer) return writer(term, { ...notation.written, other: (part) => printTerm(part, notation) });
  if (ctor.role === 'frame' && notation.frame) return notation.frame(term);
  if (ctor.role === 'nil' || ctor.role === 'cons') {
    const { items, tail } = unlist(term);
    const groups: Piece[][] = items.map((item) => [item]);
    return between('[', tail === undefined ? groups : [...groups, [{ text: '..' }, tail]], ']');
  }
  if (ctor.role === 'update') return [args[0], ...between('[', [[args[1], { text: ' := ' }, args[2]]], ']')];
  if (ctor.role === 'context') return [...args];
  const groups = args.map((arg) => [arg]);
  return args.length === 0 ? ctor.name : between(`${ctor.name}(`, groups, ')');
}

function pieces(term: Term, notation: Notation): Piece[] | string {
  if (typeof term === 'string') return JSON.stringify(term);
  if (typeof term === 'symbol') return isWord(nameText(term)) ? nameText(term) : JSON.stringify(nameText(term));
  if (typeof term !== 'object') return String(term);
  if (isNode(term)) return nodePieces(term, notation);
  if (isMap(term)) {
    const groups: Piece[][] = term.entries().map(([key, value]) => [key, { text: ': ' }, value]);
    return between('{', term.open ? [...groups, [{ text: '…' }]] : groups, '}');
  }
  if (term.kind === 'variable') return notation.variable?.(term) ?? term.name;
  return STARS.get(term.matchType) ?? (term.matchType & NON_VALUE ? '⋆All' : '⋆Result');
}

/** A term in term notation. */
export function printTerm(term: Term, notation: Notation = {}): string {
  const written: string[] = [];
  const pending: Piece[] = [term];
  let [nodes, length] = [0, 0];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (!isText(next) && ++nodes > limits['term-size']) throw termTooLarge();
    const parts = isText(next) ? next.text : pieces(next, notation);
    if (typeof parts !== 'string') for (let i = parts.length - 1; i >= 0; i--) pending.push(parts[i]);
    else if ((length += parts.length) <= limits['string-length']) written.push(parts);
    else throw pastLimit('string-length', 'a term, written out,', 'characters');
  }
  return written.join('');
}

/** A term for people to read: in the language's written forms if it has them, and otherwise in term notation. */
export const showTerm = (term: Term, notation: Notation = {}): string => printTerm(term, { written: {}, ...notation });
