// From a peggy grammar to the code of its parser.
import { compileFunction } from 'node:vm';
import type * as Peggy from 'peggy';
import { InputError, LimitError } from '../term/errors.js';
import type { Source } from '../term/position.js';
import { cached, requireTool } from './cache.js';
import { Lines } from '../syntax/lines.js';
import { fromPeggyError, isOverflow } from '../syntax/parser-errors.js';
import { parseRespelling } from '../syntax/respell.js';
import { ODD_SPACES, codeOf, isCurlyQuote } from '../syntax/spelling.js';

/** Every action runs through the function of this name, which is how its result gets a span. */
export const ACT = 'stepcheck$act';

const wrapped = (code: string, line: number): string =>
  `return ${ACT}(peg$savedPos, peg$currPos, ${line}, () => {${code}\n});`;

interface CodeBlock {
  readonly type: string;
  readonly codeLocation: Peggy.LocationRange;
  code: string;
}

function nodesOf(grammar: Peggy.ast.Grammar): object[] {
  const nodes = new Set<object>([grammar]);
  for (const node of nodes) {
    for (const child of Object.values(node)) if (typeof child === 'object' && child !== null) nodes.add(child);
  }
  return [...nodes];
}

type Matcher = Peggy.ast.Literal | Peggy.ast.CharacterClass;

const isCodeBlock = (node: object): node is CodeBlock => 'codeLocation' in node;
const isMatcher = (node: object): node is Matcher =>
  'type' in node && (node.type === 'literal' || node.type === 'class');

/** A grammar's space stands for every other space too, but for those to which it gives a meaning of its own. */
function widenSpaces(matchers: readonly Matcher[]): void {
  const named = matchers.flatMap((node) => (node.type === 'literal' ? [node.value] : node.parts));
  const spaces = [...`\t${ODD_SPACES}`].filter((space) => !named.includes(space));
  for (const node of matchers) {
    if (node.type === 'class' && node.parts.includes(' ')) node.parts.push(...spaces);
    else if (node.type === 'literal' && node.value === ' ')
      Object.assign(node, { type: 'class', parts: [' ', ...spaces], inverted: false });
  }
}

/** Peggy does not look into code, and a mistake there would show only as one somewhere in the parser. */
function prepare(block: CodeBlock, lines: Lines): void {
  const { start, end } = block.codeLocation;
  try {
    compileFunction(`'use strict';${block.code}`);
  } catch (error) {
    const odd = /[\u200B\u200E\u200F\u2060“”‘’]/.exec(block.code)?.[0];
    const cause = odd
      ? `; it holds ${isCurlyQuote(odd) ? 'a curly quote' : `the invisible character ${codeOf(odd)}`}`
      : '';
    throw new InputError(
      `this code is not JavaScript: ${(error as Error).message}${cause}`,
      lines.place(start.offset, end.offset),
    );
  }
  if (block.type === 'action') block.code = wrapped(block.code, start.line);
}

/** A CommonJS module that exports `parse`. */
export function parserSource(grammar: Source): string {
  return cached(['peggy'], [wrapped('', 0), ODD_SPACES, grammar.text], () => {
    const lines = new Lines(grammar);
    const plugin: Peggy.Plugin = {
      use: ({ passes }) =>
        passes.transform.unshift((ast) => {
          const nodes = nodesOf(ast);
          for (const block of nodes.filter(isCodeBlock)) prepare(block, lines);
          widenSpaces(nodes.filter(isMatcher));
        }),
    };
    const peggy = requireTool('peggy') as typeof Peggy;
    try {
      const outcome = parseRespelling(grammar.text, (text) =>
        peggy.generate(text, { output: 'source', format: 'commonjs', plugins: [plugin] }),
      );
      if ('tree' in outcome) return outcome.tree as string;
      throw fromPeggyError(outcome.error, lines, outcome.origin);
    } catch (error) {
      if (isOverflow(error)) throw new LimitError(`${grammar.file} nests too deeply for the stack of peggy's compiler`);
      throw error;
    }
  });
}
