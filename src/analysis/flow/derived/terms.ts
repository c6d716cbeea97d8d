// The terms of the store-passing machine, each made once. A snipped field holds an address, and an address a set.
import type { Language } from '../../../core/language.js';
import { constantsIn, writtenConstants } from '../../../core/constants.js';
import { obtain } from '../../../term/collections.js';
import { Numbering } from '../../../term/intern.js';
import type { Position } from '../../../term/position.js';
import { printTerm } from '../../../term/print.js';
import { type Constructor, type Sort, NON_VALUE, VALUE } from '../../../term/sort.js';
import { type Constant, type Node, type Term, isMap, isNode, nameText } from '../../../term/term.js';
import { childrenOf } from '../../../term/walk.js';
import type { Cell } from '../engine/fixpoint.js';
import { type Member, type SetOf, Sets } from '../engine/sets.js';

export interface Address extends Cell<Terms> {
  readonly kind: 'address';
  readonly id: number;
}

/** What a field holds. */
export type AbstractField = Abstract | Address;

/** With no `value`, the key has been removed. */
export interface Entry {
  readonly key: Abstract;
  readonly value: AbstractField | undefined;
}

/** The positions of the calls under way, the latest first. */
export interface Context {
  readonly id: number;
  readonly calls: readonly (Position | undefined)[];
  /** When a rule for some frame on the stack may apply. */
  readonly interrupted: number;
}

/** The addresses that one step of the program takes, each time that it is taken. */
export interface Block {
  /** The counter, or else the heap that `fresh` was given. */
  readonly component: number;
  readonly isCounted: boolean;
  /** The name of the step's position and context. */
  readonly place: string;
  /** No address is lower. */
  readonly least: bigint | undefined;
  /** Its addresses are given back at the end of a scope, and may then be taken again. */
  readonly isReleased: boolean;
}

type Shape =
  | { readonly kind: 'constant'; readonly value: Constant }
  | { readonly kind: 'star'; readonly sort: Sort }
  /** Any address at `offset` in a block. Without one, it is an index that has been found to be within the block. */
  | { readonly kind: 'site'; readonly block: Block; readonly offset: number | undefined }
  | { readonly kind: 'text'; readonly term: Node }
  /** A list's `length` is infinite if it is not known. A frame has the `context` to go back to. */
  | {
      readonly kind: 'node';
      readonly ctor: Constructor;
      readonly args: readonly AbstractField[];
      readonly at: Position | undefined;
      readonly length?: number;
      readonly context?: Context;
    }
  /** The entries hide those of the maps at `rest`, as far as their keys are certain. */
  | { readonly kind: 'map'; readonly sort: Sort; readonly entries: readonly Entry[]; readonly rest?: Address };

/** Its `mask` is its match type. */
export type Abstract = Member & Shape;
export type Site = Extract<Abstract, { kind: 'site' }>;
export type Terms = SetOf<Abstract>;

/** What is known of a node of the program. */
interface Located {
  /** The constructor around it. */
  readonly parent: Node | undefined;
  hasCode: boolean;
  length: number;
}

/** What a field may be, once an analysis has ended. */
export function itemsOf(part: AbstractField): readonly Abstract[] {
  return part.kind === 'address' ? part.value.items : [part];
}

export function constructorOf(term: Abstract): Constructor | undefined {
  return term.kind === 'text' ? term.term.ctor : term.kind === 'node' ? term.ctor : undefined;
}

export function positionIn(term: Abstract): Position | undefined {
  return term.kind === 'text' ? term.term.at : term.kind === 'node' ? term.at : undefined;
}

/** The least integer that a leaf may be, if there is one. */
export function leastOf(term: Abstract): bigint | undefined {
  if (term.kind === 'constant') return term.value as bigint;
  return term.kind === 'site' && term.block.least !== undefined
    ? term.block.least + BigInt(term.offset ?? 0)
    : undefined;
}

/** The terms of one program's analysis. */
export class TermTable {
  readonly sets = new Sets<Abstract>();
  readonly text = new Map<Node, Located>();
  readonly numbers = new Numbering<unknown>();
  private readonly known = new Map<unknown, Abstract>();
  private readonly shapes = new Map<string, Abstract>();
  private readonly literals = new Map<Abstract, Abstract>();
  private readonly addresses = new Map<string, Address>();
  /** The leaves that are kept as they are. */
  private readonly constants: ReadonlySet<Constant>;
  private count = 0;

  constructor(
    readonly language: Language,
    program: Term,
  ) {
    const own = constantsIn([program]);
    const spellings = own.flatMap((constant) => (typeof constant === 'symbol' ? [nameText(constant)] : []));
    this.constants = new Set([...own, ...spellings, ...writtenConstants(language), false, true]);
    const order = [{ term: program, parent: undefined as Node | undefined }];
    for (const { term, parent } of order) {
      // A list of names may be shared, and must come after each of its parents.
      this.text.delete(term as Node);
      if (isNode(term)) this.text.set(term, { parent, hasCode: term.ctor.matchType === NON_VALUE, length: 0 });
      const inner = isNode(term) && term.ctor.role === 'declared' ? term : parent;
      for (const child of childrenOf(term)) order.push({ term: child, parent: inner });
    }
    for (const [term, located] of [...this.text].reverse()) {
      located.hasCode ||= term.args.some((arg) => isMap(arg) || this.text.get(arg as Node)?.hasCode);
      if (term.ctor.role === 'cons') located.length = 1 + (this.text.get(term.args[1] as Node)?.length ?? 0);
    }
  }

  /** With no name, it is one that nothing else has. */
  address(name?: string): Address {
    const make = (): Address => ({ kind: 'address', id: this.count++, value: this.sets.none, readers: undefined });
    return name === undefined ? make() : obtain(this.addresses, name, make);
  }

  constant(value: Constant): Abstract {
    return obtain(this.known, value, () => this.made({ kind: 'constant', value }));
  }

  star(sort: Sort): Abstract {
    return obtain(this.known, sort, () => this.made({ kind: 'star', sort }));
  }

  site(block: Block, offset: number | undefined): Site {
    return this.shaped(`site ${this.numbers.of(block)} ${offset}`, { kind: 'site', block, offset }) as Site;
  }

  /** The extraction function `η` of a leaf (§5.1): a constant of the program or of the rules, or else a star. */
  leaf(value: Constant, sort: Sort): Abstract {
    return this.constants.has(value) ? this.constant(value) : this.star(sort);
  }

  /** A term as it is, which must be one of finitely many. */
  verbatim(term: Term): Abstract {
    if (typeof term !== 'object') return this.constant(term);
    return obtain(this.known, term, () => {
      if (!isMap(term)) return this.made({ kind: 'text', term: term as Node }, (term as Node).ctor.matchType);
      const entries = term
        .entries()
        .map(([key, value]) => ({ key: this.literal(this.verbatim(key)), value: this.verbatim(value) }));
      return this.map(term.sort, entries);
    });
  }

  /** One term for all the literals that are written alike. */
  literal(term: Abstract): Abstract {
    const isConstant =
      term.kind === 'node' && term.args.length === 0 && term.ctor.role === 'declared' && !term.ctor.sort.steps;
    if (isConstant && term.mask === VALUE) return obtain(this.shapes, `literal ${term.ctor.name}`, () => term);
    if (term.kind !== 'text' || term.term.ctor.role !== 'declared' || this.text.get(term.term)?.hasCode) return term;
    return obtain(this.literals, term, () => obtain(this.shapes, `literal ${printTerm(term.term)}`, () => term));
  }

  node(
    ctor: Constructor,
    args: readonly AbstractField[],
    at: Position | undefined,
    more: { length?: number; context?: Context } = {},
  ): Abstract {
    const { numbers } = this;
    const name = `${numbers.of(ctor)} ${numbers.of(at)} ${more.length} ${more.context?.id} ${args.map(({ id }) => id).join()}`;
    return this.shaped(name, { kind: 'node', ctor, args, at, ...more }, ctor.matchType);
  }

  map(sort: Sort, unordered: readonly Entry[], rest?: Address): Abstract {
    const named = new Map(unordered.map((entry) => [`${entry.key.id}:${entry.value?.id}`, entry]));
    const name = `map ${sort.name} ${rest?.id} ${[...named.keys()].sort().join()}`;
    return this.shaped(name, { kind: 'map', sort, entries: [...named.values()], rest });
  }

  /** Every map of `sort` that has been made. */
  mapsOf(sort: Sort): Abstract[] {
    return [...this.shapes.values()].filter((term) => term.kind === 'map' && term.sort === sort);
  }

  partsOf(term: Abstract): readonly AbstractField[] {
    return term.kind === 'text'
      ? term.term.args.map((arg) => this.verbatim(arg))
      : term.kind === 'node'
        ? term.args
        : [];
  }

  lengthOf(list: Abstract): number {
    if (constructorOf(list)?.role === 'nil') return 0;
    return (
      (list.kind === 'text' ? this.text.get(list.term)?.length : list.kind === 'node' ? list.length : undefined) ??
      Infinity
    );
  }

  /** Whether two keys or leaves can be the same. */
  mayEqual(a: Abstract, b: Abstract): boolean {
    if (a === b || a.kind === 'star' || b.kind === 'star') return true;
    if (a.kind !== 'site') return b.kind === 'site' && this.mayEqual(b, a);
    if (b.kind === 'site')
      return a.block === b.block
        ? a.offset === undefined || b.offset === undefined
        : a.block.component !== b.block.component;
    return b.kind !== 'constant' || (b.value as bigint) >= (leastOf(a) ?? (b.value as bigint));
  }

  private shaped(name: string, shape: Shape, mask = VALUE): Abstract {
    return obtain(this.shapes, name, () => this.made(shape, mask));
  }

  private made(shape: Shape, mask = VALUE): Abstract {
    return { id: this.count++, mask, ...shape };
  }
}

/** Whether it stands for one key alone. */
export function isCertain({ kind }: Abstract): boolean {
  return kind !== 'star' && kind !== 'site';
}

/** What the entries of `maps` whose keys `fit` hold, and whether there may be none. `hides` says which keys end the search. */
export function search(
  maps: Iterable<Abstract>,
  read: (address: Address) => Terms,
  fits: (key: Abstract) => boolean,
  hides: (key: Abstract) => boolean,
): { entries: Entry[]; absent: boolean } {
  const [entries, reached, rests] = [[] as Entry[], new Set(maps), new Set<Address>()];
  let absent = false;
  for (const map of reached) {
    if (map.kind !== 'map') continue;
    let hidden = false;
    for (const entry of map.entries) {
      if (!fits(entry.key)) continue;
      if (entry.value) entries.push(entry);
      else absent = true;
      hidden ||= hides(entry.key);
    }
    if (hidden) continue;
    if (!map.rest) absent = true;
    else if (!rests.has(map.rest) && rests.add(map.rest)) for (const other of read(map.rest).items) reached.add(other);
  }
  return { entries, absent };
}
