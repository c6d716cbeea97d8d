// The programs in a language's folder give their expected output on all three machines.
import { joinStrings } from '../../core/builtins.js';
import { countingClauses } from '../../core/clauses.js';
import type { Config, Rule } from '../../core/language.js';
import { newWorld } from '../../core/world.js';
import { briefTerm } from '../../term/brief.js';
import { explainStuck, ruleLines } from '../../machine/explain/explain.js';
import { Exploration, isFinal } from '../../machine/run/exploration.js';
import type { Machines } from '../../machine/machines.js';
import { type MachineName, type Status, MACHINE_NAMES, running, statusOf } from '../../machine/run/run.js';
import { startConfig } from '../../core/sos.js';
import type { Live } from '../../machine/state.js';
import { addTo } from '../../term/collections.js';
import { howToRaise, limits } from '../../term/limits.js';
import { printTerm, showTerm } from '../../term/print.js';
import type { Example } from '../runner/folder.js';
import { isOfWork, withMargin } from '../one-sided-limits.js';
import { type Fault, rows } from '../property.js';
import { Usage } from '../usage.js';

interface Outcome {
  readonly status: Status;
  readonly term: string;
  readonly output: string;
  readonly steps: number;
  readonly config: Live<Config>;
}

/** The other machines take several steps for one of the SOS. */
const MACHINE_STEPS_PER_STEP = 100;

export function* outcomeOn(
  machine: MachineName,
  machines: Machines,
  { program, input }: Example,
  usage = new Usage(),
): Generator<undefined, Outcome> {
  let output = '';
  const run = running(machines, machine, program, newWorld(input), {
    maxSteps: limits['example-steps'] * (machine === 'sos' ? 1 : MACHINE_STEPS_PER_STEP),
    write: (text) => (output = joinStrings(output, text)),
    staysInside: true,
    onStep:
      machine === 'sos' ? ({ rules }) => (rules as Rule[]).forEach((rule) => addTo(usage.rules, rule)) : undefined,
  });
  for (;;) {
    const { done, value } = countingClauses(usage.clauses, () => run.next());
    if (!done) yield;
    else return { ...value, term: value.status === 'limit' ? '' : printTerm(value.config.term), output };
  }
}

/** Two texts from the line at which they first differ. */
export function difference(expected: string, actual: string): [string, string][] {
  const [a, b] = [expected, actual].map((text) => text.split(/(?<=\n)/));
  const line = Math.max(
    [...a, ''].findIndex((text, i) => text !== (b[i] ?? '')),
    0,
  );
  return [
    [`expected at line ${line + 1}`, JSON.stringify(a[line] ?? '')],
    ['but it printed', JSON.stringify(b[line] ?? '')],
  ];
}

type Expected = Partial<Outcome> & Pick<Example, 'shown'>;

function mismatch(expected: Expected, actual: Outcome): [string, ...[string, string][]] | undefined {
  if (actual.status === 'limit') return [`did not end within ${actual.steps} steps; ${howToRaise('example-steps')}`];
  if (actual.status === 'stuck' && expected.term === undefined)
    return ['got stuck', ['at', briefTerm(actual.config.term)]];
  if (actual.output !== (expected.output ?? actual.output))
    return ['printed something else', ...difference(expected.output ?? '', actual.output)];
  if (actual.term !== (expected.term ?? actual.term))
    return [
      'ended with another term',
      ['expected', expected.shown ?? expected.term ?? ''],
      ['but got', showTerm(actual.config.term)],
    ];
  return undefined;
}

function whyStuck({ language, bySubterms }: Machines, { file }: Example, config: Live<Config>): string[] {
  const stuck = explainStuck(language, bySubterms, config);
  const where = stuck.span ? `${file}:${stuck.span.line}:${stuck.span.column}: ` : '';
  return [where + stuck.reason, ...ruleLines(stuck)];
}

/** An example's verdict. One that is undecided has the `limit` that it reached. */
export interface Judged {
  readonly fault?: Fault;
  readonly limit?: string;
}

function faultOn(machine: MachineName, { file }: Example, problem: string, ...details: [string, string][]): Fault {
  return {
    kind: file,
    explanation: rows(`on the ${machine.toUpperCase()}, ${file} ${problem}`, ...details),
    rules: [],
  };
}

/** Whether a machine that has reached a limit gets through, given the margin. */
function* needsOnlyMore(machine: MachineName, machines: Machines, example: Example): Generator<undefined, boolean> {
  const run = outcomeOn(machine, machines, example);
  try {
    while (!withMargin(() => run.next()).done) yield;
    return true;
  } catch (error) {
    if (isOfWork(error)) return false;
    throw error;
  }
}

/** What an example leaves unsaid, the other machines must do as the SOS does. Each takes the first rule that applies. */
function* onEachMachine(example: Example, machines: Machines, usage: Usage): Generator<undefined, Judged> {
  let expected: Expected = { output: example.output, term: example.result, shown: example.shown };
  let limit: string | undefined;
  for (const machine of MACHINE_NAMES.filter((name) => name !== 'am' || machines.refusals.length === 0)) {
    const isFirst = machine === 'sos';
    try {
      const actual = yield* outcomeOn(machine, machines, example, isFirst ? usage : undefined);
      const problem = mismatch(expected, actual);
      if (!problem) expected = actual;
      else if (!isFirst && actual.status === 'limit')
        limit ??= `on the ${machine.toUpperCase()}, an example ${problem[0]}`;
      else {
        const found = faultOn(machine, example, ...problem);
        const why = actual.status === 'stuck' ? whyStuck(machines, example, actual.config) : [];
        return { fault: { ...found, explanation: [found.explanation, ...why].join('\n') } };
      }
    } catch (error) {
      if (!isOfWork(error)) throw error;
      if (isFirst || !(yield* needsOnlyMore(machine, machines, example)))
        return { fault: faultOn(machine, example, `reached a limit: ${error.message}`) };
      limit ??= `on the ${machine.toUpperCase()}, ${error.message}`;
    }
  }
  return { limit };
}

/** Where a run has a choice, it is enough that some way of choosing gives what is expected. Nothing, if none does. */
function* onSomePath(
  example: Example,
  { language, sos }: Machines,
  usage: Usage,
): Generator<undefined, Judged | undefined> {
  const start = startConfig(language, example.program, newWorld(example.input));
  const exploration = new Exploration(sos, start, limits['example-steps'], true);
  const expected = { output: example.output, term: example.result };
  let isFound = false;
  for (const reached of exploration) {
    const { from: config, depth: steps } = reached;
    if (exploration.hasChoice) usage.addSteps(reached);
    const [status, { output }] = [statusOf(config.term), config.world];
    isFound ||=
      isFinal(reached) && !mismatch(expected, { status, term: printTerm(config.term), output, steps, config });
    if (isFound) break;
    yield;
  }
  if (!exploration.hasChoice) return undefined;
  if (isFound) return {};
  return exploration.limit
    ? { limit: `an example has too many ways to run; ${howToRaise('example-steps')}` }
    : undefined;
}

/** It pauses between steps. What the SOS uses goes into `usage`. */
export function* checkExample(example: Example, machines: Machines, usage: Usage): Generator<undefined, Judged> {
  const judged = yield* onEachMachine(example, machines, usage);
  return (judged.fault && (yield* onSomePath(example, machines, usage))) ?? judged;
}
