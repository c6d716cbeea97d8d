// A well-moded judgment as a JavaScript function, from its known arguments to all the solutions for the others.
import { noteClause } from '../core/clauses.js';
import { type Calls, Emitter, Module } from '../core/compile/emitter.js';
import { GIVE_WAY, compiledCalls } from '../core/compile/functions.js';
import type { Condition, DefinedFunction } from '../core/language.js';
import { isCall, reachedFrom } from '../core/premises.js';
import type { World } from '../core/world.js';
import { equal } from '../term/compare.js';
import { checkMemory, limits } from '../term/limits.js';
import { once } from '../term/once.js';
import type { Position } from '../term/position.js';
import { type Term, isNode } from '../term/term.js';
import { effort } from './effort.js';
import { type Moded, type ModedClause, clausesOf } from './modes.js';

/** No solution, one, or an array of several. Most goals have one, and it needs no array. */
export type Found = Term | Term[] | undefined;

/** It throws `GIVE_WAY` when it is `room` calls deep, or has spent what a search may. */
type Compiled = (at: Position | undefined, world: World, room: number, ...inputs: Term[]) => Found;

/** A call that is under way. It yields each call that it makes, and is given the result. */
type Activation = Generator<Activation, Found, Found>;

function withAnother(found: Term | Term[], solution: Term): Found {
  const all = Array.isArray(found) ? found : [found];
  if ((effort.left -= all.length) < 0) throw GIVE_WAY;
  return all.some((other) => equal(other, solution)) ? found : (all.push(solution), all);
}

/** Whether some argument has different constructors at its root in the two. */
const areApart = (patterns: readonly Term[], others: readonly Term[]): boolean =>
  others.some((other, i) => isNode(other) && isNode(patterns[i]) && other.ctor !== patterns[i].ctor);

const callsFor = once((start: DefinedFunction): Calls => {
  const calls = reachedFrom(start.clauses.flatMap(({ conditions }) => conditions)).filter(isCall);
  return compiledCalls([
    ...new Set([start, ...calls.flatMap(({ callee }) => (callee.kind === 'defined' ? [callee] : []))]),
  ]);
});

function compile<Result>(moded: Moded, asGenerator: boolean): Result {
  const module = new Module();
  const parameters = moded.inputs(moded.mode).map((_, i) => `a${i}`);
  const relations = (condition: Condition, args: readonly string[]): string | undefined => {
    const callee = moded.callees.get(condition);
    if (!callee) return undefined;
    const name = callee === moded ? 'self' : `${module.constant(compiled(callee))}.${asGenerator ? 'start' : 'run'}`;
    const call = `(${asGenerator ? 'yield ' : ''}${name}(${['at', 'world', 'room - 1', ...args].join(', ')}))`;
    return condition.callee.name === 'not' ? `${call} === undefined` : call;
  };
  const clauses = clausesOf(moded) as ModedClause[];
  const rules = clauses.map(({ rule, patterns, conditions, result }, index) => {
    const emitter = new Emitter(
      module,
      (callee, ...rest) => callsFor(callee)(callee, ...rest),
      'break rule',
      relations,
    );
    patterns.forEach((pattern, i) => emitter.match(pattern, parameters[i]));
    emitter.conditions(conditions, () => {
      if (rule.judgment.role === 'declared')
        emitter.lines.push(`${module.constant(noteClause)}(${module.constant(rule)});`);
      if (moded.mode.every(Boolean)) return 'return true;';
      const solution = emitter.let(emitter.build(result));
      return `found = found === undefined ? ${solution} : ${module.constant(withAnother)}(found, ${solution});`;
    });
    if (clauses.slice(index + 1).every((later) => areApart(patterns, later.patterns)))
      emitter.lines.push('return found;');
    return `rule: {\n${emitter.lines.join('\n')}\n}`;
  });
  return module.link(`return function${asGenerator ? '*' : ''} self(${['at', 'world', 'room', ...parameters].join(', ')}) {
    if (room < 0 || --${module.constant(effort)}.left < 0) throw ${module.constant(GIVE_WAY)};
    ${module.constant(checkMemory)}('a search');
    let found;
    ${rules.join('\n')}
    return found;
  };`);
}

interface Code {
  run: Compiled;
  start: (...args: Parameters<Compiled>) => Activation;
}

/** Judgments call each other, so each is compiled when it is first run. */
export const compiled = once((moded: Moded): Code => {
  const code: Code = {
    run: (...args) => (code.run = compile<Code['run']>(moded, false))(...args),
    start: (...args) => (code.start = compile<Code['start']>(moded, true))(...args),
  };
  return code;
});

/** The same as `run`, for a derivation that is too deep for JavaScript's stack. */
export function runDeeply(moded: Moded, at: Position | undefined, world: World, inputs: readonly Term[]): Found {
  const stack = [compiled(moded).start(at, world, limits['nested-calls'], ...inputs)];
  let found: Found;
  while (stack.length > 0) {
    const { done, value } = stack[stack.length - 1].next(found);
    if (done) found = (stack.pop(), value);
    else stack.push(value);
  }
  return found;
}
