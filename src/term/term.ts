import type { TermMap } from './map.js';
import type { Position } from './position.js';
import { type Constructor, type MatchType, NON_VALUE, runMatchType, SIGNAL, type Sort, VALUE } from './sort.js';

/** An `Int`, `Bool`, `String` or `Name`. Names are registered symbols, so all four compare with `===`. */
export type Constant = bigint | boolean | string | symbol;

export interface Node {
  readonly kind: 'node';
  readonly ctor: Constructor;
  readonly args: readonly Term[];
  readonly at: Position | undefined;
  /** Kept by `matchTypeOfAll`, on a constructor with `when` and on a list. */
  settled?: MatchType;
}

/** A variable of a rule or of a graph pattern. Compared by identity; the name is for people. */
export interface Variable {
  readonly kind: 'variable';
  readonly name: string;
  readonly sort: Sort;
  readonly matchType: MatchType;
}

/** Any term of a match type (§5.1). The position only says where it came from. */
export interface Star {
  readonly kind: 'star';
  readonly sort: Sort;
  readonly matchType: MatchType;
  readonly at: Position | undefined;
}

export type Term = Constant | Node | TermMap | Variable | Star;

export function node(ctor: Constructor, args: readonly Term[] = [], at?: Position): Node {
  return { kind: 'node', ctor, args, at };
}

export function variable(name: string, sort: Sort, matchType: MatchType): Variable {
  return { kind: 'variable', name, sort, matchType };
}

export function star(sort: Sort, matchType: MatchType = runMatchType(sort), at?: Position): Star {
  return { kind: 'star', sort, matchType, at };
}

export function name(text: string): symbol {
  return Symbol.for(text);
}

export function nameText(name: symbol): string {
  return name.description ?? '';
}

export function isNode(term: Term | undefined): term is Node {
  return typeof term === 'object' && term.kind === 'node';
}

export function isMap(term: Term | undefined): term is TermMap {
  return typeof term === 'object' && term.kind === 'map';
}

export function isVariable(term: Term | undefined): term is Variable {
  return typeof term === 'object' && term.kind === 'variable';
}

export function isStar(term: Term | undefined): term is Star {
  return typeof term === 'object' && term.kind === 'star';
}

/** A term that stands for many. */
export function isUnknown(term: Term): term is Star | Variable {
  return isStar(term) || isVariable(term);
}

export function matchTypeOf(term: Term): MatchType {
  if (typeof term !== 'object' || term.kind === 'map') return VALUE;
  if (term.kind !== 'node') return term.matchType;
  return term.ctor.when ? matchTypeOfAll(term) : term.ctor.matchType;
}

/** The parts that must all be values for a term to count as one, if it has such. */
export function partsAwaited<Part>({
  ctor,
  args,
}: {
  ctor: Constructor;
  args: readonly Part[];
}): readonly Part[] | undefined {
  return ctor.role === 'cons' ? args : ctor.when?.map((i) => args[i]);
}

const awaitsParts = (term: Term): term is Node => isNode(term) && (term.ctor.role === 'cons' || !!term.ctor.when);

/** Like `matchTypeOf`, but a list is what its first item that is no value is, and so a value only if all its items are. */
export function matchTypeOfAll(term: Term): MatchType {
  if (!awaitsParts(term)) {
    const ofItems = (sort: Sort): MatchType =>
      sort.kind === 'List' ? ofItems(sort.parameters[0]) : runMatchType(sort);
    return isUnknown(term) && term.sort.kind === 'List' ? ofItems(term.sort) : matchTypeOf(term);
  }
  for (const pending = term.settled ? [] : [term]; pending.length > 0;) {
    const height = pending.length;
    const top = pending[height - 1];
    const parts = partsAwaited(top) as Term[];
    for (const part of parts) if (awaitsParts(part) && !part.settled) pending.push(part);
    if (pending.length > height) continue;
    const first = parts.reduce<MatchType>(
      (type, part) => (type & VALUE ? (type & ~VALUE) | matchTypeOfAll(part) : type),
      VALUE,
    );
    top.settled = top.ctor.when && first & SIGNAL ? (first & ~SIGNAL) | NON_VALUE : first;
    pending.pop();
  }
  return term.settled as MatchType;
}

/** A value or a signal: a term that takes no step. */
export function isResult(term: Term): boolean {
  return (matchTypeOf(term) & NON_VALUE) === 0;
}

/** A name, or data without parts, such as an operator. */
export function isLabel(term: Term): boolean {
  return (
    typeof term === 'symbol' ||
    (isNode(term) && term.ctor.sort.kind === 'declared' && !term.ctor.sort.steps && term.args.length === 0)
  );
}

export function positionOf(term: Term): Position | undefined {
  return isNode(term) || isStar(term) ? term.at : undefined;
}

/** `original` with other arguments, or itself if they are the same. */
export function withArgs(original: Node, args: readonly Term[]): Node {
  for (let i = 0; i < args.length; i++) if (args[i] !== original.args[i]) return node(original.ctor, args, original.at);
  return original;
}

export function list(sort: Sort, items: readonly Term[], tail?: Term): Term {
  let rest = tail ?? node(sort.constructors[0]);
  for (let i = items.length - 1; i >= 0; i--) rest = node(sort.constructors[1], [items[i], rest]);
  return rest;
}

/** The items of a list, and its tail if that is not the empty list. */
export function unlist(term: Term): { items: Term[]; tail: Term | undefined } {
  const items: Term[] = [];
  let rest = term;
  for (; isNode(rest) && rest.ctor.role === 'cons'; rest = rest.args[1]) items.push(rest.args[0]);
  return { items, tail: isNode(rest) && rest.ctor.role === 'nil' ? undefined : rest };
}
