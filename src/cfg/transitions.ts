// The abstract transition relation (§5.3), which both interpreted graphs and graph patterns explore.
import { type Abstraction, abstractState, topStore } from '../abstract/abstraction.js';
import type { Beta } from '../abstract/beta.js';
import type { Assumption, Narrowing } from '../abstract/matching.js';
import { type Rewriter, rewrite } from '../abstract/rewrite.js';
import { type Results, isSkipped, possibleResults } from '../abstract/skip.js';
import type { Language } from '../core/language.js';
import type { Machines } from '../machine/machines.js';
import type { MachineRule } from '../machine/rule.js';
import type { State } from '../machine/state.js';
import { SIGNAL } from '../term/sort.js';
import { type Term, isStar, isUnknown } from '../term/term.js';

/** A step by a rule, or without one, past a computation that is skipped. */
export interface Transition {
  readonly rule: MachineRule | undefined;
  readonly assumptions: readonly Assumption[];
  readonly state: State;
}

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
      : this.machines.am.candidates(state).flatMap((rule) => this.rewriter(rule, state, beta, narrowing));
    // An unknown signal is split into those that it can be, so that every signal in focus has a constructor.
    const isUnknownSignal = ({ term }: State): boolean => isStar(term) && term.matchType === SIGNAL;
    return steps.flatMap((step) =>
      (isUnknownSignal(step.state) ? this.ending(step.state) : [step.state]).map((next) => ({
        ...step,
        state: this.abstract(next),
      })),
    );
  }

  private ending(state: State): State[] {
    const { term } = state;
    return isUnknown(term) ? this.results(term.sort, term.matchType).map((result) => ({ ...state, term: result })) : [];
  }
}
