// The context-free grammar of a language's written forms.
import { obtain } from '../../term/collections.js';
import { type Constructor, type Sort, SIGNAL } from '../../term/sort.js';
import { PLAIN } from '../spelling.js';
import type { Precedence } from '../syntax.js';
import { type Form, type Part, HOLE, partsOf } from './forms.js';

/** A terminal is named as an error message names it. */
export type Terminal = string;
export const literal = (text: string): Terminal => `\`${text}\``;
export const [NAME, NUMBER, STRING, END] = ['a name', 'a number', 'a string', 'the end'];
export const [OPEN, CLOSE, SIGN] = ['(', ')', '-'].map(literal);
/** A `-` that follows an operand. It is another terminal than the `SIGN` that starts one. */
export const MINUS = `${SIGN} `;

export interface Nonterminal {
  readonly sort: Sort;
  readonly productions: Production[];
}

export interface Piece extends Part {
  readonly symbol: Terminal | Nonterminal;
}

export interface Production {
  readonly head: Nonterminal;
  readonly pieces: readonly Piece[];
  /** What it makes of its nonterminals' terms. `first` and `next` gather the rows of a list or map, and `rows` ends that. */
  readonly role: 'node' | 'group' | 'constant' | 'variable' | 'first' | 'next' | 'rows' | 'start';
  readonly ctor?: Constructor;
  readonly precedence?: Precedence;
}

export const isTerminal = (symbol: Piece['symbol'] | undefined): symbol is Terminal => typeof symbol === 'string';
export const isHole = (piece: Piece | undefined): piece is Piece & { symbol: Nonterminal } =>
  typeof piece?.symbol === 'object';

const CLASSES: Partial<Record<Sort['kind'], Terminal>> = { Name: NAME, Int: NUMBER, String: STRING };
const isDash = ({ text }: Part): boolean => (PLAIN.get(text) ?? text) === '-';
const COMMA = partsOf(', _');

export class Grammar {
  /** Those of the literals, with their text. */
  readonly literals = new Map<Terminal, string>();
  readonly starts = new Map<Sort, Production>();
  readonly hasMinus: boolean;
  private readonly nonterminals = new Map<string, Nonterminal>();

  constructor(
    readonly forms: ReadonlyMap<Constructor, Form>,
    /** The sorts in whose place a signal can be written. */
    private readonly raising: readonly Sort[],
    /** In a rule, a word is a variable of any sort. */
    readonly isForRules = false,
  ) {
    const isMinus = (part: Part, i: number, parts: readonly Part[]): boolean =>
      isDash(part) && parts[i - 1]?.text === HOLE;
    this.hasMinus = [...forms.values()].some(
      ({ parts, separator }) => parts.some(isMinus) || (separator && isDash(separator[0])),
    );
    for (const { sort, matchType } of forms.keys()) {
      if (matchType === SIGNAL || this.starts.has(sort)) continue;
      const pieces = [this.hole(this.of(sort)), { text: '', spaced: false, symbol: END }];
      this.starts.set(sort, { head: { sort, productions: [] }, pieces, role: 'start' });
    }
  }

  get productions(): Production[] {
    return [...this.starts.values(), ...[...this.nonterminals.values()].flatMap(({ productions }) => productions)];
  }

  private hole(symbol: Nonterminal, spaced = false): Piece {
    return { text: HOLE, spaced, symbol };
  }

  private pieces(parts: readonly Part[], holes: readonly Nonterminal[]): Piece[] {
    const left = [...holes];
    return parts.map((part, i) => {
      if (part.text === HOLE) return this.hole(left.shift() as Nonterminal, part.spaced);
      // A list may be empty, so it is no operand.
      const followsOperand =
        parts[i - 1]?.text === HOLE && holes.at(-left.length - 1)?.productions.at(0)?.role !== 'rows';
      const symbol = isDash(part) ? (followsOperand ? MINUS : SIGN) : literal(part.text);
      this.literals.set(symbol, part.text);
      return { ...part, symbol };
    });
  }

  /** `define` is called once for each `key`, and may ask for the same nonterminal again. */
  private nonterminal(key: string, sort: Sort, define: (head: Nonterminal) => Omit<Production, 'head'>[]): Nonterminal {
    const isNew = !this.nonterminals.has(key);
    const head = obtain(this.nonterminals, key, () => ({ sort, productions: [] }));
    if (isNew) head.productions.push(...define(head).map((production) => ({ ...production, head })));
    return head;
  }

  private enclosed(form: string, inner: Nonterminal): Omit<Production, 'head'> {
    return { role: 'group', pieces: this.pieces(partsOf(form), [inner]) };
  }

  private of(sort: Sort): Nonterminal {
    return this.nonterminal(sort.name, sort, (head) => {
      const token = (symbol: Terminal): Piece[] => [{ text: '', spaced: false, symbol }];
      const variable = this.isForRules ? [{ role: 'variable' as const, pieces: token(NAME) }] : [];
      const terminal = CLASSES[sort.kind];
      if (terminal === NAME && this.isForRules) return variable;
      if (terminal) return [{ role: 'constant', pieces: token(terminal) }, ...variable];
      switch (sort.kind) {
        case 'Bool':
          return [
            ...['true', 'false'].map((word) => ({ role: 'constant' as const, pieces: this.pieces(partsOf(word), []) })),
            ...variable,
          ];
        case 'List':
          return [this.enclosed('[_]', this.rows(sort, COMMA)), ...variable];
        case 'Map':
          return [this.enclosed('{_}', this.rows(sort, COMMA)), ...variable];
        case 'declared':
          return [...this.nodesOf(sort), this.enclosed('(_)', head), ...variable];
        default:
          return variable;
      }
    });
  }

  /** Where an operand may come before a number, the number may have to stand in brackets. */
  private inner(sort: Sort): Nonterminal {
    if (sort.kind !== 'Int' || !this.hasMinus) return this.of(sort);
    return this.nonterminal('(Int)', sort, () => ['_', '(_)'].map((form) => this.enclosed(form, this.of(sort))));
  }

  private nodesOf(sort: Sort): Omit<Production, 'head'>[] {
    return [...this.forms]
      .filter(([ctor]) => (ctor.matchType === SIGNAL ? this.raising.includes(sort) : ctor.sort === sort))
      .map(([ctor, { parts, precedence, separator }]) => {
        const holes = ctor.fields.map(({ sort }, i) => {
          if (sort.kind === 'List' && separator) return this.rows(sort, separator);
          return i === 0 && parts[0].text === HOLE ? this.of(sort) : this.inner(sort);
        });
        return { role: 'node', ctor, precedence, pieces: this.pieces(parts, holes) };
      });
  }

  /** The items of a list or the entries of a map, with no brackets around them. Left recursion keeps the stack low. */
  private rows(sort: Sort, separator: readonly Part[]): Nonterminal {
    const key = `${sort.name} ${JSON.stringify(separator)}`;
    const some = this.nonterminal(`some ${key}`, sort, (head) => {
      const parts = sort.parameters.map((part) => this.inner(part));
      const rows: [string, Nonterminal[]][] = [[sort.kind === 'List' ? '_' : '_: _', parts]];
      if (this.isForRules && sort.kind === 'List') rows.push(['.._', [this.of(sort)]]);
      return rows.flatMap(([form, holes]) => {
        const [first, ...rest] = partsOf(form);
        const following = separator.with(-1, { ...first, spaced: separator[separator.length - 1].spaced });
        return [
          { role: 'first' as const, pieces: this.pieces([first, ...rest], holes) },
          { role: 'next' as const, pieces: this.pieces([...partsOf(HOLE), ...following, ...rest], [head, ...holes]) },
        ];
      });
    });
    return this.nonterminal(key, sort, () => [[], [this.hole(some)]].map((pieces) => ({ role: 'rows', pieces })));
  }
}
