// What a language supplies to be analysed. All of it is public.
import type { NodeTree } from '../../core/tree.js';

/**
 * What is known of a value: the constant that it is; `context.plain`, if all that is known is that it prints without
 * parentheses; or `undefined`, if nothing is.
 */
export type KnownValue = bigint | number | boolean | string | null | symbol | undefined;

/** The variables at one point of a program. A key is anything that a `Map` takes: a name, or a declaration's tree. */
export interface AnalysisVariables {
  /** Some value that prints without parentheses, such as any number. */
  readonly plain: symbol;
  /** Nothing is known of a variable that has not been set on every path to here. */
  get(key: unknown): KnownValue;
  set(key: unknown, value: KnownValue): void;
  forget(key: unknown): void;
}

export interface AnalysisStart extends AnalysisVariables {
  /** Every node of the program, parents first, so that a deep program needs no recursion. */
  readonly nodes: readonly NodeTree[];
}

export interface AnalysisContext<Facts = undefined> extends AnalysisVariables {
  /** What `prepare` returned. */
  readonly facts: Facts;
  /** The value that a child of this node, or of a node around it, had when that node last evaluated it. */
  value(child: NodeTree): KnownValue;
}

/**
 * The `analyses` export of a companion. The functions are called many times, in no fixed order, and so must change
 * nothing but the context. `signal` is the name of a signal's constructor, or `undefined` for a value.
 */
export interface TransferFunctions<Facts = undefined> {
  /** Called once. The variables that it sets hold at the start of the program, but not of a function's body. */
  prepare?(program: NodeTree, start: AnalysisStart): Facts;
  /** What a term with a `value` constructor is, in a program or in a run. */
  literal(value: NodeTree): KnownValue;
  /** Control enters `node`. */
  enter?(node: NodeTree, context: AnalysisContext<Facts>): void;
  /** `child` has ended, and `node` has more to do. */
  resume?(node: NodeTree, child: NodeTree, context: AnalysisContext<Facts>, signal: string | undefined): void;
  /** `node` itself makes a result, rather than passing on a child's. Returns its value. */
  leave(node: NodeTree, context: AnalysisContext<Facts>, signal: string | undefined): KnownValue;
  /** The name of the variable that `node` reads, if it is a read. `constants` needs this. */
  reads?(node: NodeTree): string | undefined;
  /** What `node` prints just before it leaves: `''` for nothing. `parens` needs this. */
  prints?(node: NodeTree, context: AnalysisContext<Facts>, signal: string | undefined): KnownValue;
}
