// The one walk over a rule or a clause. What it computes with is a parameter: concrete terms, abstract terms, sets of
// terms, or the code that will do the same at run time (Might, "Abstract Interpreters for Free").
import type { Term } from '../term/term.js';
import type { Condition } from './language.js';

/** Hears of one solution, and answers whether the search is over. */
export type Next<Env> = (env: Env) => boolean;

/** `Env` holds what the variables stand for. A pattern may match in several ways, and a premise may have several results. */
export interface Domain<Value, Env> {
  build(template: Term, env: Env): Value;
  match(pattern: Term, value: Value, env: Env, next: Next<Env>): boolean;
  call(condition: Condition, args: readonly Value[], env: Env, next: (result: Value, env: Env) => boolean): boolean;
}

/** Gives `found` each way in which `patterns` match `values` and then `conditions` hold, from left to right. */
export function solve<Value, Env>(
  domain: Domain<Value, Env>,
  [patterns, values]: readonly [readonly Term[], readonly Value[]],
  conditions: readonly Condition[],
  start: Env,
  found: Next<Env>,
): boolean {
  const from = (index: number, env: Env): boolean => {
    const next: Next<Env> = (after) => from(index + 1, after);
    if (index < patterns.length) return domain.match(patterns[index], values[index], env, next);
    const condition = conditions[index - patterns.length];
    if (index === patterns.length + conditions.length) return found(env);
    const args = condition.args.map((arg) => domain.build(arg, env));
    return domain.call(condition, args, env, (result, after) => domain.match(condition.result, result, after, next));
  };
  return from(0, start);
}
