// Galois connections between a language's terms and abstract ones, trickled up from the leaves by the rules of §5.3.
import { obtain } from '../../../term/collections.js';
import { equal } from '../../../term/compare.js';
import { type Constructor, type Sort, SIGNAL } from '../../../term/sort.js';
import { type Constant, type Node, type Term, isMap, isNode } from '../../../term/term.js';
import type { Snips } from './snips.js';
import { type Edge, type StateSpace, isLeaf } from './state-space.js';
import {
  type Abstract,
  type Address,
  type AbstractField,
  type Terms,
  type TermTable,
  constructorOf,
  isCertain,
  itemsOf,
  search,
} from './terms.js';

export interface Connection<Image = Abstract> {
  /** `α`. Each address that it makes is a new one; an analysis goes on to merge them. */
  abstract(term: Term): Image;
  /** `term ∈ γ(upper)`. */
  covers(upper: AbstractField, term: Term): boolean;
  /** `lower ⊑ upper`, where no address leads from `lower` back to itself. */
  below(lower: AbstractField, upper: AbstractField): boolean;
}

/** A connection for one abstract term at a time. */
interface Pointwise {
  abstract(term: Term): Abstract;
  covers(upper: Abstract, term: Term): boolean;
  below(lower: Abstract, upper: Abstract): boolean;
}

const read = ({ value }: Address): Terms => value;

/** The power lift: an address stands for whatever one of its terms does. */
function set(inner: Pointwise): Connection {
  const known = new Map<AbstractField, Map<Term, boolean>>();
  const covers = (upper: AbstractField, term: Term): boolean => itemsOf(upper).some((each) => inner.covers(each, term));
  const ordered = new Map<AbstractField, Map<AbstractField, boolean>>();
  const below = (lower: AbstractField, upper: AbstractField): boolean =>
    itemsOf(lower).every((each) => itemsOf(upper).some((other) => inner.below(each, other)));
  return {
    abstract: inner.abstract,
    covers: (upper, term) =>
      obtain(
        obtain(known, upper, () => new Map()),
        term,
        () => covers(upper, term),
      ),
    below: (lower, upper) =>
      obtain(
        obtain(ordered, upper, () => new Map()),
        lower,
        () => below(lower, upper),
      ),
  };
}

/** The addresses must not grow while `covers` and `below` are in use, since answers are kept. */
export class Connections {
  private readonly bySort = new Map<Sort, Connection>();
  private readonly products = new Map<Constructor, Pointwise>();

  constructor(
    private readonly space: StateSpace,
    private readonly snips: Snips,
    private readonly table: TermTable,
  ) {}

  of(sort: Sort): Connection {
    const own = (): Pointwise => (isLeaf(sort) ? this.leaf(sort) : sort.kind === 'Map' ? this.map(sort) : this.sum());
    // A signal fits every sort.
    const isSignal = (term: Term): boolean => isNode(term) && term.ctor.matchType === SIGNAL;
    return obtain(this.bySort, sort, () => {
      const [usual, signal] = [own(), this.sum()];
      return set({
        abstract: (term) => (isSignal(term) ? signal : usual).abstract(term),
        covers: (upper, term) => (isSignal(term) ? signal : usual).covers(upper, term),
        below: (lower, upper) => (lower.mask === SIGNAL ? signal : usual).below(lower, upper),
      });
    });
  }

  private leaf(sort: Sort): Pointwise {
    const isAll = ({ kind }: Abstract): boolean => kind === 'star' || kind === 'site';
    return {
      abstract: (term) => this.table.leaf(term as Constant, sort),
      covers: (upper, term) => isAll(upper) || (upper.kind === 'constant' && upper.value === term),
      below: (lower, upper) => isAll(upper) || lower === upper,
    };
  }

  /** Through a snipped edge, a term is in the store. */
  private along(edge: Edge): Connection<AbstractField> {
    const { table } = this;
    const inner = this.of(edge.sort);
    if (!this.snips.has(edge)) return inner;
    return {
      ...inner,
      abstract: (term) => Object.assign(table.address(), { value: table.sets.one(inner.abstract(term)) }),
    };
  }

  /** Program text is finite, and stands for itself. */
  private sum(): Pointwise {
    const { table } = this;
    const product = (ctor: Constructor): Pointwise => obtain(this.products, ctor, () => this.product(ctor));
    return {
      abstract: (term) =>
        table.text.has(term as Node) ? table.verbatim(term) : product((term as Node).ctor).abstract(term),
      covers: (upper, term) =>
        upper.kind === 'text'
          ? equal(upper.term, term)
          : isNode(term) && constructorOf(upper) === term.ctor && product(term.ctor).covers(upper, term),
      below: (lower, upper) => {
        const ctor = constructorOf(lower);
        return (
          lower === upper || (ctor !== undefined && ctor === constructorOf(upper) && product(ctor).below(lower, upper))
        );
      },
    };
  }

  private product(ctor: Constructor): Pointwise {
    const { table } = this;
    const field = (i: number): Connection<AbstractField> => this.along(this.space.field(ctor, i));
    const argsOf = (term: Term): readonly Term[] => (term as Node).args;
    return {
      abstract: (term) =>
        table.literal(
          table.node(
            ctor,
            argsOf(term).map((arg, i) => field(i).abstract(arg)),
            (term as Node).at,
          ),
        ),
      covers: (upper, term) => table.partsOf(upper).every((part, i) => field(i).covers(part, argsOf(term)[i])),
      below: (lower, upper) => {
        const uppers = table.partsOf(upper);
        return table.partsOf(lower).every((part, i) => field(i).below(part, uppers[i]));
      },
    };
  }

  /** Each entry must be among those of the abstract map, and each key that the abstract map is sure of must be there. */
  private map(sort: Sort): Pointwise {
    const { table } = this;
    const keys = (): Connection => this.of(sort.parameters[0]);
    const values = (): Connection<AbstractField> => this.along(this.space.field(sort.constructors[0], 2));
    const within = <Item>(
      upper: Abstract,
      entries: readonly (readonly [Item, Item])[],
      fits: (connection: Connection<AbstractField>, upper: AbstractField, lower: Item) => boolean,
    ): boolean => {
      const isKey =
        (key: Item) =>
        (own: Abstract): boolean =>
          fits(keys(), own, key);
      const isMissing = (own: Abstract): boolean => isCertain(own) && !entries.some(([key]) => isKey(key)(own));
      const mayLack = (own: Abstract): boolean =>
        search(
          [upper],
          read,
          (other) => table.mayEqual(own, other),
          (other) => other === own,
        ).absent;
      return (
        upper.kind === 'map' &&
        entries.every(([key, value]) =>
          search([upper], read, isKey(key), (own) => isCertain(own)).entries.some((entry) =>
            fits(values(), entry.value as AbstractField, value),
          ),
        ) &&
        search([upper], read, isMissing, () => false).entries.every(({ key }) => mayLack(key))
      );
    };
    return {
      abstract: (term) =>
        table.map(
          sort,
          (isMap(term) ? term.entries() : []).map(([key, value]) => ({
            key: table.literal(keys().abstract(key)),
            value: values().abstract(value),
          })),
        ),
      covers: (upper, term) =>
        isMap(term) && within(upper, term.entries(), (connection, part, own) => connection.covers(part, own)),
      below: (lower, upper) =>
        lower.kind === 'map' &&
        within(
          upper,
          lower.entries.map(({ key, value }) => [key, value as AbstractField] as const),
          (connection, part, own) => connection.below(own, part),
        ),
    };
  }
}
