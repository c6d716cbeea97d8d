// The characters that papers, web pages and word processors put in place of plain ones.

/** Each looks like a space, or like nothing. */
export const ODD_SPACES =
  '\u00A0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u200B\u200E\u200F\u202F\u205F\u2060\u3000\uFEFF';

const SPELLINGS: Record<string, string> = {
  "'": '′',
  "''": '″',
  "'''": '‴',
  '-': '−‐‑–',
  '*': '∗×',
  '|': '∣│',
  '<': '⟨\u2329\u3008',
  '>': '⟩\u232A\u3009',
  '<=': '≤⩽',
  '>=': '≥⩾',
  '!=': '≠',
  ':=': '≔',
  '::=': '⩴',
  '::': '∷',
  '->': '→⟶',
  '=>': '⇒⟹',
};

/** A symbol's spelling in ASCII. */
export const PLAIN: ReadonlyMap<string, string> = new Map([
  ...Object.entries(SPELLINGS).flatMap(([plain, symbols]) => [...symbols].map((symbol) => [symbol, plain] as const)),
  ...[...'₀₁₂₃₄₅₆₇₈₉'].map((symbol, digit) => [symbol, String(digit)] as const),
]);

export const isCurlyQuote = (character: string): boolean => /^[“”„‘’‚«»]/.test(character);

export function codeOf(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}
