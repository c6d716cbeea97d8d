// Terms while one step looks at them. A slot stands for one unknown term, and each test narrows what that may be.
// A step is run once for each sequence of answers, so within a run the rules are tried in order, as on a concrete machine.
import { obtain } from '../../../term/collections.js';
import type { Position } from '../../../term/position.js';
import { type Constructor, type MatchType, type Sort, VALUE } from '../../../term/sort.js';
import type { Constant, Node } from '../../../term/term.js';
import {
  type Abstract,
  type Address,
  type AbstractField,
  type Terms,
  type TermTable,
  constructorOf,
  isCertain,
  positionIn,
  search,
} from './terms.js';

/** What the step itself has made, and has not yet stored. The arguments of an update lack the value if it removes the key. */
export interface Built {
  readonly ctor: Constructor;
  readonly args: readonly Slot[];
  readonly at: Position | undefined;
  /** The part of a rule that made it. */
  readonly origin: object;
}

export interface Slot {
  /** Unset until it is first looked at, if it has an `address`. */
  terms?: Terms;
  readonly address?: Address;
  readonly built?: Built;
  children?: readonly Slot[];
  /** Constants that it has been found not to be. */
  unequal?: Constant[];
  /** Of an integer: a lower bound that has been found, and what it has been found to be less than. */
  least?: bigint;
  below?: Slot[];
  /** Of an address: how many were taken with it. */
  extent?: Slot;
  /** Of an address: it had not escaped from its scope when the step began. */
  isLocal?: boolean;
  /** It is at least `offset` more than the next address of this counter or heap was when the step began. */
  readonly next?: { readonly counter: number; readonly offset: bigint };
  /** The node of the program that it is a field of. */
  readonly owner?: Node;
  /** The constructor of the value that it was taken from, or null if it came straight from the state. */
  holder?: Constructor | null;
}

/** The keys that a look-up may find, and whether it is sure to find one. */
export interface Sought {
  readonly keys: Terms;
  readonly isPresent: boolean;
}

export type Seek = (map: Address | undefined, sort: Sort, key: Slot) => Sought;

/** Ends a run whose answers cannot all be true, or which waits for an address that is still empty. */
const IMPOSSIBLE = Symbol('impossible');

const sortOfMaps = ({ items }: Terms): Sort => (items[0] as Extract<Abstract, { kind: 'map' }>).sort;

export class Slots {
  private answers: { given: number; count: number }[] = [];
  private asked = 0;
  private remembered: { what: unknown; args: readonly Slot[]; answer: unknown }[] = [];
  private readonly lookups = new Map<string, { terms: Terms; absent: boolean }>();
  private readonly groups = new Map<Terms, readonly Terms[]>();
  private readonly subsets = new Map<Terms, Map<unknown, Terms>>();

  constructor(
    readonly table: TermTable,
    readonly read: (address: Address) => Terms,
  ) {}

  /** Runs `action` with every sequence of answers to the choices that it makes. */
  explore(action: () => void): void {
    this.lookups.clear();
    for (this.answers = []; ;) {
      [this.asked, this.remembered] = [0, []];
      try {
        action();
      } catch (thrown) {
        if (thrown !== IMPOSSIBLE) throw thrown;
      }
      const { answers } = this;
      answers.length = this.asked;
      while (answers.length > 0 && ++answers[answers.length - 1].given >= answers[answers.length - 1].count)
        answers.pop();
      if (answers.length === 0) return;
    }
  }

  choose<Option>(options: readonly Option[]): Option {
    if (options.length === 1) return options[0];
    if (options.length === 0) throw IMPOSSIBLE;
    const answer = (this.answers[this.asked++] ??= { given: 0, count: options.length });
    // A run may write to an address that it reads. It is then run again, so an answer that is out of step is no loss.
    answer.count = options.length;
    if (answer.given >= options.length) throw IMPOSSIBLE;
    return options[answer.given];
  }

  /** How many this run has made so far. */
  get choices(): number {
    return this.asked;
  }

  /** Ends this run, which has nothing to add. */
  abandon(): never {
    throw IMPOSSIBLE;
  }

  either(): boolean {
    return this.choose([true, false]);
  }

  /** The same question about the same slots has the same answer throughout a run. */
  remember<Answer>(what: unknown, args: readonly Slot[], ask: () => Answer): Answer {
    const alike = (a: Slot, b: Slot): boolean =>
      a === b || (a.terms === b.terms && a.terms?.items.length === 1 && a.terms.items[0].kind === 'constant');
    const known = this.remembered.find(
      (each) => each.what === what && each.args.every((arg, i) => alike(arg, args[i])),
    );
    if (known) return known.answer as Answer;
    const answer = ask();
    this.remembered.push({ what, args, answer });
    return answer;
  }

  of(part: AbstractField, owner?: Node): Slot {
    return part.kind === 'address' ? { address: part } : { terms: this.table.sets.one(part), owner };
  }

  constant(value: Constant): Slot {
    return this.of(this.table.constant(value));
  }

  /** Any term of a leaf sort. */
  any(sort: Sort): Slot {
    return sort.kind === 'Bool' ? this.constant(this.either()) : this.of(this.table.star(sort));
  }

  /** Not for a slot that is `built`. */
  terms(slot: Slot): Terms {
    slot.terms ??= this.read(slot.address as Address);
    if (slot.terms.items.length === 0) throw IMPOSSIBLE;
    return slot.terms;
  }

  termsIn(parts: readonly AbstractField[]): Terms {
    const { sets } = this.table;
    return sets.unionOf(parts.map((part) => (part.kind === 'address' ? this.read(part) : sets.one(part))));
  }

  /** Decides which of its terms it is. */
  single(slot: Slot): Abstract {
    const term = this.choose(this.terms(slot).items);
    slot.terms = this.table.sets.one(term);
    return term;
  }

  hasMatchType(slot: Slot, matchType: MatchType): boolean {
    if (slot.built) return (slot.built.ctor.matchType & matchType) !== 0;
    const terms = this.terms(slot);
    if ((terms.mask & ~matchType) === 0 || (terms.mask & matchType) === 0) return (terms.mask & matchType) !== 0;
    const wanted = this.either() ? matchType : ~matchType;
    slot.terms = this.subset(terms, wanted, ({ mask }) => (mask & wanted) !== 0);
    return wanted === matchType;
  }

  /** Its fields, if it has this constructor. */
  fields(slot: Slot, ctor: Constructor): readonly Slot[] | undefined {
    if (!slot.built) {
      const terms = this.terms(slot);
      const own = this.subset(terms, ctor, (term) => constructorOf(term) === ctor);
      if (own.items.length === 0) return undefined;
      if (own !== terms && !this.either()) {
        slot.terms = this.subset(terms, ctor.fields, (term) => constructorOf(term) !== ctor);
        return undefined;
      }
      slot.terms = own;
    } else if (slot.built.ctor !== ctor) return undefined;
    const children = slot.built?.args ?? (slot.children ??= this.childrenOf(slot, ctor));
    const isValue = ctor.role === 'declared' && ctor.matchType === VALUE;
    const holds = isValue && (ctor.sort.steps || slot.holder !== undefined || slot.terms?.items[0].kind !== 'text');
    if (holds || slot.holder !== undefined) for (const child of children) child.holder = holds ? ctor : slot.holder;
    return children;
  }

  /** Decides among its terms as far as they differ in their code, their position as code, or their length. */
  shape(slot: Slot): Abstract {
    const terms = this.terms(slot);
    const groups = terms.items.length === 1 ? [terms] : obtain(this.groups, terms, () => this.grouped(terms));
    return (slot.terms = this.choose(groups)).items[0];
  }

  is(slot: Slot, value: Constant): boolean {
    const { table } = this;
    const wanted = table.constant(value);
    const terms = slot.built ? table.sets.none : this.terms(slot);
    const isExcluded = slot.unequal?.includes(value) || (slot.least !== undefined && (value as bigint) < slot.least);
    if (isExcluded || !terms.items.some((term) => table.mayEqual(term, wanted))) return false;
    const others = this.subset(terms, wanted, (term) => term !== wanted);
    if (others.items.length > 0 && !this.either()) {
      slot.terms = others;
      (slot.unequal ??= []).push(value);
      return false;
    }
    slot.terms = table.sets.one(wanted);
    return true;
  }

  /** Compares as far as the roots tell, and otherwise takes both answers. */
  equal(a: Slot, b: Slot): boolean {
    if (a === b) return true;
    const [left, right] = [a, b].map((slot) => (slot.built ? undefined : this.terms(slot).items));
    if (right?.length === 1 && right[0].kind === 'constant') return this.is(a, right[0].value);
    if (left?.length === 1 && left[0].kind === 'constant') return this.is(b, left[0].value);
    const [ours, theirs] = [
      left?.map(constructorOf) ?? [a.built?.ctor],
      right?.map(constructorOf) ?? [b.built?.ctor],
    ].map((roots) => new Set(roots.map((ctor) => (ctor?.role === 'update' ? undefined : ctor))));
    const shared = [...ours].filter((ctor) => theirs.has(ctor));
    if (shared.length === 0) return false;
    if (ours.size === 1 && theirs.size === 1 && shared[0]?.fields.length === 0) return true;
    return this.remember('equal', [a, b], () => this.either());
  }

  /** What `key` may be as the key of an entry. */
  keysOf(key: Slot): Terms {
    const { table } = this;
    if (key.built) return table.sets.one(table.literal(table.node(key.built.ctor, [], undefined)));
    const terms = this.terms(key);
    return terms.items[0].kind === 'text' || terms.items[0].kind === 'node'
      ? table.sets.of(terms.items.map((term) => table.literal(term)))
      : terms;
  }

  /** The value at `key`, if there is one. */
  lookUp(map: Slot, key: Slot, seek: Seek): Slot | undefined {
    if (map.built) {
      const [rest, own, value] = map.built.args;
      return this.equal(own, key) ? value : this.lookUp(rest, key, seek);
    }
    return this.remember('entry', [map, key], () => {
      const maps = this.terms(map);
      const { keys, isPresent } = seek(map.address, sortOfMaps(maps), key);
      const { terms, absent } = obtain(this.lookups, `${maps.id} ${keys.id}`, () => {
        const [only] = keys.items.length === 1 ? keys.items : [];
        const fits = (own: Abstract): boolean => keys.items.some((each) => this.table.mayEqual(own, each));
        const found = search(maps.items, this.read, fits, (own) => own === only && isCertain(own));
        return { terms: this.termsIn(found.entries.map(({ value }) => value as AbstractField)), absent: found.absent };
      });
      const outcomes = [
        ...(terms.items.length > 0 ? [{ terms, holder: null }] : []),
        ...(absent && !isPresent ? [undefined] : []),
      ];
      return this.choose<Slot | undefined>(outcomes);
    });
  }

  private childrenOf(slot: Slot, { fields }: Constructor): Slot[] {
    const first = this.shape(slot);
    const parts = this.terms(slot).items.map((term) => this.table.partsOf(term));
    if (parts.length === 1)
      return parts[0].map((part) => this.of(part, first.kind === 'text' ? first.term : undefined));
    return fields.map((_, i) => ({ terms: this.termsIn(parts.map((each) => each[i])) }));
  }

  /** Terms of one group have their fields joined. That keeps a closure's code with its environment, and little else apart. */
  private grouped({ items }: Terms): Terms[] {
    const { table } = this;
    const groups = new Map<string, Abstract[]>();
    for (const term of items) {
      const ctor = constructorOf(term);
      const isLiteral = term.kind === 'text' && ctor?.role === 'declared' && !table.text.get(term.term)?.hasCode;
      const isPlaced = term.mask !== VALUE || ctor?.role === 'frame';
      const code =
        term.kind === 'node'
          ? term.args.filter(({ kind }) => kind === 'text')
          : term.kind === 'text' && !isLiteral
            ? [term]
            : [];
      const name = [
        table.numbers.of(ctor),
        isPlaced && table.numbers.of(positionIn(term)),
        ctor?.role === 'cons' && table.lengthOf(term),
        ...code.map(({ id }) => id),
      ];
      obtain(groups, name.join(), () => []).push(term);
    }
    return [...groups.values()].map((group) => table.sets.of(group));
  }

  private subset(terms: Terms, name: unknown, test: (term: Abstract) => boolean): Terms {
    const { sets } = this.table;
    if (terms.items.length === 1) return test(terms.items[0]) ? terms : sets.none;
    return obtain(
      obtain(this.subsets, terms, () => new Map()),
      name,
      () => sets.of(terms.items.filter(test)),
    );
  }
}
