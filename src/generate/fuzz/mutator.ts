// Mutations of a whole case, which may have several terms.
import { hashOf, hashOfRoot, mix } from '../../term/hash.js';
import type { Placed } from '../../core/builds.js';
import type { Constant, Node, Term } from '../../term/term.js';
import { type Grammar, solutionGrammar } from '../grammar.js';
import type { Random } from '../random.js';
import { type Scope, scopeOfChild } from '../scope.js';
import { keepsHoles } from '../shrink.js';
import { childrenOf } from '../../term/walk.js';
import { Mutations, Parent } from './mutations.js';
import { Parts, isInScope } from './parts.js';
import { type Sort, SIGNAL } from '../../term/sort.js';

const WEIGHT_PER_SIZE = 6;

/** A case, made ready to be changed many times. */
export interface Prepared {
  readonly terms: readonly Term[];
  readonly parents: readonly Parent[];
  readonly own: ReadonlyMap<Sort, readonly Term[]>;
  /** How many sites it has in all. */
  readonly sites: number;
}

/** What one walk finds out about a case. It stops as soon as the case is too large, or is none of the grammar's. */
export class Measure {
  size = 0;
  /** It counts lists and constants too. */
  weight = 0;
  /** Both are the same for two cases that differ only in the choice of names, and the second ignores integers too. */
  hash = 0;
  shape = 0;
  hasHoles = false;
  private largest = 0;
  private readonly names: Term[];

  /** The semantics may treat the names that it has `written` in a way of their own. */
  constructor(private readonly written: readonly Term[]) {
    this.names = [...written];
  }

  restart(largest: number): void {
    this.size = this.weight = this.hash = this.shape = 0;
    this.names.length = this.written.length;
    this.hasHoles = false;
    this.largest = largest;
  }

  adds(term: Term, grammar: Grammar, scope: Scope): boolean {
    if (++this.weight > WEIGHT_PER_SIZE * this.largest) return false;
    if (typeof term !== 'object') {
      const { names } = this;
      if (typeof term === 'symbol' && !names.includes(term)) names.push(term);
      const own = typeof term === 'symbol' ? names.indexOf(term) : hashOf(term);
      this.hash = mix(this.hash, own);
      if (typeof term !== 'bigint') this.shape = mix(this.shape, own);
      return true;
    }
    if (term.kind !== 'node') {
      this.hash = mix(this.hash, -1);
      return childrenOf(term).every((child) => this.adds(child, grammar, scope));
    }
    const { ctor, args } = term;
    this.hash = mix(this.hash, hashOfRoot(term));
    this.shape = mix(this.shape, hashOfRoot(term));
    if (ctor.role === 'declared' && ++this.size > this.largest) return false;
    if (ctor.role === 'context' || ctor.role === 'hole') this.hasHoles = true;
    if (ctor.role === 'update' || (ctor.matchType === SIGNAL && !grammar.signals)) return false;
    if ((ctor.runtime && !grammar.open) || (ctor.variable && grammar.scoped && !isInScope(term, scope))) return false;
    const binds = grammar.scoped && ctor.binders.length > 0;
    for (let i = 0; i < args.length; i++)
      if (!this.adds(args[i], grammar, binds ? scopeOfChild(term, i, scope) : scope)) return false;
    return true;
  }
}

export class CaseMutator {
  private readonly byTerm: readonly { parts: Parts; mutations: Mutations }[];
  private readonly measure: Measure;
  private last: Mutations | undefined;

  constructor(
    grammar: Grammar,
    private readonly sorts: readonly Sort[],
    /** How many of the first terms are solutions of a judgment, and so need not be source terms. */
    open: number,
    private readonly random: Random,
    hints: readonly Constant[] = [],
    resultsFor: (term: Node) => readonly Term[] = () => [],
  ) {
    const [source, solution] = [grammar, open > 0 ? solutionGrammar(grammar.language) : grammar].map((each) => {
      const parts = new Parts(each, random, hints);
      return { parts, mutations: new Mutations(parts, random, sorts, resultsFor) };
    });
    this.measure = new Measure(grammar.constants({ kind: 'Name' }, 'written'));
    this.byTerm = sorts.map((_, i) => (i < open ? solution : source));
  }

  placed(terms: readonly Term[]): Placed[] {
    return terms.map((term, i) => ({ term, sort: this.sorts[i] }));
  }

  prepare(terms: readonly Term[]): Prepared {
    const parents = this.placed(terms).map((root) => new Parent(root));
    const own = parents.length === 1 ? parents[0].bySort : new Map<Sort, Term[]>();
    if (parents.length > 1)
      for (const { bySort } of parents)
        for (const [sort, all] of bySort) own.set(sort, [...(own.get(sort) ?? []), ...all]);
    return { terms, parents, own, sites: parents.reduce((sum, { sites }) => sum + sites.length, 0) };
  }

  mutated({ terms, parents, own }: Prepared): readonly Term[] | undefined {
    const { random } = this;
    // Of two, the larger has more to change.
    const [a, b] =
      terms.length === 1 ? [0, 0] : [random.between(0, terms.length - 1), random.between(0, terms.length - 1)];
    const index = parents[a].sites.length >= parents[b].sites.length ? a : b;
    const { parts, mutations } = this.byTerm[index];
    parts.own = own;
    this.last = mutations;
    const term = mutations.mutated(parents[index]);
    if (term === undefined || term === terms[index]) return undefined;
    return terms.length === 1 ? [term] : terms.with(index, term);
  }

  /** Keeps the parts of `terms`, and of what the premises gave for them, for other cases. */
  donate(terms: readonly Term[], results: readonly Term[] = []): void {
    for (const [i, { parts }] of this.byTerm.entries()) for (const term of [terms[i], ...results]) parts.donate(term);
  }

  /** Nothing if the terms are larger than `largest`, or are no case at all. It holds until the next call. */
  measured(terms: readonly Term[], largest: number): Readonly<Measure> | undefined {
    const { measure } = this;
    measure.restart(largest);
    for (let i = 0; i < terms.length; i++) {
      const { grammar } = this.byTerm[i].parts;
      if (!measure.adds(terms[i], grammar, [])) return undefined;
      if (measure.hasHoles && !keepsHoles(terms[i])) return undefined;
    }
    return measure;
  }

  /** The last mutant was a new case that met the premises. */
  reward(): void {
    this.last?.reward();
  }
}
