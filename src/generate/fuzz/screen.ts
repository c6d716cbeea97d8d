// A stated property as compiled code, which sorts out cases many times faster than a check judges them. It gives
// no verdict: what it suspects becomes a case of the check.
import { hearingClauses } from '../../core/clauses.js';
import { type Calls, Emitter, Module } from '../../core/compile/emitter.js';
import { compiledCalls } from '../../core/compile/functions.js';
import type { Guard } from '../../core/guards.js';
import type { Claim, Condition, Config, Returned, StatedProperty } from '../../core/language.js';
import { partsOf, withInner } from '../../core/premises.js';
import type { Derivation } from '../../core/sos.js';
import { type Live, type World, newWorld } from '../../core/world.js';
import { effort } from '../../logic/effort.js';
import type { Machines } from '../../machine/machines.js';
import { InputError, LimitError } from '../../term/errors.js';
import { digest } from '../../term/hash.js';
import { OutOfMemory, asCase } from '../../term/limits.js';
import { tupleOf } from '../../term/sort.js';
import { type Term, isResult, isVariable, node } from '../../term/term.js';
import { variablesOf } from '../../term/walk.js';
import { breadthOf } from '../grammar.js';
import { Events } from './events.js';

const MAX_CONFIGURATIONS = 60;
const HEAVIEST = 600;
const BUDGET = 2000;
const MAX_SOLUTIONS = 300;
/** What counts as one unit of work is a call of a compiled function, or a node that is hashed. */
const WORK = { step: 10, searchStep: 12, limit: 1000 };

export type Screened = 'discarded' | 'held' | 'undecided' | 'suspect';
type Code = (world: World, terms: readonly Term[]) => Screened;

/** Thrown where a conclusion cannot be followed far enough. An error would cost a stack trace. */
const TOO_FAR = Symbol('too far');

const isCondition = (claim: Claim): claim is Condition => claim.kind === 'condition';
/** Only a check can solve `-->*` or `stuck` within a `not` or an `each`. */
const isCompilable = (claim: Claim): boolean =>
  !isCondition(claim) || withInner([claim]).every(({ kind }) => kind === 'condition' || kind === 'step');

function leading(claims: readonly Claim[], test: (claim: Claim) => boolean): readonly Claim[] {
  const end = claims.findIndex((claim) => !test(claim));
  return end < 0 ? claims : claims.slice(0, end);
}

/** The first premise as it is written, with the calls in its arguments; or nothing if it takes a step. */
function firstPremise({ premises, named }: StatedProperty): readonly Claim[] {
  const early = leading(premises, (claim) => isCondition(claim) && isCompilable(claim)) as Condition[];
  const isArgument = ({ result }: Condition): boolean =>
    isVariable(result) && !named.includes(result) && early.some(({ args }) => variablesOf(args).includes(result));
  return early.slice(0, leading(early, (claim) => isArgument(claim as Condition)).length + 1);
}

export class Screen {
  /** What the last case did. */
  readonly events: Events;
  /** What the first premise gave for the last case, such as its type. */
  results: readonly Term[] = [];
  private spent = 0;
  private solutions = 0;
  private isCutOff = false;
  private readonly calls: Calls;
  private readonly first: Code;
  private readonly whole: Code;
  readonly breadth: number;
  private readonly empty: World;
  private readonly hear = (clause: object): void => {
    this.spent++;
    this.events.clause(clause);
  };

  constructor(
    private readonly machines: Machines,
    private readonly property: StatedProperty,
  ) {
    const { premises, conclusion } = property;
    const isWhole = [...premises, ...conclusion].every(isCompilable);
    this.breadth = breadthOf(machines.language);
    this.events = new Events(this.breadth === 1);
    this.empty = newWorld('', BUDGET * this.breadth);
    this.calls = compiledCalls(machines.language.functions);
    this.first = this.compile(firstPremise(property));
    this.whole = this.compile(leading(premises, isCompilable), isWhole ? conclusion : []);
  }

  /** All the work so far. It is counted, not timed, so that a seed gives the same cases on any machine. */
  get work(): number {
    return this.spent;
  }

  /** Whether the first premise holds. */
  admits(terms: readonly Term[], input: string): boolean {
    this.events.isOn = false;
    return this.run(this.first, terms, input) === 'held';
  }

  screen(terms: readonly Term[], input: string): Screened {
    this.events.restart();
    this.isCutOff = false;
    const screened = this.run(this.whole, terms, input);
    return this.isCutOff && screened !== 'suspect' ? 'undecided' : screened;
  }

  /** Does `action`, and counts its searches as work. */
  counting<Result>(action: () => Result): Result {
    const { searched } = effort;
    try {
      return action();
    } finally {
      this.spent += WORK.searchStep * (effort.searched - searched);
    }
  }

  private run(code: Code, terms: readonly Term[], input: string): Screened {
    this.solutions = 0;
    const world = input ? newWorld(input, this.empty.budget) : this.empty;
    try {
      return this.counting(() => hearingClauses(this.hear, () => asCase(() => code(world, terms))));
    } catch (error) {
      if (error === TOO_FAR) return 'undecided';
      if (error instanceof OutOfMemory) throw error;
      this.spent += WORK.limit;
      // A query refuses an answer with unknowns, which a check would fill in.
      return error instanceof LimitError || error instanceof InputError ? 'undecided' : 'suspect';
    }
  }

  /** Without a conclusion, it stops at the first solution. */
  private compile(premises: readonly Claim[], conclusion?: readonly Claim[]): Code {
    const module = new Module();
    const emitter = new Emitter(module, this.calls, 'break premises');
    const self = module.constant(this);
    const { quantified, named } = this.property;
    quantified.forEach((variable, i) => emitter.match(variable, `terms[${i}]`));
    emitter.conditions(
      premises.map((claim) => this.asCondition(claim, false)),
      () => {
        const given = named.filter((variable) => !quantified.includes(variable) && emitter.binds(variable));
        if (!conclusion)
          return `${self}.results = [${given.map((each) => emitter.build(each)).join()}]; return 'held';`;
        emitter.lines.push(`${self}.conclude(); const outer = world; holds: { fails: { let world = outer;`);
        emitter.fail = 'break fails';
        emitter.conditions(
          conclusion.map((claim) => this.asCondition(claim, true)),
          () => 'break holds;',
        );
        return `} return 'suspect'; } screened = 'held';`;
      },
    );
    return module.link(`return (world, terms) => {
      const at = undefined;
      let screened = 'discarded';
      premises: { ${emitter.lines.join('\n')} }
      return screened;
    };`);
  }

  /** The compiled code calls it for each solution of the premises. */
  conclude(): void {
    if (++this.solutions > MAX_SOLUTIONS) throw TOO_FAR;
    this.events.conclusion();
  }

  /** A claim about steps, as a guard whose results are configurations. */
  private asCondition(claim: Claim, mustEnd: boolean): Condition {
    if (isCondition(claim)) return claim;
    const { program, components } = this.machines.language;
    const tuple = tupleOf([program, ...components.map(({ sort }) => sort)]);
    const returned = (config: Live<Config>): Returned => ({ term: node(tuple, partsOf(config)), world: config.world });
    const results: Guard['results'] = ([term, ...store], world) => {
      const from = { term, store, world };
      if (claim.kind === 'stuck') return [{ term: !isResult(term) && this.steps(from, 1).length === 0, world }];
      if (claim.kind === 'run') return this.reachable(from, returned, mustEnd);
      return this.steps(from).map(({ config, rules }) => (this.events.step(rules), returned(config)));
    };
    return {
      kind: 'condition',
      callee: { kind: 'guard', name: claim.kind, results, written: () => '' },
      args: partsOf(claim.kind === 'stuck' ? claim.config : claim.from),
      result: claim.kind === 'stuck' ? claim.result : node(tuple, partsOf(claim.to)),
      sorts: [],
      sort: tuple.sort,
    };
  }

  private steps(from: Live<Config>, most?: number): Derivation[] {
    this.spent += WORK.step;
    return this.machines.sos.steps(from, most);
  }

  /** Configurations are told apart by their hashes alone. A collision costs a case or gives one, and decides nothing. */
  private *reachable(
    start: Live<Config>,
    returned: (config: Live<Config>) => Returned,
    mustEnd: boolean,
  ): Generator<Returned> {
    const [queue, seen] = [[{ config: start, rules: [] }] as Derivation[], new Set<number>()];
    for (const { config, rules } of queue) {
      const { hash, weight } = digest(partsOf(config), HEAVIEST * this.breadth, false);
      this.spent += weight;
      if (weight > HEAVIEST * this.breadth || seen.size === MAX_CONFIGURATIONS * this.breadth) {
        if (mustEnd) throw TOO_FAR;
        return void (this.isCutOff = true);
      }
      if (seen.size === seen.add(hash + config.world.offset).size) continue;
      this.events.step(rules);
      yield returned(config);
      queue.push(...this.steps(config));
    }
  }
}
