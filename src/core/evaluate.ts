// Runs the premises that take no step: guards, and calls of built-in and defined functions.
import { equal } from '../term/compare.js';
import { LimitError } from '../term/errors.js';
import { OutOfMemory, checkMemory, howToRaise, limits, weighed } from '../term/limits.js';
import { type Bindings, build, match, matchAll } from '../term/match.js';
import type { Position } from '../term/position.js';
import { type Term, isMap } from '../term/term.js';
import { noteClause } from './clauses.js';
import type { Call, Condition, DefinedFunction, Guard, Returned } from './language.js';
import { type World, budgetHint } from './world.js';

function holds(guard: Guard, bindings: Bindings, at: Position | undefined): boolean {
  if (guard.kind === 'differ') return !equal(build(guard.left, bindings), build(guard.right, bindings));
  if (guard.kind === 'match') return match(guard.pattern, build(guard.term, bindings, at), bindings);
  const map = build(guard.map, bindings);
  const entry = isMap(map) ? map.get(build(guard.key, bindings)) : undefined;
  return entry !== undefined && match(guard.pattern, entry, bindings);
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
}

function activate(callee: DefinedFunction, args: readonly Term[], entry: World): Activation {
  return { callee, args, entry, clause: -1, condition: 0, bindings: new Map(), world: undefined };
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
    } else if (next.kind === 'call' && next.callee.kind === 'defined') {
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
    } else top.world = satisfy(next, top.bindings, top.world, at);
  }
}

function receive(call: Call, returned: Returned | undefined, bindings: Bindings): World | undefined {
  return returned && match(call.result, weighed(returned.term), bindings) ? returned.world : undefined;
}

/** The world after `condition`, if it holds. What it binds goes into `bindings`, and what it builds stands `at`. */
export function satisfy(condition: Condition, bindings: Bindings, world: World, at?: Position): World | undefined {
  if (condition.kind !== 'call') return holds(condition, bindings, at) ? world : undefined;
  const { callee } = condition;
  const args = condition.args.map((arg) => build(arg, bindings, at));
  const returned = callee.kind === 'native' ? callee.apply(args, world, condition) : invoke(callee, args, world, at);
  return receive(condition, returned, bindings);
}

export function satisfyAll(
  conditions: readonly Condition[],
  bindings: Bindings,
  world: World,
  at?: Position,
): World | undefined {
  let current: World | undefined = world;
  for (let i = 0; current && i < conditions.length; i++) current = satisfy(conditions[i], bindings, current, at);
  return current;
}
