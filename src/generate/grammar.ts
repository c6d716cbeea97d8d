// What the generators need to know about a language, all of it derived from the language.
import { obtain } from '../term/collections.js';
import { constantsIn, constantsOfProperty, writtenConstants } from '../core/constants.js';
import { smallestSizes } from '../core/inhabitants.js';
import type { Language } from '../core/language.js';
import { callsOf } from '../core/premises.js';
import { freeOccurrences } from '../term/binding/scope.js';
import { once } from '../term/once.js';
import type { Constructor, Sort } from '../term/sort.js';
import { type Constant, type Term, isNode, name } from '../term/term.js';
import { someSubterm } from '../term/walk.js';
import { PLAIN_CONSTANTS, ofSort } from './constants.js';
import { type Scope, namesFor } from './scope.js';

/** The sizes that generators ask for suit constructors whose smallest term is no larger than this. */
const USUAL_WIDTH = 6;
const MAX_SCALE = 20;

/** The bounds on runs and on work suit a calculus with up to this many rules. */
const USUAL_RULES = 50;

/** By how much they are raised for a language. One with many rules also needs more steps to get to each. */
export const breadthOf = once(({ rules, judgments }: Language): number => {
  const written = [...rules.filter(({ written }) => written), ...judgments.flatMap((judgment) => judgment.rules)];
  return Math.min(Math.max(Math.floor(written.length / USUAL_RULES), 1), MAX_SCALE);
});

function kindsIn(scope: Scope): string {
  if (scope.every(({ sort }) => sort === scope[0].sort)) return scope.length === 0 ? '' : (scope[0].sort?.name ?? '*');
  return [...new Set(scope.map((bound) => bound.sort?.name ?? '*'))].sort().join();
}

/** `scope` with the names that `ctor` is sure to bind in a field. A list of names may be empty. */
function assuredScope(ctor: Constructor, index: number, scope: Scope): Scope {
  const binders = ctor.binders.filter(
    (binder) => binder.scope.includes(index) && ctor.fields[binder.names].sort.kind === 'Name',
  );
  return binders.length === 0 ? scope : [...scope, ...binders.map(({ sort }) => ({ name: name('x'), sort }))];
}

/** What depends only on the kinds of variable in scope. */
interface Tables {
  readonly constructors: Map<Sort, Constructor[]>;
  readonly sizes: Map<Constructor, number>;
}

/** The terms that a generator may make: source terms, which are closed where there are binders, or `open` ones of any kind. */
export class Grammar {
  readonly readsInput: boolean;
  private readonly scale: number;
  /** Whether its terms are closed. */
  readonly scoped: boolean;
  private readonly written: readonly Constant[];
  private readonly sizes = new Map<string, (sort: Sort) => number>();
  private readonly tables = new Map<string, Tables>();

  constructor(
    readonly language: Language,
    readonly open = false,
    /** Whether open terms may hold signals. */
    readonly signals = open,
  ) {
    this.scoped = !open && [...language.constructors.values()].some((ctor) => !ctor.runtime && ctor.binders.length > 0);
    this.written = constantsIn([...writtenConstants(language), ...language.properties.flatMap(constantsOfProperty)]);
    this.readsInput = callsOf(language).some(
      ({ callee }) => callee.kind === 'native' && !callee.pure && callee.name !== 'print',
    );
    const widths = language.sorts.flatMap((sort) =>
      this.constructors(sort, []).map((ctor) => this.smallestWith(ctor, [])),
    );
    this.scale = Math.min(Math.max(USUAL_WIDTH, ...widths) / USUAL_WIDTH, MAX_SCALE);
  }

  /** `size`, raised in proportion if the language has a constructor that needs more room than is usual. */
  scaled(size: number): number {
    return Math.ceil(size * this.scale);
  }

  /** The few constants that serve for any language, or those that this one mentions. */
  constants(sort: Pick<Sort, 'kind'>, which: 'plain' | 'written'): Constant[] {
    return ofSort(which === 'plain' ? PLAIN_CONSTANTS : this.written, sort);
  }

  /** The names that an occurrence of `ctor`, a `variable`, may have; or undefined if it may have any. */
  namesInScope(ctor: Constructor, scope: Scope): Term[] | undefined {
    return ctor.variable && this.scoped ? namesFor(scope, ctor.sort) : undefined;
  }

  /** The constructors that may stand in `scope`. */
  constructors(sort: Sort, scope: Scope): readonly Constructor[] {
    return obtain(this.tablesFor(scope).constructors, sort, () =>
      sort.constructors.filter((ctor) => this.allows(ctor, scope) && this.smallestWith(ctor, scope) < Infinity),
    );
  }

  /** The size of the smallest term of `sort` in `scope`. */
  smallest(sort: Sort, scope: Scope): number {
    const kinds = kindsIn(scope);
    let sizeOf = this.sizes.get(kinds);
    if (!sizeOf) {
      // Under a binder that brings a new kind of variable, a smaller term may exist than here.
      const wider = (ctor: Constructor, index: number): number | undefined => {
        const inner = assuredScope(ctor, index, scope);
        return kindsIn(inner) === kinds ? undefined : this.smallest(ctor.fields[index].sort, inner);
      };
      sizeOf = smallestSizes(this.language.sorts, (ctor) => this.allows(ctor, scope), wider);
      this.sizes.set(kinds, sizeOf);
    }
    return sizeOf(sort);
  }

  smallestWith(ctor: Constructor, scope: Scope): number {
    return obtain(this.tablesFor(scope).sizes, ctor, () =>
      ctor.fields.reduce((sum, { sort }, i) => sum + this.smallest(sort, assuredScope(ctor, i, scope)), 1),
    );
  }

  private tablesFor(scope: Scope): Tables {
    return obtain(this.tables, kindsIn(scope), () => ({ constructors: new Map(), sizes: new Map() }));
  }

  /** Whether a term that was not made by this grammar is one of its terms all the same. */
  isSource(term: Term): boolean {
    return (
      this.isClosed(term) &&
      !someSubterm(term, (part) => isNode(part) && (part.ctor.runtime || part.ctor.role === 'update'))
    );
  }

  isClosed(term: Term, scope: Scope = []): boolean {
    return (
      !this.scoped || freeOccurrences(term).every(({ ctor, args }) => namesFor(scope, ctor.sort).includes(args[0]))
    );
  }

  private allows(ctor: Constructor, scope: Scope): boolean {
    return (this.open || !ctor.runtime) && this.namesInScope(ctor, scope)?.length !== 0;
  }
}

/** The terms that a judgment's variables range over. */
export const solutionGrammar = once((language: Language): Grammar => new Grammar(language, true, false));
export const sourceGrammar = once((language: Language): Grammar => new Grammar(language));
