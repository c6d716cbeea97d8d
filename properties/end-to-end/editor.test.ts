// The editor grammar, run by VS Code's own tokeniser and held to the lexer.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { expect, test } from 'vitest';
import { KEYWORDS } from '../../src/syntax/lexer.js';
import { skim } from '../../src/syntax/parse/files.js';
import { readSource } from '../../src/syntax/source.js';
import { ROOT } from '../support/corpora.js';

const EXTENSION = join(ROOT, 'editors/vscode');
const readJson = (path) => JSON.parse(readFileSync(join(EXTENSION, path), 'utf8'));
const { languages, grammars } = readJson('package.json').contributes;

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => readJson(grammars[0].path),
}).loadGrammar(grammars[0].scopeName);

/** For each line, its pieces with their innermost scopes. */
function highlight(text) {
  let stack = textmate.INITIAL;
  return text.split('\n').map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => ({
      startIndex,
      endIndex,
      text: line.slice(startIndex, endIndex).trim(),
      scope: scopes.at(-1).replace(/\.sos$/, ''),
    }));
  });
}

const SYMBOL = /^(keyword\.operator|punctuation|variable\.language)/;
const SCOPES = {
  quote: /^string\.interpolated/,
  keyword: /^keyword\.control$/,
  label: /^entity\.name\.section$/,
  word: /^(variable\.other|entity\.name\.function|storage\.modifier|keyword\.other|constant\.language)$/,
  capital: /^entity\.name\.type$/,
  integer: /^constant\.numeric$/,
  string: /^string\./,
  symbol: SYMBOL,
  // The symbols that judgments declare are no tokens until the declarations have been read.
  invalid: SYMBOL,
};

test('the extension ties its grammar to .sos files', () => {
  expect(languages).toMatchObject([{ id: grammars[0].language, extensions: ['.sos'] }]);
  expect(existsSync(join(EXTENSION, languages[0].configuration))).toBe(true);
  expect(readJson(grammars[0].path).scopeName).toBe(grammars[0].scopeName);
});

test('each token of the bundled languages has the scope of its kind', () => {
  const files = readdirSync(join(ROOT, 'corpora'), { recursive: true }).filter((file) => file.endsWith('.sos'));
  expect(files.length).toBeGreaterThan(10);
  const wrong = files.flatMap((file) => {
    const source = readSource(join(ROOT, 'corpora', file));
    const lines = highlight(source.text);
    return skim(source)
      .slice(0, -1)
      .flatMap(({ kind, text, line, column, endColumn }) => {
        const { scope, endIndex } = lines[line - 1].find((piece) => piece.endIndex >= column);
        const fits = SCOPES[kind].test(scope) || (text === 'function' && scope === 'keyword.control');
        const whole = kind === 'string' || endIndex >= endColumn - 1;
        return fits && whole ? [] : `${file}:${line}:${column}: the ${kind} ${text} is ${scope}`;
      });
  });
  expect(wrong).toEqual([]);
});

test.each([
  ...KEYWORDS.map((keyword) => [`${keyword} x`, keyword, 'keyword.control']),
  ['  state = f(x)', 'state', 'variable.other'],
  ['  total --> b', 'total', 'variable.other'],
  ["  rule' --> b", "rule'", 'variable.other'],
  ['  include(x)', 'include', 'entity.name.function'],
  ['include "a.sos"', 'include', 'keyword.control'],
  ['grammar "a.peggy" for "a"', 'for', 'keyword.other'],
  ['native function f(Int): Int', 'native', 'keyword.control'],
  ["rule 2nd-try'", "2nd-try'", 'entity.name.section'],
  ['  | runtime value C(Int)', 'runtime', 'storage.modifier'],
  ['  | C(value: Int)', 'value', 'variable.other'],
  ['  | Let(x: Name, b: E) binds x: E in b', 'in', 'storage.modifier'],
  ['  | For(in: E)', 'in', 'variable.other'],
  ['  f(n) = 1 where less(n, 0)', 'where', 'keyword.other'],
  ['  ⟨e, σ⟩ →∗ ⟨v₁′, σ⟩', '→∗', 'keyword.operator.step'],
  ['  ⟨e, σ⟩ → ⟨v₁′, σ⟩', 'v₁′', 'variable.other'],
  ['  ────', '────', 'keyword.operator.bar'],
  ['  Num(−3)', '−3', 'constant.numeric'],
  ['  S("a # b")', 'a # b', 'string.quoted.double'],
  ['  S("a\\"")', '\\"', 'constant.character.escape'],
  ['  S("a\\q")', '\\q', 'invalid.illegal.escape'],
  ['  S("open\nrule next', 'rule', 'keyword.control'],
  ['total # "rule"', '# "rule"', 'comment.line.number-sign'],
])('in `%s`, `%s` is %s', (line, text, scope) => {
  expect(highlight(line).flat()).toContainEqual(expect.objectContaining({ text, scope }));
});
