// S-expressions with positions. The library watr finds the tokens, and reads strings.
import type { ParseTools, Span } from 'stepcheck';
import compile from 'watr/compile';
import parse from 'watr/parse';
import { floatBits } from './floats.js';

/** A token, or with `items` a list. */
export interface Sexp {
  readonly text: string;
  readonly items?: readonly Sexp[];
  readonly start: number;
  readonly end: number;
}

type Parsed = string | readonly Parsed[];

const isComment = (token: string): boolean => token.startsWith(';;') || token.startsWith('(;');

/** The expressions of a text. */
export function sexpsOf(text: string, { fail }: ParseTools): Sexp[] {
  // Spaces that only a word processor makes count as spaces, but not within strings.
  const spaced = text.replace(/"(?:[^"\\\n]|\\.)*"|[\u00a0\u2000-\u200b\u202f]/g, (found) =>
    found.length > 1 ? found : ' ',
  );
  let parsed: readonly Parsed[];
  try {
    // With a token before and after, the result is always the list of what the text holds, and a last comment has an end.
    parsed = (parse(`_ ${spaced}\n_`) as readonly Parsed[]).slice(1, -1);
  } catch (error) {
    if (error instanceof RangeError) throw error;
    const reason = (error as Error).message.replace(/ at \d+:\d+$/, '').toLowerCase();
    return fail(reason, unbalanced(spaced));
  }
  // The library keeps each token as it is written, so its place is the next at which that text stands.
  let offset = 0;
  const past = (token: string): number => (offset = spaced.indexOf(token, offset) + token.length);
  const placed = (node: Parsed): Sexp[] => {
    if (typeof node === 'string') {
      const token = node.trimEnd();
      const end = past(token);
      return isComment(token) ? [] : [{ text: token, start: end - token.length, end }];
    }
    const start = past('(') - 1;
    const items = node.flatMap(placed);
    return [{ text: items[0]?.items ? '' : (items[0]?.text ?? ''), items, start, end: past(')') }];
  };
  return parsed.flatMap(placed);
}

/** Where a bracket, a string or a comment begins that does not end, or a bracket ends that did not begin. */
function unbalanced(text: string): number {
  const open: RegExpExecArray[] = [];
  for (const found of text.matchAll(/"(?:[^"\\\n]|\\.)*"|;;.*|\(;|;\)|["()]/g)) {
    const [token] = found;
    const inComment = open.at(-1)?.[0] === '(;';
    if (token === '(;' || (token === '(' && !inComment)) open.push(found);
    else if (token === (inComment ? ';)' : ')') && !open.pop()) return found.index;
    else if (token === '"' && !inComment) return found.index;
  }
  return open.at(-1)?.index ?? text.length;
}

const DIGITS = '[0-9](?:_?[0-9])*';
const HEX = '[0-9a-fA-F](?:_?[0-9a-fA-F])*';
const INTEGER = new RegExp(`^[+-]?(?:${DIGITS}|0x${HEX})$`);
const FLOAT = new RegExp(
  `^[+-]?(?:inf|nan(?::0x${HEX})?|${DIGITS}(?:\\.(?:${DIGITS})?)?(?:[eE][+-]?${DIGITS})?|0x${HEX}(?:\\.(?:${HEX})?)?(?:[pP][+-]?${DIGITS})?)$`,
);

/** Reads the items of one list, from left to right. */
export class Cursor {
  private index: number;
  private readonly items: readonly Sexp[];

  /** It starts after the list's keyword, unless `from` says otherwise. */
  constructor(
    readonly list: Sexp,
    readonly tools: ParseTools,
    from = 1,
  ) {
    this.items = list.items ?? [];
    this.index = from;
  }

  get next(): Sexp | undefined {
    return this.items[this.index];
  }

  /** The item that was read last. */
  get last(): Sexp {
    return this.items[this.index - 1] ?? this.list;
  }

  copy(): Cursor {
    return new Cursor(this.list, this.tools, this.index);
  }

  spanFrom({ start }: Sexp, { end }: Sexp = this.last): Span {
    return this.tools.span(start, end);
  }

  fail(reason: string, at: Sexp = this.last): never {
    return this.tools.fail(reason, at.start, at.end);
  }

  expected(what: string): never {
    const { next, list } = this;
    if (!next) return this.tools.fail(`expected ${what}, but found \`)\``, list.end - 1);
    return this.fail(`expected ${what}, but found \`${next.items ? '(' : ''}${next.text.slice(0, 40)}\``, next);
  }

  take(what: string): Sexp {
    return this.next ? this.items[this.index++] : this.expected(what);
  }

  /** The next item, if it is a token that fits `pattern`. */
  token(pattern: RegExp): string | undefined {
    const { next } = this;
    return next && !next.items && pattern.test(next.text) ? this.items[this.index++].text : undefined;
  }

  /** A cursor in the next item, if that is a list with this keyword. */
  into(keyword: string): Cursor | undefined {
    const { next } = this;
    return next?.items && next.text === keyword ? new Cursor(this.items[this.index++], this.tools) : undefined;
  }

  /** What `read` makes of the next item, which it must read to its end. */
  within<Result>(keyword: string, read: (inner: Cursor) => Result): Result | undefined {
    const inner = this.into(keyword);
    return inner?.ending(read(inner));
  }

  /** The same for as long as such lists follow. */
  each<Result>(keyword: string, read: (inner: Cursor) => Result): Result[] {
    const all: Result[] = [];
    for (let inner = this.into(keyword); inner; inner = this.into(keyword)) all.push(inner.ending(read(inner)));
    return all;
  }

  rest<Result>(read: () => Result): Result[] {
    const all: Result[] = [];
    while (this.next) all.push(read());
    return all;
  }

  ending<Result>(result: Result): Result {
    return this.next ? this.expected('`)`') : result;
  }

  /** Without its `$`. */
  id(): string | undefined {
    return this.token(/^\$./)?.slice(1);
  }

  natural(text = this.token(/^\d/) ?? this.expected('a number')): bigint {
    const n = INTEGER.test(text) ? BigInt(text.replaceAll('_', '')) : this.fail(`\`${text}\` is not a whole number`);
    return n < 2n ** 32n ? n : this.fail(`\`${text}\` does not fit 32 bits`);
  }

  /** The bits of a constant of `type`, such as `i32`. */
  literal(type: string): bigint {
    const width = Number(type.slice(1));
    const text = this.token(type[0] === 'f' ? FLOAT : INTEGER) ?? this.expected(`a constant of type ${type}`);
    const tooLarge = (): never => this.fail(`\`${text}\` does not fit the type ${type}`);
    if (type[0] === 'i') {
      const n = BigInt(text.replace(/^[+-]|_/g, '')) * (text[0] === '-' ? -1n : 1n);
      return BigInt.asIntN(width, n) === n || BigInt.asUintN(width, n) === n ? BigInt.asIntN(width, n) : tooLarge();
    }
    return floatBits(text, width) ?? tooLarge();
  }

  bytes(): Uint8Array {
    const token = this.token(/^"/) ?? this.expected('a string');
    try {
      return compile(['module', 'binary', token]) as Uint8Array;
    } catch {
      return this.fail('this string has a character or an escape that the text format does not allow');
    }
  }

  name(): string {
    const bytes = this.bytes();
    try {
      return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
      return this.fail('a name must be in UTF-8');
    }
  }
}
