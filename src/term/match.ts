import { equal } from './compare.js';
import { TermMap } from './map.js';
import type { Position } from './position.js';
import { VALUE } from './sort.js';
import { type Node, type Term, type Variable, isMap, isNode, isStar, matchTypeOf, node, star } from './term.js';
import { isGround } from './walk.js';

export type Bindings = Map<Variable, Term>;

/**
 * Extends `bindings` so that `pattern` gives `term`. A variable in `term` is rigid: it is matched
 * only by what matches every term that it could be. On failure `bindings` is left in no useful state.
 */
export function match(pattern: Term, term: Term, bindings: Bindings): boolean {
  if (typeof pattern !== 'object') return pattern === term;
  if (pattern.kind === 'node') {
    return isNode(term) && term.ctor === pattern.ctor && matchAll(pattern.args, term.args, bindings);
  }
  if (pattern.kind !== 'variable') return equal(pattern, term);
  const bound = bindings.get(pattern);
  if (bound !== undefined) return equal(bound, term);
  if (matchTypeOf(term) & ~pattern.matchType) return false;
  bindings.set(pattern, term);
  return true;
}

export function matchAll(patterns: readonly Term[], terms: readonly Term[], bindings: Bindings): boolean {
  for (let i = 0; i < patterns.length; i++) if (!match(patterns[i], terms[i], bindings)) return false;
  return true;
}

/** Builds `template`, giving new nodes the position `at`. Variables without a binding stay. */
export function build(template: Term, bindings: ReadonlyMap<Variable, Term>, at?: Position): Term {
  if (typeof template !== 'object') return template;
  if (template.kind === 'variable') return bindings.get(template) ?? template;
  if (template.kind !== 'node') return template;
  const { ctor } = template;
  const args = template.args.map((arg) => build(arg, bindings, at));
  if (ctor.role === 'update') return update(node(ctor, args));
  return node(ctor, args, ctor.role === 'declared' || ctor.role === 'frame' ? at : undefined);
}

/** Carries out `m[k := a]` as far as `m` and `k` are known. */
export function update(written: Node): Term {
  const [map, key, value] = written.args;
  const { sort } = written.ctor;
  if (!isMap(map) && !isStar(map)) return written;
  if (!isGround(key)) return star(sort, VALUE);
  return isMap(map) ? map.set(key, value) : TermMap.of(sort, [[key, value]], true);
}
