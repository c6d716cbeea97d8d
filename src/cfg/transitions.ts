// The abstract transition relation (§5.3), which both interpreted graphs and graph patterns explore.
import { type Abstraction, abstractState, topStore } from '../abstract/abstraction.js';
import type { Beta } from '../abstract/beta.js';
import type { Assumption, Narrowing } from '../abstract/matching.js';
import { type Rewriter, rewrite } from '../abstract/rewrite.js';
import { type Results, isSkipped, possibleResults } from '../abstract/skip.js';
import type { Language } from '../core/language.js';
import { finishing } from '../machine/derive/fuse.js';
import type { Machines } from '../machine/machines.js';
import type { MachineRule } from '../machine/rule.js';
import { K, type State } from '../machine/state.js';
import { ANY, NON_VALUE, SIGNAL, VALUE } from '../term/sort.js';
import { isNode, isStar, isUnknown, matchTypeOf, type Node, node, star, type Term, variable } from '../term/term.js';

/** A step by a rule, or without one, past a computation that is skipped. */
export interface Transition {
  readonly rule: MachineRule | undefined;
  readonly assumptions: readonly Assumption[];
  readonly state: State;
}

const mayBeEither = (term: Term): term is Node => isNode(term) && matchTypeOf(term) === (VALUE | NON_VALUE);

export class Transitions {
  readonly language: Language;
  readonly results: Results;
  readonly top: readonly Term[];

  constructor(
    readonly machines: Machines,
    readonly abstraction: Abstraction,
    private readonly rewriter: Rewriter = rewrite,
  ) {
    this.language = machines.language;
    this.results = possibleResults(this.language);
    this.top = topStore(this.language);
  }

  abstract(state: State): State {
    return abstractState(this.abstraction, state, this.language);
  }

  from(state: State, beta: Beta = this.abstraction.beta, narrowing?: Narrowing): Transition[] {
    const steps = isSkipped(state.term)
      ? this.ending({ ...state, store: this.top }).map((next) => ({ rule: undefined, assumptions: [], state: next }))
      : this.rulesFor(state).flatMap((rule) => this.rewriter(rule, state, beta, narrowing));
    return steps.flatMap((step) => this.cases(step).map((next) => ({ ...step, state: this.abstract(next) })));
  }

  /** The same, for a state of an interpreted graph: one that is abstracted already. */
  after(state: State): Transition[] {
    return this.from(state);
  }

  /** The ways for the term in focus, which has a `when`, to be a value without a step. */
  asValue(state: State, narrowing: Narrowing): Transition[] {
    const { ctor } = state.term as Node;
    const from = {
      term: node(
        ctor,
        ctor.fields.map(({ name, sort }) => variable(name, sort, ANY)),
      ),
      store: [],
      stack: K,
    };
    return finishing({ name: '', origins: [], from, conditions: [], to: from })
      .flatMap((rule) => this.rewriter(rule, { ...state, store: [] }, this.abstraction.beta, narrowing))
      .map(({ assumptions }) => ({ rule: undefined, assumptions, state: { ...state, term: star(ctor.sort, VALUE) } }));
  }

  /** A term with a `when` that may be a value is there in two states, and this is the one in which it is none. */
  protected rulesFor(state: State): readonly MachineRule[] {
    const { am } = this.machines;
    return mayBeEither(state.term) ? am.filedUnder(state.term.ctor) : am.candidates(state);
  }

  /** An unknown signal is split into those that it can be, so that every signal in focus has a constructor. */
  private cases({ rule, state }: Transition): State[] {
    const { term } = state;
    if (isStar(term) && term.matchType === SIGNAL) return this.ending(state);
    return mayBeEither(term) && rule && matchTypeOf(rule.to.term) & VALUE
      ? [state, { ...state, term: star(term.ctor.sort, VALUE) }]
      : [state];
  }

  private ending(state: State): State[] {
    const { term } = state;
    return isUnknown(term) ? this.results(term.sort, term.matchType).map((result) => ({ ...state, term: result })) : [];
  }
}
