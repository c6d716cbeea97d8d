import { derivedFor } from '../cfg/derived.js';
import { patternGraph } from '../cfg/patterns/draw.js';
import { generatorModule } from '../cfg/codegen/module.js';
import type { Graph } from '../cfg/graph/graph.js';
import { printPattern } from '../cfg/patterns/print.js';
import { dependenceGraph, listEdges, snippedSpace } from '../analysis/flow/derived/snips.js';
import { machinesOf, requireAm, requireGraphs } from '../machine/machines.js';
import { printMachineRule, printRule } from '../machine/explain/print.js';
import { latexOfMachine, latexOfSos } from '../report/latex/rules.js';
import { InputError } from '../term/errors.js';
import { type Language, opened } from './language.js';
import { oneOf } from './options.js';

const STAGES = ['sos', 'pam', 'unfused', 'am', 'patterns', 'generator', 'space'] as const;

export interface DeriveOptions {
  /** Default: `am`. */
  readonly stage?: (typeof STAGES)[number];
  /** For the patterns and the generator. Default: `expression`. */
  readonly level?: 'expression' | 'statement';
  /** For the state space: the edges to snip. Default: an automatic choice. */
  readonly snips?: readonly string[];
  /** `latex` gives a document of inference rules, for the stages up to `am`. Default: `text`. */
  readonly format?: 'text' | 'latex';
}

function levelOf({ level = 'expression' }: DeriveOptions): 'expression' | 'statement' {
  return oneOf('level', level, ['expression', 'statement'] as const);
}

/**
 * One stage of the derivation, as text.
 *
 * @throws InputError if the stage needs an abstract machine and the semantics has none.
 * @example
 * console.log(derive(imp, { stage: 'pam' }));
 */
export function derive(language: Language, options: DeriveOptions = {}): string {
  const stage = oneOf('stage', options.stage ?? 'am', STAGES);
  const level = levelOf(options);
  const loaded = opened(language);
  const machines = machinesOf(loaded);
  if (oneOf('format', options.format ?? 'text', ['text', 'latex']) === 'latex') {
    if (stage === 'patterns' || stage === 'generator' || stage === 'space')
      throw new InputError(`the format \`latex\` is for the stages sos, pam, unfused and am, not \`${stage}\``);
    if (stage === 'sos') return latexOfSos(loaded);
    if (stage !== 'pam') requireAm(machines);
    return latexOfMachine(loaded, stage, machines[stage].rules);
  }
  if (stage === 'space') return listEdges(...snippedSpace(machines, options.snips));
  const blocks = (texts: readonly string[]): string => `${texts.join('\n\n')}\n`;
  if (stage === 'sos') return blocks(loaded.rules.map((rule) => printRule(loaded, rule)));
  if (stage !== 'pam') requireAm(machines);
  if (stage === 'generator' || stage === 'patterns') requireGraphs(machines);
  if (stage === 'generator') return generatorModule(derivedFor(machines, level), level);
  if (stage !== 'patterns') return blocks(machines[stage].rules.map((rule) => printMachineRule(loaded, rule)));
  return blocks([...derivedFor(machines, level).patterns.values()].map((pattern) => printPattern(loaded, pattern)));
}

/**
 * The graph pattern of each non-value constructor, as graphs that `renderGraphs` can draw.
 *
 * @example
 * const picture = await renderGraphs(patternGraphs(imp), 'svg');
 */
export function patternGraphs(language: Language, options: Pick<DeriveOptions, 'level'> = {}): Graph[] {
  const machines = machinesOf(opened(language));
  requireGraphs(machines);
  return [...derivedFor(machines, levelOf(options)).patterns.values()].map((pattern) =>
    patternGraph(machines.language, pattern),
  );
}

/**
 * The dependence graph of a language's state space, with its snips marked.
 *
 * @throws InputError if the snips leave a cycle, or the language has no flow analysis.
 * @example
 * const picture = await renderGraphs([stateSpaceGraph(cps, { snips: ['Closure.env'] })], 'svg');
 */
export function stateSpaceGraph(language: Language, options: Pick<DeriveOptions, 'snips'> = {}): Graph {
  return dependenceGraph(...snippedSpace(machinesOf(opened(language)), options.snips));
}
