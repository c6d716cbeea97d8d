import { alphaEqual } from '../term/binding/alpha.js';
import { freeOccurrences, freshName, subst, substAll } from '../term/binding/scope.js';
import { compareStrings, equal } from '../term/compare.js';
import { checkMemory, limits, pastLimit, termTooLarge } from '../term/limits.js';
import { TermMap, integer } from '../term/map.js';
import type { Sort } from '../term/sort.js';
import { type Term, isMap, isNode, list, unlist } from '../term/term.js';
import type { Call, NativeFunction, Returned } from './language.js';
import type { World } from './world.js';

/** A sort in a built-in function's type. The letters stand for any sort. */
export type SortScheme =
  | 'Int'
  | 'Bool'
  | 'String'
  | 'Name'
  | 'a'
  | 'b'
  | readonly ['List', SortScheme]
  | readonly ['Map', SortScheme, SortScheme];

export interface Builtin extends NativeFunction {
  readonly parameters: readonly SortScheme[];
  readonly result: SortScheme;
  /** The kinds of sort that `a` may be, if not all. */
  readonly only?: readonly string[];
  /** It takes any number of arguments, of any sorts. */
  readonly variadic?: true;
}

const LARGE = 1n << 64n;

/** `what` made `integer`. One that fits a machine word is never refused. */
export function boundedInteger(integer: bigint, what: string): bigint {
  if (integer <= LARGE && integer >= -LARGE) return integer;
  if (BigInt.asIntN(limits['integer-bits'], integer) === integer) return integer;
  throw pastLimit('integer-bits', what, 'bits in an integer');
}

export function joinStrings(a: string, b: string): string {
  if (a.length + b.length <= limits['string-length']) return a + b;
  throw pastLimit('string-length', 'a string', 'characters');
}

function append(sort: Sort, front: Term, back: Term): Term {
  const { items } = unlist(front);
  // Each item takes a node of the list, and one of its own.
  if (2 * items.length > limits['term-size']) throw termTooLarge();
  checkMemory('`concat`', items.length);
  return list(sort, items, back);
}

export function lengthOf(sequence: Term): bigint {
  if (typeof sequence === 'string')
    return integer(/[\uD800-\uDBFF]/.test(sequence) ? [...sequence].length : sequence.length);
  let length = 0;
  for (let rest: Term = sequence; isNode(rest) && rest.ctor.role === 'cons'; rest = rest.args[1]) length++;
  return integer(length);
}

export function freshKey(map: TermMap): bigint {
  const largest = map.largestKey();
  return typeof largest === 'bigint' ? largest + 1n : 0n;
}

/** The map from 0, 1, … to `items`. */
export function byIndex(sort: Sort, items: readonly Term[]): TermMap {
  return TermMap.of(
    sort,
    items.map((item, i) => [BigInt(i), item]),
  );
}

function order(a: Term, b: Term): number {
  return typeof a === 'string' ? compareStrings(a, b as string) : a === b ? 0 : (a as bigint) < (b as bigint) ? -1 : 1;
}

/** A signal fits every sort, but no built-in function can compute with one. */
function fits(arg: Term, scheme: SortScheme, restricted: boolean): boolean {
  if (scheme === 'a' || scheme === 'b') return !restricted || !isNode(arg) || arg.ctor.role !== 'declared';
  if (typeof scheme === 'string') return typeof arg !== 'object';
  return scheme[0] === 'Map' ? isMap(arg) : unlist(arg).tail === undefined;
}

function effect<Args extends Term[]>(
  name: string,
  parameters: readonly SortScheme[],
  result: SortScheme,
  run: (args: Args, world: World, call: Call) => Returned | undefined,
  only?: readonly string[],
): Builtin {
  const apply: Builtin['apply'] = (args, world, call) =>
    args.every((arg, i) => fits(arg, parameters[i] ?? 'a', only !== undefined))
      ? run(args as Args, world, call)
      : undefined;
  return { kind: 'native', name, pure: false, parameters, result, only, apply };
}

function pure<Args extends Term[]>(
  name: string,
  parameters: readonly SortScheme[],
  result: SortScheme,
  compute: (args: Args, call: Call) => Term | undefined,
  only?: readonly string[],
): Builtin {
  const run = (args: Args, world: World, call: Call): Returned | undefined => {
    const term = compute(args, call);
    return term === undefined ? undefined : { term, world };
  };
  return { ...effect(name, parameters, result, run, only), pure: true };
}

function arithmetic(name: string, compute: (a: bigint, b: bigint) => bigint | undefined): Builtin {
  return pure<[bigint, bigint]>(name, ['Int', 'Int'], 'Int', ([a, b]) => compute(a, b));
}

const MAP = ['Map', 'a', 'b'] as const;
const ORDERED = ['Int', 'String'];
const SEQUENCE = ['String', 'List'];

export const EQUAL = pure('equal', ['a', 'a'], 'Bool', ([a, b]) => equal(a, b));

export const GET = pure<[TermMap, Term]>('get', [MAP, 'a'], 'b', ([map, key]) => map.get(key));

export const KEYS = pure<[TermMap]>('keys', [MAP], ['List', 'a'], ([map], { sort }) =>
  list(
    sort,
    map.entries().map(([key]) => key),
  ),
);

export const SUBST = pure<[Term, symbol, Term]>('subst', ['a', 'Name', 'b'], 'a', ([term, target, replacement], call) =>
  subst(term, target, replacement, call.sorts[2]),
);

export const SUBST_ALL = pure(
  'substAll',
  ['a', ['List', 'Name'], ['List', 'b']],
  'a',
  ([term, ...lists], { sorts }) => {
    const [targets, replacements] = lists.map((each) => unlist(each).items);
    return targets.length === replacements.length
      ? substAll(term, targets, replacements, sorts[2].parameters[0])
      : undefined;
  },
);

export const BUILTINS: readonly Builtin[] = [
  arithmetic('add', (a, b) => a + b),
  arithmetic('sub', (a, b) => a - b),
  arithmetic('mul', (a, b) => boundedInteger(a * b, '`mul`')),
  arithmetic('div', (a, b) => (b === 0n ? undefined : a / b)),
  arithmetic('mod', (a, b) => (b === 0n ? undefined : a % b)),
  pure<[bigint]>('neg', ['Int'], 'Int', ([a]) => -a),
  pure('less', ['a', 'a'], 'Bool', ([a, b]) => order(a, b) < 0, ORDERED),
  pure('lessEq', ['a', 'a'], 'Bool', ([a, b]) => order(a, b) <= 0, ORDERED),
  EQUAL,
  pure('not', ['Bool'], 'Bool', ([a]) => !a),
  pure('and', ['Bool', 'Bool'], 'Bool', ([a, b]) => a && b),
  pure('or', ['Bool', 'Bool'], 'Bool', ([a, b]) => a || b),
  pure(
    'concat',
    ['a', 'a'],
    'a',
    ([a, b], { sort }) => (typeof a === 'string' ? joinStrings(a, b as string) : append(sort, a, b)),
    SEQUENCE,
  ),
  pure('length', ['a'], 'Int', ([a]) => lengthOf(a), SEQUENCE),
  pure('reverse', [['List', 'a']], ['List', 'a'], ([items], { sort }) => list(sort, unlist(items).items.reverse())),
  pure('indexed', [['List', 'a']], ['Map', 'Int', 'a'], ([items], { sort }) => byIndex(sort, unlist(items).items)),
  pure<[bigint]>('show', ['Int'], 'String', ([a]) => String(a)),
  pure<[string]>('parseInt', ['String'], 'Int', ([text]) => (/^[+-]?[0-9]+$/.test(text) ? BigInt(text) : undefined)),
  pure<[TermMap, Term]>('has', [MAP, 'a'], 'Bool', ([map, key]) => map.get(key) !== undefined),
  GET,
  pure<[TermMap, Term]>('remove', [MAP, 'a'], MAP, ([map, key]) => map.remove(key)),
  KEYS,
  pure<[TermMap]>('fresh', [['Map', 'Int', 'b']], 'Int', ([map]) => freshKey(map)),
  SUBST,
  SUBST_ALL,
  { ...pure('freshName', [], 'Name', freshName), variadic: true },
  pure('freeNames', ['a'], ['List', 'Name'], ([term], { sort }) =>
    list(sort, [...new Set(freeOccurrences(term).map(({ args }) => args[0]))]),
  ),
  pure('alphaEqual', ['a', 'a'], 'Bool', ([a, b]) => alphaEqual(a, b)),
  effect<[string]>('print', ['String'], 'Bool', ([text], world) => ({
    term: true,
    world: { ...world, output: joinStrings(world.output, text) },
  })),
  effect('readLine', [], 'String', (_, world) => {
    const line = world.input.lineAt(world.offset);
    if (line === '') return undefined;
    return { term: line.replace(/\r?\n$/, ''), world: { ...world, offset: world.offset + line.length } };
  }),
  effect('readChar', [], 'String', (_, world) => {
    const character = world.input.characterAt(world.offset);
    if (character === '') return undefined;
    return { term: character, world: { ...world, offset: world.offset + character.length } };
  }),
  effect('atEnd', [], 'Bool', (_, world) => ({ term: world.input.characterAt(world.offset) === '', world })),
];
