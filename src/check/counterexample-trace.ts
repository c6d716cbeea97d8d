// The trace of a counterexample: its run as text, and where two runs part, both of them.
import type { Config } from '../core/language.js';
import { type Reached, FREE_STEPS, isFinal, pathTo } from '../machine/run/exploration.js';
import { statusOf } from '../machine/run/run.js';
import type { Sos } from '../core/sos.js';
import type { Live } from '../machine/state.js';
import { type Trace, type TraceStep, type Visited, traceOf } from '../machine/run/trace.js';
import { isNode } from '../term/term.js';
import type { Failure } from './minimise.js';
import type { CounterexampleTrace, Run, RunState } from './report.js';
import type { Subject } from './subject.js';
import { Trial } from './trial.js';

/** How many states of a run are kept after it parts from another. */
export const MAX_BRANCH = 20;
const MAX_STATE_LENGTH = 2000;

export function stateOf(text: string, rules: readonly { readonly name: string }[] = []): RunState {
  const state = text.length > MAX_STATE_LENGTH ? `${text.slice(0, MAX_STATE_LENGTH).replace(/\p{Cs}$/u, '')}…` : text;
  return { state, rules: rules.map(({ name }) => name) };
}

function successors(trial: Trial, steps: readonly TraceStep[]): RunState[] {
  return steps.map(({ derivations: [{ config, rules }] }) => stateOf(trial.show(config), rules));
}

/** The shortest run on the SOS that leads to `last`. */
export function sosStates(trial: Trial, last: Reached): RunState[] {
  return pathTo(last).map(({ from, rules }) => stateOf(trial.show(from), rules));
}

export function machineStates(trial: Trial, run: readonly Visited[]): RunState[] {
  return run.map(({ state, rule }) => stateOf(trial.show(state), rule ? [rule] : []));
}

function runOf(name: string, first: RunState, trial: Trial, { steps, status }: Trace): Run {
  return { name, states: [first, ...successors(trial, steps)], ending: status };
}

/** How the SOS goes on after a step by `rules` to `config`. */
export function sosBranch(
  name: string,
  { config, rules }: { readonly config: Live<Config>; readonly rules: readonly { readonly name: string }[] },
  trial: Trial,
  sos: Sos,
): Run {
  return runOf(name, stateOf(trial.show(config), rules), trial, traceOf(sos, config, MAX_BRANCH - 1, 1));
}

/** Runs that share `states` on the machine `name`, and then part. */
export function parting(name: string, states: readonly RunState[], ...branches: Run[]): CounterexampleTrace {
  const omitted = Math.max(0, states.length - 1 - FREE_STEPS);
  return { name, omitted, states: states.slice(omitted), branches };
}

export function runTo(trial: Trial, last: Reached): CounterexampleTrace {
  return { ...parting('SOS', sosStates(trial, last)), ending: isFinal(last) ? statusOf(last.from.term) : 'limit' };
}

/** The run of the case's term; or with several terms, those of them that can run, side by side. */
function plainTrace({ source }: Failure, subject: Subject): CounterexampleTrace | undefined {
  const runs = source.terms.flatMap((placed, i) => {
    if (!isNode(placed.term)) return [];
    const trial = new Trial(subject, { ...source, terms: [placed] });
    return [runOf(`term ${i + 1}`, stateOf(trial.show(trial.start)), trial, trial.trace)];
  });
  if (runs.length === 0) return undefined;
  return runs.length > 1 ? parting('SOS', [], ...runs) : { ...parting('SOS', runs[0].states), ending: runs[0].ending };
}

export function traceFor(failure: Failure, subject: Subject): CounterexampleTrace | undefined {
  try {
    return failure.fault.trace?.() ?? plainTrace(failure, subject);
  } catch {
    // The fault may be that the run throws. The counterexample is reported all the same.
    return undefined;
  }
}

/** The shortest run to `last` as lines of an explanation, if the language says that it has others. */
export function scheduleTo(trial: Trial, last: Reached): string[] {
  if (trial.language.withoutMachine?.why !== 'nondeterministic' || last.depth === 0) return [];
  const lines = sosStates(trial, last).map(({ state, rules }, i) => `  ${i}. ${rules.at(-1) ?? 'start'}: ${state}`);
  const omitted = Math.max(0, lines.length - 1 - FREE_STEPS);
  return [
    'a shortest schedule that reaches it',
    ...(omitted > 0 ? [`  … ${omitted} steps`] : []),
    ...lines.slice(omitted),
  ];
}
