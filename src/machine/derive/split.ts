// From straightened rules to the phased abstract machine (§3.6).
import type { Call, Condition, Config, Language, Premise, Step } from '../../core/language.js';
import { isCall, isStep, partsOf, termsOf } from '../../core/premises.js';
import { Numbering } from '../../term/intern.js';
import { NON_VALUE, builtInConstructor } from '../../term/sort.js';
import { type Term, node, variable } from '../../term/term.js';
import { variablesOf } from '../../term/walk.js';
import { fresh } from '../../lower/straighten.js';
import { assertBound, type MachineRule, substituted } from '../rule.js';
import { EMPTY, type FrameConstructor, K, STACK, type State } from '../state.js';
import { withZippers } from './lists.js';
import { type RedexRule, redexRules } from './refocus.js';

/** `down` is about to take one step, and `up` is returning a step's result. */
export type Phase = 'down' | 'up';

export interface PamState extends State {
  readonly phase: Phase;
}

export interface PamRule extends MachineRule {
  readonly fromPhase: Phase;
  readonly toPhase: Phase;
}

const down = (config: Config, stack: Term): PamState => ({ ...config, stack, phase: 'down' });
const up = (config: Config, stack: Term): PamState => ({ ...config, stack, phase: 'up' });

/** A rule, with its premises as the machine takes them. */
interface Source {
  readonly rule: RedexRule;
  readonly premises: readonly Premise[];
}

/** The frame that waits for `premise` of `rule`. It holds only the variables that the rest still uses. */
function frame({ rule, premises }: Source, premise: Step | Call, awaits: Config, frames: Numbering<Premise>): Term {
  const index = premises.indexOf(premise);
  const [facts, rest] = [premises.slice(0, index), premises.slice(index + 1)];
  const used = variablesOf([...partsOf(awaits), ...rest.flatMap(termsOf), ...partsOf(rule.to), rule.stack ?? EMPTY]);
  // A call's result and the state pass through the focus, so its frame need not hold them.
  const inFocus = isCall(premise) ? variablesOf(partsOf(awaits)) : [];
  const captured = variablesOf([...partsOf(rule.from), ...facts.flatMap(termsOf)]).filter(
    (bound) => used.includes(bound) && !inFocus.includes(bound),
  );
  const fields = [K, ...captured].map(({ name, sort }) => ({ name, sort }));
  const base = builtInConstructor('frame', `${rule.name}#${index + 1}`, STACK, fields);
  const ctor: FrameConstructor = {
    ...base,
    index: 1 + frames.of(premise),
    after: isStep(premise) ? 'step' : 'call',
    rule,
    captured,
    awaits,
    rest,
    facts,
  };
  return node(ctor, [K, ...captured]);
}

/** The PAM rules that carry out `body`, the end of `rule`, starting from `from`. Guards ride on the next rule. */
function split(source: Source, from: PamState, body: readonly Premise[], frames: Numbering<Premise>): PamRule[] {
  const { rule, premises } = source;
  const next = body.find((premise) => isStep(premise) || isCall(premise));
  const guards = body.slice(0, next && body.indexOf(next)) as Condition[];
  const rest = body.slice(guards.length + 1);
  const piece = (part: string, to: PamState, conditions = guards): PamRule => ({
    name: rule.name + part,
    origins: [rule],
    from: { term: from.term, store: from.store, stack: from.stack },
    fromPhase: from.phase,
    conditions,
    to: { term: to.term, store: to.store, stack: to.stack },
    toPhase: to.phase,
  });
  const numbered = (part: string, alike: readonly Premise[]): string =>
    alike.length > 1 ? `${part}${alike.findIndex((premise) => premise === next) + 1}` : part;

  if (!next) return [piece(from.stack === K ? '' : from.phase === 'up' ? '.up' : '.end', up(rule.to, rule.stack ?? K))];
  if (next.kind === 'step') {
    const inner = frame(source, next, next.to, frames);
    return [
      piece(numbered('.down', premises.filter(isStep)), down(next.from, inner)),
      ...split(source, up(next.to, inner), rest, frames),
    ];
  }
  const result = { term: next.result, store: from.store };
  const called = down(result, frame(source, next, result, frames));
  return [
    piece(numbered('.call', premises.filter(isCall)), called, [...guards, next]),
    ...split(source, called, rest, frames),
  ];
}

function resetRule({ program, components }: Language): PamRule {
  const store = components.map(({ name, sort }) => fresh(name, sort));
  const state = { term: variable('t', program, NON_VALUE), store, stack: EMPTY };
  return { name: 'reset', origins: [], from: state, fromPhase: 'up', conditions: [], to: state, toPhase: 'down' };
}

export function isReset(rule: MachineRule): boolean {
  return rule.origins.length === 0;
}

export function derivePam(language: Language): PamRule[] {
  const frames = new Numbering<Premise>();
  const rules = redexRules(language).flatMap((rule) => {
    const premises = [...(rule.onStack ?? []), ...withZippers(rule)];
    const [first, ...others] = split({ rule, premises }, down(rule.from, K), premises, frames);
    return [rule.whole ? substituted(first, new Map([[K, EMPTY]])) : first, ...others];
  });
  return [...rules, resetRule(language)].map(assertBound);
}
