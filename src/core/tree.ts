// Terms as plain data: the one form in which users' code sees and makes them. Nothing here recurses.
import { pairs } from '../term/collections.js';
import { InputError } from '../term/errors.js';
import { TermMap } from '../term/map.js';
import type { Source, Span } from '../term/position.js';
import { type Constructor, type Sort, SIGNAL } from '../term/sort.js';
import { type Term, isMap, isNode, list, name, nameText, node, star, unlist } from '../term/term.js';
import { type Visit, childrenOf, fold, isGround } from '../term/walk.js';
import type { Language } from './language.js';
import { didYouMean } from './suggest.js';

/**
 * A term as plain data. An `Int` is a bigint (a safe integer is accepted too), a `Bool` a boolean, a `String` or `Name`
 * a string, a `List` an array and a `Map` a Map. An unknown part of an abstract term is `undefined`.
 */
export type Tree =
  NodeTree | bigint | number | boolean | string | readonly Tree[] | ReadonlyMap<Tree, Tree> | undefined;

/**
 * A constructor, with one property for each of its fields.
 *
 * @example
 * const sum: NodeTree = { $: 'Add', left: { $: 'Read' }, right: { $: 'Num', int: 2n } };
 */
export interface NodeTree {
  /** The constructor's name. */
  readonly $: string;
  /** Where it stands in its program. */
  readonly $span?: Span;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- The fields depend on a language that is read at run time.
  readonly [field: string]: any;
}

export interface TreeOptions {
  /** Allow `runtime` constructors and signals. */
  readonly runtime?: boolean;
  /** Read `undefined` as the star of its sort, and make maps `open`. */
  readonly abstract?: boolean;
  /** The text that the spans are in, so that an error can point into it. */
  readonly source?: Source;
}

function visitTerm(term: Term): Visit<Term, Tree> {
  if (typeof term !== 'object') return { result: typeof term === 'symbol' ? nameText(term) : term };
  if (isMap(term)) return { parts: childrenOf(term), combine: (parts) => new Map(pairs(parts)) };
  if (!isNode(term)) return { result: undefined };
  const { ctor, args, at } = term;
  if (ctor.role === 'nil' || ctor.role === 'cons') {
    const { items, tail } = unlist(term);
    return tail === undefined ? { parts: items, combine: (parts) => parts } : { result: undefined };
  }
  if (ctor.role !== 'declared') return { result: undefined };
  const combine = (parts: Tree[]): Tree => {
    const tree: { $: string; [field: string]: unknown } = { $: ctor.name };
    for (let i = 0; i < parts.length; i++) tree[ctor.fields[i].name] = parts[i];
    if (at) tree.$span = at;
    return tree;
  };
  return { parts: args, combine };
}

/** `term` as plain data. A `$span` is the node's very position. A list whose tail is unknown is unknown as a whole. */
export function toTree(term: Term): Tree {
  if (typeof term !== 'object') return typeof term === 'symbol' ? nameText(term) : term;
  return fold(term, visitTerm);
}

/** A part of a tree that is yet to be checked, and the way to it. */
interface Subtree {
  readonly tree: unknown;
  readonly sort: Sort;
  readonly parent?: Subtree;
  readonly key?: string | number;
  readonly depth: number;
  /** The ancestor at the last depth that was a power of two. Meeting it again shows a cycle (Brent). */
  readonly anchor?: unknown;
}

const MAX_PATH = 8;
const FORMS: Partial<Record<Sort['kind'], string>> = {
  Int: 'a bigint or a safe integer',
  Bool: 'a boolean',
  String: 'a string',
  Name: 'a string',
  List: 'an array',
  Map: 'a Map',
};

function partOf(parent: Subtree, key: string | number, tree: unknown, sort: Sort): Subtree {
  const { depth } = parent;
  return { tree, sort, parent, key, depth: depth + 1, anchor: depth & (depth - 1) ? parent.anchor : parent.tree };
}

export function isNodeTree(tree: unknown): tree is NodeTree {
  return typeof tree === 'object' && typeof (tree as Partial<NodeTree> | null)?.$ === 'string';
}

function isSpan(span: unknown): span is Span {
  const { line, column, endLine, endColumn } = (span ?? {}) as Partial<Span>;
  return Number.isInteger(line) && Number.isInteger(column) && Number.isInteger(endLine) && Number.isInteger(endColumn);
}

/** What a value from a user's code is, for a message. */
export function describeValue(value: unknown): string {
  if (value === undefined || value === null) return `\`${value}\``;
  if (isNodeTree(value)) return `\`${value.$}\``;
  if (typeof value === 'string')
    return `the string ${JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value)}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object') return `the ${typeof value} ${String(value)}`;
  if (value instanceof Promise) return 'a promise';
  return Array.isArray(value) ? 'an array' : value instanceof Map ? 'a Map' : 'an object without a `$`';
}

function mistake(part: Subtree, reason: string, source: Source | undefined): InputError {
  const path: string[] = [];
  let span: Span | undefined;
  for (let at: Subtree | undefined = part; at; at = at.parent) {
    if (isNodeTree(at.tree) && isSpan(at.tree.$span)) span ??= at.tree.$span;
    const owner = at.parent?.tree;
    if (owner) path.push(isNodeTree(owner) ? `${owner.$}.${at.key}` : `[${at.key}]`);
  }
  const shown = [...path.slice(0, MAX_PATH), ...(path.length > MAX_PATH ? ['…'] : [])].reverse();
  const where = shown.length > 0 ? `at ${shown.join(' > ').replaceAll(' > [', '[')}: ` : '';
  const inSource = source && span && span.line >= 1 && span.line <= source.text.split('\n').length;
  return new InputError(where + reason, inSource ? { ...(span as Span), source } : undefined);
}

function constantOf(tree: unknown, { kind }: Sort): Term | undefined {
  if (typeof tree === 'string') return kind === 'String' ? tree : kind === 'Name' ? name(tree) : undefined;
  if (typeof tree === 'boolean') return kind === 'Bool' ? tree : undefined;
  if (kind !== 'Int') return undefined;
  return typeof tree === 'bigint' ? tree : Number.isSafeInteger(tree) ? BigInt(tree as number) : undefined;
}

/** Why `tree` cannot be a `ctor` of `sort`, if so. */
function objection(tree: NodeTree, ctor: Constructor, sort: Sort, options: TreeOptions): string | undefined {
  if (ctor.runtime && !options.runtime) return `\`${ctor.name}\` is made only by rules, and cannot stand in a program`;
  if (ctor.matchType !== SIGNAL && ctor.sort !== sort)
    return `expected a term of sort \`${sort.name}\`, but \`${ctor.name}\` has sort \`${ctor.sort.name}\``;
  if (tree.$span !== undefined && !isSpan(tree.$span))
    return `the \`$span\` of \`${ctor.name}\` needs whole numbers \`line\`, \`column\`, \`endLine\` and \`endColumn\``;
  const missing = ctor.fields.find((field) => !Object.hasOwn(tree, field.name));
  if (!missing) return undefined;
  const names = ctor.fields.map((field) => field.name);
  const stray = Object.keys(tree).find((key) => !key.startsWith('$') && !names.includes(key));
  const all = `; its fields are ${names.join(', ')}`;
  if (stray !== undefined) return `\`${ctor.name}\` has no field \`${stray}\`${didYouMean(stray, names) || all}`;
  return options.abstract ? undefined : `\`${ctor.name}\` lacks its field \`${missing.name}\`${all}`;
}

function visitTree(
  part: Subtree,
  language: Pick<Language, 'constructors'>,
  options: TreeOptions,
): Visit<Subtree, Term> {
  const { tree, sort } = part;
  const result = tree === undefined && options.abstract ? star(sort) : constantOf(tree, sort);
  if (result !== undefined) return { result };
  const refuse = (reason: string): never => {
    throw mistake(part, reason, options.source);
  };
  if (part.parent && tree === part.anchor) refuse('the tree contains itself');
  if (sort.kind === 'List' && Array.isArray(tree)) {
    const parts = Array.from(tree, (item, i) => partOf(part, i, item, sort.parameters[0]));
    return { parts, combine: (items) => list(sort, items) };
  }
  if (sort.kind === 'Map' && tree instanceof Map) {
    const parts = [...tree].flatMap(([key, value], i) => [
      partOf(part, `key ${i}`, key, sort.parameters[0]),
      partOf(part, typeof key === 'object' ? `value ${i}` : String(key), value, sort.parameters[1]),
    ]);
    // An open map stands for any further entries, and so for those whose keys are unknown.
    const known = (entries: [Term, Term][]): [Term, Term][] =>
      options.abstract ? entries.filter(([key]) => isGround(key)) : entries;
    return { parts, combine: (terms) => TermMap.of(sort, known(pairs(terms)), options.abstract) };
  }
  if (!isNodeTree(tree)) {
    const form = FORMS[sort.kind] ?? 'an object whose `$` names a constructor';
    return refuse(`expected a term of sort \`${sort.name}\` (${form}), but found ${describeValue(tree)}`);
  }
  const ctor = language.constructors.get(tree.$);
  if (!ctor) return refuse(`unknown constructor \`${tree.$}\`${didYouMean(tree.$, language.constructors.keys())}`);
  const reason = objection(tree, ctor, sort, options);
  if (reason) refuse(reason);
  const parts = ctor.fields.map((field) => partOf(part, field.name, tree[field.name], field.sort));
  return { parts, combine: (args) => node(ctor, args, tree.$span) };
}

/**
 * The term of `sort` that `tree` stands for. A node's position is its very `$span`; `locate` makes them all distinct.
 *
 * @throws InputError that says what is wrong, and where in the tree.
 */
export function fromTree(
  language: Pick<Language, 'constructors'>,
  tree: unknown,
  sort: Sort,
  options: TreeOptions = {},
): Term {
  return (
    constantOf(tree, sort) ??
    fold<Subtree, Term>({ tree, sort, depth: 0 }, (part) => visitTree(part, language, options))
  );
}
