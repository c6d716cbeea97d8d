// The complete search. It goes in rounds, and each allows more guesses on a branch, where a guess is a recursive premise
// that takes nothing off what is known: the first premise of transitivity, say. So no rule keeps the search from the others.
//
// A judgment that may loop keeps a table of answers for each goal. A goal that leads to itself takes the answers so far,
// and the rounds go on until none is added. So the search ends, with a plain no, wherever goals and answers are finitely many.
import type { Judgment } from '../core/language.js';
import { Numbering } from '../term/intern.js';
import { obtain } from '../term/collections.js';
import { effort } from './effort.js';
import { mayLoop } from './recursion.js';
import { type Goal, type Setting, PROOF, Search } from './search.js';
import type { Site } from './templates.js';
import { type Value, Unknown, asTerms, isKnown, renamed, resolved } from './values.js';
import { Variants } from './variants.js';

/** A round that costs less than this many times the last is mostly on one branch, so the next may guess much more. */
const STEADY_GROWTH = 3;

/** The goal's arguments, its derivation or `false`, and then the values of each premise that `waits` still. */
interface Answer {
  readonly values: readonly Value[];
  readonly waits: readonly Goal[];
}

class Table {
  readonly answers: Answer[] = [];
  readonly seen = new Variants<Answer>();
  isComplete = false;
  /** The round in which its rules were last tried, and with how much fuel. */
  tried = { round: -1, fuel: 0 };
}

export class TabledSearch extends Search {
  private readonly tables = new Map<Judgment, Variants<Table>>();
  private readonly sites = new Numbering<Site>();
  private round = 0;
  private guesses = 0;
  /** How often this round has cut a branch off, and has read a table that may grow. */
  private doubts = { cutOff: 0, unfinished: 0 };
  private hasGrown = false;
  /** The tables whose rules this round has tried, each with what it was tried with before. */
  private readonly begun: [Table, Table['tried']][] = [];

  /** `height` bounds the derivations of the first round. */
  constructor(
    setting: Setting,
    private height: number,
  ) {
    super(setting);
  }

  override *run(root: Goal): Generator<undefined> {
    for (let [stride, lastCost] = [1, 0]; ; this.round++) {
      [this.doubts, this.hasGrown, this.begun.length] = [{ cutOff: 0, unfinished: 0 }, false, 0];
      let [cost, start] = [0, effort.left];
      for (const pause of super.run(root)) {
        cost += start - effort.left;
        yield pause;
        start = effort.left;
      }
      cost += start - effort.left;
      if (this.doubts.cutOff === 0 && !(this.doubts.unfinished > 0 && this.hasGrown)) return;
      stride = cost < STEADY_GROWTH * lastCost ? 2 * stride : 1;
      [this.guesses, this.height, lastCost] = [this.guesses + stride, 2 * this.height, cost];
    }
  }

  protected call(given: Goal, judgment: Judgment): boolean {
    const { site, frame } = given;
    const isGuess = site.isRecursive && site.descents.every((i) => given.values[i] instanceof Unknown);
    const fuel = (frame?.fuel ?? this.guesses) - Number(isGuess);
    if (fuel < 0 || (frame?.height ?? 0) > this.height) {
      this.doubts.cutOff++;
      return false;
    }
    const goal = mayLoop(judgment) ? { ...given, values: given.values.map((value) => resolved(value)) } : given;
    if (goal.values.every(isKnown)) this.keepFirst(this.forgetting());
    if (!mayLoop(judgment)) return this.resolve(goal, judgment, fuel);

    const table = obtain(this.tables, judgment, () => new Variants<Table>()).obtain(
      asTerms(goal.values),
      () => new Table(),
    );
    if (!table.isComplete && (table.tried.round < this.round || table.tried.fuel < fuel))
      return this.choose(this.waysToFill(table, goal, judgment, fuel), (way) => way());
    if (!table.isComplete) this.doubts.unfinished++;
    return this.choose(this.answersOf(table), (answer) => this.use(answer, goal));
  }

  /** Once a goal has a derivation, what was left unfinished in the search for it casts no doubt, and must not be relied on. */
  private forgetting(): () => void {
    const [doubts, { length }] = [{ ...this.doubts }, this.begun];
    return () => {
      this.doubts = doubts;
      for (const [table, tried] of this.begun.splice(length).reverse()) table.tried = tried;
    };
  }

  /** Those that are added meanwhile too, which makes the search for `a ⇒* b` go breadth first; but not without end. */
  private *answersOf({ answers }: Table): Generator<Answer> {
    for (let [i, end] = [0, answers.length + this.height]; i < answers.length && i < end; i++) yield answers[i];
  }

  /** The answers that are known, and then the rules. Those work on a copy of the goal, for which no premise waits. */
  private *waysToFill(table: Table, goal: Goal, judgment: Judgment, fuel: number): Generator<() => boolean> {
    const given = new Set(table.answers);
    for (const answer of [...given]) yield () => this.use(answer, goal);
    const { cutOff, unfinished } = this.doubts;
    yield () => {
      this.begun.push([table, table.tried]);
      table.tried = { round: this.round, fuel };
      const copy = { ...goal, values: renamed(goal.values), proof: goal.proof && new Unknown(PROOF) };
      const { waiting, pending } = this.state;
      this.then(() => {
        const answer = this.record(
          table,
          copy,
          this.stillWaiting(waiting).map((each) => each.goal),
        );
        Object.assign(this.state, { waiting, pending });
        return given.size < given.add(answer).size && this.use(answer, goal);
      });
      return this.resolve(copy, judgment, fuel);
    };
    table.isComplete ||= this.doubts.cutOff === cutOff && this.doubts.unfinished === unfinished;
  }

  private record(table: Table, { values, proof }: Goal, waits: readonly Goal[]): Answer {
    const awaited = waits.flatMap((goal) => goal.values);
    const key = asTerms([...values, ...awaited, ...waits.map(({ site }) => BigInt(this.sites.of(site)))]);
    table.isComplete ||= waits.length === 0 && values.every(isKnown);
    return table.seen.obtain(key, () => {
      this.hasGrown = true;
      return table.answers[table.answers.push({ values: renamed([...values, proof ?? false, ...awaited]), waits }) - 1];
    });
  }

  private use(answer: Answer, { values, proof }: Goal): boolean {
    const own = renamed(answer.values);
    if (!values.every((value, i) => this.unifier.unify(value, own[i]))) return false;
    if (proof) this.unifier.assign(proof, own[values.length]);
    const awaited = own.slice(values.length + 1);
    for (const goal of answer.waits) {
      const again = { ...goal, values: awaited.splice(0, goal.values.length) };
      this.then(() => this.pursue(again));
    }
    return true;
  }
}
