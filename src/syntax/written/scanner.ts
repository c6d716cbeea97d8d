// The tokens of text in a language's written forms.
import { name, type Term } from '../../term/term.js';
import { ODD_SPACES, PLAIN } from '../spelling.js';
import { type Grammar, type Terminal, END, MINUS, NAME, NUMBER, SIGN, STRING } from './grammar.js';

/** One way to read the text at some place. It has several terminals if a form has a number such as `0` in it. */
export interface Reading {
  readonly terminals: readonly Terminal[];
  readonly length: number;
  /** It is made when it is asked for, and throws a `SyntaxError` on a bad escape. */
  readonly value?: () => Term;
}

const ASCII = String.raw`λ \ λ lambda Λ /\ ∀ forall ∃ exists μ mu ν nu τ tau ¬ ~ ¬ ! ∧ /\ ∧ && ∨ \/ ∨ || ∥ || ← <- ↦ |-> ↔ <-> ⊢ |- ≠ <> ⊸ -o ⊗ * ⊕ + · . ∘ .`;
/** Each symbol may be written as its partner, either way round, unless the language has both. */
const PARTNERS: readonly (readonly [string, string])[] = [
  ...[...PLAIN].filter(([, plain]) => !/^['\d]/.test(plain)),
  ...[...ASCII.matchAll(/(\S+) (\S+)/g)].map(([, symbol, plain]) => [symbol, plain] as const),
];

const SPACE = new RegExp(`[\\s${ODD_SPACES}]+`, 'y');
const COMMENTS = [
  ['#', '\n'],
  ['//', '\n'],
  ['/*', '*/'],
];
const DIGITS = /[-−]?[0-9]+/y;
const QUOTED = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|`[^`\\\n]*(?:\\.[^`\\\n]*)*`/y;
const LETTERS = String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*`;

/** A letter such as `λ` needs no space after it. */
export const isKeyword = (text: string): boolean => /^(?:[A-Za-z]|\p{L}.)/u.test(text);

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

export class Scanner {
  private readonly spellings = new Map<string, Terminal[]>();
  /** Those that are neither keywords nor numbers, the longest first. */
  private readonly symbols: readonly string[];
  private readonly comments: readonly string[][];
  private readonly word: RegExp;

  constructor({ literals, isForRules }: Grammar) {
    const { spellings } = this;
    for (const [terminal, written] of literals) {
      const text = terminal === MINUS || terminal === SIGN ? '-' : written;
      spellings.set(text, [...(spellings.get(text) ?? []), terminal]);
    }
    const own = new Map(spellings);
    for (const [from, to] of PARTNERS.flatMap((pair) => [pair, isKeyword(pair[1]) ? pair : pair.toReversed()])) {
      const terminals = own.get(from);
      // In a rule, `λ` or `mu` may be a variable.
      if (terminals && !spellings.has(to) && !(isForRules && isKeyword(to))) spellings.set(to, terminals);
    }
    this.symbols = [...spellings.keys()]
      .filter((text) => !isKeyword(text) && !/^\d/.test(text))
      .sort((a, b) => b.length - a.length);
    const startsSymbol = (text: string): boolean => this.symbols.some((symbol) => symbol.startsWith(text));
    this.comments = isForRules ? [] : COMMENTS.filter(([open]) => !startsSymbol(open));
    this.word = new RegExp(LETTERS + (startsSymbol("'") || startsSymbol('′') ? '' : "(?:['′″‴]+[₀-₉]*)?"), 'uy');
  }

  /** Where the next token starts. A comment that is never closed is left, to be refused. */
  skip(text: string, from: number): number {
    for (let offset = from; ;) {
      offset += matchAt(SPACE, text, offset)?.length ?? 0;
      const [open, close] = this.comments.find(([open]) => text.startsWith(open, offset)) ?? [];
      if (!open) return offset;
      const end = text.indexOf(close, offset + open.length);
      if (end < 0) return close === '\n' ? text.length : offset;
      offset = end + close.length;
    }
  }

  opensComment(text: string, offset: number): boolean {
    return this.comments.some(([open]) => text.startsWith(open, offset));
  }

  /** The parser takes the first that fits. Only a `-` gives several: an operator, a part of a number, or a sign. */
  readings(text: string, offset: number): Reading[] {
    if (offset === text.length) return [{ terminals: [END], length: 0 }];
    if (this.opensComment(text, offset)) return [];
    const symbol = this.symbols.find((each) => text.startsWith(each, offset));
    const terminals = this.spellings.get(symbol ?? '') ?? [];
    const asSymbol = (wanted: (terminal: Terminal) => boolean): Reading[] =>
      symbol && terminals.some(wanted) ? [{ terminals: terminals.filter(wanted), length: symbol.length }] : [];
    const other =
      symbol && !terminals.includes(MINUS) && !terminals.includes(SIGN) ? undefined : this.unlisted(text, offset);
    return [
      ...asSymbol((terminal) => terminal === MINUS),
      ...(other ? [other] : []),
      ...asSymbol((terminal) => terminal !== MINUS),
    ];
  }

  /** A name as it must be written: in backquotes, if it is a keyword or no word. */
  nameText(text: string): string {
    const [reading] = this.readings(text, 0);
    const isPlain =
      reading?.terminals[0] === NAME && reading.length === text.length && text[0] !== '`' && text === text.normalize();
    return isPlain ? text : `\`${JSON.stringify(text).slice(1, -1).replaceAll('`', '\\u0060')}\``;
  }

  private unlisted(text: string, offset: number): Reading | undefined {
    const digits = matchAt(DIGITS, text, offset);
    if (digits) {
      const terminals = [...(this.spellings.get(digits) ?? []), NUMBER];
      return { terminals, length: digits.length, value: () => BigInt(digits.replace('−', '-')) };
    }
    const word = matchAt(this.word, text, offset);
    if (word) {
      const [composed, { length }] = [word.normalize(), word];
      const terminals = this.spellings.get(composed);
      return terminals ? { terminals, length } : { terminals: [NAME], length, value: () => name(composed) };
    }
    const quoted = matchAt(QUOTED, text, offset);
    if (!quoted) return undefined;
    const contents = (): string => JSON.parse(`"${quoted.slice(1, -1).replaceAll('\t', '\\t')}"`) as string;
    const isString = quoted[0] === '"';
    return {
      terminals: [isString ? STRING : NAME],
      length: quoted.length,
      value: isString ? contents : () => name(contents()),
    };
  }
}
