// Terms with unknowns in them. A part that is wholly known is a plain term, so no walk here has to look into it.
import type { Trail } from '../core/search.js';
import { obtain } from '../term/collections.js';
import type { TermMap } from '../term/map.js';
import { once } from '../term/once.js';
import type { Position } from '../term/position.js';
import { type Constructor, type Sort, runMatchType } from '../term/sort.js';
import { type Node, type Term, type Variable, isMap, isVariable, node, variable } from '../term/term.js';
import { childrenOf, fold, withChildren } from '../term/walk.js';
import { spendOnNodes } from './effort.js';

export interface Watcher {
  isDone: boolean;
}

export class Unknown {
  readonly kind = 'unknown';
  value: Value | undefined = undefined;
  /** The premises that wait for it. */
  watchers: Trail<Watcher> = undefined;

  constructor(readonly sort: Sort) {}
}

export interface OpenNode {
  readonly kind: 'open';
  readonly ctor: Constructor;
  readonly args: readonly Value[];
  readonly at: Position | undefined;
}

/** Its keys are known, and `map` holds any values in place of terms. */
export interface OpenMap {
  readonly kind: 'entries';
  readonly map: TermMap;
}

export type Value = Term | Unknown | OpenNode | OpenMap;

/** Thrown where more must be known to go on. It is enough to try again when one of `unknowns` is. */
export class Blocked {
  constructor(readonly unknowns: readonly Unknown[]) {}
}

export function current(value: Value): Value {
  let found = value;
  while (found instanceof Unknown && found.value !== undefined) found = found.value;
  return found;
}

export function isKnown(value: Value): value is Term {
  return typeof value !== 'object' || (value.kind !== 'unknown' && value.kind !== 'open' && value.kind !== 'entries');
}

export function hasRoot(value: Value): value is Node | OpenNode {
  return typeof value === 'object' && (value.kind === 'node' || value.kind === 'open');
}

export function mapIn(value: Value): TermMap | undefined {
  return typeof value !== 'object'
    ? undefined
    : value.kind === 'entries'
      ? value.map
      : value.kind === 'map'
        ? value
        : undefined;
}

export function make(ctor: Constructor, args: readonly Value[], at?: Position): Value {
  const place = ctor.role === 'declared' ? at : undefined;
  return args.every(isKnown) ? node(ctor, args, place) : { kind: 'open', ctor, args, at: place };
}

/** `whole` with `key` set. */
export function withEntry(whole: Term | OpenMap, key: Term, value: Value): Value {
  const map = (mapIn(whole) as TermMap).set(key, value as Term);
  return isKnown(whole) && isKnown(value) ? map : { kind: 'entries', map };
}

export const partsOf = (value: OpenNode | OpenMap): readonly Value[] =>
  value.kind === 'open' ? value.args : childrenOf(value.map);

function withParts(value: Node | TermMap | OpenNode | OpenMap, parts: readonly Value[]): Value {
  if (hasRoot(value)) return make(value.ctor, parts, value.at);
  const map = withChildren(mapIn(value) as TermMap, parts as Term[]) as TermMap;
  return parts.every(isKnown) ? map : { kind: 'entries', map };
}

/** `root` with all that is known of it written out, and with `leaf` applied to each unknown. */
export function resolved(root: Value, leaf: (unknown: Unknown) => Value = (unknown) => unknown): Value {
  const start = current(root);
  if (isKnown(start)) return start;
  if (start instanceof Unknown) return leaf(start);
  const made = new Map<Value, Value>();
  const whole = fold<Value, Value>(start, (part) => {
    const value = current(part);
    if (isKnown(value)) return { result: value };
    if (value instanceof Unknown) return { result: leaf(value) };
    const result = made.get(value);
    const combine = (parts: Value[]): Value => obtain(made, value, () => withParts(value, parts));
    return result === undefined ? { parts: partsOf(value), combine } : { result };
  });
  spendOnNodes(4 * made.size);
  return whole;
}

/** The unknowns of `values`, in order of appearance. */
export function unknownsIn(values: readonly Value[]): Unknown[] {
  const found = new Set<Unknown>();
  for (const value of values) resolved(value, (unknown) => (found.add(unknown), unknown));
  return [...found];
}

/** `value` as a term. A term is mostly found from left to right, so it is the last unknown that is waited for. */
export function known(value: Value): Term {
  let last: Unknown | undefined;
  const term = resolved(value, (unknown) => (last = unknown));
  if (last) throw new Blocked([last]);
  return term as Term;
}

/** A copy of `values` that shares no unknown with them. */
export function renamed(values: readonly Value[]): Value[] {
  const copies = new Map<Unknown, Unknown>();
  return values.map((value) => resolved(value, (old) => obtain(copies, old, () => new Unknown(old.sort))));
}

const numberedOf = once<Sort, Variable[]>(() => []);

/** With the variables `?1`, `?2`, … for unknowns, so that two variants give equal terms. */
export function asTerms(values: readonly Value[]): Term[] {
  const variables = new Map<Unknown, Variable>();
  const next = ({ sort }: Unknown, number: number): Variable =>
    (numberedOf(sort)[number] ??= variable(`?${number + 1}`, sort, runMatchType(sort)));
  return values.map(
    (value) => resolved(value, (old) => obtain(variables, old, () => next(old, variables.size))) as Term,
  );
}

/** With an unknown for each variable. */
export function asValues(terms: readonly Term[]): Value[] {
  const unknowns = new Map<Variable, Unknown>();
  return terms.map((root) =>
    fold<Term, Value>(root, (term) => {
      if (isVariable(term)) return { result: obtain(unknowns, term, () => new Unknown(term.sort)) };
      if (!hasRoot(term) && !isMap(term)) return { result: term };
      return { parts: childrenOf(term), combine: (parts) => withParts(term, parts) };
    }),
  );
}

/** The items of a list, and the list from each place on. The last of `rests` is the empty list, or what is unknown of it. */
export function spineOf(list: Value): { items: Value[]; rests: Value[] } {
  const [items, rests] = [[] as Value[], [current(list)]];
  for (let rest = rests[0]; hasRoot(rest) && rest.ctor.role === 'cons'; rests.push((rest = current(rest.args[1]))))
    items.push(rest.args[0]);
  spendOnNodes(items.length);
  return { items, rests };
}

export function listOf(sort: Sort, items: readonly Value[], tail: Value = node(sort.constructors[0])): Value {
  spendOnNodes(items.length);
  return items.reduceRight<Value>((rest, item) => make(sort.constructors[1], [current(item), rest]), tail);
}
