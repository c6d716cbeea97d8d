// Small terms for a mutation to put in, made in well under a microsecond: parts of the case itself, parts of other cases,
// variables in scope, and constructors over those.
import { placedChildren } from '../../core/builds.js';
import { scopeOfChild, type Scope } from '../scope.js';
import { obtain } from '../../term/collections.js';
import { digest } from '../../term/hash.js';
import type { Constructor, Sort } from '../../term/sort.js';
import { type Constant, type Node, type Term, type Variable, isNode, isVariable, node } from '../../term/term.js';
import type { Grammar } from '../grammar.js';
import type { Random } from '../random.js';
import { TermGenerator } from '../terms.js';
import { PART } from '../weights.js';

/** Donated terms are kept by their weight, so many for each. */
const HEAVIEST = 24;
const PER_WEIGHT = 100;

interface Stock {
  readonly constructors: readonly Constructor[];
  /** Those that need no part of their own sort. */
  readonly leaves: readonly Constructor[];
  /** Each as often as it has such parts. */
  readonly wrappers: readonly Constructor[];
  readonly variable: Constructor | undefined;
  readonly plain: readonly Constant[];
  readonly donated: Term[][];
  readonly hashes: Set<number>;
}

/** Gives the term for a place in a shape, or leaves it to chance. */
export type Filler = (sort: Sort, scope: Scope, isBound: boolean) => Term | undefined;

export class Parts {
  /** The subterms of the case that is being changed. */
  own: ReadonlyMap<Sort, readonly Term[]> = new Map();
  private readonly stocks = new Map<Sort, Stock>();
  private readonly generators: readonly TermGenerator[];

  constructor(
    readonly grammar: Grammar,
    private readonly random: Random,
    hints: readonly Constant[],
  ) {
    this.generators = [false, false, false, true].map((isWide) => new TermGenerator(grammar, random, hints, isWide));
  }

  stockOf(sort: Sort): Stock {
    return (
      this.stocks.get(sort) ??
      obtain(this.stocks, sort, () => {
        const { grammar } = this;
        const anyName = [{ name: Symbol.for('x'), sort: undefined }];
        const constructors =
          sort.kind === 'declared' || sort.kind === 'List' ? grammar.constructors(sort, anyName) : [];
        return {
          constructors,
          leaves: constructors.filter(({ fields }) => fields.every((field) => field.sort !== sort)),
          wrappers: constructors.flatMap((ctor) => ctor.fields.filter((field) => field.sort === sort).map(() => ctor)),
          variable: constructors.find(({ variable }) => variable),
          plain: grammar.constants(sort, 'plain'),
          donated: [],
          hashes: new Set(),
        };
      })
    );
  }

  /** Keeps the subterms of `term` for other cases. */
  donate(term: Term): void {
    if (!isNode(term) || term.ctor.role === 'context') return;
    const { donated, hashes } = this.stockOf(term.ctor.sort);
    const { hash, weight } = digest([term], HEAVIEST, false);
    if (weight <= HEAVIEST) {
      if (hashes.has(hash)) return;
      hashes.add(hash);
      const same = (donated[weight] ??= []);
      same[same.length < PER_WEIGHT ? same.length : this.random.between(0, PER_WEIGHT - 1)] = term;
    }
    for (const child of placedChildren({ term, sort: term.ctor.sort })) this.donate(child.term);
  }

  /** Mostly a light one. Its variables may not be in scope. */
  donated(sort: Sort): Term | undefined {
    const { random } = this;
    const { donated } = this.stockOf(sort);
    if (donated.length === 0) return undefined;
    let weight = random.between(0, random.between(0, donated.length - 1));
    while (!donated[weight]) weight++;
    return random.pick(donated[weight]);
  }

  /** A term with new constructors at most `depth` deep. */
  any(sort: Sort, scope: Scope, depth: number): Term {
    const { random } = this;
    const { constructors, leaves, variable, plain } = this.stockOf(sort);
    const own = this.own.get(sort);
    if (plain.length > 0) return this.constant(sort, plain, own);
    if (variable && scope.length > 0 && random.chance(PART.variable)) return this.occurrence(variable, scope);
    if (own && random.chance(PART.own)) return this.closed(random.pick(own), scope);
    const donated = random.chance(depth > 0 ? PART.donated : PART.donatedLeaf) ? this.donated(sort) : undefined;
    if (donated) return this.closed(donated, scope);
    const choices = depth > 0 ? constructors : leaves;
    if (choices.length === 0 || depth < -2) return this.fromGrammar(sort, scope);
    return this.over(random.pick(choices), scope, depth - 1);
  }

  /** `ctor` over terms that `fill` or chance gives. */
  over(ctor: Constructor, scope: Scope, depth: number, fill?: Filler): Term {
    if (ctor.variable && (scope.length > 0 || !this.grammar.open)) return this.occurrence(ctor, scope);
    return this.built(ctor, scope, (i, inner, isBound) => {
      const { sort } = ctor.fields[i];
      return fill?.(sort, inner, isBound) ?? this.any(sort, inner, depth);
    });
  }

  /** An instance of the pattern `shape`. */
  instance(shape: Node, scope: Scope, fill: Filler, chosen = new Map<Variable, Term>()): Term {
    return this.built(shape.ctor, scope, (i, inner, isBound) => {
      const [part, { sort }] = [shape.args[i], shape.ctor.fields[i]];
      const any = (): Term => fill(sort, inner, isBound) ?? this.any(sort, inner, 0);
      if (isVariable(part)) return obtain(chosen, part, any);
      if (typeof part !== 'object') return part;
      const isAllowed = isNode(part) && !part.ctor.variable && this.stockOf(sort).constructors.includes(part.ctor);
      return isAllowed ? this.instance(part, inner, fill, chosen) : any();
    });
  }

  /** `term`, in which each variable that is not in scope has become one that is, if there is any. */
  closed(term: Term, scope: Scope): Term {
    if (!isNode(term) || !this.grammar.scoped) return term;
    const { ctor, args } = term;
    if (ctor.variable) return isInScope(term, scope) ? term : this.occurrence(ctor, scope);
    let changed: Term[] | undefined;
    for (let i = 0; i < args.length; i++) {
      const arg = this.closed(args[i], scopeOfChild(term, i, scope));
      if (arg !== args[i]) (changed ??= [...args])[i] = arg;
    }
    return changed ? node(ctor, changed) : term;
  }

  /** Bound names come first, since the other fields may use them. */
  private built(ctor: Constructor, scope: Scope, field: (index: number, scope: Scope, isBound: boolean) => Term): Term {
    const args = new Array<Term>(ctor.fields.length);
    const term = node(ctor, args);
    for (const { names } of ctor.binders) args[names] ??= field(names, scope, true);
    for (let i = 0; i < args.length; i++) args[i] ??= field(i, scopeOfChild(term, i, scope), false);
    return term;
  }

  private occurrence(ctor: Constructor, scope: Scope): Term {
    const { random } = this;
    for (let tries = scope.length; tries > 0; tries--) {
      const { name, sort = ctor.sort } = random.pick(scope);
      if (sort === ctor.sort) return node(ctor, [name]);
    }
    return this.fromGrammar(ctor.sort, scope);
  }

  private fromGrammar(sort: Sort, scope: Scope): Term {
    const { grammar, random } = this;
    const [variable] = sort.constructors.filter((ctor) => ctor.variable);
    // Where no closed term has a place, an open one will do: the case is then refused as a whole.
    if (variable && grammar.smallest(sort, scope) === Infinity) return node(variable, [Symbol.for('x')]);
    const inner = grammar.smallest(sort, scope) === Infinity ? [{ name: Symbol.for('x'), sort: undefined }] : scope;
    return random.pick(this.generators).term(sort, random.between(1, 3), inner);
  }

  private constant(sort: Sort, plain: readonly Constant[], own: readonly Term[] | undefined): Term {
    const { random } = this;
    if (own && sort.kind !== 'Bool' && random.chance(PART.ownConstant)) {
      const old = random.pick(own);
      return typeof old === 'bigint' && random.chance(PART.neighbour) ? old + random.pick([-1n, 1n]) : old;
    }
    if (random.chance(PART.rareConstant)) return random.pick(this.generators).term(sort, 0);
    return plain[random.between(0, sort.kind === 'Int' ? random.between(1, plain.length - 1) : plain.length - 1)];
  }
}

export function isInScope({ ctor, args }: Node, scope: Scope): boolean {
  for (const { name, sort = ctor.sort } of scope) if (name === args[0] && sort === ctor.sort) return true;
  return false;
}
