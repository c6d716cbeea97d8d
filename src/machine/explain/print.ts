// Rules and states, for people to read.
import type { Config, Language, Premise, Rule } from '../../core/language.js';
import { isGuard, mapConfig, mapPremise, partsOf, termsOf } from '../../core/premises.js';
import { allEqual } from '../../term/compare.js';
import { type Notation, showTerm } from '../../term/print.js';
import { NON_VALUE, SIGNAL, VALUE } from '../../term/sort.js';
import { isVariable, list, type Term, type Variable } from '../../term/term.js';
import { replace, variablesOf } from '../../term/walk.js';
import { briefTerm } from '../../term/brief.js';
import { UNWIND, unwound } from '../derive/lists.js';
import { type MachineRule, machineRuleTerms } from '../rule.js';
import type { PamRule, Phase } from '../derive/split.js';
import { type Frame, type State, STACK, framesOf, isFrame } from '../state.js';

const ARROWS = { down: '↓', up: '↑' };
const MATCH_TYPES = new Map([
  [VALUE, 'value'],
  [NON_VALUE, 'non-value'],
  [SIGNAL, 'signal'],
]);

const BRIEF_FRAMES = 4;

/** Prints the parts of one rule or state. It keeps apart the variables that share a name. */
export class Printer {
  private readonly names = new Map<Variable, string>();

  constructor(
    private readonly language: Language,
    /** Which components of the state to show. */
    private readonly shows: (component: Term) => boolean = () => true,
    /** Whether to cut long terms and stacks. */
    private readonly brief = false,
  ) {}

  term(term: Term, notation: Notation = {}): string {
    const name = (variable: Variable): string => this.name(variable);
    return this.brief ? briefTerm(term, undefined, name) : showTerm(term, { ...notation, variable: name });
  }

  config({ term, store }: Config): string {
    const { components } = this.language;
    const shown = store.flatMap((part, i) => (this.shows(part) ? [`${components[i].name}: ${this.term(part)}`] : []));
    return [this.term(term), ...shown].join(', ');
  }

  bracketed(config: Config): string {
    return config.store.some(this.shows) ? `⟨${this.config(config)}⟩` : this.term(config.term);
  }

  state(state: State, phase?: Phase): string {
    const frames = framesOf(state.stack);
    const bottom = frames.at(-1)?.args[0] ?? state.stack;
    const config = this.config(state);
    const shown = this.brief ? frames.slice(0, BRIEF_FRAMES) : frames;
    const stack = [
      isVariable(bottom) ? this.name(bottom) : 'empty',
      ...(shown.length < frames.length ? [`… ${frames.length - shown.length} more`] : []),
      ...shown.reverse().map((frame) => this.frame(frame)),
    ];
    return `⟨${config} | ${stack.join(' ∘ ')}⟩${phase ? ARROWS[phase] : ''}`;
  }

  premise(premise: Premise): string {
    if (premise.kind === 'step') return `let [${this.bracketed(premise.from)} ⇝ ${this.bracketed(premise.to)}]`;
    const { callee } = premise;
    const [result, ...args] = [premise.result, ...premise.args].map((term) => this.term(term));
    return `let ${callee.kind === 'guard' ? callee.written(args, result) : `${result} = ${callee.name}(${args.join(', ')})`}`;
  }

  /** A rule over several lines: its name with the match types of its variables, its left side, and the rest. */
  rule(name: string, terms: readonly Term[], lines: () => [string, string, ...string[]]): string {
    const [arrow, left, ...rest] = lines();
    const typed = this.matchTypes(terms).map((pair) => pair.join(': '));
    const right = rest.map((line, i) => `  ${i === 0 ? arrow : ' '} ${line}${i < rest.length - 1 ? ' in' : ''}`);
    return [name + (typed.length > 0 ? `  (${typed.join(', ')})` : ''), `    ${left}`, ...right].join('\n');
  }

  /** The variables of `terms` that match only one kind of term, each with that kind. */
  matchTypes(terms: readonly Term[]): [string, string][] {
    return variablesOf(terms).flatMap((variable): [string, string][] => {
      const matchType = MATCH_TYPES.get(variable.matchType);
      return matchType && variable.sort !== STACK && (variable.sort.steps || variable.matchType === SIGNAL)
        ? [[this.name(variable), matchType]]
        : [];
    });
  }

  /** A frame that only plugs a result into a term is shown as that term with a hole. */
  private frame({ ctor, args }: Frame): string {
    const own = new Map<Variable, Term>(ctor.captured.map((variable, i) => [variable, args[i + 1]]));
    const { awaits, rest, rule } = ctor;
    const fill = (term: Term): Term => replace(term, (part) => (isVariable(part) ? own.get(part) : undefined));
    const plugs = isVariable(awaits.term) && allEqual(awaits.store, rule.to.store) && ctor.after === 'step';
    if (plugs && rest.every((premise) => isGuard(premise, UNWIND))) {
      own.set(awaits.term, HOLE);
      for (const { args, result } of rest) {
        const [reversed, back] = args.map(fill);
        const unknown = (): Term =>
          list((result as Variable).sort, [{ ...HOLE, name: `..reverse(${this.term(reversed)})` }], back);
        own.set(result as Variable, unwound(reversed, back) ?? unknown());
      }
      return `[${this.term(fill(rule.to.term))}]`;
    }
    // In brief, a component that the frame only passes on is left out.
    const used = new Set(this.brief ? variablesOf([rule.to.term, ...rest.flatMap(termsOf)]) : []);
    const passed = (part: Term): boolean =>
      isVariable(part) && !used.has(part) && awaits.store.some((own, i) => own === part && rule.to.store[i] === part);
    const whole = new Printer(this.language, (part) => !this.brief || !passed(part), this.brief);
    for (const [variable, name] of this.names) whole.names.set(variable, name);
    const body = [
      ...rest.map((premise) => whole.premise(mapPremise(premise, fill))),
      whole.bracketed(mapConfig(rule.to, fill)),
    ];
    return `[${whole.bracketed(mapConfig(awaits, fill))} → ${body.join(' in ')}]`;
  }

  private name(variable: Variable): string {
    if (variable.sort === STACK && /^(□|\.\.)/.test(variable.name)) return variable.name;
    let name = this.names.get(variable);
    if (name === undefined) {
      const [taken, stem] = [new Set(this.names.values()), variable.name === '_' ? 'x' : variable.name];
      name = stem;
      for (let n = 2; taken.has(name); n++) name = stem.replace(/'*$/, (primes) => `${n}${primes}`);
      this.names.set(variable, name);
    }
    return name;
  }
}

const HOLE: Variable = { kind: 'variable', name: '□', sort: STACK, matchType: VALUE };

export function printRule(language: Language, { name, from, premises, to }: Rule): string {
  const printer = new Printer(language);
  return printer.rule(name, [...partsOf(from), ...premises.flatMap(termsOf)], () => [
    '⇝',
    printer.bracketed(from),
    ...premises.map((premise) => printer.premise(premise)),
    printer.bracketed(to),
  ]);
}

export function printMachineRule(language: Language, rule: MachineRule & Partial<PamRule>): string {
  const printer = new Printer(language);
  return printer.rule(rule.name, machineRuleTerms(rule), () => [
    'fromPhase' in rule ? '↪' : '→',
    printer.state(rule.from, rule.fromPhase),
    ...rule.conditions.map((condition) => printer.premise(condition)),
    printer.state(rule.to, rule.toPhase),
  ]);
}

/** A state of a run, or a configuration if it has no stack. */
export function printState(language: Language, state: Config | State, phase?: Phase): string {
  const printer = new Printer(language);
  return 'stack' in state && (phase || isFrame(state.stack)) ? printer.state(state, phase) : printer.bracketed(state);
}
