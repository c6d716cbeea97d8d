// The few forms that all others expand to. Names are resolved already, so an expansion cannot capture one.
import { LimitError } from '../../term/errors.js';
import type { Source, Span } from '../../term/position.js';
import { type Datum, VOID } from '../data/datum.js';
import type { Primitive } from '../primitives/primitive.js';
import { PRIMITIVES } from '../primitives/index.js';

export interface Variable {
  readonly name: string;
  readonly at: Span | undefined;
  /** Whether it may change after it gets its first value. Known once the whole program is expanded. */
  assigned: boolean;
}

export interface CoreLambda {
  readonly kind: 'lambda';
  readonly params: readonly Variable[];
  readonly rest?: Variable;
  readonly body: Core;
  readonly at: Span;
  readonly name?: string;
  readonly library: string | undefined;
}

export type Core =
  | CoreLambda
  | ({ readonly at: Span } & (
      | { readonly kind: 'literal'; readonly datum: Datum }
      | { readonly kind: 'variable'; readonly variable: Variable }
      | { readonly kind: 'primitive'; readonly primitive: Primitive }
      | { readonly kind: 'call'; readonly callee: Core; readonly args: readonly Core[]; readonly written: boolean }
      | { readonly kind: 'if'; readonly test: Core; readonly then: Core; readonly else: Core }
      | { readonly kind: 'block'; readonly steps: readonly Step[]; readonly result: Core }
    ));

export type Step = { readonly at: Span } & (
  | { readonly kind: 'let'; readonly variables: readonly Variable[]; readonly values: readonly Core[] }
  | { readonly kind: 'declare'; readonly variables: readonly Variable[] }
  | { readonly kind: 'set'; readonly variable: Variable; readonly value: Core }
  | { readonly kind: 'effect'; readonly value: Core }
);

export const MAX_NESTING = 1000;

export function tooDeep({ file }: Source, { line, column }: Span): LimitError {
  return new LimitError(
    `${file}:${line}:${column}: expressions nest too deeply; the limit is ${MAX_NESTING} levels, or the stack's size`,
  );
}

export function temporary(name = 'tmp'): Variable {
  return { name, at: undefined, assigned: false };
}

export function literal(datum: Datum, at: Span): Core {
  return { kind: 'literal', datum, at };
}

export function unspecified(at: Span): Core {
  return literal(VOID, at);
}

export function reference(variable: Variable, at: Span): Core {
  return { kind: 'variable', variable, at };
}

export function branch(test: Core, then: Core, otherwise: Core, at: Span): Core {
  return { kind: 'if', test, then, else: otherwise, at };
}

export function block(steps: readonly Step[], result: Core, at: Span): Core {
  return steps.length === 0 ? result : { kind: 'block', steps, result, at };
}

export function bind(variable: Variable, value: Core, at: Span): Step {
  return { kind: 'let', variables: [variable], values: [value], at };
}

/** A call that the user did not write. */
export function call(callee: Core, args: readonly Core[], at: Span): Core {
  return { kind: 'call', callee, args, written: false, at };
}

export function callPrimitive(name: string, args: readonly Core[], at: Span): Core {
  return call({ kind: 'primitive', primitive: PRIMITIVES.get(name) as Primitive, at }, args, at);
}

/** Gives a lambda the name of the variable that is bound to it. */
export function named(value: Core, { name }: Variable): Core {
  return value.kind === 'lambda' && !value.name ? { ...value, name } : value;
}
