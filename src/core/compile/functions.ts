// A language's pure functions, as JavaScript functions.
import { once } from '../../term/once.js';
import { noteClause } from '../clauses.js';
import { invoke, reachedIn } from '../evaluate.js';
import type { DefinedFunction } from '../language.js';
import { isPure } from '../premises.js';
import type { World } from '../world.js';
import { checkMemory, limits } from '../../term/limits.js';
import type { Position } from '../../term/position.js';
import type { Term } from '../../term/term.js';
import { type Calls, Emitter, Module } from './emitter.js';

/** Compiled code recurses on JavaScript's stack. Deeper than this, or past the budget, it gives way to the plain evaluator. */
export const MAX_DEPTH = 600;
export const GIVE_WAY = Symbol('give way');
/** How often that has happened, so that a check does not take the plain evaluator's answer for the compiled code's. */
export const gaveWay = { times: 0 };
/** Counters stay small integers. */
export const MAX_COUNT = 2 ** 30 - 1;

/** The plain evaluators report a limit, so compiled code gives way to them there too. */
export const compiledDepth = (limit: number): number => (limit < MAX_DEPTH ? limit : MAX_DEPTH);
const deepestCall = (): number => compiledDepth(limits['nested-calls']);

type Compiled = (at: Position | undefined, world: World, ...args: Term[]) => Term | undefined;

function compileAll(functions: readonly DefinedFunction[]): Compiled[] {
  const module = new Module();
  const giveWay = module.constant(GIVE_WAY);
  const inner: Calls = (callee, args) =>
    `f${functions.indexOf(callee)}(${['at', 'world', 'room - 1', ...args].join(', ')})`;
  const texts = functions.map((defined, index) => {
    const parameters = defined.parameters.map((_, i) => `a${i}`);
    const clauses = defined.clauses.map((clause) => {
      const { patterns, conditions, result } = clause;
      const emitter = new Emitter(module, inner, 'break clause');
      patterns.forEach((pattern, i) => emitter.match(pattern, parameters[i]));
      emitter.conditions(
        conditions,
        () => `${module.constant(noteClause)}(${module.constant(clause)});\nreturn ${emitter.build(result)};`,
      );
      return `clause: {\n${emitter.lines.join('\n')}\n}`;
    });
    return `function f${index}(at, world, room, ${parameters.join(', ')}) {
      if (room < 0 || --left < 0) throw ${giveWay};
      ${module.constant(checkMemory)}('a call');
      ${clauses.join('\n')}
    }
    compiled.push((at, world, ${parameters.join(', ')}) => {
      left = world.budget < ${MAX_COUNT} ? world.budget : ${MAX_COUNT};
      try {
        return f${index}(at, world, ${module.constant(deepestCall)}(), ${parameters.join(', ')});
      } catch (error) {
        if (error !== ${giveWay}) throw ${module.constant(reachedIn)}(${module.constant(defined)}, error);
        ${module.constant(gaveWay)}.times++;
        return ${module.constant(invoke)}(${module.constant(defined)}, [${parameters.join(', ')}], world, at)?.term;
      }
    });`;
  });
  return module.link(`let left = 0;\nconst compiled = [];\n${texts.join('\n')}\nreturn compiled;`);
}

/** How rules call the pure functions among `all`, which are compiled when the first is needed. */
export const compiledCalls = once((all: readonly DefinedFunction[]): Calls => {
  const functions = all.filter(isPure);
  let compiled: Compiled[] | undefined;
  return (callee, args, module) => {
    compiled ??= compileAll(functions);
    return `${module.constant(compiled[functions.indexOf(callee)])}(${['at', 'world', ...args].join(', ')})`;
  };
});
