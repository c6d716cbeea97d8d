// Runs scripts on Node's engine. It follows later standards and has limits of its own, and these differences are allowed for:
//
// 1. A segment that does not fit is a trap there, where 1.0 refuses to link. Node has by then written the segments
//    before it, which no script of the properties looks at.
// 2. It has one message for both failures of a truncation, and one for an empty element and a wrong signature.
// 3. It refuses a table of over ten million elements, and allocating a vast table or memory makes it collect all garbage.
// 4. Its calls nest to another depth.
// 5. It may give any NaN that the standard allows, so instrument.ts makes each canonical.
import type { NodeTree } from 'stepcheck';
import compile from 'watr/compile';
import { instrumented, typeOfExport, wrapperOf } from './instrument.js';
import { shown, widthOf } from './numerics.js';
import { print } from './text/printer.js';

const LARGEST = { table: 100_000n, memory: 100n };
const EXHAUSTED = 'trap: call stack exhausted';
const NO_INTEGER = 'trap: integer overflow, or invalid conversion to integer';
const NO_CALLEE = 'trap: uninitialized element, or indirect call type mismatch';

/** The words of Node's errors, and what the semantics answers. */
const MESSAGES: readonly (readonly [RegExp, string])[] = [
  [/^LinkError/, 'unlinkable: incompatible import type'],
  [/Instance\(\).*table index is out of bounds/, 'unlinkable: elements segment does not fit'],
  [/Instance\(\).*data segment/, 'unlinkable: data segment does not fit'],
  [/unreachable/, 'trap: unreachable'],
  [/(divide|remainder) by zero/, 'trap: integer divide by zero'],
  [/unrepresentable/, NO_INTEGER],
  [/memory access out of bounds/, 'trap: out of bounds memory access'],
  [/table index is out of bounds/, 'trap: undefined element'],
  [/null function|signature mismatch/, NO_CALLEE],
  [/call stack/, EXHAUSTED],
];

const failureOf = (error: unknown): string =>
  MESSAGES.find(([words]) => words.test(String(error)))?.[1] ?? String(error);

export const asNodeTells = (answers: string[]): string[] =>
  answers.map((answer) =>
    answer
      .replace(/^trap: (integer overflow|invalid conversion to integer)$/, NO_INTEGER)
      .replace(/^trap: (uninitialized element|indirect call type mismatch)$/, NO_CALLEE),
  );

export const ranOutOfStack = (answers: string[]): boolean => answers.includes(EXHAUSTED);

export function withinLimitsOfNode({ module: { tables, memories, imports } }: NodeTree): boolean {
  const imported = imports.flatMap(({ wanted }: NodeTree) => (wanted.$ === 'WantTable' ? wanted.limits : []));
  const within = (all: NodeTree[], most: bigint): boolean => all.every(({ min }) => min <= most);
  return within([...tables, ...imported], LARGEST.table) && within(memories, LARGEST.memory);
}

/** None if the text format, or the library that assembles it, refuses the module. */
function bytesOf(module: NodeTree): Uint8Array | undefined {
  const text = print({ $: 'Run', module });
  try {
    return text === undefined ? undefined : (compile(text) as Uint8Array);
  } catch {
    return undefined;
  }
}

export function validOnNode({ module }: NodeTree): boolean {
  const bytes = bytesOf(module);
  return !!bytes && WebAssembly.validate(bytes);
}

/** Calls an exported function with zeros, or reads an exported global. */
function used(module: NodeTree, exports: WebAssembly.Exports, { name, extern }: NodeTree): string[] {
  const { params, results } = typeOfExport(module, extern) ?? ({} as NodeTree);
  if (!params) return [];
  const wrapper = exports[wrapperOf(name)] as (...args: unknown[]) => number | bigint;
  try {
    const result = wrapper(...params.map(({ $ }: NodeTree) => (widthOf($) === 32 ? 0 : 0n)));
    return [results.length > 0 ? shown(results[0], BigInt(result)) : ''];
  } catch (error) {
    return [failureOf(error)];
  }
}

/** The answers to a script such as `trial` in soundness.sos makes, in which `Register` is for the module before it. */
export function answersOnNode({ commands }: NodeTree): string[] {
  const registered: WebAssembly.Imports = {};
  let last: { module: NodeTree; exports: WebAssembly.Exports } | undefined;
  const load = (module: NodeTree): string => {
    last = undefined;
    try {
      const compiled = new WebAssembly.Module(bytesOf(instrumented(module)) as Uint8Array);
      last = { module, exports: new WebAssembly.Instance(compiled, registered).exports };
      return 'instantiated';
    } catch (error) {
      return failureOf(error);
    }
  };
  return commands.flatMap((command: NodeTree): string[] => {
    if (command.$ === 'Load') return [load(command.module)];
    if (!last) return [];
    const { module, exports } = last;
    if (command.$ === 'Register') registered[command.as] = exports;
    return command.$ === 'UseExports' ? module.exports.flatMap((each: NodeTree) => used(module, exports, each)) : [];
  });
}
