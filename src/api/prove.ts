// The solutions of a goal, with their derivations.
import type { Language as Loaded } from '../core/language.js';
import { describeValue } from '../core/tree.js';
import { newWorld } from '../core/world.js';
import { type Derivation, type Furthest, derivationsOf, failedText, furthestAttempt } from '../logic/derivation.js';
import { solutionsOf } from '../logic/query.js';
import { type Value, Unknown } from '../logic/values.js';
import { type Goal, readGoal } from '../lower/goal.js';
import { sourceOf } from '../syntax/source.js';
import { InputError, LimitError } from '../term/errors.js';
import { printTerm, showTerm } from '../term/print.js';
import type { Term } from '../term/term.js';
import { type Language, opened } from './language.js';
import { wholeNumber } from './options.js';

export interface DerivationTree {
  readonly rule: string;
  /** As the judgment is written, with its arguments in term notation. */
  readonly conclusion: string;
  /** The same in written forms, if the language has any. */
  readonly source?: string;
  /** Those of the rule's premises that are judgments. */
  readonly premises: readonly DerivationTree[];
}

export interface Solution {
  /** Each variable of the goal, in term notation. What is left unknown is `?1`, `?2`, … */
  readonly bindings: Readonly<Record<string, string>>;
  /** The same in written forms, if the language has any. */
  readonly sources?: Readonly<Record<string, string>>;
  /** It is worked out when it is first read. */
  readonly derivation: DerivationTree;
}

export interface ProveOptions {
  /** How many solutions to look for. Default: 1. */
  readonly solutions?: number;
}

export interface ProveResult {
  /** `undecided`: the search found no solution, but was cut off or left with premises that wait. */
  readonly answer: 'yes' | 'no' | 'undecided';
  readonly solutions: readonly Solution[];
  /** Why there may be more solutions, if fewer were found than were asked for. */
  readonly limit?: string;
  /** If the answer is no: the rules that the search was in where it got furthest, outermost first, and the premise that failed. */
  readonly furthest?: { readonly rules: readonly string[]; readonly premise: string };
}

/** `object` with a property that is worked out when it is first read. A whole derivation may be quadratic in its goal. */
function lazily<Base extends object, Key extends string, Made>(
  object: Base,
  key: Key,
  make: () => Made,
): Base & Record<Key, Made> {
  let made: Made | undefined;
  return Object.defineProperty(object, key, { enumerable: true, get: () => (made ??= make()) }) as Base &
    Record<Key, Made>;
}

function treeOf({ rule, args, premises }: Derivation, isWritten: boolean): DerivationTree {
  const text = (print: (term: Term) => string) => (): string => rule.judgment.written(args.map((arg) => print(arg)));
  const concluded = lazily({ rule: rule.name }, 'conclusion', text(printTerm));
  if (isWritten) lazily(concluded, 'source', text(showTerm));
  return lazily(concluded, 'premises', () => premises.map((premise) => treeOf(premise, isWritten)));
}

/** A search for a goal's solutions, as the command line needs it too. */
export class Proof {
  readonly found: Term[][] = [];
  readonly limit: string | undefined;

  constructor(
    readonly goal: Goal,
    options: ProveOptions,
  ) {
    const most = wholeNumber('the number of solutions', options.solutions, 1) ?? 1;
    try {
      for (const solution of solutionsOf(goal.judgment, this.args, newWorld()))
        if (this.found.push(solution) === most) break;
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.limit = error.message;
    }
  }

  get answer(): ProveResult['answer'] {
    return this.found.length > 0 ? 'yes' : this.limit ? 'undecided' : 'no';
  }

  get furthest(): Furthest | undefined {
    return this.answer === 'no' ? furthestAttempt(this.goal.judgment, this.args, newWorld()) : undefined;
  }

  get result(): ProveResult {
    const { answer, limit } = this;
    const solutions = this.found.map((terms) => solutionOf(this.goal, terms, () => this.derivationOf(terms)));
    if (answer !== 'no') return { answer, solutions, ...(limit && { limit }) };
    return lazily({ answer, solutions }, 'furthest', () => {
      const { furthest } = this;
      const rules = furthest?.attempts
        .filter(({ rule }) => rule.judgment.role !== 'auxiliary')
        .map(({ rule }) => rule.name);
      return furthest && rules && { rules, premise: failedText(furthest, printTerm) };
    });
  }

  derivationOf(solution: readonly Term[]): Derivation {
    return derivationsOf(this.goal.judgment, this.args, newWorld(), solution)[0];
  }

  private get args(): Value[] {
    return [...this.goal.variables.map(({ sort }) => new Unknown(sort)), ...this.goal.given];
  }
}

export function solutionOf({ variables, isWritten }: Goal, terms: readonly Term[], derive: () => Derivation): Solution {
  const texts = (print: (term: Term) => string): Solution['bindings'] =>
    Object.fromEntries(variables.map(({ name }, i) => [name, print(terms[i])]));
  const found = { bindings: texts(printTerm), ...(isWritten && { sources: texts(showTerm) }) };
  return lazily(found, 'derivation', () => treeOf(derive(), isWritten));
}

export function goalOf(language: Loaded, text: string): Goal {
  if (typeof text !== 'string') throw new InputError(`a goal is a string, not ${describeValue(text)}`);
  return readGoal(language, sourceOf('goal', text));
}

/**
 * Searches for derivations of a judgment, which is written as in a rule. Its variables are solved for.
 *
 * @throws InputError if the goal has a mistake.
 * @example
 * prove(stlc, '{} ⊢ Lam("x", Number, Var("x")) : t').solutions[0].bindings.t; // 'Arrow(Number, Number)'
 */
export function prove(language: Language, goal: string, options: ProveOptions = {}): ProveResult {
  return new Proof(goalOf(opened(language), goal), options).result;
}
