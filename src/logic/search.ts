// The search for derivations: resolution, depth first, with premises that wait until enough is known. A derivation may be
// as deep as a program is long, so the search keeps its own stacks. How it treats a judgment is left to its subclasses.
import { noteClause } from '../core/clauses.js';
import type { Condition, Inference, Judgment } from '../core/language.js';
import type { Trail } from '../core/search.js';
import type { World } from '../core/world.js';
import { allEqual } from '../term/compare.js';
import { LimitError } from '../term/errors.js';
import { OutOfMemory, checkMemory } from '../term/limits.js';
import { once } from '../term/once.js';
import type { Position } from '../term/position.js';
import { type Constructor, builtInConstructor, makeSort } from '../term/sort.js';
import type { Term } from '../term/term.js';
import { Exhausted, effort } from './effort.js';
import { type Relating, relate } from './relations.js';
import { type Env, type Site, type Template, instance, mayFit, templatesOf, unifyHead } from './templates.js';
import { Unifier } from './unifier.js';
import { type Value, type Watcher, Blocked, Unknown, asTerms, make, renamed } from './values.js';

/** A derivation is a value too, with a rule for its root, and under that the rule's conclusion and its premises' derivations. */
export const PROOF = makeSort('internal', 'derivation');
export type ProofRoot = Constructor & { readonly rule: Inference };
const proofRoot = once((rule: Inference): ProofRoot => ({ ...builtInConstructor('tuple', rule.name, PROOF), rule }));

/** A rule that is being applied to the goal `caller`. */
export interface Frame {
  readonly template: Template;
  readonly env: Env;
  readonly caller: Goal;
  readonly height: number;
  /** How much further the search may go beneath it, by the measure of the subclass. */
  readonly fuel: number;
  readonly proofs: readonly (Unknown | undefined)[] | undefined;
}

export interface Goal {
  readonly site: Site;
  readonly values: readonly Value[];
  readonly frame: Frame | undefined;
  /** It gets the derivation, if that is wanted. */
  readonly proof: Unknown | undefined;
}

export interface Waiting extends Watcher {
  readonly goal: Goal;
  readonly unknowns: readonly Unknown[];
}

/** What is left to do: the premises of a frame from `index` on, or an action that may fail; and then the rest. */
type Agenda =
  | (({ readonly frame: Frame; readonly index: number } | { readonly run: () => boolean }) & { readonly next: Agenda })
  | undefined;

/** The part of a search's state that a choice puts back. */
interface Registers {
  agenda: Agenda;
  waiting: Trail<Waiting>;
  /** How many of those still wait. */
  pending: number;
  /** How many goals this branch has taken up. */
  progress: number;
}

interface Choice {
  readonly mark: number;
  readonly state: Registers;
  readonly items: Iterator<unknown>;
  readonly attempt: (item: never) => boolean;
}

export interface Setting {
  readonly world: World;
  readonly at?: Position;
  readonly solutions: Relating['solutions'];
  /** Hears of each goal that is taken up after more others than any before it. */
  readonly onFurthest?: (goal: Goal, progress: number) => void;
}

export const rootGoal = (judgment: Judgment, values: readonly Value[], proof?: Unknown): Goal => ({
  site: { condition: undefined, judgment, terms: [], isRecursive: false, descents: [] },
  values,
  frame: undefined,
  proof,
});

export abstract class Search implements Relating {
  readonly unifier = new Unifier();
  readonly world: World;
  readonly at: Position | undefined;
  readonly solutions: Relating['solutions'];
  /** Why a branch was given up, if one was: a limit, or the premises that were left waiting. */
  gaveUp: LimitError | readonly Goal[] | undefined;
  protected state: Registers = { agenda: undefined, waiting: undefined, pending: 0, progress: 0 };
  private readonly choices: Choice[] = [];
  private furthest = 0;

  constructor(private readonly setting: Setting) {
    ({ world: this.world, at: this.at, solutions: this.solutions } = setting);
  }

  /** Pauses at each solution, with the unknowns of `root` bound. */
  *run(root: Goal): Generator<undefined> {
    const { unifier } = this;
    this.state = {
      agenda: { run: () => this.pursue(root), next: undefined },
      waiting: undefined,
      pending: 0,
      progress: 0,
    };
    for (let holds = true; holds || this.backtrack();) {
      if (--effort.left < 0) throw new Exhausted();
      effort.searched++;
      checkMemory('a search');
      while (unifier.woken.length > 0) this.wake(unifier.woken.pop() as Waiting);
      const { agenda, pending } = this.state;
      if (agenda) holds = this.take(agenda);
      else if (pending > 0) holds = this.flounder(this.stillWaiting());
      else holds = (yield) ?? false;
    }
    unifier.undo(0);
  }

  choose<Item>(items: Iterable<Item>, attempt: (item: Item) => boolean): false {
    // What was woken before the choice belongs to each of its branches.
    while (this.unifier.woken.length > 0) this.wake(this.unifier.woken.pop() as Waiting);
    this.choices.push({ mark: this.unifier.mark, state: this.state, items: items[Symbol.iterator](), attempt });
    return false;
  }

  ordered<Item>(items: Iterable<Item>): Iterable<Item> {
    return items;
  }

  /** Takes up a goal that asserts `judgment`. */
  protected abstract call(goal: Goal, judgment: Judgment): boolean;

  /** Tries each rule on `goal`. */
  protected resolve(goal: Goal, judgment: Judgment, fuel: number): boolean {
    const fitting = templatesOf(judgment).filter((template) => mayFit(template, goal.values));
    if (fitting.length === 1) return this.apply(fitting[0], goal, fuel);
    return fitting.length > 0 && this.choose(fitting, (template) => this.apply(template, goal, fuel));
  }

  protected apply(template: Template, caller: Goal, fuel: number): boolean {
    const [{ rule, head, sites }, { values, proof }, env] = [template, caller, [] as Env];
    for (let i = 0; i < head.length; i++) if (!unifyHead(head[i], values[i], env, this.unifier, this.at)) return false;
    const proofs = proof && sites.map(({ judgment }) => judgment && new Unknown(PROOF));
    if (proof && proofs && rule)
      this.unifier.assign(proof, make(proofRoot(rule), [...values, ...proofs.filter((each) => !!each)]));
    const frame = { template, env, caller, height: (caller.frame?.height ?? 0) + 1, fuel, proofs };
    this.state.agenda = { frame, index: 0, next: this.state.agenda };
    return true;
  }

  /** Puts `run` before all else that is left to do. */
  protected then(run: () => boolean): void {
    this.state.agenda = { run, next: this.state.agenda };
  }

  /** One derivation of a goal without unknowns is as good as another, so the choices that it leaves are dropped. */
  protected keepFirst(onKept?: () => void): void {
    const [{ length }, { pending }] = [this.choices, this.state];
    let isFirst = true;
    this.then(() => {
      if (isFirst && this.state.pending === pending) {
        this.choices.length = length;
        onKept?.();
      }
      isFirst = false;
      return true;
    });
  }

  protected pursue(goal: Goal): boolean {
    if (++this.state.progress > this.furthest) this.setting.onFurthest?.(goal, (this.furthest = this.state.progress));
    const { judgment, condition } = goal.site;
    try {
      return judgment ? this.call(goal, judgment) : relate(condition as Condition, goal.values, this);
    } catch (error) {
      if (error instanceof Blocked) return this.wait(goal, error.unknowns);
      return this.giveUp(error);
    }
  }

  protected wait(goal: Goal, unknowns: readonly Unknown[]): boolean {
    const [waiting, { state }] = [{ goal, unknowns, isDone: false }, this];
    for (const unknown of unknowns) {
      const before = unknown.watchers;
      unknown.watchers = { last: waiting, before };
      this.unifier.onUndo(() => (unknown.watchers = before));
    }
    state.waiting = { last: waiting, before: state.waiting };
    state.pending++;
    return true;
  }

  /** The premises that have begun to wait since `start`, and still do, the latest first. */
  protected stillWaiting(start?: Trail<Waiting>): Waiting[] {
    const found: Waiting[] = [];
    for (let rest = this.state.waiting; rest && rest !== start; rest = rest.before)
      if (!rest.last.isDone) found.push(rest.last);
    return found;
  }

  /** Only premises that wait are left. A `not` may be settled all the same, if its unknowns make no difference. */
  protected flounder(left: readonly Waiting[]): boolean {
    for (const waiting of left) {
      const { callee } = waiting.goal.site.condition as Condition;
      if (callee.kind !== 'guard' || !callee.judgment) continue;
      const args = waiting.goal.values.slice(0, -1);
      try {
        const [first] = this.solutions(callee.judgment, renamed(args));
        if (!first) return this.finish(waiting);
        if (allEqual(first as Term[], asTerms(args))) return false;
      } catch (error) {
        return this.giveUp(error);
      }
    }
    this.gaveUp ??= left.map(({ goal }) => ({ ...goal, values: renamed(goal.values) })).reverse();
    return false;
  }

  private finish(waiting: Waiting): true {
    waiting.isDone = true;
    this.unifier.onUndo(() => (waiting.isDone = false));
    this.state.pending--;
    return true;
  }

  private wake(waiting: Waiting): void {
    if (!waiting.isDone && this.finish(waiting)) this.then(() => this.pursue(waiting.goal));
  }

  /** Another branch may still have a derivation. But a call that runs away is slow, so only a few are tolerated. */
  private giveUp(error: unknown): false {
    if (!(error instanceof LimitError) || error instanceof OutOfMemory) throw error;
    if (this.gaveUp instanceof LimitError) effort.left >>= 2;
    this.gaveUp = error;
    return false;
  }

  private take(task: NonNullable<Agenda>): boolean {
    this.state.agenda = task.next;
    if ('run' in task) return task.run();
    const { frame, index, next } = task;
    const { sites, rule } = frame.template;
    if (index === sites.length) {
      if (rule && rule.judgment.role === 'declared') noteClause(rule);
      return true;
    }
    this.state.agenda = { frame, index: index + 1, next };
    const values = sites[index].terms.map((term) => instance(term, frame.env, this.at));
    return this.pursue({ site: sites[index], values, frame, proof: frame.proofs?.[index] });
  }

  /** Goes back to the latest choice that has another branch. */
  private backtrack(): boolean {
    const { choices, unifier } = this;
    while (choices.length > 0) {
      if (--effort.left < 0) throw new Exhausted();
      const { mark, state, items, attempt } = choices[choices.length - 1];
      unifier.undo(mark);
      unifier.woken.length = 0;
      this.state = { ...state };
      const { done, value } = items.next();
      if (done) choices.pop();
      else if (attempt(value as never)) return true;
    }
    return false;
  }
}
