import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { parseLanguage, prove } from '../../src/index.js';

export const pathOf = (name) => fileURLToPath(new URL(`${name}.sos`, import.meta.url));

/** A semantics of this folder, with each `[from, to]` of `edits` made. */
export function semantics(name, ...edits) {
  let text = readFileSync(pathOf(name), 'utf8');
  for (const [from, to] of edits) {
    expect(text).toContain(from);
    text = text.replace(from, () => to);
  }
  return parseLanguage(text, pathOf(name));
}

/** The bindings of all solutions, each as one text. */
export function answers(language, goal) {
  const { solutions, limit } = prove(language, goal, { solutions: 50 });
  expect(limit).toBeUndefined();
  return solutions.map(({ bindings }) => Object.values(bindings).join(' ; '));
}
