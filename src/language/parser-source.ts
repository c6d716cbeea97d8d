// From a peggy grammar to the code of its parser.
import { compileFunction } from 'node:vm';
import type * as Peggy from 'peggy';
import { InputError } from '../term/errors.js';
import type { Source } from '../term/position.js';
import { cached, requireTool } from './cache.js';
import { Lines } from './lines.js';
import { fromPeggyError, isPeggyError } from './parser-errors.js';

/** Every action runs through the function of this name, which is how its result gets a span. */
export const ACT = 'stepcheck$act';

const wrapped = (code: string, line: number): string =>
  `return ${ACT}(peg$savedPos, peg$currPos, ${line}, () => {${code}\n});`;

interface CodeBlock {
  readonly type: string;
  readonly codeLocation: Peggy.LocationRange;
  code: string;
}

/** The actions, predicates and initialisers of a grammar. */
function codeBlocks(grammar: Peggy.ast.Grammar): CodeBlock[] {
  const nodes = new Set<object>([grammar]);
  for (const node of nodes) {
    for (const child of Object.values(node)) if (typeof child === 'object' && child !== null) nodes.add(child);
  }
  return [...nodes].filter((node): node is CodeBlock => 'codeLocation' in node);
}

/** Peggy does not look into code, and a mistake there would show only as one somewhere in the parser. */
function prepare(block: CodeBlock, lines: Lines): void {
  const { start, end } = block.codeLocation;
  try {
    compileFunction(`'use strict';${block.code}`);
  } catch (error) {
    throw new InputError(
      `this code is not JavaScript: ${(error as Error).message}`,
      lines.place(start.offset, end.offset),
    );
  }
  if (block.type === 'action') block.code = wrapped(block.code, start.line);
}

/** A CommonJS module that exports `parse`. */
export function parserSource(grammar: Source): string {
  return cached(['peggy'], [wrapped('', 0), grammar.text], () => {
    const lines = new Lines(grammar);
    const plugin: Peggy.Plugin = {
      use: ({ passes }) => passes.transform.push((ast) => codeBlocks(ast).forEach((block) => prepare(block, lines))),
    };
    const peggy = requireTool('peggy') as typeof Peggy;
    try {
      return peggy.generate(grammar.text, { output: 'source', format: 'commonjs', plugins: [plugin] });
    } catch (error) {
      throw isPeggyError(error) ? fromPeggyError(error, lines) : error;
    }
  });
}
