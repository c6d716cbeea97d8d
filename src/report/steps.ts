// The steps of a run, as `--trace` shows them.
import type { Language } from '../core/language.js';
import { newWorld } from '../core/world.js';
import { Printer } from '../machine/explain/print.js';
import type { MachineName, Taken } from '../machine/run/run.js';
import { startConfig } from '../core/sos.js';
import { EMPTY } from '../machine/state.js';
import type { Term } from '../term/term.js';

const STATES = 'A state is ⟨focus, components | stack⟩; the top frame is last, and □ is where the focus goes back.';
const LEGENDS = {
  sos: 'Each step lists its rules, from the outermost in, and then the configuration that it leads to.',
  pam: `Each step gives its rule (see \`derive --stage pam\`) and the state that it leads to.\n${STATES}\n↓ is looking for a step to take, and ↑ is carrying its result out.`,
  am: `Each step gives its rule (see \`derive\`; + joins fused rules) and the state that it leads to.\n${STATES}`,
};

/** Gives the text of each step. The first comes with a legend and the state that the run starts in. */
export function tracer(
  language: Language,
  machine: MachineName,
  program: Term,
  brief: boolean,
): (step: Taken, number: number) => string {
  const entry = (heading: string, { state, phase }: Omit<Taken, 'rules'>): string => {
    const printer = new Printer(language, undefined, brief);
    return `${heading}\n   ${machine === 'sos' ? printer.bracketed(state) : printer.state(state, phase)}`;
  };
  return (step, number) => {
    const text = entry(`${number}. ${step.rules.map(({ name }) => name).join(', ')}`, step);
    if (number > 1) return text;
    const state = { ...startConfig(language, program, newWorld()), stack: EMPTY };
    return [LEGENDS[machine], entry('0. start', { state, phase: step.phase && 'down' }), text].join('\n');
  };
}
