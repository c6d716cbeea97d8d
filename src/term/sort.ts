/** Which terms a variable matches or a star covers (§3.2): a set of the three bits below. */
export type MatchType = number;
export const VALUE: MatchType = 1;
export const NON_VALUE: MatchType = 2;
export const SIGNAL: MatchType = 4;
export const ANY: MatchType = VALUE | NON_VALUE | SIGNAL;

/** A sort belongs to one language. Its mutable fields are settled while that language loads. */
export interface Sort {
  readonly kind: 'Int' | 'Bool' | 'String' | 'Name' | 'List' | 'Map' | 'declared' | 'context' | 'internal';
  readonly name: string;
  /** The element sort of a list, or the key and value sorts of a map. */
  readonly parameters: readonly Sort[];
  readonly constructors: Constructor[];
  /** Some of its terms are not values. Any other sort is data. */
  steps: boolean;
  /** Its terms may hold names that are marked `declares`, for a binder around them. */
  declares: boolean;
  /** The signals that a term of this sort may be, or step to. */
  readonly signals: Set<Constructor>;
}

export interface Field {
  readonly name: string;
  readonly sort: Sort;
}

/** The names in field `names` are bound in the fields `scope`, for variables of `sort` or of every sort. */
export interface Binder {
  readonly names: number;
  readonly scope: readonly number[];
  readonly sort: Sort | undefined;
}

export interface Constructor {
  readonly name: string;
  /** Its number among a language's declared constructors, or from 1 among a machine's frames. Compiled code dispatches on it. */
  readonly index: number;
  /** Lists, map updates and frames are nodes too, so that one matcher serves for all of them. */
  readonly role: 'declared' | 'nil' | 'cons' | 'update' | 'frame' | 'tuple' | 'context' | 'hole' | 'reverse';
  readonly sort: Sort;
  readonly fields: readonly Field[];
  /** What a term with this root can be. It is settled while the language loads. */
  matchType: MatchType;
  /** The fields that must be values for the term to be one, if that is not for the root alone to say. */
  readonly when: readonly number[] | undefined;
  /** The fields whose names it offers to a binder around it. */
  readonly declares: readonly number[];
  readonly runtime: boolean;
  readonly variable: boolean;
  readonly binders: readonly Binder[];
}

export function makeSort(kind: Sort['kind'], name: string, parameters: readonly Sort[] = []): Sort {
  return { kind, name, parameters, constructors: [], steps: false, declares: false, signals: new Set() };
}

/** A constructor that no language declares. */
export function builtInConstructor(
  role: Constructor['role'],
  name: string,
  sort: Sort,
  fields: readonly Field[] = [],
): Constructor {
  const marks = { when: undefined, declares: [], runtime: false, variable: false, binders: [] };
  return { name, index: 0, role, sort, fields, matchType: VALUE, ...marks };
}

/** The one constructor of a new sort, which holds several results of a premise. */
export function tupleOf(sorts: readonly Sort[]): Constructor {
  const sort = makeSort('internal', `(${sorts.map(({ name }) => name).join(', ')})`);
  const fields = sorts.map((sort, i) => ({ name: `${i + 1}`, sort }));
  sort.constructors.push(builtInConstructor('tuple', '', sort, fields));
  return sort.constructors[0];
}

/** `List(element)`, whose constructors are nil and cons, in that order. */
export function listSort(element: Sort): Sort {
  const sort = makeSort('List', `List(${element.name})`, [element]);
  const fields = [
    { name: 'head', sort: element },
    { name: 'tail', sort },
  ];
  sort.constructors.push(builtInConstructor('nil', '[]', sort), builtInConstructor('cons', '[..]', sort, fields));
  return sort;
}

/** `Map(key, value)`, whose one constructor is the update `m[k := a]` as it stands in a rule. */
export function mapSort(key: Sort, value: Sort): Sort {
  const sort = makeSort('Map', `Map(${key.name}, ${value.name})`, [key, value]);
  const fields = [
    { name: 'map', sort },
    { name: 'key', sort: key },
    { name: 'value', sort: value },
  ];
  sort.constructors.push(builtInConstructor('update', '[:=]', sort, fields));
  return sort;
}

/** What a term of `sort` can be in a source program. */
export function sourceMatchType(sort: Sort): MatchType {
  return sort.steps ? VALUE | NON_VALUE : VALUE;
}

/** What a term of `sort` can be in a run. */
export function runMatchType(sort: Sort): MatchType {
  return sourceMatchType(sort) | (sort.signals.size > 0 ? SIGNAL : 0);
}
