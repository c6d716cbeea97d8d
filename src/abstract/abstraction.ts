// Machine abstractions (§5.3).
import type { Placed } from '../core/builds.js';
import type { Language } from '../core/language.js';
import type { State } from '../machine/state.js';
import { type Constructor, type Sort, NON_VALUE, SIGNAL, VALUE } from '../term/sort.js';
import { type Node, type Term, isLabel, isNode, isStar, isVariable, matchTypeOf, node, star } from '../term/term.js';
import { type Visit, fold } from '../term/walk.js';
import { findAccumulators, holdsDone } from './accumulators.js';
import { type Beta, defaultBeta } from './beta.js';

/** An upper closure operator `α` on states, given part by part, with its base abstraction `β`. */
export interface Abstraction {
  readonly name: string;
  /** `α` on the focus, and on the stack. */
  readonly term: (term: Term, sort: Sort) => Term;
  /** `α` on the components of the state. */
  readonly store: (store: readonly Term[]) => readonly Term[];
  readonly beta: Beta;
  /** If it keeps more than value irrelevance: how many forms one value can take, and how many the state. */
  readonly variety?: { readonly values: number; readonly states: number };
}

export function abstractState(abstraction: Abstraction, { term, store, stack }: State, language: Language): State {
  return {
    term: abstraction.term(term, language.program),
    store: abstraction.store(store),
    stack: abstraction.term(stack, language.program),
  };
}

/** `⊤`, which covers every state. */
export function topStore(language: Language): readonly Term[] {
  return language.components.map(({ sort }) => star(sort));
}

const OPAQUE = ['Int', 'Bool', 'String', 'Map'];

function starFor(term: Term, sort: Sort, at = isNode(term) ? term.at : undefined): Term {
  if (isStar(term)) return term;
  const own = isVariable(term) ? term.sort : isNode(term) && term.ctor.matchType !== SIGNAL ? term.ctor.sort : sort;
  return star(own, matchTypeOf(term), matchTypeOf(term) & NON_VALUE ? at : undefined);
}

/** A signal keeps its constructor, and of its contents only labels. */
function abstractSignal({ ctor, args }: Node): Term {
  const kept = args.map((arg, i) => {
    if (isVariable(arg) && arg.sort.kind === 'Name') return arg;
    return !isLabel(arg) ? starFor(arg, ctor.fields[i].sort) : isNode(arg) ? node(arg.ctor) : arg;
  });
  return node(ctor, kept);
}

/** How an abstraction departs from value irrelevance. */
export interface Departures {
  /** Non-values with such a root become stars, and so are skipped. */
  readonly hides?: (ctor: Constructor) => boolean;
  /** What to keep of a value or a constant, if anything. */
  readonly keeps?: (value: Term, sort: Sort) => Term | undefined;
}

interface Item extends Placed {
  readonly forget?: boolean;
}

/** A term whose children are all flatter than this costs less to abstract again than to remember. */
const isWorthKeeping = (child: Term): boolean => isNode(child) && child.args.some(isNode);

/** `α` on terms: it forgets values. Names, data and lists stay, and so do the variables of a pattern that stand for those or for code. */
export function forgetting(language: Language, { hides, keeps }: Departures = {}): Abstraction['term'] {
  const accumulators = findAccumulators(language);
  // Program text is abstracted once, however many states hold it.
  const known = new WeakMap<Node, Term>();

  function visit({ term, sort, forget }: Item): Visit<Item, Term> {
    if (isStar(term) || typeof term === 'symbol') return { result: term };
    if (forget) return { result: starFor(term, sort) };
    if (isNode(term) && term.ctor.matchType === SIGNAL) return { result: abstractSignal(term) };
    const own = isNode(term) ? term.ctor.sort : typeof term === 'object' ? term.sort : sort;
    if (typeof term !== 'object' || OPAQUE.includes(own.kind) || (own.steps && matchTypeOf(term) === VALUE)) {
      return { result: (isVariable(term) ? undefined : keeps?.(term, own)) ?? starFor(term, sort) };
    }
    if (!isNode(term)) return { result: term };
    const { ctor, args } = term;
    const result = own.steps && hides?.(ctor) ? starFor(term, sort) : known.get(term);
    if (result !== undefined) return { result };
    const combine = (kept: Term[]): Term => {
      const at = own.steps || ctor.role === 'frame' ? term.at : undefined;
      const abstracted = at === term.at && kept.every((arg, i) => arg === args[i]) ? term : node(ctor, kept, at);
      if (kept.some(isWorthKeeping)) known.set(term, abstracted).set(abstracted, abstracted);
      return abstracted;
    };
    return {
      parts: ctor.fields.map((field, i) => ({
        term: args[i],
        sort: field.sort,
        forget: accumulators.has(field) || holdsDone(ctor, i),
      })),
      combine,
    };
  }

  return (term, sort) => fold<Item, Term>({ term, sort }, visit);
}

/** Values become `⋆Val`, and the state `⊤`. It gives expression-level graphs. */
export function valueIrrelevance(language: Language): Abstraction {
  const top = topStore(language);
  return { name: 'value irrelevance', term: forgetting(language), store: () => top, beta: defaultBeta };
}

/** Expressions become stars too. It gives statement-level graphs. */
export function expressionIrrelevance(language: Language): Abstraction {
  const term = forgetting(language, { hides: ({ sort }) => language.expressions.includes(sort) });
  return { ...valueIrrelevance(language), name: 'expression irrelevance', term };
}
