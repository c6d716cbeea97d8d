// Structural shrinking. Every candidate is well sorted, closed if the original was, and strictly simpler.
import { type Placed, placedChildren } from '../core/builds.js';
import { groupBy } from '../term/collections.js';
import { holesIn } from '../term/context.js';
import { printTerm } from '../term/print.js';
import { type Sort, SIGNAL } from '../term/sort.js';
import { type Node, type Term, isMap, isNode, matchTypeOf, node } from '../term/term.js';
import { childrenOf, replace, size, someSubterm, subterms } from '../term/walk.js';
import { take, termsOfSize, termsUpTo } from './enumerate.js';
import type { Grammar } from './grammar.js';
import { magnitudeOf, plainerConstants, shorterConstants, weightOf } from './shrink-constants.js';
import { type Site, replaceAt, sitesOf } from './sites.js';

/** How many small terms are tried at one site, and how many pairs of edits. */
const SMALL_TERMS = 24;
const PAIRS = 10_000;
/** How many larger terms are tried in place of one leaf. */
const DETOURS = 3;
/** How many terms, and how large, are tried as another binder around a body. */
const BINDERS = 200;
const BINDER_SIZE = 4;

/** Size, the number of parts of any kind, the weight of the constants, and the sum of integers too close to differ in weight. */
type Complexity = readonly (number | bigint)[];

export function complexity(term: Term): Complexity {
  const parts = subterms(term);
  const integers = parts.filter((part) => typeof part === 'bigint');
  return [
    size(term),
    parts.length,
    parts.reduce((sum: number, part) => sum + weightOf(part), 0),
    integers.reduce((sum, integer) => sum + magnitudeOf(integer), 0n),
  ];
}

export function isSimpler(a: Complexity, b: Complexity): boolean {
  const differs = a.findIndex((measure, i) =>
    typeof measure === 'bigint' ? measure !== b[i] : Math.abs(measure - Number(b[i])) > 1e-9,
  );
  return differs >= 0 && a[differs] < b[differs];
}

export function descendants(site: Site): Term[] {
  const fits = (inner: Site): boolean => inner.sort === site.sort && inner.parent !== undefined;
  return sitesOf(site)
    .filter(fits)
    .map(({ term }) => term);
}

/** Every way to fill fields of these sorts with different children of `term`, keeping the order within a sort. */
function* fillings(term: Node, sorts: readonly Sort[], unused: readonly number[]): Generator<Term[]> {
  if (sorts.length === 0) return yield [];
  const fits = (i: number): boolean => term.ctor.fields[i].sort === sorts[0];
  // Without this, a wide constructor that cannot be filled would be tried in exponentially many ways.
  if (
    sorts.some(
      (sort) =>
        sorts.filter((other) => other === sort).length > unused.filter((i) => term.ctor.fields[i].sort === sort).length,
    )
  )
    return;
  for (const chosen of unused.filter(fits)) {
    const left = unused.filter((i) => i > chosen || !fits(i));
    for (const rest of fillings(term, sorts.slice(1), left)) yield [term.args[chosen], ...rest];
  }
}

/** Other constructors of the sort at `site`, filled with the children of `term`. */
function* regrouped(grammar: Grammar, { sort, scope }: Site, term: Term): Generator<Term> {
  if (!isNode(term) || term.ctor.role !== 'declared' || matchTypeOf(term) === SIGNAL) return;
  for (const ctor of grammar.constructors(sort, scope)) {
    if (ctor === term.ctor) continue;
    const sorts = ctor.fields.map((field) => field.sort);
    for (const args of take(fillings(term, sorts, [...term.args.keys()]), SMALL_TERMS)) yield node(ctor, args);
  }
}

/** A constructor with one field, over a part of the term from any depth: `f(a, b);` becomes `return b;`. */
function* rewrapped(grammar: Grammar, site: Site): Generator<Term> {
  const unary = grammar.constructors(site.sort, site.scope).filter(({ fields }) => fields.length === 1);
  for (const { term, sort } of unary.length > 0 ? sitesOf(site).slice(1) : [])
    for (const ctor of unary) if (ctor.fields[0].sort === sort && sort !== site.sort) yield node(ctor, [term]);
}

function* replacements(grammar: Grammar, site: Site): Generator<Term> {
  const { term } = site;
  yield* descendants(site);
  yield* take(termsUpTo(grammar, site.sort, Math.min(size(term), 3), site.scope), SMALL_TERMS);
  yield* regrouped(grammar, site, term);
  // A child of another sort cannot take its parent's place, but a constructor over the same parts can.
  for (const child of placedChildren(site)) if (child.sort !== site.sort) yield* regrouped(grammar, site, child.term);
  yield* rewrapped(grammar, site);
  yield* shorterConstants(term);
  if (isMap(term)) yield* term.entries().map(([key]) => term.remove(key));
}

export function* oneEdit(grammar: Grammar, root: Placed): Generator<Term> {
  const sites = sitesOf(root);
  for (const site of sites) for (const replacement of replacements(grammar, site)) yield replaceAt(site, replacement);
  for (const old of new Set(sites.filter(({ term }) => typeof term === 'symbol').map(({ term }) => term))) {
    const { sort } = sites.find(({ term }) => term === old) as Site;
    for (const name of grammar.constants(sort, 'plain'))
      yield replace(root.term, (part) => (part === old ? name : undefined));
  }
}

/** Another integer or string at all the places that have the same one, which may need to stay equal; or at one of them. */
function* constantEdits(grammar: Grammar, root: Placed): Generator<Term> {
  const sites = sitesOf(root).filter(({ term }) => typeof term === 'bigint' || typeof term === 'string');
  for (const [old, places] of groupBy(sites, ({ term }) => term)) {
    const known = (['plain', 'written'] as const).flatMap((which) => grammar.constants(places[0].sort, which));
    for (const other of [...known, ...shorterConstants(old), ...plainerConstants(old)]) {
      if (places.length > 1) yield replace(root.term, (part) => (part === old ? other : undefined));
      for (const site of places) yield replaceAt(site, other);
    }
  }
}

/** Two edits at once, as when a parameter and its argument must both go. The first need not make the term simpler. */
function* twoEdits(grammar: Grammar, root: Placed): Generator<Term> {
  for (const site of sitesOf(root)) {
    const children = descendants(site).filter((inner) => childrenOf(site.term).includes(inner));
    for (const first of [...children, ...regrouped(grammar, site, site.term)])
      yield* oneEdit(grammar, { ...root, term: replaceAt(site, first) });
  }
}

/** A body under a smaller binder: the branch of a `case` becomes the body of an applied function. */
function* rebound(grammar: Grammar, root: Placed): Generator<Term> {
  for (const inner of sitesOf(root)) {
    const { parent: site, term: body } = inner;
    if (!site || inner.sort !== site.sort || inner.scope.length <= site.scope.length) continue;
    const most = Math.min(size(site.term) - size(body), BINDER_SIZE);
    for (const term of take(termsUpTo(grammar, site.sort, most, site.scope), BINDERS))
      for (const place of sitesOf({ term, sort: site.sort }))
        if (place.sort === site.sort && place.scope.length > 0 && size(place.term) === 1)
          yield replaceAt(site, replaceAt(place, body));
  }
}

/** Whether each context in `term` still has its one hole, and no hole has left its context. */
export const keepsHoles = (term: Term): boolean =>
  holesIn(term).length === 0 &&
  !someSubterm(term, (part) => isNode(part) && part.ctor.role === 'context' && holesIn(part.args[0]).length !== 1);

/** Simpler terms to try in place of `root`, those that are most likely to help first. */
export function* shrinkTerm(grammar: Grammar, root: Placed): Generator<Term> {
  const original = complexity(root.term);
  const seen = new Set<string>();
  for (const candidates of [
    oneEdit(grammar, root),
    constantEdits(grammar, root),
    take(twoEdits(grammar, root), PAIRS),
    take(rebound(grammar, root), PAIRS),
  ]) {
    for (const candidate of candidates) {
      if (!isSimpler(complexity(candidate), original)) continue;
      const text = printTerm(candidate);
      if (!seen.has(text) && grammar.isClosed(candidate) && keepsHoles(candidate)) yield candidate;
      seen.add(text);
    }
  }
}

/** `root` with one leaf grown by a constructor, which may take over the work of a larger part elsewhere. */
export function* detours(grammar: Grammar, root: Placed): Generator<Term> {
  for (const site of sitesOf(root).reverse()) {
    if (site.sort.kind !== 'declared' || size(site.term) !== 1) continue;
    for (const grown of take(termsOfSize(grammar, site.sort, 2, site.scope), DETOURS)) yield replaceAt(site, grown);
  }
}

/** A numeral stays one. Every line has been tried as 0 already, and one character is plain enough. */
function simplerLines(line: string): string[] {
  if (line.length <= 1) return [];
  const old = /^-?[0-9]+$/.test(line) ? BigInt(line) : line;
  const simpler = [...shorterConstants(old), ...plainerConstants(old)].filter(
    (other) => other !== 0n && isSimpler(complexity(other), complexity(old)),
  );
  return [...new Set(simpler)].map(String);
}

export function* shrinkInput(input: string): Generator<string> {
  const lines: string[] = input.match(/[^\n]*\n|[^\n]+/g) ?? [];
  for (let kept = 0; kept < lines.length; kept = kept < 12 ? kept + 1 : kept * 2) yield lines.slice(0, kept).join('');
  for (const i of lines.keys()) yield lines.toSpliced(i, 1).join('');
  for (const [i, line] of lines.entries()) if (line !== '0\n') yield lines.with(i, '0\n').join('');
  for (const [i, line] of lines.entries())
    for (const simpler of simplerLines(line.replace(/\n$/, ''))) yield lines.with(i, `${simpler}\n`).join('');
}
