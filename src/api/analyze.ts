import { findConstants } from '../analysis/dataflow/constants.js';
import { type ParensObstacle, findObstacles } from '../analysis/dataflow/parens.js';
import { ANALYSES, transferFunctions } from '../analysis/dataflow/supplied.js';
import { printConstant } from '../analysis/dataflow/value.js';
import { machinesOf } from '../machine/machines.js';
import { InputError } from '../term/errors.js';
import type { Span } from '../term/position.js';
import { type Language, opened } from './language.js';
import { oneOf } from './options.js';
import { type Program, readProgram } from './program.js';

export interface ConstantsResult {
  readonly analysis: 'constants';
  /** The reads that always give the same value, in the order of the text. `value` is written out: `3`, `true`, `"a"`. */
  readonly constants: readonly { readonly name: string; readonly value: string; readonly span: Span }[];
}

export interface ParensResult {
  readonly analysis: 'parens';
  /** `false` means not proved, rather than disproved. */
  readonly balanced: boolean;
  /** Present unless `balanced`. */
  readonly obstacles?: readonly ParensObstacle[];
}

export type AnalyzeResult = ConstantsResult | ParensResult;

export interface AnalyzeOptions<Name extends AnalyzeResult['analysis'] = AnalyzeResult['analysis']> {
  readonly analysis: Name;
  /** Boolean variables whose values keep paths apart. Default: none. */
  readonly track?: readonly string[];
}

const copied = ({ line, column, endLine, endColumn }: Span): Span => ({ line, column, endLine, endColumn });

/**
 * Runs a dataflow analysis over a program's control-flow graphs.
 *
 * @throws InputError if the program has a mistake, the language has no transfer functions, or one of them throws.
 * @example
 * analyze(imp, 'Write(Text("()"))', { analysis: 'parens' }).balanced; // true
 */
export function analyze<Name extends AnalyzeResult['analysis']>(
  language: Language,
  program: Program,
  options: AnalyzeOptions<Name>,
): Extract<AnalyzeResult, { analysis: Name }>;
export function analyze(language: Language, program: Program, options: AnalyzeOptions): AnalyzeResult {
  const analysis = oneOf('analysis', options?.analysis, ANALYSES);
  const { track = [] } = options;
  if (!Array.isArray(track) || !track.every((name) => typeof name === 'string' && name !== ''))
    throw new InputError('`track` must be a list of variable names');
  const loaded = opened(language);
  const functions = transferFunctions(loaded, analysis);
  const { term, source } = readProgram(loaded, program);
  const problem = { machines: machinesOf(loaded), functions, program: term, source, track };
  if (analysis === 'constants') {
    const constants = findConstants(problem).map(({ name, value, site }) => ({
      name,
      value: printConstant(value),
      span: copied(site.span),
    }));
    return { analysis, constants };
  }
  const obstacles = findObstacles(problem).map((obstacle) => ({ ...obstacle, span: copied(obstacle.span) }));
  return obstacles.length === 0 ? { analysis, balanced: true } : { analysis, balanced: false, obstacles };
}
