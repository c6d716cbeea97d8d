// Every reader, on files as people save and paste them, and on files past its limits.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, test, onTestFinished } from 'vitest';
import { readExamples } from '../check/runner/folder.js';
import { LimitError, loadLanguage, parseLanguage, run } from '../index.js';
import { opened } from '../api/language.js';
import { readProgram } from '../api/program.js';
import { printTerm } from '../term/print.js';
import { replaceLimits } from '../term/limits.js';
import { readSource } from './source.js';

const scratch = mkdtempSync(join(tmpdir(), 'stepcheck readers '));
afterAll(() => rmSync(scratch, { recursive: true }));

/** Writes files to a new folder, and gives the path of the first. */
function saved(files, save = (text) => text) {
  const folder = mkdtempSync(join(scratch, 'é '));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), save(text));
  }
  return join(folder, Object.keys(files)[0]);
}

const outsideStrings = (change) => (text) =>
  text.replace(/("[^"\n]*")|[^"]+/g, (part, string) => string ?? change(part));
const spacesAs = (space) => outsideStrings((part) => part.replaceAll(' ', space));

const ENCODINGS = {
  clean: (text) => text,
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16LE and CRLF': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16BE without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  CR: (text) => text.replaceAll('\n', '\r'),
};
const VARIANTS = Object.entries({
  ...ENCODINGS,
  tabs: spacesAs('\t'),
  'non-breaking spaces': spacesAs('\u00A0'),
  'thin and zero-width spaces': (text) =>
    // JavaScript refuses a zero-width space, so an action gets none.
    spacesAs('\u2009\u200B')(text).replace(/\{\u2009\u200Breturn.*/, (action) => action.replaceAll('\u200B', '')),
  'no final line break': (text) => text.trimEnd(),
  'one name decomposed': (text) => text.replace('né', 'ne\u0301'),
  'symbols from a paper': outsideStrings((part) =>
    part
      .replaceAll('::=', '⩴')
      .replaceAll(':=', '≔')
      .replaceAll('<=', '≤')
      .replaceAll('<>', '≠')
      .replace(/(?<!0)-(?=\d)/g, '−'),
  ),
});

/** Each variant would change this, if it were not in a string. */
const KEPT = 'a\u00A0e\u0301 ≤−\t′';
const SUMS = {
  'sums.sos':
    'language sums\ngrammar "my grammar.peggy"\ninclude "a part.sos"\nsyntax E ::= Sum(Name, Int, String) | value Is(Int, String)\n',
  'a part.sos': 'rule sum\n  né = add(n, -1)\n  ---\n  Sum(_, n, s) --> Is(né, s)\n',
  // It knows one kind of space and one accent, and wants its line ended.
  'my grammar.peggy': String.raw`S = name:$[a-zé]+ _ ":=" _ int:$("-"? [0-9]+) _ "\x22" string:$[^\x22]* "\x22\n" { return { $: 'Sum', name, int: BigInt(int), string }; }
_ = " "+
`,
};
const SUM = `né := -2 "${KEPT}"\n`;
const IS = `Is(-3, ${JSON.stringify(KEPT)})`;
const languages = { sums: await loadLanguage(saved(SUMS)) };
for (const name of ['imp', 'jumps', 'tiger', 'mitscript']) languages[name] = await loadLanguage(name);

describe.each(VARIANTS)('with %s', (_, save) => {
  test.each([
    ['imp', 'p.term', `Seq(Assign(né, Num(-2)),\n Seq(Write(Var(né)), Write(Text("${KEPT}"))))\n`, `-2${KEPT}`],
    ['imp', 'p.imp', `変𠮷 := -2; # one\nné := 変𠮷;\nwrite né; write "${KEPT}" # two\n`, `-2${KEPT}`],
    ['jumps', 'p.jumps', `変𠮷 = -2; // one\nné = 変𠮷;\nif (né < 0) print("${KEPT}"); // two\n`, `${KEPT}\n`],
    ['tiger', 'p.tig', `let var né := -2\n var 変𠮷 := né <= 0 in if 変𠮷 <> 0 then print("${KEPT}") end\n`, KEPT],
    ['mitscript', 'p.mit', 'σ = { né: -2; }; // one\nif (σ.né <= 0) { print("a b"); } // two\n', 'a b\n'],
  ])('%s reads %s', (name, file, text, output) => {
    expect(run(languages[name], { file: saved({ [file]: text }, save) })).toMatchObject({ status: 'value', output });
  });

  test('a semantics, its part, its grammar and its examples are read', async () => {
    const examples = { 'programs/a b.sums': SUM, 'programs/a b.result': `${IS}\n` };
    const language = await loadLanguage(saved({ ...SUMS, ...examples }, save));
    const [{ file, program, result }] = readExamples(opened(language));
    expect(printTerm(program)).toBe(`Sum(né, -2, ${JSON.stringify(KEPT)})`);
    expect([run(language, { file }).term, result]).toEqual([IS, IS]);
  });

  test('JSON is read', () => {
    const data = { version: 1, terms: [KEPT] };
    const file = saved({ 'a.json': `${JSON.stringify(data, null, 2)}\n` }, save);
    expect(JSON.parse(readSource(file).text)).toEqual(data);
  });
});

test.each(Object.entries(ENCODINGS))("an example's input and output are read with %s", async (_, save) => {
  const text = `${KEPT}\n2\n`;
  const file = saved({ ...SUMS, 'programs/A.SUMS': SUM, 'programs/A.IN': text, 'programs/A.out': text }, save);
  expect(readExamples(opened(await loadLanguage(file)))).toMatchObject([{ input: text, output: text }]);
});

test.each([
  ['-->', ['→', '⟶', '−→', '—>', '–>', '⇝']],
  ['---', ['───', '━━━', '═══', '———', '−−−']],
  ['::=', ['⩴', '∷=']],
  [' := ', [' ↦ ', '≔']],
  ['!=', ['≠', '=\u0338']],
  ['|', ['∣', '│']],
  ['<', ['⟨', '\u2329', '\u3008']],
  ["v1'", ['v₁′', 'v′₁', '𝑣1′']],
])('a semantics may write %s as a paper does', (plain, symbols) => {
  const text = `language l\nsyntax E ::= Get(E) | value N(Int)\nstate m: Map(Int, E) = {0: N(7)}\nvalues v
    rule get\n v1' != N(0)\n ---\n <Get(v1'), m: _[0 := e]> --> e`;
  for (const symbol of symbols) {
    const language = parseLanguage(text.replaceAll(plain, symbol));
    expect(['Get(N(1))', 'Get(N(0))', 'Get(Get(N(1)))'].map((program) => run(language, program).term)).toEqual([
      'N(7)',
      'Get(N(0))',
      'Get(Get(N(1)))',
    ]);
  }
});

test('a path may have the separators and the normal form of another system', async () => {
  const main = 'language l\ninclude "parts\\\\é.sos"';
  const language = await loadLanguage(saved({ 'l.sos': main, 'parts/e\u0301.sos': 'syntax E ::= A' }));
  expect(run(language, 'A').term).toBe('A');
});

test('a grammar that wants no final line break reads a file with one', async () => {
  const grammar = SUMS['my grammar.peggy'].replace('\\n', '');
  const language = await loadLanguage(saved({ ...SUMS, 'my grammar.peggy': grammar }));
  expect(run(language, { file: 'p.sums', text: SUM }).term).toBe(IS);
});

test('places are those of the file, whatever was respelt', () => {
  const { term } = readProgram(opened(languages.imp), { file: 'p.imp', text: 'x ≔ 1; y ≔ 22' });
  expect(term.args[1].args[1].at).toEqual({ line: 1, column: 12, endLine: 1, endColumn: 14 });
});

test.each([
  ['imp', 'x ≔ 1; y ≔ ?', /^p:1:12: expected .* but found `\?`$/],
  ['imp', 'write 1 ≤ 2', /^p:1:9: .* found `≤`, whose plain spelling is `<=`$/],
  ...['imp', 'jumps', 'tiger', 'mitscript'].map((name) => [name, 'print(“a”)', /^p:1:7: .* a curly quote/]),
])('%s refuses %s', (name, text, message) => {
  expect(() => run(languages[name], { file: 'p', text })).toThrow(message);
});

describe('limits', () => {
  const deep = (open, core, close) => open.repeat(100_000) + core + close.repeat(100_000);
  const HEAD = 'language l\nsyntax E ::= A(E) | B\n';

  test.each([
    ['imp', `write ${deep('(', '1', ')')}`],
    ['jumps', deep('{', '', '}')],
    ['tiger', deep('(', '1', ')')],
    ['mitscript', `x = ${deep('(', '1', ')')};`],
  ])('nesting in %s', (name, text) => {
    expect(() => run(languages[name], { file: 'p', text })).toThrow(LimitError);
  });

  test.each([
    ['a term', `rule r ${'A('.repeat(600)}`],
    ['a sort', `state s: ${'List('.repeat(600)}`],
    ['premises', `rule r\n${'x = x\n'.repeat(600)}`],
    ['conditions', `function f(E): E\nf(x) = x where ${'x = x, '.repeat(600)}`],
    ['a name', `rule r ${'x'.repeat(200_000)}`],
    ['a number', `state s: Int = ${'9'.repeat(6_000_000)}`],
  ])('%s in a semantics', (_, text) => {
    expect(() => parseLanguage(HEAD + text, 'l.sos')).toThrow(LimitError);
  });

  test('nesting in a grammar', async () => {
    const file = saved({ 'l.sos': `${HEAD}grammar "g"`, g: `S = ${deep('(', '"a"', ')')}` });
    await expect(loadLanguage(file)).rejects.toThrow(LimitError);
  });

  test('a chain of includes', async () => {
    const parts = Array.from({ length: 501 }, (_, i) => [`${i}.sos`, `include "${i + 1}.sos"`]);
    const file = saved({ 'l.sos': `${HEAD}include "0.sos"`, ...Object.fromEntries(parts) });
    await expect(loadLanguage(file)).rejects.toThrow('the limit of 500 files');
  });

  test('the size of a file', () => {
    const file = saved({ 'p.imp': '' });
    truncateSync(file, 17 * 2 ** 20);
    expect(() => readSource(file)).toThrow(LimitError);
    const before = replaceLimits({ 'file-bytes': 17 * 2 ** 20 });
    onTestFinished(() => void replaceLimits(before));
    expect(readSource(file).text.length).toBe(17 * 2 ** 20);
  });

  test.skipIf(process.platform === 'win32')('a named pipe without a writer', () => {
    execFileSync('mkfifo', [join(scratch, 'pipe')]);
    expect(() => readSource(join(scratch, 'pipe'))).toThrow('it is a pipe, and nothing writes to it');
  });
});
