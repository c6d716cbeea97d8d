// Guards: the relations that premises and patterns are lowered to. A machine needs no frame for one.
import { equal } from '../term/compare.js';
import { update } from '../term/match.js';
import type { Position } from '../term/position.js';
import { type MatchType, NON_VALUE, SIGNAL, VALUE } from '../term/sort.js';
import { isMap, isNode, list, matchTypeOf, matchTypeOfAll, node, type Node, type Term } from '../term/term.js';
import type { Context } from './contexts.js';
import type { Judgment, Returned } from './language.js';
import type { Nested } from './nested.js';
import type { World } from './world.js';

export interface Guard {
  readonly kind: 'guard';
  readonly name: string;
  /** Any number. A rule has a derivation for each, and a function takes the first with which its clause goes through. */
  readonly results: (args: readonly Term[], world: World, at: Position | undefined) => Iterable<Returned>;
  /** The same without the world, if it neither reads nor prints. `undefined` is no result. */
  readonly terms?: (args: readonly Term[]) => Iterable<Term | undefined>;
  /** The premise for people to read. */
  readonly written: (args: readonly string[], result: string) => string;
  /** It keeps nothing that its arguments build. */
  readonly onlyLooks?: true;
  /** Its result is a truth value, and the premise says that it is true. */
  readonly isTest?: true;
  /** It is a part of a pattern. */
  readonly inPattern?: true;
  /** What it is about, if it asks for derivations, splits a term, tests a match type, or has premises of its own. */
  readonly judgment?: Judgment;
  readonly context?: Context;
  readonly matchType?: MatchType;
  readonly nested?: Nested;
}

/** A guard that neither reads nor prints. */
export function pureGuard(
  name: string,
  results: (args: readonly Term[]) => Iterable<Term | undefined>,
  written: Guard['written'],
  more: Partial<Guard> = {},
): Guard {
  function* returned(args: readonly Term[], world: World): Generator<Returned> {
    for (const term of results(args)) if (term !== undefined) yield { term, world };
  }
  return { kind: 'guard', name, results: returned, terms: results, written, ...more };
}

export const TEST = { onlyLooks: true, isTest: true } as const;
export const IN_PATTERN = { onlyLooks: true, inPattern: true } as const;

export const MATCH = pureGuard(
  'match',
  (args) => args,
  ([term], pattern) => `${pattern} = ${term}`,
);

export const ENTRY = pureGuard(
  'entry',
  ([map, key]) => [isMap(map) ? map.get(key) : undefined],
  ([map, key], pattern) => `${pattern} = ${map}[${key}]`,
  IN_PATTERN,
);

export const DIFFER = pureGuard(
  'differ',
  ([left, right]) => [!equal(left, right)],
  ([left, right]) => `${left} ≠ ${right}`,
  TEST,
);

/** `m[k := a]` in a judgment's rule, where it may have to wait. */
export const UPDATE = pureGuard(
  'update',
  (args) => (isMap(args[0]) ? [update(node(args[0].sort.constructors[0], args))] : []),
  ([map, key, value], result) => `${result} = ${map}[${key} := ${value}]`,
);

/** The text of a list, as the end of a longer one. */
export const asRest = (text: string): string =>
  text === '[]' ? '' : `, ${/^\[.*\]$/s.test(text) ? text.slice(1, -1) : `..${text}`}`;

export const APPEND = pureGuard(
  'append',
  ([front, back]) => {
    const cells: Node[] = [];
    let whole = back;
    let rest = front;
    for (; isNode(rest) && rest.ctor.role === 'cons'; rest = rest.args[1]) cells.push(rest);
    for (let i = cells.length - 1; i >= 0; i--) whole = node(cells[i].ctor, [cells[i].args[0], whole]);
    return isNode(rest) && rest.ctor.role === 'nil' ? [whole] : [];
  },
  ([front, back], whole) => `${whole} = [..${front}${asRest(back)}]`,
);

/** The ends of a list, the longest first, for as long as the items before them pass `test`. */
function suffixes(whole: Term, test?: (item: Term) => boolean): Term[] {
  const found = [whole];
  for (let rest = whole; isNode(rest) && rest.ctor.role === 'cons' && (!test || test(rest.args[0]));)
    found.push((rest = rest.args[1]));
  return found;
}

/** `[..xs, p, q]` is matched by finding a `SUFFIX` that matches `[p, q]`. Only then is the `PREFIX` made. */
export const SUFFIX = pureGuard(
  'suffix',
  ([whole]) => suffixes(whole),
  ([whole], rest) => `[.._${asRest(rest)}] = ${whole}`,
  IN_PATTERN,
);

export const SUFFIX_AFTER_VALUES = pureGuard(
  'suffix',
  ([whole]) => suffixes(whole, (item) => matchTypeOfAll(item) === VALUE),
  ([whole], rest) => `[..values${asRest(rest)}] = ${whole}`,
  IN_PATTERN,
);

export const PREFIX = pureGuard(
  'prefix',
  ([whole, rest]) => {
    const items: Term[] = [];
    let ahead = whole;
    for (let left = rest; isNode(left) && isNode(ahead) && left.ctor.role === 'cons'; left = left.args[1])
      ahead = ahead.args[1];
    for (
      let at = whole;
      isNode(at) && isNode(ahead) && ahead.ctor.role === 'cons';
      ahead = ahead.args[1], at = at.args[1]
    )
      items.push(at.args[0]);
    return isNode(whole) ? [list(whole.ctor.sort, items)] : [];
  },
  ([whole, rest], front) => `[..${front}${asRest(rest)}] = ${whole}`,
  IN_PATTERN,
);

function matchTypeTest(name: string, matchType: MatchType, what: string, typeOf = matchTypeOf): Guard {
  const marks = { ...TEST, ...IN_PATTERN, matchType };
  return pureGuard(
    name,
    ([term]) => [typeOf(term) === matchType],
    ([term]) => `${term} ${what}`,
    marks,
  );
}

export const IS_VALUE = matchTypeTest('value', VALUE, 'is a value');
export const IS_NON_VALUE = matchTypeTest('non-value', NON_VALUE, 'is not a value');
export const IS_SIGNAL = matchTypeTest('signal', SIGNAL, 'is a signal');
export const ALL_VALUES = matchTypeTest('values', VALUE, 'has only values', matchTypeOfAll);
