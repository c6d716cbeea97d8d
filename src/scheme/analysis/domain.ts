// The abstract values and addresses of one analysis, each made once.
import { obtain } from '../../term/collections.js';
import type { Span } from '../../term/position.js';
import { Sets } from '../../analysis/flow/engine/sets.js';
import { type Datum, Pair, Str } from '../data/datum.js';
import type { Primitive } from '../primitives/primitive.js';
import type { Lambda } from '../syntax/syntax.js';
import { type Address, type Heap, type Kind, type Value, type Values, KINDS, kindOf } from './values.js';
import { writeDatum } from '../data/write.js';

/** More constants of one kind than this, and a set holds all of that kind instead. */
const MAX_CONSTANTS = 8;
export const WITH_CONSTANTS: readonly Kind[] = ['number', 'string', 'symbol', 'char'];
const DATA: readonly Kind[] = [...WITH_CONSTANTS, 'false', 'true', 'null', 'pair', 'vector'];
const PARTS = { pair: ['car', 'cdr'], vector: ['elements'], record: ['fields'] };

export interface Store {
  read(address: Address): Values;
  /** Adds to what the address holds. */
  write(address: Address, values: Values): void;
}

/** A pair, a vector or a procedure, and where the program makes it. */
export interface Made extends Value {
  readonly at?: Span;
  readonly primitive?: Primitive;
  readonly lambda?: Lambda;
}

interface Literal {
  readonly values: Values;
  readonly contents: readonly (readonly [Address, Values])[];
}

export class Domain {
  readonly sets = new Sets<Value>((items) => this.reduced(items));
  /** Where the pair or vector that each address belongs to is made. */
  readonly sites = new Map<Address, Span | undefined>();
  /** A store that is the addresses themselves. */
  readonly direct: Store = {
    read: ({ value }) => value,
    write: (address, values) => void (address.value = this.sets.union(address.value, values)),
  };
  private values = 0;
  private addresses = 0;
  private readonly kinds = new Map<string, Value>();
  private readonly constants = new Map<string, Value>();
  private readonly compounds = new Map<string, Value>();
  private readonly literals = new Map<string | number, Literal>();
  private readonly primitives = new Map<Primitive, Value>();
  /** What the parts of the unknown datum hold, besides itself. */
  readonly unknown = this.address();

  constructor() {
    for (const [kind, mask] of Object.entries(KINDS)) this.kinds.set(kind, this.value({ kind: kind as Kind, mask }));
    const { unknown } = this;
    const mask = DATA.reduce((bits, kind) => bits | KINDS[kind], 0);
    this.kinds.set('any', this.value({ kind: 'any', mask, car: unknown, cdr: unknown, elements: unknown }));
  }

  address(): Address {
    return { id: this.addresses++, value: this.sets.none, readers: undefined };
  }

  value<const Fields extends Omit<Made, 'id'>>(fields: Fields): Fields & Value {
    return { id: this.values++, ...fields };
  }

  all(kind: Kind | 'any'): Values {
    return this.sets.one(this.kinds.get(kind) as Value);
  }

  primitive(primitive: Primitive): Values {
    const make = (): Value => this.value({ kind: 'procedure', mask: KINDS.procedure, primitive });
    return this.sets.one(obtain(this.primitives, primitive, make));
  }

  /** What the call or literal called `site` works with. */
  heapAt(site: string, store: Store, at?: Span): Heap {
    const { sets, unknown } = this;
    let pair: Value | undefined, vector: Value | undefined;
    return {
      none: sets.none,
      all: (...kinds) => kinds.reduce((union, kind) => sets.union(union, this.all(kind)), sets.none),
      union: (a, b) => sets.union(a, b),
      of: (values) => (values.length === 1 ? sets.one(values[0]) : sets.of(values)),
      read: (address) => (address === unknown ? sets.union(this.all('any'), store.read(address)) : store.read(address)),
      write: (address, values) => store.write(address, values),
      pair: () => (pair ??= this.compound('pair', site, at)) as ReturnType<Heap['pair']>,
      vector: () => (vector ??= this.compound('vector', site, at)) as ReturnType<Heap['vector']>,
      record: () => this.compound('record', site, at) as ReturnType<Heap['record']>,
    };
  }

  /** One abstract pair and one abstract vector stand for all those in a quoted datum. */
  literal(datum: Datum, site: string | number, store: Store, at?: Span): Values {
    let literal = this.literals.get(site);
    if (!literal) this.literals.set(site, (literal = this.summary(datum, `'${site}`, at)));
    for (const [address, values] of literal.contents) store.write(address, values);
    return literal.values;
  }

  private summary(root: Datum, site: string, at: Span | undefined): Literal {
    const contents = new Map<Address, Set<Value>>();
    const parts = new Set([root]);
    const hold = (address: Address | undefined, part: Datum): void => {
      obtain(contents, address as Address, () => new Set()).add(this.outermost(part, site, at));
      parts.add(part);
    };
    for (const part of parts) {
      const { car, cdr, elements } = this.outermost(part, site, at);
      if (part instanceof Pair) {
        hold(car, part.car);
        hold(cdr, part.cdr);
      } else if (Array.isArray(part)) for (const element of part) hold(elements, element);
    }
    return {
      values: this.sets.one(this.outermost(root, site, at)),
      contents: [...contents].map(([address, values]) => [address, this.sets.of(values)]),
    };
  }

  private outermost(datum: Datum, site: string, at: Span | undefined): Value {
    const kind = kindOf(datum);
    return kind === 'pair' || kind === 'vector' ? this.compound(kind, site, at) : this.leaf(datum);
  }

  leaf(datum: Datum): Value {
    const kind = kindOf(datum);
    if (!WITH_CONSTANTS.includes(kind)) return this.kinds.get(kind) as Value;
    const make = (): Value =>
      this.value({ kind, mask: KINDS[kind], constant: datum instanceof Str ? new Str(datum.text) : datum });
    return obtain(this.constants, `${kind} ${writeDatum(datum)}`, make);
  }

  private compound(kind: keyof typeof PARTS, site: string, at: Span | undefined): Value {
    return obtain(this.compounds, `${kind} ${site}`, () => {
      const parts = Object.fromEntries(PARTS[kind].map((part) => [part, this.address()]));
      for (const address of Object.values(parts)) this.sites.set(address, at);
      return this.value({ kind, mask: KINDS[kind], at, ...parts });
    });
  }

  private reduced(items: Value[]): Value[] {
    if (!items.some(({ constant }) => constant !== undefined)) return items;
    let kept = items;
    for (const kind of WITH_CONSTANTS) {
      const all = this.kinds.get(kind) as Value;
      const own = items.filter((item) => item.kind === kind);
      if (own.length > (own[0] === all ? 1 : MAX_CONSTANTS))
        kept = [all, ...kept.filter((item) => item.kind !== kind)].sort((a, b) => a.id - b.id);
    }
    return kept;
  }
}
