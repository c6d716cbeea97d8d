import { InputError } from '../term/errors.js';
import type { Place } from '../term/position.js';
import type { Token } from './lexer.js';
import { abridged } from '../core/suggest.js';

function describe({ kind, text }: Token): string {
  if (kind === 'end') return 'the end of the file';
  if (kind === 'quote') return 'a term in backquotes';
  if (kind === 'keyword') return `the start of a \`${text}\` declaration`;
  return kind === 'string' ? `the string ${JSON.stringify(abridged(text))}` : `\`${abridged(text)}\``;
}

/** A parser's cursor over tokens. */
export class Tokens {
  private index = 0;

  constructor(
    private readonly tokens: readonly Token[],
    /** What may have been meant, where something else is wanted. */
    private readonly hintAt: (tokens: Tokens, wanted: string) => string = () => '',
  ) {}

  get taken(): number {
    return this.index;
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.max(Math.min(this.index + ahead, this.tokens.length - 1), 0)];
  }

  next(): Token {
    const token = this.peek();
    this.index++;
    return token;
  }

  /** Whether the next token is this symbol or word. */
  at(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === 'symbol' || token.kind === 'word');
  }

  /** A bracket continues the term before it only on the same line. */
  continues(bracket: string): boolean {
    return !this.peek().firstOnLine && this.accept(bracket);
  }

  accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.index++;
    return true;
  }

  expect(text: string, wanted = `\`${text}\``): void {
    if (!this.accept(text)) this.fail(wanted);
  }

  /** What `read` gives; or its complaint, with the cursor back where it was. */
  attempt<Result>(read: () => Result): Result | InputError {
    const { index } = this;
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.index = index;
      return error;
    }
  }

  /** Whether `read` would go through. The cursor stays where it is. */
  reads(read: () => unknown): boolean {
    const { index } = this;
    const result = this.attempt(read);
    this.index = index;
    return !(result instanceof InputError);
  }

  take(kind: Token['kind'], wanted: string): Token {
    return this.peek().kind === kind ? this.next() : this.fail(wanted);
  }

  atDeclaration(): boolean {
    return this.peek().kind === 'keyword' || this.peek().kind === 'end';
  }

  /** The tokens of the declaration that starts at `start`. The cursor moves to the next one. */
  skipDeclarationAt(start: number): Token[] {
    for (this.index = start + 1; !this.atDeclaration();) this.index++;
    return this.tokens.slice(start, this.index);
  }

  /** Those that were taken from `start` on. */
  takenSince(start: number): Token[] {
    return this.tokens.slice(start, this.index);
  }

  /** One or more items with commas between them. */
  commaSeparated<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(',')) items.push(item());
    return items;
  }

  /** Any number of items, then the closing bracket. */
  until<Item>(close: string, item: () => Item): Item[] {
    const items = this.at(close) ? [] : this.commaSeparated(item);
    this.expect(close, `\`,\` or \`${close}\``);
    return items;
  }

  /** The text from `first` to the last token taken. */
  since({ source, line, column }: Place): Place {
    const { endLine, endColumn } = this.peek(-1);
    return { source, line, column, endLine, endColumn };
  }

  fail(wanted: string, hint = ''): never {
    const found = this.peek();
    if (found.kind === 'invalid') throw new InputError(found.text, found);
    // What is missing before the next declaration is missing from this one.
    const blamed = this.atDeclaration() && this.index > 0 ? this.peek(-1) : found;
    throw new InputError(
      `expected ${wanted}, but found ${describe(found)}${this.hintAt(this, wanted) || hint}`,
      blamed,
    );
  }
}
