import type { Config, Language as Loaded } from '../core/language.js';
import { joinStrings } from '../core/builtins.js';
import { Input, newWorld } from '../core/world.js';
import { sourceField } from '../core/written.js';
import { type Stuck, explainStuck } from '../machine/explain/explain.js';
import { machinesOf } from '../machine/machines.js';
import { printState } from '../machine/explain/print.js';
import { type Taken, MACHINE_NAMES, runMachine } from '../machine/run/run.js';
import { printTerm } from '../term/print.js';
import type { Term } from '../term/term.js';
import { type Language, opened } from './language.js';
import { oneOf, wholeNumber } from './options.js';
import { type Program, readProgram } from './program.js';

export interface RunOptions {
  /** Default: `am`, or `sos` for a language that declares `nondeterministic` or `no machine`. */
  readonly machine?: 'sos' | 'pam' | 'am';
  /** Default: no limit. */
  readonly maxSteps?: number;
  /** The input, or a function that gives more of it when the program asks, and `undefined` at its end. */
  readonly input?: string | (() => string | undefined);
  /** Gets what the program prints as it prints it. The result's `output` is then empty. */
  readonly onOutput?: (text: string) => void;
  /** Gets each step: its number, the names of its rules, and the state that it leads to. */
  readonly onStep?: (step: { number: number; rules: string[]; state: string }) => void;
}

export interface RunResult {
  readonly status: 'value' | 'signal' | 'stuck' | 'limit';
  /** The whole final term, in term notation. */
  readonly term: string;
  /** The same in written forms, if the language has any. */
  readonly source?: string;
  /** Each component of the final state, in term notation. It may be large, so it is written out only when it is read by name. */
  readonly state: Readonly<Record<string, string>>;
  readonly output: string;
  /** The steps of the chosen machine. */
  readonly steps: number;
  /** Where and why, if `status` is `stuck`. */
  readonly stuck?: Stuck;
}

/**
 * Runs a program.
 *
 * @throws InputError if the program has a mistake, or the semantics has no abstract machine and `machine` is `am`.
 * @throws LimitError if a function or a premise runs away.
 * @example
 * run(imp, 'Write(Add(Read, Num(2)))', { input: '40\n' }).output; // '42'
 */
export function run(language: Language, program: Program, options: RunOptions = {}): RunResult {
  const { onStep } = options;
  const loaded = opened(language);
  const watch: Watcher | undefined =
    onStep &&
    (({ rules, state, phase }, number) =>
      onStep({ number, rules: rules.map(({ name }) => name), state: printState(loaded, state, phase) }));
  return runTerm(loaded, readProgram(loaded, program).term, options, watch).result;
}

export const defaultMachine = ({ withoutMachine }: Loaded): 'sos' | 'am' => (withoutMachine ? 'sos' : 'am');

export const stateOf = ({ components }: Loaded, { store }: Config): RunResult['state'] =>
  Object.fromEntries(components.map(({ name }, i) => [name, printTerm(store[i])]));

type Watcher = (step: Taken, number: number) => void;

/** `run` for the command line, which prints states and the `last` term in its own way. */
export function runTerm(
  language: Loaded,
  term: Term,
  options: Omit<RunOptions, 'onStep'>,
  onStep?: Watcher,
): { result: RunResult; last: Term } {
  const { machine = defaultMachine(language), input = '', onOutput } = options;
  const machines = machinesOf(language);
  let output = '';
  const world = newWorld(typeof input === 'string' ? input : new Input('', input));
  const { status, config, steps } = runMachine(machines, oneOf('machine', machine, MACHINE_NAMES), term, world, {
    maxSteps: wholeNumber('the most steps', options.maxSteps, 0),
    write: onOutput ?? ((text) => (output = joinStrings(output, text))),
    onStep,
  });
  const why = status === 'stuck' && { stuck: explainStuck(language, machines.bySubterms, config) };
  const result = { status, term: printTerm(config.term), ...sourceField(language, config.term), output, steps, ...why };
  const withState = Object.defineProperty(result, 'state', { get: () => stateOf(language, config) }) as RunResult;
  return { result: withState, last: config.term };
}
