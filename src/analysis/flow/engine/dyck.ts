// Dyck state graphs, by the ε-closure work-list algorithm ("Pushdown Control-Flow Analysis", §8).
// Of the ε-closure, only the paths that start where a push ends are kept, since only those can match a pop.
import { obtain } from '../../../term/collections.js';
import { type Cell, type Solver, cell } from './fixpoint.js';

export interface DyckEdge<State, Frame> {
  readonly from: State;
  readonly to: State;
  readonly action: 'step' | 'push' | 'pop';
  readonly frame?: Frame;
}

class Vertex<State, Frame> {
  readonly steps = new Set<this>();
  /** Where it leads with no net change to the stack: by a step, or by a push and its pop. */
  readonly level = new Set<this>();
  readonly pushedBy = new Map<Frame, Set<this>>();
  readonly pops = new Map<Frame, Set<this>>();
  /** Each `q` that a push ends at, with `q ⇢ this`; and the converse. */
  readonly entries = new Set<this>();
  readonly members: this[] = [];
  readonly tops: Cell<Set<Frame>> = cell(new Set());

  constructor(readonly state: State) {}
}

/** A client reports the moves of each state that is reached. States and frames are compared by identity. */
export class Dyck<State, Frame> {
  private readonly vertices = new Map<State, Vertex<State, Frame>>();
  /** Each says that the first vertex is an entry of the second. */
  private readonly agenda: [Vertex<State, Frame>, Vertex<State, Frame>][] = [];

  /** `visit` is run as a task of `solver`, so again whenever what it has read grows. */
  constructor(
    private readonly solver: Solver,
    private readonly visit: (state: State) => void,
  ) {}

  get states(): State[] {
    return [...this.vertices.keys()];
  }

  get edges(): DyckEdge<State, Frame>[] {
    return [...this.vertices.values()].flatMap(({ state, steps, pushedBy, pops }) => [
      ...[...steps].map((to) => ({ from: state, to: to.state, action: 'step' as const })),
      ...[...pushedBy].flatMap(([frame, sources]) =>
        [...sources].map((from) => ({ from: from.state, to: state, action: 'push' as const, frame })),
      ),
      ...[...pops].flatMap(([frame, targets]) =>
        [...targets].map((to) => ({ from: state, to: to.state, action: 'pop' as const, frame })),
      ),
    ]);
  }

  /** The states that `state` leads to with no net change to the stack, in one step or one whole call. */
  levelWith(state: State): State[] {
    return [...this.vertex(state).level].map((to) => to.state);
  }

  /** `bottom` stands for the empty stack. */
  start(state: State, bottom: Frame): void {
    this.push(undefined, bottom, state);
  }

  /** The frames that may be on top of the stack in `state`. */
  tops(state: State): ReadonlySet<Frame> {
    return this.solver.read(this.vertex(state).tops);
  }

  step(from: State, to: State): void {
    const [source, target] = [this.vertex(from), this.vertex(to)];
    source.steps.add(target);
    this.link(source, target);
    this.settle();
  }

  push(from: State | undefined, frame: Frame, to: State): void {
    const target = this.vertex(to);
    const sources = obtain(target.pushedBy, frame, () => new Set());
    const source = from === undefined ? undefined : this.vertex(from);
    if (source && sources.has(source)) return;
    if (source) sources.add(source);
    for (const member of target.members) this.match(member, frame, source ? [source] : []);
    this.agenda.push([target, target]);
    this.settle();
  }

  /** `frame` must be among the tops of `from`. */
  pop(from: State, frame: Frame, to: State): void {
    const [source, target] = [this.vertex(from), this.vertex(to)];
    const targets = obtain(source.pops, frame, () => new Set());
    if (targets.has(target)) return;
    targets.add(target);
    for (const entry of source.entries) for (const pusher of entry.pushedBy.get(frame) ?? []) this.link(pusher, target);
    this.settle();
  }

  private vertex(state: State): Vertex<State, Frame> {
    return obtain(this.vertices, state, () => {
      this.solver.spawn(() => this.visit(state));
      return new Vertex(state);
    });
  }

  private link(from: Vertex<State, Frame>, to: Vertex<State, Frame>): void {
    if (from.level.has(to)) return;
    from.level.add(to);
    for (const entry of from.entries) this.agenda.push([entry, to]);
  }

  /** Each of `pushers` puts `frame` on a stack that reaches `member` as it is. */
  private match(member: Vertex<State, Frame>, frame: Frame, pushers: Iterable<Vertex<State, Frame>>): void {
    const { tops, pops } = member;
    if (!tops.value.has(frame)) this.solver.wake(tops);
    tops.value.add(frame);
    for (const target of pops.get(frame) ?? []) for (const pusher of pushers) this.link(pusher, target);
  }

  private settle(): void {
    for (let next = this.agenda.pop(); next; next = this.agenda.pop()) {
      const [entry, member] = next;
      if (member.entries.has(entry)) continue;
      member.entries.add(entry);
      entry.members.push(member);
      for (const [frame, pushers] of entry.pushedBy) this.match(member, frame, pushers);
      for (const to of member.level) this.agenda.push([entry, to]);
    }
  }
}
