// Scheme's written data, with their positions. Nothing here recurses, so data may nest to any depth.
import { ODD_SPACES } from '../../syntax/spelling.js';
import { InputError } from '../../term/errors.js';
import { checkMemory } from '../../term/limits.js';
import { type Source, type Span, spanning } from '../../term/position.js';
import { type Datum, Char, SchemeError, Str, listOf } from '../data/datum.js';
import { parseNumber } from '../data/numbers.js';

export interface Form {
  readonly datum: Datum;
  readonly at: Span;
  /** Of a list or a vector. */
  readonly items?: readonly Form[];
  /** What follows the dot. It is never a list: `(a . (b))` is read as `(a b)`. */
  readonly tail?: Form;
}

/** A bracket, or a prefix such as `'`, that waits for more. */
interface Open {
  readonly token: string;
  readonly at: Span;
  readonly items: Form[];
  dot?: { readonly at: Span; readonly index: number };
}

const BLANK = new RegExp(`[\\s${ODD_SPACES}]+|;[^\\n]*`, 'y');
const WORD = new RegExp(`[^\\s${ODD_SPACES}()[\\]{}";'\`,|]*`, 'y');
const PUNCTUATION = /[()[\]'`]|,@?|#[(;]/y;
const ESCAPE = /\\(?:x([\da-f]+);|[ \t]*\n[ \t]*|([^]))/iuy;
const CLOSERS = new Map(Object.entries({ '(': ')', '[': ']', '#(': ')' }));
const PREFIXES = new Map(Object.entries({ "'": 'quote', '`': 'quasiquote', ',': 'unquote', ',@': 'unquote-splicing' }));
const ESCAPES = new Map(
  Object.entries({ a: '\x07', b: '\b', t: '\t', n: '\n', r: '\r', '"': '"', '\\': '\\', '|': '|' }),
);
const CHARACTERS = new Map(
  Object.entries({
    nul: 0,
    null: 0,
    alarm: 7,
    backspace: 8,
    tab: 9,
    newline: 10,
    linefeed: 10,
    vtab: 11,
    page: 12,
    return: 13,
    esc: 27,
    escape: 27,
    altmode: 27,
    space: 32,
    delete: 127,
    rubout: 127,
  }),
);
/** Under these `#lang` lines, what is accepted here means the same. */
const LANGUAGES = ['r5rs', 'scheme', 'scheme/base', 'racket', 'racket/base'];

export function isList(form: Form): form is Form & { readonly items: readonly Form[] } {
  return form.items !== undefined && !Array.isArray(form.datum);
}

export function listForm(items: readonly Form[], tail: Form | undefined, at: Span): Form {
  const datum = listOf(
    items.map((item) => item.datum),
    tail ? tail.datum : null,
  );
  return tail && isList(tail)
    ? { datum, at, items: [...items, ...tail.items], tail: tail.tail }
    : { datum, at, items, tail };
}

function scalarOf(hex: string): number | undefined {
  const code = parseInt(hex, 16);
  return code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? undefined : code;
}

class Reader {
  private line = 1;
  private lineStart: number;

  constructor(
    private readonly source: Source,
    public offset: number,
    private readonly isProgram: boolean,
  ) {
    this.lineStart = offset;
  }

  /** The next datum, or undefined at the end of the text. */
  next(): Form | undefined {
    const opens: Open[] = [];
    for (;;) {
      checkMemory('reading Scheme text');
      this.skipBlanks();
      if (this.offset >= this.source.text.length) return opens.length > 0 ? this.unfinished(opens) : undefined;
      let form = this.token(opens);
      while (form) {
        const open = opens.at(-1);
        if (!open) return form;
        if (CLOSERS.has(open.token)) {
          if (open.dot && open.items.length > open.dot.index) this.fail('only one datum may follow a dot', form.at);
          open.items.push(form);
          break;
        }
        opens.pop();
        const name = PREFIXES.get(open.token);
        if (!name) break;
        form = listForm([{ datum: Symbol.for(name), at: open.at }, form], undefined, spanning(open.at, form.at));
      }
    }
  }

  private fail(reason: string, at: Span): never {
    throw new InputError(reason, { ...at, source: this.source });
  }

  private peek(pattern: RegExp, offset = this.offset): string {
    pattern.lastIndex = offset;
    return pattern.exec(this.source.text)?.[0] ?? '';
  }

  private take(length: number): Span {
    const [line, column] = [this.line, this.offset - this.lineStart + 1];
    for (const end = this.offset + length; this.offset < end;)
      if (this.source.text[this.offset++] === '\n') [this.line, this.lineStart] = [this.line + 1, this.offset];
    return { line, column, endLine: this.line, endColumn: this.offset - this.lineStart + 1 };
  }

  private skipBlanks(): void {
    for (;;) {
      const length = this.peek(BLANK).length || this.blockComment() || this.directive();
      if (length === 0) return;
      this.take(length);
    }
  }

  private blockComment(): number {
    const { text } = this.source;
    if (!text.startsWith('#|', this.offset)) return 0;
    const marks = /#\||\|#/g;
    marks.lastIndex = this.offset;
    for (let depth = 0, mark; (mark = marks.exec(text));)
      if ((depth += mark[0] === '#|' ? 1 : -1) === 0) return marks.lastIndex - this.offset;
    return this.fail('this `#|` is never closed by `|#`', this.take(2));
  }

  private directive(): number {
    const line = this.peek(/#![ /][^\n]*|#!r[567]rs\b|#lang[ \t]+[^\s;]+/y);
    if (line.startsWith('#lang') && !LANGUAGES.includes(line.slice('#lang'.length).trim()))
      this.fail(`\`${line}\` is not supported; the language is R5RS Scheme`, this.take(line.length));
    return line.length;
  }

  private unfinished(opens: readonly Open[]): never {
    // A bracket at the margin most likely starts the next definition, so the mistake lies before it.
    const next = opens.findIndex(({ at }, i) => i > 0 && at.column === 1);
    const top = opens[opens.length - 1];
    const { token, at } = next > 0 ? opens[next - 1] : top;
    return this.fail(CLOSERS.has(token) ? `this \`${token}\` is never closed` : `a datum must follow \`${token}\``, at);
  }

  /** Reads one token, and gives the datum that it completes, if any. */
  private token(opens: Open[]): Form | undefined {
    const token = this.peek(PUNCTUATION);
    if (token === ')' || token === ']') return this.close(opens.pop(), token, this.take(1));
    if (token) return void opens.push({ token, at: this.take(token.length), items: [] });
    const { text } = this.source;
    if (text[this.offset] === '"') {
      const [string, at] = this.delimited('"', 'string');
      return { datum: new Str(string, this.isProgram), at };
    }
    if (text.startsWith('#\\', this.offset)) return this.character();
    if (this.peek(WORD) !== '.' || text[this.offset + 1] === '|') return this.word();
    const [open, at] = [opens.at(-1), this.take(1)];
    if (!open || open.token === '#(' || open.items.length === 0 || open.dot)
      this.fail('a dot may stand only before the last datum of a list, and after another', at);
    open.dot = { at, index: open.items.length };
    return undefined;
  }

  private close(open: Open | undefined, closer: string, end: Span): Form {
    if (!open) this.fail(`this \`${closer}\` closes nothing`, end);
    const { token, items, dot } = open;
    if (!CLOSERS.has(token)) this.fail(`a datum must follow \`${token}\``, open.at);
    if (CLOSERS.get(token) !== closer)
      this.fail(`this \`${closer}\` does not match the \`${token}\` at ${open.at.line}:${open.at.column}`, end);
    if (dot?.index === items.length) this.fail('a datum must follow the dot', dot.at);
    const at = spanning(open.at, end);
    if (token === '#(') return { datum: items.map((item) => item.datum), at, items };
    const tail = dot && items.pop();
    return listForm(items, tail, at);
  }

  private delimited(mark: string, what: string): [string, Span] {
    const { text } = this.source;
    const start = this.take(1);
    const plain = mark === '"' ? /[^"\\]*/y : /[^|\\]*/y;
    for (let content = ''; ;) {
      const run = this.peek(plain);
      content += run;
      this.take(run.length);
      if (text[this.offset] === mark) return [content, spanning(start, this.take(1))];
      ESCAPE.lastIndex = this.offset;
      const [escape, hex, letter] = ESCAPE.exec(text) ?? this.fail(`this ${what} is never closed`, start);
      const at = this.take(escape.length);
      if (hex) content += String.fromCodePoint(scalarOf(hex) ?? this.fail(`\`${escape}\` is no character`, at));
      if (letter) content += ESCAPES.get(letter) ?? this.fail(`unknown escape \`${escape}\` in a ${what}`, at);
    }
  }

  private character(): Form {
    const first = this.peek(/[^]/uy, this.offset + 2);
    if (!first) this.fail('a character must follow `#\\`', this.take(2));
    const written = first + (this.peek(WORD, this.offset + 2) && this.peek(WORD, this.offset + 2 + first.length));
    const at = this.take(2 + written.length);
    const name = written === first ? first : written.normalize('NFC');
    const named = /^x[\da-f]+$/i.test(name) ? scalarOf(name.slice(1)) : CHARACTERS.get(name.toLowerCase());
    const code = [...name].length === 1 ? name.codePointAt(0) : named;
    return { datum: Char.of(code ?? this.fail(`unknown character \`#\\${name}\``, at)), at };
  }

  private word(): Form {
    const start = this.take(0);
    let [name, barred] = ['', false];
    for (;;) {
      const run = this.peek(WORD);
      const odd = /[‘’‚“”„´\p{Cc}]/u.exec(run);
      if (odd) this.stray(odd[0], odd.index);
      name += run;
      this.take(run.length);
      if (this.source.text[this.offset] !== '|') break;
      name += this.delimited('|', '`|` symbol')[0];
      barred = true;
    }
    if (!name && !barred) this.stray(this.source.text[this.offset], 0);
    const at = spanning(start, this.take(0));
    const number = barred ? undefined : parseNumber(name);
    if (number !== undefined) return { datum: number, at };
    if (barred || !name.startsWith('#')) return { datum: Symbol.for(name.normalize('NFC')), at };
    if (/^#(t|f|true|false)$/i.test(name)) return { datum: name[1].toLowerCase() === 't', at };
    return this.fail(
      /^#[bodxei][\d#+.-]/i.test(name) ? `\`${name}\` is not a number` : `the syntax \`${name}\` is not supported`,
      at,
    );
  }

  private stray(character: string, ahead: number): never {
    this.take(ahead);
    const at = this.take(1);
    if ('{}'.includes(character)) this.fail(`\`${character}\` is not Scheme; lists are written in ( ) or [ ]`, at);
    if (/\p{Cc}/u.test(character))
      this.fail(`stray control character U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`, at);
    return this.fail(
      `\`${character}\` is a curly quote; write a straight ${'“”„'.includes(character) ? '"' : "'"}`,
      at,
    );
  }
}

export function readForms(source: Source): Form[] {
  const reader = new Reader(source, 0, true);
  const forms: Form[] = [];
  for (let form; (form = reader.next());) forms.push(form);
  return forms;
}

/** For `read`: the first datum from `offset` on, if there is one. Malformed text is a `SchemeError`. */
export function readDatum(text: string, offset: number): { datum: Datum; end: number } | undefined {
  const reader = new Reader({ file: 'input', text }, offset, false);
  try {
    const form = reader.next();
    return form && { datum: form.datum, end: reader.offset };
  } catch (error) {
    throw error instanceof InputError ? new SchemeError(`in the input, ${error.reason}`) : error;
  }
}
