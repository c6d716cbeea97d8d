// Scheme programs in A-normal form: every operand is an atom, and only `let` waits for a result.
import type { Source, Span } from '../../term/position.js';
import type { Datum } from '../data/datum.js';
import type { Primitive } from '../primitives/primitive.js';

export interface Binding {
  /** From 0, within its program. */
  readonly id: number;
  readonly name: string;
  /** Where the user's text binds it. A temporary, or a variable of a library procedure, has none. */
  readonly at: Span | undefined;
  /** How many lambdas enclose it; a parameter counts its own. */
  readonly depth: number;
}

export interface Lambda {
  readonly kind: 'lambda';
  /** Lambdas, literals and expressions are numbered together, from 0. */
  readonly id: number;
  readonly params: readonly Binding[];
  readonly rest: Binding | undefined;
  readonly body: Exp;
  /** The depth of its parameters, 1 or more. */
  readonly depth: number;
  /** For a copy of a library procedure, the place that names it. */
  readonly at: Span;
  /** The variable that a definition or a `let` binds to it directly, which also marks it for polymorphic splitting. */
  readonly name: string | undefined;
  /** Set within a copy of a library procedure such as `map`, to that name. */
  readonly library: string | undefined;
}

export type Atom =
  | Lambda
  | { readonly kind: 'literal'; readonly id: number; readonly datum: Datum; readonly at: Span }
  | { readonly kind: 'variable'; readonly binding: Binding; readonly at: Span }
  | { readonly kind: 'primitive'; readonly primitive: Primitive; readonly at: Span };

interface Node {
  readonly id: number;
  /** The form that it comes from. */
  readonly at: Span;
}

export interface Call extends Node {
  readonly kind: 'call';
  readonly callee: Atom;
  readonly args: readonly Atom[];
  /** False for a call that only the expansion of a form, or a library procedure, makes. */
  readonly written: boolean;
}

export interface Let extends Node {
  readonly kind: 'let';
  readonly binding: Binding;
  /** A `return`, a `call` or an `if`. */
  readonly bound: Exp;
  readonly body: Exp;
}

export type Exp =
  | Call
  | Let
  | (Node & { readonly kind: 'return'; readonly atom: Atom })
  | (Node & { readonly kind: 'if'; readonly test: Atom; readonly then: Exp; readonly else: Exp })
  /** For `set!`, and for giving a declared variable its first value. */
  | (Node & { readonly kind: 'set'; readonly binding: Binding; readonly value: Atom; readonly body: Exp })
  /** Variables with no value yet, for `letrec` and definitions. Reading one is an error. */
  | (Node & { readonly kind: 'declare'; readonly bindings: readonly Binding[]; readonly body: Exp });

/** No node is shared. A chain of `body` fields is as long as the program, so it must be walked with a loop. */
export interface SchemeProgram {
  readonly source: Source;
  readonly body: Exp;
  /** By id. */
  readonly bindings: readonly Binding[];
  /** In the order of the text. */
  readonly calls: readonly Call[];
  readonly lambdas: readonly Lambda[];
}
