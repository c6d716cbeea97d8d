// Runs the premises that take no step: guards, and calls of built-in and defined functions.
import { LimitError } from '../term/errors.js';
import { OutOfMemory, checkMemory, howToRaise, limits, weighed } from '../term/limits.js';
import { type Bindings, build, match, matchAll } from '../term/match.js';
import type { Position } from '../term/position.js';
import type { Term } from '../term/term.js';
import { noteClause } from './clauses.js';
import { type Domain, solve } from './domain.js';
import { DIFFER, ENTRY, MATCH } from './guards.js';
import type { Call, Condition, DefinedFunction, Returned } from './language.js';
import { type World, budgetHint } from './world.js';

/** A way in which premises hold. */
export interface Solution {
  readonly bindings: Bindings;
  readonly world: World;
}

/** A call of a defined function that is under way. `world` is unset once its current clause has failed. */
interface Activation {
  readonly callee: DefinedFunction;
  readonly args: readonly Term[];
  readonly entry: World;
  clause: number;
  condition: number;
  bindings: Bindings;
  world: World | undefined;
  /** The other solutions of the clause's guards, each with the condition to go on from. */
  readonly choices: { readonly others: Iterator<Solution>; readonly condition: number }[];
}

function activate(callee: DefinedFunction, args: readonly Term[], entry: World): Activation {
  return { callee, args, entry, clause: -1, condition: 0, bindings: new Map(), world: undefined, choices: [] };
}

/** A limit whose message names the function that reached it. */
class Runaway extends LimitError {}

function described({ name, place }: DefinedFunction): string {
  return `the function \`${name}\` (${place.source.file}:${place.line})`;
}

function runaway(callee: DefinedFunction, limit: string): LimitError {
  return new Runaway(`${described(callee)} did not return within ${limit}`);
}

/** `error`, which names `callee` if it is a limit that names no function yet. */
export function reachedIn(callee: DefinedFunction, error: unknown): unknown {
  if (!(error instanceof LimitError) || error instanceof Runaway || error instanceof OutOfMemory) return error;
  return new Runaway(`in ${described(callee)}, ${error.message}`);
}

/** The result of the first clause that fits. Users' functions recurse deeply, so the stack is explicit. */
export function invoke(
  callee: DefinedFunction,
  args: readonly Term[],
  world: World,
  at?: Position,
): Returned | undefined {
  try {
    return evaluate([activate(callee, args, world)], world, at);
  } catch (error) {
    throw reachedIn(callee, error);
  }
}

function evaluate(stack: Activation[], world: World, at: Position | undefined): Returned | undefined {
  for (let calls = 0; ;) {
    const top = stack[stack.length - 1];
    const { clauses } = top.callee;
    while (!top.world && top.choices.length > 0) {
      const { others, condition } = top.choices[top.choices.length - 1];
      const { done, value } = others.next();
      if (done) top.choices.pop();
      else Object.assign(top, value, { condition });
    }
    while (!top.world && ++top.clause < clauses.length) {
      [top.condition, top.bindings] = [0, new Map()];
      if (matchAll(clauses[top.clause].patterns, top.args, top.bindings)) top.world = top.entry;
    }
    const next = top.world && clauses[top.clause].conditions.at(top.condition++);
    if (!top.world || !next) {
      const returned = top.world && { term: build(clauses[top.clause].result, top.bindings, at), world: top.world };
      if (returned) noteClause(clauses[top.clause]);
      stack.pop();
      const caller = stack.at(-1);
      if (!caller) return returned;
      const call = caller.callee.clauses[caller.clause].conditions[caller.condition - 1] as Call;
      caller.world = receive(call, returned, caller.bindings);
    } else if (next.callee.kind === 'defined') {
      if (++calls > world.budget)
        throw runaway(next.callee, `the limit of ${world.budget} calls${budgetHint(world.budget)}`);
      if (stack.length > limits['nested-calls'])
        throw runaway(
          next.callee,
          `the limit of ${limits['nested-calls']} nested calls; ${howToRaise('nested-calls')}`,
        );
      checkMemory('a call');
      stack.push(
        activate(
          next.callee,
          next.args.map((arg) => build(arg, top.bindings, at)),
          top.world,
        ),
      );
    } else {
      const others = solutionsOf(next, top.bindings, top.world, at)[Symbol.iterator]();
      top.choices.push({ others, condition: top.condition });
      top.world = undefined;
    }
  }
}

function receive(call: Call, returned: Returned | undefined, bindings: Bindings): World | undefined {
  return returned && match(call.result, weighed(returned.term), bindings) ? returned.world : undefined;
}

/** Each way in which `condition` holds. What it builds stands `at`. `bindings` is left in no useful state. */
export function solutionsOf(condition: Condition, bindings: Bindings, world: World, at?: Position): Iterable<Solution> {
  const args = condition.args.map((arg) => build(arg, bindings, at));
  const results = resultsOf(condition, args, world, at);
  if (!hasOneResult(condition)) return eachMatching(condition.result, results, bindings);
  const [only] = results;
  return only && match(condition.result, only.term, bindings) ? [{ bindings, world: only.world }] : [];
}

function* eachMatching(pattern: Term, results: Iterable<Returned>, known: Bindings): Generator<Solution> {
  for (const { term, world } of results) {
    const bindings = new Map(known);
    if (match(pattern, term, bindings)) yield { bindings, world };
  }
}

const hasOneResult = ({ callee }: Condition): boolean =>
  callee.kind !== 'guard' || callee === MATCH || callee === ENTRY || callee === DIFFER;

/** A guard gives its results as they are asked for, and after them it may throw a `LimitError`. */
export function resultsOf(
  condition: Condition,
  args: readonly Term[],
  world: World,
  at?: Position,
): Iterable<Returned> {
  const { callee } = condition;
  if (callee.kind === 'guard') return callee.results(args, world, at);
  const returned =
    callee.kind === 'native' ? callee.apply(args, world, condition as Call) : invoke(callee, args, world, at);
  return returned ? [returned] : [];
}

/** Concrete terms, with new nodes standing `at`. */
export function concrete(at?: Position): Domain<Term, Solution> {
  return {
    build: (template, { bindings }) => build(template, bindings, at),
    match: (pattern, term, env, next) => match(pattern, term, env.bindings) && next(env),
    call: (condition, args, { bindings, world }, next) => {
      for (const returned of resultsOf(condition, args, world, at)) {
        const own = hasOneResult(condition) ? bindings : new Map(bindings);
        if (next(returned.term, { bindings: own, world: returned.world })) return true;
      }
      return false;
    },
  };
}

/** The first way in which all of `conditions` hold. It leaves `known` as it is. */
export function firstSolution(
  conditions: readonly Condition[],
  { bindings, world }: Solution,
  at?: Position,
): Solution | undefined {
  let first: Solution | undefined;
  solve(concrete(at), [[], []], conditions, { bindings: new Map(bindings), world }, (found) => !!(first = found));
  return first;
}
