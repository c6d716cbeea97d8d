import type { CustomAbstraction } from '../abstract/custom.js';
import { programGraphs } from '../cfg/build.js';
import { type Graph, type ProgramGraph, LEVELS, MODES } from '../cfg/graph/graph.js';
import type { Projection } from '../cfg/graph/projection.js';
import { machinesOf } from '../machine/machines.js';
import { abstractionsOf, chosen, projectionsOf } from './custom.js';
import { type Language, opened } from './language.js';
import { oneOf, wholeNumber } from './options.js';
import { type Program, readProgram } from './program.js';

export interface CfgOptions {
  /** Default: `interpreted`. */
  readonly mode?: 'interpreted' | 'compiled';
  /** Default: `expression`. */
  readonly level?: 'expression' | 'statement' | 'block';
  /** Variables whose truth values tell paths apart. Interpreted mode only. */
  readonly track?: readonly string[];
  /** An abstraction to use in place of the level's own, or the name of one that the companion exports. */
  readonly abstraction?: CustomAbstraction | string;
  /** A projection to apply last, or the name of one that the companion exports. */
  readonly projection?: Projection | string;
  /** The most abstract states that one interpreted graph may have. */
  readonly maxNodes?: number;
}

/**
 * The control-flow graph of a program, then one for each function body in it.
 *
 * @throws InputError if the program has a mistake, or the semantics has no abstract machine.
 * @throws LimitError if a graph passes `maxNodes`.
 * @example
 * const [main] = cfg(imp, 'While(Read, Skip)', { level: 'statement' }).graphs;
 */
export function cfg(language: Language, program: Program, options: CfgOptions = {}): { graphs: Graph[] } {
  return { graphs: graphsFor(language, program, options).map(({ graph }) => graph) };
}

export function graphsFor(language: Language, program: Program, options: CfgOptions): ProgramGraph[] {
  const loaded = opened(language);
  const plan = {
    mode: oneOf('mode', options.mode ?? 'interpreted', MODES),
    level: oneOf('level', options.level ?? 'expression', LEVELS),
    track: options.track,
    abstraction: chosen('abstraction', options.abstraction, (given) => abstractionsOf(loaded, given)),
    projection: chosen('projection', options.projection, (given) => projectionsOf(loaded, given)),
    maxNodes: wholeNumber('the most nodes', options.maxNodes, 1),
  };
  const { term, source } = readProgram(loaded, program);
  return programGraphs(machinesOf(loaded), term, source, plan);
}
