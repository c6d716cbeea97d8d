// A machine's rules, each as a function from one state to the next.
import { checkMemory } from '../../term/limits.js';
import type { Apply, MachineRule } from '../rule.js';
import { checkStack } from '../run/stack-depth.js';
import { type Live, type State, isFrame } from '../state.js';
import { type Calls, Emitter, Module } from '../../core/compile/emitter.js';

/** The code that matches `rule` against `term`, `stack` and each `component`, runs its conditions, and then `rest`. */
export function emitMatch(
  rule: MachineRule,
  emitter: Emitter,
  rest: () => string,
  component = (i: number): string => `store[${i}]`,
): void {
  const popsFrame = isFrame(rule.from.stack);
  emitter.match(rule.from.term, 'term');
  emitter.match(rule.from.stack, 'stack');
  rule.from.store.forEach((pattern, i) => emitter.match(pattern, component(i)));
  emitter.lines.push(`const at = ${popsFrame ? 'stack' : 'term'}.at;`);
  emitter.conditions(rule.conditions, rest);
}

/** An expression for the stack that `rule` leaves. */
export function emitStack({ to: { stack } }: MachineRule, emitter: Emitter, module: Module): string {
  return isFrame(stack) ? `${module.constant(checkStack)}(${emitter.build(stack)})` : emitter.build(stack);
}

type Step = (state: Live<State>) => readonly Live<State>[];

function compileRule(rule: MachineRule, calls: Calls): Step {
  const module = new Module();
  const emitter = new Emitter(module, calls, 'return found');
  const { term, store } = rule.to;
  const next = (): string =>
    `{ term: ${emitter.build(term)}, store: [${store.map((part) => emitter.build(part)).join(', ')}], stack: ${emitStack(rule, emitter, module)}, world }`;
  emitMatch(rule, emitter, () => `const next = ${next()};\nfound = found.length > 0 ? [...found, next] : [next];`);
  return module.link(`return ({ term, store, stack, world }) => {
    let found = ${module.constant([])};
    ${emitter.lines.join('\n')}
    return found;
  };`);
}

/** The twin of `applyRule`. Each rule is compiled when it is first tried. */
export function compiledApply(calls: Calls): Apply {
  const compiled = new Map<MachineRule, Step>();
  return (rule, state) => {
    checkMemory('the run');
    let step = compiled.get(rule);
    if (!step) compiled.set(rule, (step = compileRule(rule, calls)));
    return step(state);
  };
}
