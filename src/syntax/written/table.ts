// The LALR(1) automaton of a grammar. A conflict that no precedence settles stays in it, for the parser to try both ways.
import { groupBy, obtain } from '../../term/collections.js';
import type { Sort } from '../../term/sort.js';
import { EMPTY, edgesOf } from './edges.js';
import { type Grammar, type Nonterminal, type Piece, type Production, type Terminal, isHole } from './grammar.js';
import { type Item, isTooLoose, winner } from './precedence.js';

export interface State {
  readonly next: Map<Piece['symbol'], State>;
  readonly reductions: Map<Terminal, Production[]>;
}

export interface Table {
  readonly starts: ReadonlyMap<Sort, State>;
  /** If not, no text has two readings. */
  readonly hasConflicts: boolean;
  readonly first: (pieces: readonly Piece[]) => Set<Terminal>;
}

/** The terminals that may follow an item, and the lookaheads of other items that they flow into. */
interface Lookahead {
  readonly terminals: Set<Terminal>;
  readonly flows: Set<Lookahead>;
}

interface Draft extends State {
  readonly kernel: readonly Item[];
  readonly lookaheads: Map<Item, Lookahead>;
}

const newLookahead = (): Lookahead => ({ terminals: new Set(), flows: new Set() });
const pieceAt = ({ production, dot }: Item): Piece | undefined => production.pieces.at(dot);

class Builder {
  readonly states = new Map<string, Draft>();
  readonly first: Table['first'];
  private readonly items = new Map<Production, (Item & { key: string; rest: Set<Terminal> })[]>();

  constructor(productions: readonly Production[]) {
    this.first = edgesOf(productions, 'first');
    productions.forEach((production, i) => {
      const { pieces } = production;
      const item = (_: unknown, dot: number): Item & { key: string; rest: Set<Terminal> } => ({
        production,
        dot,
        key: `${i}.${dot}`,
        rest: this.first(pieces.slice(dot)),
      });
      this.items.set(production, Array.from({ length: pieces.length + 1 }, item));
    });
  }

  item(production: Production, dot: number): Item & { key: string; rest: Set<Terminal> } {
    return (this.items.get(production) ?? [])[dot];
  }

  stateOf(kernel: readonly Item[]): Draft {
    const key = kernel
      .map(({ production, dot }) => this.item(production, dot).key)
      .sort()
      .join();
    return obtain(this.states, key, () => ({
      kernel,
      lookaheads: new Map(kernel.map((item) => [item, newLookahead()])),
      next: new Map(),
      reductions: new Map(),
    }));
  }

  /** Adds the state's closure, and its transitions. */
  expand({ kernel, lookaheads, next }: Draft): void {
    const waiting = kernel.filter((item) => isHole(pieceAt(item)));
    const predicted = new Map<Nonterminal, Lookahead>();
    for (const [item, own] of lookaheads) {
      const piece = pieceAt(item);
      if (!isHole(piece)) continue;
      const shared = obtain(predicted, piece.symbol, newLookahead);
      for (const production of piece.symbol.productions)
        if (!waiting.every((outer) => isTooLoose(production, outer))) lookaheads.set(this.item(production, 0), shared);
      for (const terminal of this.item(item.production, item.dot + 1).rest)
        if (terminal === EMPTY) own.flows.add(shared);
        else shared.terminals.add(terminal);
    }
    for (const [symbol, items] of groupBy([...lookaheads.keys()], (item) => pieceAt(item)?.symbol)) {
      if (symbol === undefined) continue;
      const moved = items.map(({ production, dot }) => this.item(production, dot + 1));
      const target = this.stateOf(moved);
      next.set(symbol, target);
      items.forEach((item, i) => lookaheads.get(item)?.flows.add(target.lookaheads.get(moved[i]) as Lookahead));
    }
  }

  propagate(): void {
    const pending = new Set([...this.states.values()].flatMap(({ lookaheads }) => [...lookaheads.values()]));
    for (const from of pending) {
      pending.delete(from);
      for (const to of from.flows) {
        const before = to.terminals.size;
        for (const terminal of from.terminals) to.terminals.add(terminal);
        if (to.terminals.size > before) pending.add(to);
      }
    }
  }

  /** Fills in the reductions, and says whether a conflict is left. */
  settle({ kernel, lookaheads, next, reductions }: Draft): boolean {
    for (const [item, { terminals }] of lookaheads)
      for (const terminal of pieceAt(item) ? [] : terminals)
        obtain(reductions, terminal, () => []).push(item.production);
    for (const [terminal, productions] of reductions) {
      const shifting = kernel.filter(({ production, dot }) => this.item(production, dot).rest.has(terminal));
      if (shifting.length === 0) continue;
      const loses = (side: 'shift' | 'reduce', complete: Production): boolean =>
        shifting.every((item) => ![side, 'unknown'].includes(winner(complete, item)));
      if (productions.every((complete) => loses('shift', complete))) next.delete(terminal);
      reductions.set(
        terminal,
        productions.filter((complete) => !loses('reduce', complete)),
      );
    }
    return [...reductions].some(([terminal, { length }]) => length + Number(next.has(terminal)) > 1);
  }
}

export function tableOf(grammar: Grammar): Table {
  const builder = new Builder(grammar.productions);
  const starts = new Map([...grammar.starts].map(([sort, start]) => [sort, builder.stateOf([builder.item(start, 0)])]));
  for (const state of builder.states.values()) builder.expand(state);
  builder.propagate();
  const conflicts = [...builder.states.values()].filter((state) => builder.settle(state));
  return { starts, hasConflicts: conflicts.length > 0, first: builder.first };
}
