// The programs in a language's folder give their expected output on all three machines.
import { joinStrings } from '../../language/builtins.js';
import type { Config, Rule } from '../../language/language.js';
import { newWorld } from '../../language/world.js';
import { briefTerm } from '../../machine/brief.js';
import { explainStuck, ruleLines } from '../../machine/explain.js';
import type { Machines } from '../../machine/machines.js';
import { type MachineName, type Status, MACHINE_NAMES, runMachine } from '../../machine/run.js';
import type { Live } from '../../machine/state.js';
import { LimitError } from '../../term/errors.js';
import { howToRaise, limits } from '../../term/limits.js';
import { printTerm } from '../../term/print.js';
import type { Example } from '../folder.js';
import { type Fault, rows } from '../property.js';

interface Outcome {
  readonly status: Status;
  readonly term: string;
  readonly output: string;
  readonly steps: number;
  readonly config: Live<Config>;
}

export function outcomeOn(
  machine: MachineName,
  machines: Machines,
  { program, input }: Example,
  fired: (rule: Rule) => void,
): Outcome {
  let output = '';
  const { status, config, steps } = runMachine(machines, machine, program, newWorld(input), {
    // The other machines take several steps for one of the SOS, and run only once it has ended.
    maxSteps: machine === 'sos' ? limits['example-steps'] : 100 * limits['example-steps'],
    write: (text) => (output = joinStrings(output, text)),
    onStep: machine === 'sos' ? ({ rules }) => (rules as Rule[]).forEach(fired) : undefined,
  });
  return { status, term: status === 'limit' ? '' : printTerm(config.term), output, steps, config };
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

function mismatch(expected: Partial<Outcome>, actual: Outcome): [string, ...[string, string][]] | undefined {
  if (actual.status === 'limit') return [`did not end within ${actual.steps} steps; ${howToRaise('example-steps')}`];
  if (actual.status === 'stuck' && expected.term === undefined)
    return ['got stuck', ['at', briefTerm(actual.config.term)]];
  if (actual.output !== (expected.output ?? actual.output))
    return ['printed something else', ...difference(expected.output ?? '', actual.output)];
  if (actual.term !== (expected.term ?? actual.term))
    return ['ended with another term', ['expected', expected.term ?? ''], ['but got', actual.term]];
  return undefined;
}

function whyStuck({ language, sos }: Machines, { file }: Example, config: Live<Config>): string[] {
  const stuck = explainStuck(language, sos, config);
  const where = stuck.span ? `${file}:${stuck.span.line}:${stuck.span.column}: ` : '';
  return [where + stuck.reason, ...ruleLines(stuck)];
}

/** What an example leaves unsaid, the other machines must do as the SOS does. `fired` hears of each rule that the SOS uses. */
export function checkExample(example: Example, machines: Machines, fired: (rule: Rule) => void): Fault | undefined {
  let expected: Partial<Outcome> = { output: example.output, term: example.result };
  for (const machine of MACHINE_NAMES.filter((name) => name !== 'am' || machines.refusals.length === 0)) {
    const fault = (problem: string, ...details: [string, string][]): Fault => ({
      kind: example.file,
      explanation: rows(`on the ${machine.toUpperCase()}, ${example.file} ${problem}`, ...details),
      rules: [],
    });
    try {
      const actual = outcomeOn(machine, machines, example, fired);
      const problem = mismatch(expected, actual);
      if (problem) {
        const found = fault(...problem);
        const why = actual.status === 'stuck' ? whyStuck(machines, example, actual.config) : [];
        return { ...found, explanation: [found.explanation, ...why].join('\n') };
      }
      expected = actual;
    } catch (error) {
      if (error instanceof LimitError) return fault(`reached a limit: ${error.message}`);
      throw error;
    }
  }
  return undefined;
}
