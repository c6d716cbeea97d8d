import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { check, parseLanguage } from '../../src/index.js';
import { ROOT } from '../support/corpora.js';

export const bundled = (name) => join(ROOT, 'corpora', name, `${name}.sos`);
export const local = (name) => join(ROOT, 'properties/contexts', `${name}.sos`);

/** The semantics in `file`, with each `[from, to]` of `edits` made. */
export function edited(file, ...edits) {
  let text = readFileSync(file, 'utf8');
  for (const [from, to] of edits) {
    expect(text.replace(from, to)).not.toBe(text);
    text = text.replace(from, to);
  }
  return parseLanguage(text, file);
}

/** `stlc` with every step rule as `E[…] --> E[…]`, and no `evaluate in`. */
export const wholeStlc = () =>
  edited(bundled('stlc'), ['evaluate in E\n', ''], [/^(rule \w+ +)(.*) --> (.*)$/gm, '$1E[$2] --> E[$3]']);

export const verdictOf = async (language, property, runs = 200) =>
  (await check(language, { seed: 'contexts', runs, only: [property] })).properties[0];
