// The graph of all the configurations that a program can reach, found breadth first.
import type { Config } from '../../core/language.js';
import type { Live } from '../../core/world.js';
import { LimitError } from '../../term/errors.js';
import { Integers } from '../../term/rows.js';
import { States } from './states.js';

export interface Successor {
  readonly config: Live<Config>;
  readonly rules: readonly { readonly name: string }[];
}

export type Relation = (from: Live<Config>) => readonly Successor[];

/** The start is state 0, and no state is further from it than a later one. */
export class StateSpace {
  readonly states: States;
  /** The states that have no successor. */
  readonly outcomes: number[] = [];
  /** Whether a state was left out, since there were `most` already. */
  isFull = false;
  /** The limit that a step reached, which ends the search. */
  limit: string | undefined;
  private readonly parents = new Integers();
  /** The successors of each state that has been explored, and where those of each start. */
  private readonly targets = new Integers();
  private readonly starts = new Integers();

  constructor(
    private readonly relation: Relation,
    start: Live<Config>,
    private readonly most: number,
  ) {
    this.states = new States(start.world);
    this.states.numberOf(start);
    this.parents.push(-1);
    this.starts.push(0);
  }

  get explored(): number {
    return this.starts.length - 1;
  }

  get transitions(): number {
    return this.starts.cells[this.explored];
  }

  get isOver(): boolean {
    return this.explored === this.states.size || this.limit !== undefined;
  }

  /** Whether some state that has been explored leads back to itself. Those that cannot are taken away until none is left (Kahn). */
  get loops(): boolean {
    const incoming = new Int32Array(this.states.size);
    for (const to of this.targets.cells.subarray(0, this.transitions)) incoming[to]++;
    const free = incoming[0] === 0 ? [0] : [];
    let left = this.transitions;
    for (let next = free.pop(); next !== undefined; next = free.pop()) {
      for (const to of this.successorsOf(next)) if ((left--, --incoming[to]) === 0) free.push(to);
    }
    return left > 0;
  }

  /** Explores up to `count` more states. */
  advance(count: number): void {
    try {
      for (let left = count; left > 0 && !this.isOver; left--) this.explore(this.explored);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.limit = error.message;
    }
  }

  successorsOf(state: number): Iterable<number> {
    return state < this.explored
      ? this.targets.cells.subarray(this.starts.cells[state], this.starts.cells[state + 1])
      : [];
  }

  /** The state before `state` on a shortest way to it; -1 for the start. */
  parentOf(state: number): number {
    return this.parents.cells[state];
  }

  /** The steps of `from` by where they lead. They are not stored, but found again. */
  stepsOf(from: number): Map<number, Successor> {
    const steps = this.relation(this.states.configAt(from)).toReversed();
    return new Map(steps.map((step) => [this.states.numberOf(step.config, 0), step]));
  }

  private explore(from: number): void {
    const { states, targets, parents } = this;
    const steps = this.relation(states.configAt(from));
    const first = targets.length;
    if (steps.length === 0) this.outcomes.push(from);
    for (const { config } of steps) {
      const to = states.numberOf(config, this.most);
      const isNew = to === parents.length;
      if (isNew) parents.push(from);
      let isRepeated = false;
      for (let i = first; !isNew && i < targets.length; i++) isRepeated ||= targets.cells[i] === to;
      if (to < 0) this.isFull = true;
      else if (!isRepeated) targets.push(to);
    }
    this.starts.push(targets.length);
  }
}
