import { InputError } from '../term/errors.js';
import type { Place, Source } from '../term/position.js';

export interface Token extends Place {
  /** A `label` is the name of a language, rule or property. The text of an `invalid` token says what is wrong. */
  readonly kind: 'keyword' | 'label' | 'word' | 'capital' | 'integer' | 'string' | 'symbol' | 'invalid' | 'end';
  /** In plain spelling; for a string, its contents. */
  readonly text: string;
  readonly firstOnLine: boolean;
}

export const KEYWORDS = [
  ...['language', 'syntax', 'signal', 'program', 'expressions', 'state'],
  ...['values', 'signals', 'total', 'function', 'rule', 'property'],
];
const BEFORE_A_STRING = /[^\S\n]*"/y;
/** Words that start a declaration only before what their pattern matches, and so are free for any other use. */
export const SOFT_KEYWORDS = new Map([
  ['grammar', BEFORE_A_STRING],
  ['companion', BEFORE_A_STRING],
  ['include', BEFORE_A_STRING],
  ['native', /[^\S\n]+function\s+\p{L}/uy],
]);
const LABELLED = ['language', 'rule', 'property'];

const SPACE = /(?:[\s\u200B]+|#[^\n]*)/y;
const WORD = /\p{L}[\p{L}\p{M}\p{Nd}_₀-₉]*(?:['′″]+[₀-₉]*)?/uy;
const LABEL = /[\p{L}\p{M}\p{Nd}_₀-₉'′-]+/uy;
const INTEGER = /[-−]?[0-9]+/y;
const STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/y;
const BAR = /[-─]{3,}(?![-─>])/y;
const SYMBOL = /(?:-->|→|⟶)[*∗]?|::=|:=|!=|=\u0338|=(?!=*>)|\.\.|[()[\]{}<>⟨⟩,:|↦≠]|_(?![\p{L}\p{Nd}])/uy;
/** After any of these, a word such as `state` is a variable or a field. */
const NOT_A_DECLARATION = /-->|!=|[=≠→⟶↦([:,)\]}>⟩]/y;
/** A word with one of these after it starts a premise, so it is not a name that has moved to the next line. */
const IN_A_PREMISE = /[^\S\n]*(?:-->|!=|[=≠→⟶([>])/y;

const PLAIN: Record<string, string> = {
  '→': '-->',
  '⟶': '-->',
  '⟨': '<',
  '⟩': '>',
  '↦': ':=',
  '≠': '!=',
  '′': "'",
  '″': "''",
  '−': '-',
  '∗': '*',
};

function plain(text: string): string {
  return text
    .normalize()
    .replace(/(['′″]+)([₀-₉]+)$/, '$2$1') // A paper stacks the prime on the subscript, and either may be copied first.
    .replace(/[→⟶⟨⟩↦≠′″−∗]/g, (symbol) => PLAIN[symbol])
    .replace(/[₀-₉]/g, (digit) => String(digit.charCodeAt(0) - 0x2080));
}

function complaintAbout(rest: string): string {
  const [character] = rest;
  if (character === '"') return 'this string has no closing `"` on its line';
  if ('“”„‘’'.includes(character))
    return `\`${character}\` is a curly quote; write \`"\` around a string and \`'\` for a prime`;
  if (/^(-+|=+)>/.test(rest)) return 'the step arrow is written `-->`';
  if (/^(\/\/|\/\*|;|%)/.test(rest))
    return `unexpected \`${character}\`; nothing ends a line, and a comment starts with \`#\``;
  if (/^[-─–—]/.test(rest))
    return `unexpected \`${character}\`; a rule's bar is three or more dashes, and subtraction is \`sub(a, b)\``;
  if ('+*/'.includes(character))
    return `unexpected \`${character}\`; arithmetic is written with functions, as in \`add(a, b)\``;
  if (character === "'") return 'unexpected `\'`; a string is written between `"`, and a prime ends a variable';
  if (character === '_') return 'a variable starts with a letter, and `_` stands alone';
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return /\p{C}/u.test(character) ? `unexpected character U+${code}` : `unexpected \`${character}\``;
}

/**
 * Splits text into tokens, the last of which is `end`. Term notation has no keywords. It stops at an `invalid`
 * token and leaves the complaint to the parser, since the cause may be earlier: `rul add-left` is not about `-`.
 */
export function tokenize(source: Source, keywords: readonly string[] = []): Token[] {
  const { text } = source;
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
    tokens.push({ kind, text: meaning, firstOnLine: isFirst(), ...place(written.length) });
    offset += written.length;
  };
  const isKeyword = (word: string): boolean => {
    const sequel = SOFT_KEYWORDS.get(word);
    if (sequel) return keywords.length > 0 && look(sequel, offset + word.length) !== undefined;
    return keywords.includes(word) && !look(NOT_A_DECLARATION, afterSpace(offset + word.length));
  };
  const takeWord = (word: string): void => {
    const declares = isFirst() && isKeyword(word);
    take(declares ? 'keyword' : /^[\p{Lu}\p{Lt}]/u.test(word) ? 'capital' : 'word', word);
  };
  const lookForLabel = (): string | undefined => {
    const previous = tokens.at(-1);
    const label = previous?.kind === 'keyword' && LABELLED.includes(previous.text) ? look(LABEL) : undefined;
    if (!label || !isFirst()) return label;
    return keywords.includes(label) || look(BAR) || look(IN_A_PREMISE, offset + label.length) ? undefined : label;
  };
  const contents = (literal: string): string => {
    try {
      return JSON.parse(literal.replaceAll('\t', '\\t')) as string;
    } catch {
      throw new InputError(
        'this string has a bad escape or a control character; strings are written as in JSON',
        place(literal.length),
      );
    }
  };

  for (;;) {
    for (const end = afterSpace(offset); offset < end; offset++) {
      if (text[offset] === '\n') [line, lineStart] = [line + 1, offset + 1];
    }
    if (offset === text.length) break;
    let found: string | undefined;
    if ((found = lookForLabel())) take('label', found);
    else if ((found = look(WORD))) takeWord(found);
    else if ((found = look(BAR))) take('symbol', found, '---');
    else if ((found = look(SYMBOL))) take('symbol', found);
    else if ((found = look(INTEGER))) take('integer', found);
    else if ((found = look(STRING))) take('string', found, contents(found));
    else {
      take('invalid', text[offset], complaintAbout(text.slice(offset, offset + 8)));
      break;
    }
  }
  take('end', '');
  return tokens;
}
