import type { Findings, FlowResult } from '../analysis/flow/findings.js';
import { machinesOf } from '../machine/machines.js';
import { InputError } from '../term/errors.js';
import { type Language, opened } from './language.js';
import { oneOf, wholeNumber } from './options.js';
import { type Program, readProgram, sourceOfProgram } from './program.js';

const ANALYSES = ['concrete', 'kcfa', 'pushdown', 'constraints'] as const;
const RUNGS = [
  'per-state',
  'baseline',
  'frontier',
  'deltas',
  'lazy',
  'compiled',
  'imperative',
  'dependencies',
] as const;

export interface FlowOptions {
  /** Analyse a program of this language, by `kcfa` or `pushdown`. Default: Scheme. */
  readonly language?: Language;
  /** With a `language`: the edges of its state space to snip. Default: an automatic choice. */
  readonly snips?: readonly string[];
  /** Default: `kcfa`. */
  readonly analysis?: (typeof ANALYSES)[number];
  /** How many call sites a context holds. Default: 0. */
  readonly k?: number;
  /** Give contexts only to `let`-bound functions, in place of `k`. */
  readonly splitting?: boolean;
  /** How `kcfa` finds its fixed point. Default: `dependencies`. */
  readonly rung?: (typeof RUNGS)[number];
  /** For `pushdown`. Default: `per-state`, or `global` if that takes too much work, and then the result is `widened`. */
  readonly store?: 'per-state' | 'global';
  /** Also give this graph. */
  readonly graph?: 'calls' | 'states';
  /** For `concrete`, as in `run`. */
  readonly maxSteps?: number;
  readonly input?: string | (() => string | undefined);
  readonly onOutput?: (text: string) => void;
}

/** The analyses that each option is for, and its flag. */
const ONLY: Partial<Record<keyof FlowOptions, readonly [string, ...string[]]>> = {
  k: ['--k', 'kcfa', 'pushdown', 'constraints'],
  splitting: ['--splitting', 'kcfa', 'pushdown'],
  rung: ['--rung', 'kcfa'],
  store: ['--store', 'pushdown'],
  maxSteps: ['--max-steps', 'concrete'],
};

function timed(analyse: () => Findings): FlowResult {
  const started = performance.now();
  return { ...analyse(), milliseconds: Math.round(performance.now() - started) };
}

/**
 * Finds what each call of a program may call, and what each variable may hold.
 *
 * @throws InputError if the program or an option has a mistake.
 * @throws LimitError if there are too many states.
 * @example
 * (await flow('((lambda (x) x) 3)')).result; // [{ kind: 'number', value: '3' }]
 */
export async function flow(program: Program, options: FlowOptions = {}): Promise<FlowResult> {
  const { language, snips, splitting, rung, store, graph, input = '', onOutput } = options;
  const analysis = oneOf('analysis', options.analysis ?? 'kcfa', ANALYSES);
  const k = wholeNumber('k', options.k, 0) ?? 0;
  const maxSteps = wholeNumber('the number of steps', options.maxSteps, 0);
  if (rung !== undefined) oneOf('rung', rung, RUNGS);
  if (store !== undefined) oneOf('store', store, ['per-state', 'global']);
  if (graph !== undefined) oneOf('graph', graph, ['calls', 'states']);
  for (const [option, [flag, ...analyses]] of Object.entries(ONLY))
    if (options[option as keyof FlowOptions] && !analyses.includes(analysis))
      throw new InputError(`${flag} goes with --analysis ${analyses.join(' or ')}`);
  if (splitting && k > 0) throw new InputError('--splitting chooses the contexts, so it does not go with --k');

  if (language) {
    if (analysis !== 'kcfa' && analysis !== 'pushdown')
      throw new InputError(
        `--language goes with --analysis kcfa or pushdown${analysis === 'concrete' ? '; `stepcheck run` runs a program' : ''}`,
      );
    if (splitting || rung || store === 'per-state')
      throw new InputError('--splitting, --rung and --store per-state are for Scheme alone');
    const { analyseProgram } = await import('../analysis/flow/analyse-program.js');
    const machines = machinesOf(opened(language));
    const { term, source } = readProgram(machines.language, program);
    return timed(() => analyseProgram(machines, term, source, { pushdown: analysis === 'pushdown', k, snips, graph }));
  }
  if (snips) throw new InputError('--snip goes with --language');
  const { analyseScheme } = await import('../scheme/analyse.js');
  const source = sourceOfProgram(program, 'program.scm');
  const unread = [input];
  const read = typeof input === 'function' ? input : (): string | undefined => (unread.pop() as string) || undefined;
  return timed(() => analyseScheme(source, { analysis, k, splitting, rung, store, graph, maxSteps, read, onOutput }));
}
