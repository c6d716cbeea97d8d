// A language's companion: a TypeScript module for what rules cannot say.
import type { Span } from '../term/position.js';
import { host } from './host.js';
import { type NodeTree, type Tree, describeValue } from './tree.js';

/** A function that the semantics declares as `native`. It must be pure. `undefined` means that it has no result. */
export type CompanionFunction = (...args: never[]) => Tree;

/** A generated program, and how its run on the SOS went. */
export interface PropertyCase {
  readonly program: NodeTree;
  readonly input: string;
  readonly result: {
    /** `limit`: the run was cut off, and the rest is as far as it got. */
    readonly status: 'value' | 'signal' | 'stuck' | 'limit';
    readonly term: NodeTree;
    /** The components of the last state, by name. */
    readonly state: Readonly<Record<string, Tree>>;
    readonly output: string;
    readonly steps: number;
  };
}

/** Answers `true` if it holds, `'idle'` if the case does not meet its premises, and else `false` or an explanation. */
export type CompanionProperty = (tried: PropertyCase) => boolean | string;

/** What a companion's parser is given beside the text. `start` and `end` are offsets in it. */
export interface ParseTools {
  /** For a node's `$span`. */
  readonly span: (start: number, end: number) => Span;
  /** Reports a mistake in the program. */
  readonly fail: (reason: string, start: number, end?: number) => never;
}

/** The named exports of a companion module. */
export interface Companion {
  /** Reads a program, in place of a grammar. */
  readonly parse?: (text: string, tools: ParseTools) => NodeTree;
  /** A program in concrete syntax, or `undefined` if that has no way to write it. */
  readonly print?: (program: NodeTree) => string | undefined;
  readonly functions?: Readonly<Record<string, CompanionFunction>>;
  readonly properties?: Readonly<Record<string, CompanionProperty>>;
  readonly abstractions?: unknown;
  readonly projections?: unknown;
  readonly analyses?: unknown;
}

/** What a user's code threw, for a message. */
export function describeThrown(thrown: unknown): string {
  if (thrown instanceof Error) return `${thrown.name}: ${thrown.message}`;
  // Not every object can be made a string.
  return typeof thrown === 'object' ? (host?.inspect ?? describeValue)(thrown) : String(thrown);
}
