import { InputError, LimitError } from '../term/errors.js';
import { checkMemory, limits, pastLimit } from '../term/limits.js';
import type { Place, Source } from '../term/position.js';
import { ODD_SPACES, PLAIN, codeOf, isCurlyQuote } from './spelling.js';

export interface Token extends Place {
  /** A `label` is the name of a language, rule or property. The text of an `invalid` token says what is wrong. */
  readonly kind:
    'keyword' | 'label' | 'word' | 'capital' | 'integer' | 'string' | 'quote' | 'symbol' | 'invalid' | 'end';
  /** In plain spelling; for a string or a quote, its contents. */
  readonly text: string;
  readonly firstOnLine: boolean;
}

export const KEYWORDS = [
  ...['language', 'syntax', 'signal', 'program', 'expressions', 'state'],
  ...['values', 'signals', 'total', 'function', 'rule', 'property'],
];
const BLANK = `[ \\t\\f${ODD_SPACES}]`;
const BEFORE_A_STRING = new RegExp(`${BLANK}*"`, 'y');
/** Words that start a declaration only before what their pattern matches, and so are free for any other use. */
export const SOFT_KEYWORDS = new Map([
  ['grammar', BEFORE_A_STRING],
  ['companion', BEFORE_A_STRING],
  ['include', BEFORE_A_STRING],
  ['native', new RegExp(`${BLANK}+function(?:\\n|${BLANK})+\\p{L}`, 'uy')],
]);
/** More such words. These are no keywords either where what comes before them needs a term or a name. */
export const PHRASES = new Map([
  ['judgment', new RegExp(`judge?ment(?=${BLANK}+\\p{L})`, 'uy')],
  ['context', new RegExp(`context(?=${BLANK}+\\p{L})`, 'uy')],
  ['evaluate in', new RegExp(`evaluate${BLANK}+in\\b`, 'y')],
  ['nondeterministic', /nondeterministic(?![\p{L}\p{N}_'′])/uy],
  ['no machine', new RegExp(`no${BLANK}+machine\\b`, 'y')],
  ['drop rule', new RegExp(`drop${BLANK}+rule\\b`, 'y')],
  ['drop property', new RegExp(`drop${BLANK}+property\\b`, 'y')],
]);
const LABELLED = ['language', 'rule', 'property', 'drop rule', 'drop property'];

function needsMore({ kind, text }: Token): boolean {
  if (kind === 'symbol') return ![')', ']', '}', '>', '_', '□', '...'].includes(text);
  if (kind === 'keyword') return !['total', 'nondeterministic', 'no machine'].includes(text);
  return kind === 'word' && ['where', 'in', 'binds'].includes(text);
}

const MAX_NAME_LENGTH = 100_000;

const SPACE = new RegExp(`[\\s${ODD_SPACES}]+|#[^\\n]*`, 'y');
// The bounds keep a regular expression's own stack small. Persian and Indic words hold the joiners U+200C and U+200D.
const WORD = /\p{L}(?:[\p{L}\p{M}\p{Nd}_₀-₉]|\u200C|\u200D){0,100000}(?:['′″‴]+[₀-₉]*)?/uy;
const LABEL = /[\p{L}\p{M}\p{Nd}_₀-₉'′″‴‐‑–−-]{1,100001}/uy;
const QUOTE = /`[^`\n]*`/y;
const INTEGER = /[-−–]?[0-9]+/y;
const BAR = /[-‐-―−─━═⎯]{3,}(?![-‐-―−─━═⎯>→])/y;
/** Word processors turn `--` into a dash, and a long arrow is copied from a PDF as `−→`. */
const ARROW = /(?:-->|[–—]>|−?→|⟶|⇝|↝)[*∗]?/y;
const SYMBOL =
  /::=|∷=|:=|!=|=\u0338|=(?!=*>|\/=|==)|\.\.(?!\.)|\|(?!->|-(?!\d))|[()[\]{}<>⟨⟩\u2329\u232A\u3008\u3009,:∣│↦≠≔⩴□]|_(?![\p{L}\p{Nd}_])/uy;
const DOTS = /\.{3}(?!\.)|…/y;
/** After any of these, a word such as `state` is a variable or a field. */
const NOT_A_DECLARATION = new RegExp(`${ARROW.source}|!=|[=≠↦≔<([:,)\\]}>⟩\u232A\u3009]`, 'y');
/** A word with one of these after it starts a premise, so it is not a name that has moved to the next line. */
const IN_A_PREMISE = new RegExp(`${BLANK}*(?:${ARROW.source}|!=|[=≠([>])`, 'y');
/** As K names a rule. No term looks so, and the parser says what to write. */
const BRACKETED_LABEL = / *\[[\w-]+\]/y;
/** What a PDF has for a formula's italic letters, and for `fi`. */
const TYPESET = /[\u{1D434}-\u{1D467}\u{1D6E2}-\u{1D71B}ℎﬀ-ﬆ]/gu;

function plain(text: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  return text
    .normalize()
    .replace(/(?<!['′″‴])(['′″‴]+)([₀-₉]+)$/, '$2$1') // A paper stacks the prime on the subscript, and either may be copied first.
    .replace(/[^ -~]/g, (symbol) => (symbol === '↦' ? ':=' : (PLAIN.get(symbol) ?? symbol)));
}

/** A word of a semantics, in the one spelling by which it is known. */
export const plainWord = (word: string): string => plain(word.replace(TYPESET, (letter) => letter.normalize('NFKC')));

/** Why text that starts so is no token. */
const COMPLAINTS: readonly (readonly [RegExp, string])[] = [
  [/^(\/=|=\/=)/, '"differs from" is written `!=`'],
  [/^(\|-(?!>)|⊢)/, 'no judgment has this symbol; declare one, as in `judgment hasType(…) written "_ ⊢ _ : _"`'],
  [/^[⇓↓]/, 'no judgment has this symbol; declare one, as in `judgment evaluates(…) written "_ ⇓ _"`'],
  [/^(\|->|⟼)/, 'a map is updated with `m[k := a]`, and the step arrow is written `-->`'],
  [
    /^(-+>|=+>|~>|[⇒⟹])/,
    'the step arrow is written `-->`, and any other belongs to a `judgment` that is `written` with it',
  ],
  [/^(===|__)/, "a rule's bar is three or more dashes"],
  [/^(\/\/|\/\*|;|%)/, 'unexpected §; nothing ends a line, and a comment starts with `#`'],
  [/^-\p{L}/u, "unexpected §; only a rule's name may hold a dash, and subtraction is `sub(a, b)`"],
  [/^[-─–—−]/, "unexpected §; a rule's bar is three or more dashes, and subtraction is `sub(a, b)`"],
  [/^\/ ?\p{L}[\p{L}\d']*\]/u, 'unexpected §; substitution is `subst(term, name, replacement)`'],
  [/^([*+]|…|\.{3}) *[,)]/, 'unexpected §; a sequence has the sort `List(S)`'],
  [/^[+*/×]/, 'unexpected §; arithmetic is written with functions, as in `add(a, b)`'],
  [/^[≤≥]/, 'unexpected §; compare with `less(a, b)` or `lessEq(a, b)`'],
  [/^[&!¬∧∨]/, 'unexpected §; write `and(a, b)`, `or(a, b)` or `not(a)`, or one premise for each condition'],
  [/^[∈∉]/, 'unexpected §; `has(m, k)` tests for a key, and `values v` makes `v` match values'],
  [/^∅/, 'unexpected §; the empty map is `{}`'],
  [/^(…|\.{3})/, 'unexpected §; the rest of a list is `..rest`, as in `[x, ..rest]`'],
  [/^\.\d/, 'unexpected §; the only numbers are integers'],
  [/^\.(Map|List)/, 'unexpected §; the empty map is `{}`, and the empty list `[]`'],
  [/^'/, 'unexpected §; a string is written between `"`, and a prime ends a variable'],
  [/^_/, 'a variable starts with a letter, and `_` stands alone'],
  [/^`/, 'this backquote has no partner on its line'],
  [/^"/, 'this string has no closing `"` on its line'],
];

function complaintAbout(rest: string): string {
  const [character] = rest;
  if (isCurlyQuote(character))
    return `\`${character}\` is a curly quote; write \`"\` around a string and \`'\` for a prime`;
  if (/\p{C}/u.test(character)) return `unexpected character ${codeOf(character)}`;
  const complaint = COMPLAINTS.find(([pattern]) => pattern.test(rest))?.[1] ?? 'unexpected §';
  return complaint.replace('§', () => `\`${character}\``);
}

export function checkLength(kind: Token['kind'], { source, line, column, endColumn }: Place): void {
  const [where, length] = [`${source.file}:${line}:${column}`, endColumn - column];
  if (kind === 'integer') {
    if ((length - 2) * Math.log2(10) > limits['integer-bits'])
      throw pastLimit('integer-bits', `${where}: this number`, 'bits');
  } else if (length > MAX_NAME_LENGTH) {
    throw new LimitError(`${where}: this passed the limit of ${MAX_NAME_LENGTH} characters in a name`);
  }
}

/** The string literal that starts at `start`, if it ends on its line. */
function stringAt(text: string, start: number): string | undefined {
  if (text[start] !== '"') return undefined;
  for (let end = start + 1; end < text.length && text[end] !== '\n'; end++) {
    if (text[end] === '"') return text.slice(start, end + 1);
    if (text[end] === '\\' && text[end + 1] !== '\n') end++;
  }
  return undefined;
}

/** The one spelling of a judgment's symbol. */
export const canonical = (symbol: string): string =>
  symbol.normalize().replaceAll('|-', '⊢').replaceAll('=>', '⇒').replaceAll('∗', '*');

function patternOf(symbols: readonly string[]): RegExp | undefined {
  const spellings: Record<string, string> = { '⊢': '(?:⊢|\\|-)', '⇒': '(?:⇒|=>)', '*': '[*∗]' };
  const each = symbols
    .toSorted((a, b) => b.length - a.length)
    .map((symbol) => {
      const characters = [...symbol].map((one) => spellings[one] ?? `\\u{${one.codePointAt(0)?.toString(16)}}`);
      return characters.join('') + (/[a-z\d]$/i.test(symbol) ? '(?![\\p{L}\\p{Nd}_])' : '');
    });
  return each.length > 0 ? new RegExp(each.join('|'), 'uy') : undefined;
}

export interface Lexicon {
  /** Those of judgments, in `canonical` spelling. */
  readonly symbols?: readonly string[];
  /** Go on after an `invalid` token, to look through a file whose symbols are not known yet. */
  readonly lenient?: boolean;
}

/**
 * Splits text into tokens, the last of which is `end`. Term notation has no keywords. It stops at an `invalid`
 * token and leaves the complaint to the parser, since the cause may be earlier: `rul add-left` is not about `-`.
 */
export function tokenize(source: Source, keywords: readonly string[] = [], lexicon: Lexicon = {}): Token[] {
  const { text } = source;
  const declared = patternOf(lexicon.symbols ?? []);
  const tokens: Token[] = [];
  let [offset, line, lineStart] = [0, 1, 0];

  const look = (pattern: RegExp, from = offset): string | undefined => {
    pattern.lastIndex = from;
    return pattern.exec(text)?.[0];
  };
  const afterSpace = (from: number): number => {
    let end = from;
    for (let space = look(SPACE, end); space; space = look(SPACE, end)) end += space.length;
    return end;
  };
  const place = (length: number): Place => {
    const column = offset - lineStart + 1;
    return { source, line, column, endLine: line, endColumn: column + length };
  };
  const isFirst = (): boolean => tokens.at(-1)?.line !== line;
  const take = (kind: Token['kind'], written: string, meaning = plain(written)): void => {
    checkMemory(source.file);
    if (written.length > 20 && kind !== 'string') checkLength(kind, place(written.length));
    tokens.push({ kind, text: meaning, firstOnLine: isFirst(), ...place(written.length) });
    offset += written.length;
  };
  const isUsed = (length: number): boolean => {
    const next = afterSpace(offset + length);
    return !!(look(NOT_A_DECLARATION, next) ?? (declared && look(declared, next)));
  };
  const takePhrase = (): boolean => {
    const previous = tokens.at(-1);
    if (keywords.length === 0 || !isFirst() || (previous && needsMore(previous))) return false;
    for (const [phrase, pattern] of PHRASES) {
      const found = look(pattern);
      if (found && (phrase !== 'nondeterministic' || !isUsed(found.length)))
        return (take('keyword', found, phrase), true);
    }
    return false;
  };
  const lookForDeclared = (): string | undefined => {
    const found = declared && look(declared);
    return found && [WORD, BAR, ARROW, SYMBOL, INTEGER].every((other) => (look(other) ?? '').length <= found.length)
      ? found
      : undefined;
  };
  const standsForInherited = (): boolean =>
    keywords.length > 0 && (isFirst() || ['::=', '|'].includes(tokens.at(-1)?.text ?? ''));
  const isKeyword = (word: string): boolean => {
    const sequel = SOFT_KEYWORDS.get(word);
    if (sequel) return keywords.length > 0 && look(sequel, offset + word.length) !== undefined;
    if (word === 'rule' && look(BRACKETED_LABEL, offset + word.length)) return keywords.includes(word);
    return keywords.includes(word) && !isUsed(word.length);
  };
  const takeWord = (word: string): void => {
    // A program's names are data, and stay as they are.
    const meaning = keywords.length > 0 ? plainWord(word) : plain(word);
    const declares = isFirst() && isKeyword(word);
    take(declares ? 'keyword' : /^[\p{Lu}\p{Lt}]/u.test(word) ? 'capital' : 'word', word, meaning);
  };
  const lookForLabel = (): string | undefined => {
    const previous = tokens.at(-1);
    const label = previous?.kind === 'keyword' && LABELLED.includes(previous.text) ? look(LABEL) : undefined;
    if (!label || !isFirst()) return label;
    const inJudgment = declared && look(declared, afterSpace(offset + label.length));
    return keywords.includes(label) || look(BAR) || look(IN_A_PREMISE, offset + label.length) || inJudgment
      ? undefined
      : label;
  };
  const takeString = (literal: string): void => {
    let contents: string;
    try {
      contents = JSON.parse(literal.replaceAll('\t', '\\t')) as string;
    } catch {
      const reason = 'this string has a bad escape or a control character; strings are written as in JSON';
      if (lexicon.lenient) return take('invalid', literal, reason);
      throw new InputError(reason, place(literal.length));
    }
    take('string', literal, contents);
  };

  for (;;) {
    for (const end = afterSpace(offset); offset < end; offset++) {
      if (text[offset] === '\n') [line, lineStart] = [line + 1, offset + 1];
    }
    if (offset === text.length) break;
    let found: string | undefined;
    if ((found = lookForLabel())) take('label', found);
    else if (takePhrase()) continue;
    else if ((found = lookForDeclared())) take('symbol', found, canonical(found));
    else if ((found = look(WORD))) takeWord(found);
    else if ((found = look(BAR))) take('symbol', found, '---');
    else if ((found = look(ARROW))) take('symbol', found, /[*∗]$/.test(found) ? '-->*' : '-->');
    else if ((found = look(SYMBOL))) take('symbol', found);
    else if ((found = look(DOTS)) && standsForInherited()) take('symbol', found, '...');
    else if ((found = look(INTEGER))) take('integer', found);
    else if ((found = look(QUOTE))) take('quote', found, found.slice(1, -1));
    else if ((found = stringAt(text, offset))) takeString(found);
    else {
      take('invalid', text[offset], complaintAbout(text.slice(offset, offset + 16)));
      if (!lexicon.lenient) break;
    }
  }
  take('end', '');
  return tokens;
}
