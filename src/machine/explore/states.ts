// Configurations, hash-consed: each distinct subterm is one row of numbers, however many configurations hold it. A term is
// built again when it is needed, and has no positions then.
import type { Config } from '../../core/language.js';
import type { Live, World } from '../../core/world.js';
import { limits, termTooLarge } from '../../term/limits.js';
import { TermMap } from '../../term/map.js';
import { Rows } from '../../term/rows.js';
import type { Constructor, Sort } from '../../term/sort.js';
import type { Constant, Node, Term } from '../../term/term.js';
import { childrenOf, fold } from '../../term/walk.js';

/** How many built terms are kept, so that the parts which configurations share are seldom built twice. */
const CACHE = 2 ** 14;
/** Recursion is the faster way, as far as JavaScript's stack allows. */
const MAX_DEPTH = 500;

/** A node that knows its number, so that a step's result is taken apart only as far as it is new. */
interface Numbered extends Node {
  readonly number: number;
  readonly table: States;
}

/** A term's number is that of its row; or for a constant, the complement of its place among the `atoms`. */
export class States {
  private readonly terms = new Rows();
  private readonly configs = new Rows();
  private readonly atoms: (Constant | Constructor | Sort)[] = [];
  private readonly places = new Map<Constant | Constructor | Sort, number>();
  /** The places of the declared constructors, by their index, since they are asked for most. */
  private readonly declared: number[] = [];
  private readonly maps = new WeakMap<TermMap, number>();
  private readonly cached: (Term | undefined)[] = [];
  private readonly cachedNumbers: number[] = [];
  /** The rows under way, one after another up to `top`. */
  private readonly cells: number[] = [];
  private top = 0;
  private nodesLeft = 0;

  /** All configurations have the input of `world`. */
  constructor(private readonly world: World) {
    this.placeOf('');
  }

  get size(): number {
    return this.configs.size;
  }

  /** Configurations are numbered as they come. With `most` of them there, a new one gets -1. */
  numberOf({ term, store, world }: Live<Config>, most = Infinity, keepsOutput = true): number {
    const { cells } = this;
    const end = (this.top = 3 + store.length);
    this.nodesLeft = limits['term-size'];
    cells[0] = world.offset;
    cells[1] = keepsOutput && world.output !== '' ? this.placeOf(world.output) : 0;
    cells[2] = this.known(term) ?? this.encoded(term);
    for (let i = 0; i < store.length; i++) cells[3 + i] = this.known(store[i]) ?? this.encoded(store[i]);
    return this.configs.numberOf(cells, 0, end, most);
  }

  configAt(number: number): Live<Config> {
    const { configs, world } = this;
    const offset = configs.cell(number, 0);
    const output = this.atoms[configs.cell(number, 1)] as string;
    const store: Term[] = [];
    for (let i = 3; i < configs.lengthOf(number); i++) store.push(this.decoded(configs.cell(number, i)));
    const isFirst = offset === world.offset && output === world.output;
    return {
      term: this.decoded(configs.cell(number, 2)),
      store,
      world: isFirst ? world : { ...world, offset, output },
    };
  }

  private placeOf(atom: Constant | Constructor | Sort): number {
    let place = this.places.get(atom);
    if (place === undefined) this.places.set(atom, (place = this.atoms.push(atom) - 1));
    return place;
  }

  private known(term: Term): number | undefined {
    if (typeof term !== 'object') return ~this.placeOf(term);
    if ((term as Numbered).table === this) return (term as Numbered).number;
    return term.kind === 'map' ? this.maps.get(term) : undefined;
  }

  /** For a term that is not `known`. */
  private encoded(term: Term, depth = 0): number {
    if (--this.nodesLeft < 0) throw termTooLarge();
    if (depth === MAX_DEPTH) return this.encodedDeeply(term);
    const { cells, top: start } = this;
    const whole = term as Node | TermMap;
    const parts = whole.kind === 'map' ? childrenOf(whole) : whole.args;
    const end = (this.top += 1 + parts.length);
    if (whole.kind === 'map') cells[start] = this.placeOf(whole.sort);
    else if (whole.ctor.role !== 'declared') cells[start] = this.placeOf(whole.ctor);
    else cells[start] = this.declared[whole.ctor.index] ??= this.placeOf(whole.ctor);
    for (let i = 0; i < parts.length; i++)
      cells[start + 1 + i] = this.known(parts[i]) ?? this.encoded(parts[i], depth + 1);
    this.top = start;
    return this.terms.numberOf(cells, start, end);
  }

  private encodedDeeply(root: Term): number {
    return fold<Term, number>(root, (term) => {
      const [result, whole] = [this.known(term), term as Node | TermMap];
      if (result !== undefined) return { result };
      const head = this.placeOf(whole.kind === 'map' ? whole.sort : whole.ctor);
      return {
        parts: childrenOf(term),
        combine: (parts) => this.terms.numberOf([head, ...parts], 0, 1 + parts.length),
      };
    });
  }

  private built(number: number): Term | undefined {
    if (number < 0) return this.atoms[~number] as Constant;
    return this.cachedNumbers[number % CACHE] === number ? this.cached[number % CACHE] : undefined;
  }

  private decoded(number: number, depth = 0): Term {
    const known = this.built(number);
    if (known !== undefined) return known;
    if (depth === MAX_DEPTH) return this.decodedDeeply(number);
    const args = new Array<Term>(this.terms.lengthOf(number) - 1);
    for (let i = 0; i < args.length; i++) args[i] = this.decoded(this.terms.cell(number, i + 1), depth + 1);
    return this.assembled(number, args);
  }

  private decodedDeeply(root: number): Term {
    return fold<number, Term>(root, (number) => {
      const result = this.built(number);
      if (result !== undefined) return { result };
      const parts = Array.from({ length: this.terms.lengthOf(number) - 1 }, (_, i) => this.terms.cell(number, i + 1));
      return { parts, combine: (args) => this.assembled(number, args) };
    });
  }

  private assembled(number: number, args: Term[]): Term {
    const head = this.atoms[this.terms.cell(number, 0)] as Constructor | Sort;
    let term: Numbered | TermMap;
    if ('fields' in head)
      term = { kind: 'node', ctor: head, args, at: undefined, settled: undefined, number, table: this };
    else {
      term = TermMap.of(
        head,
        Array.from({ length: args.length / 2 }, (_, i) => [args[2 * i], args[2 * i + 1]] as const),
      );
      this.maps.set(term, number);
    }
    this.cachedNumbers[number % CACHE] = number;
    return (this.cached[number % CACHE] = term);
  }
}
