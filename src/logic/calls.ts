// Calls on arguments that are partly unknown. A call waits only for what it has to look at, so that a function can look
// up a variable in a context whose types are still to be inferred.
import { byIndex } from '../core/builtins.js';
import { noteClause } from '../core/clauses.js';
import { type Domain, solve } from '../core/domain.js';
import { resultsOf } from '../core/evaluate.js';
import { DIFFER, ENTRY, MATCH } from '../core/guards.js';
import type { Call, Condition, DefinedFunction, NativeFunction } from '../core/language.js';
import type { World } from '../core/world.js';
import type { TermMap } from '../term/map.js';
import type { Position } from '../term/position.js';
import { type MatchType, NON_VALUE, VALUE, runMatchType } from '../term/sort.js';
import {
  type Term,
  type Variable,
  isNode,
  isVariable,
  matchTypeOf,
  matchTypeOfAll,
  partsAwaited,
} from '../term/term.js';
import { effort } from './effort.js';
import type { Unifier } from './unifier.js';
import * as values from './values.js';
import { type Value, Blocked, Unknown, current, hasRoot, isKnown, known, mapIn } from './values.js';

/** Deeper than this, a call waits until its arguments are wholly known, and the plain evaluator makes it. */
const MAX_DEPTH = 100;
/** The built-in functions that look only at the keys of their map. */
const ON_KEYS = ['get', 'has', 'remove', 'keys', 'fresh'];

export interface Surroundings {
  readonly unifier: Unifier;
  readonly world: World;
  readonly at: Position | undefined;
}

/** `value`, whose root must be known. */
export function rooted(value: Value): Exclude<Value, Unknown> {
  const found = current(value);
  if (found instanceof Unknown) throw new Blocked([found]);
  return found;
}

export function areSame(a: Value, b: Value, { unifier }: Surroundings): boolean {
  const answer = unifier.compare(a, b);
  if (typeof answer !== 'boolean') throw new Blocked(answer);
  return answer;
}

/** With `ofItems`, a list is a value only if all its items are. */
export function matchTypeIn(value: Value, ofItems = false): MatchType {
  const root = rooted(value);
  if (isKnown(root)) return ofItems ? matchTypeOfAll(root) : matchTypeOf(root);
  if (!hasRoot(root)) return VALUE;
  if (!ofItems && !root.ctor.when) return root.ctor.matchType;
  let awaited: Unknown | undefined;
  for (const pending: Value[] = [root]; pending.length > 0;) {
    const part = current(pending.pop() as Value);
    if (part instanceof Unknown) {
      if (part.sort.kind === 'List' || runMatchType(part.sort) !== VALUE) awaited = part;
    } else if (isKnown(part)) {
      if (matchTypeOfAll(part) !== VALUE) return NON_VALUE;
    } else if (hasRoot(part)) {
      const parts = partsAwaited(part);
      if (parts) pending.push(...parts);
      else if (part.ctor.matchType !== VALUE) return part === root ? part.ctor.matchType : NON_VALUE;
    }
  }
  if (awaited) throw new Blocked([awaited]);
  return VALUE;
}

export function updated([map, key, value]: readonly Value[]): Value | undefined {
  const whole = rooted(map);
  return mapIn(whole) && values.withEntry(whole as TermMap, known(key), values.resolved(value));
}

function itemsIn(list: Value): Value[] {
  const { items, rests } = values.spineOf(list);
  rooted(rests[items.length]);
  return items;
}

function builtIn(call: Call, args: readonly Value[], around: Surroundings): Value | undefined {
  const { name, apply } = call.callee as NativeFunction;
  if (name === 'equal') return areSame(args[0], args[1], around);
  if (call.sorts[0].kind === 'List' && name === 'length') return BigInt(itemsIn(args[0]).length);
  if (call.sorts[0].kind === 'List' && name === 'concat') return values.listOf(call.sort, itemsIn(args[0]), args[1]);
  if (name === 'reverse') return values.listOf(call.sort, itemsIn(args[0]).reverse());
  if (name === 'indexed')
    return values.resolved({ kind: 'entries', map: byIndex(call.sort, itemsIn(args[0]) as Term[]) });
  const map = ON_KEYS.includes(name) ? mapIn(rooted(args[0])) : undefined;
  const result = apply(
    args.map((arg, i) => (i === 0 && map) || known(arg)),
    around.world,
    call,
  )?.term;
  return map && name === 'remove' ? values.resolved({ kind: 'entries', map: result as TermMap }) : result;
}

type Bound = Map<Variable, Value>;

function matches(pattern: Term, value: Value, bound: Bound, around: Surroundings): boolean {
  if (isVariable(pattern)) {
    const earlier = bound.get(pattern);
    if (earlier !== undefined) return areSame(earlier, value, around);
    bound.set(pattern, value);
    return !(runMatchType(pattern.sort) & ~pattern.matchType) || !!(matchTypeIn(value) & pattern.matchType);
  }
  const root = rooted(value);
  if (!isNode(pattern)) return pattern === root;
  return (
    hasRoot(root) &&
    root.ctor === pattern.ctor &&
    pattern.args.every((arg, i) => matches(arg, root.args[i], bound, around))
  );
}

function unfolded(
  { clauses }: DefinedFunction,
  args: readonly Value[],
  around: Surroundings,
  depth: number,
): Value | undefined {
  const domain: Domain<Value, Bound> = {
    build: (template, bound) => {
      if (!isNode(template)) return isVariable(template) ? current(bound.get(template) as Value) : template;
      const parts = template.args.map((arg) => domain.build(arg, bound));
      return (template.ctor.role === 'update' && updated(parts)) || values.make(template.ctor, parts, around.at);
    },
    match: (pattern, value, bound, next) => matches(pattern, value, bound, around) && next(bound),
    call: (condition, parts, bound, next) => {
      for (const result of resultsOn(condition, parts, around, depth + 1))
        if (next(result, new Map(bound))) return true;
      return false;
    },
  };
  let result: Value | undefined;
  const applied = clauses.find((clause) =>
    solve(domain, [clause.patterns, args], clause.conditions, new Map(), (bound) => {
      result = domain.build(clause.result, bound);
      return true;
    }),
  );
  if (applied) noteClause(applied);
  return result;
}

/** The results of `condition`'s callee, read from left to right. */
export function* resultsOn(
  condition: Condition,
  given: readonly Value[],
  around: Surroundings,
  depth = 0,
): Generator<Value> {
  const { callee } = condition;
  const looksAtKeys =
    callee === ENTRY || (callee.kind === 'native' && !('place' in callee) && ON_KEYS.includes(callee.name));
  const args = given.map((arg, i) => (looksAtKeys && i === 0 ? current(arg) : values.resolved(arg)));
  let result: Value | undefined;
  if (callee === MATCH) result = args[0];
  else if (callee === DIFFER) result = !areSame(args[0], args[1], around);
  else if (callee === ENTRY) result = mapIn(rooted(args[0]))?.get(known(args[1]));
  else if (
    args.every(isKnown) ||
    callee.kind === 'guard' ||
    depth > MAX_DEPTH ||
    --effort.left < 0 ||
    (callee.kind === 'native' && 'place' in callee)
  ) {
    for (const { term } of resultsOf(condition, args.map(known), around.world, around.at)) yield term;
  } else
    result =
      callee.kind === 'defined' ? unfolded(callee, args, around, depth) : builtIn(condition as Call, args, around);
  if (result !== undefined) yield result;
}
