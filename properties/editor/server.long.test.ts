// The language server, as an editor meets it.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { loadLanguage } from '../../src/index.js';
import { ROOT } from '../support/corpora.js';
import { connect } from './client.js';

const COMMAND = [
  process.execPath,
  '--no-warnings',
  '--import',
  join(ROOT, 'src/cli/ts-node.js'),
  join(ROOT, 'src/cli/bin.ts'),
];
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'stepcheck-lsp-')));
const STLC = readFileSync(join(ROOT, 'corpora/stlc/stlc.sos'), 'utf8');
const FILES = {
  'calc.sos': `language calc
include "parts/rules.sos"
syntax Exp ::= Add(Exp, Exp) | Twice(Exp) | value Num(Int) | runtime Ghost
state count: Int = 0
values v
context E ::= Add(E, _) | Add(v, E) | Twice(E)
evaluate in E
function double(Int): Int
  double(n) = add(n, n)
`,
  'parts/rules.sos': `rule add  Add(Num(m), Num(n)) --> Num(add(m, n))
rule twice  <Twice(Num(n)), count: c> --> <Num(double(n)), count: add(c, 1)>
rule ghost
  Ghost --> Num(0)
`,
  'more.sos': `language more extends "calc.sos"
syntax Exp ::= ... | Four
rule four  Four --> Twice(Num(double(1)))
`,
  'stlc.sos': STLC,
  'native.sos':
    'language native\ncompanion "native.ts"\nsyntax E ::= Go | value Num(Int)\nnative function one(): Int\nstate n: Int = one()\nrule go  Go --> Num(one())\n',
  'native.ts': `import { writeFileSync } from 'node:fs';
console.log('not a message');
writeFileSync(__dirname + '/ran', String(process.pid));
export const functions = { one: () => 1n };`,
};

function write(name, text) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
}

let client;

beforeAll(async () => {
  for (const [name, text] of Object.entries(FILES)) write(name, text);
  client = await connect(COMMAND, folder);
});

afterAll(async () => {
  expect(await client.end()).toBe(0);
  rmSync(folder, { recursive: true });
});

const brief = (diagnostics) => diagnostics.map(({ range, message }) => `${range.start.line + 1}: ${message}`);
const where = ({ uri, range }) =>
  `${uri.slice(client.uriOf('').length).replace(/^\//, '')}:${range.start.line + 1}:${range.start.character + 1}`;
const [CALC, RULES] = [FILES['calc.sos'], FILES['parts/rules.sos']];

describe('as you type', () => {
  test('an included file is read within its semantics, which need not be open', async () => {
    expect(await client.type('parts/rules.sos')).toEqual([]);
  });

  test('several mistakes are shown at once', async () => {
    const text = RULES.replace('Num(add(m, n))', 'Num(add(m n))')
      .replace('double(n)', 'dubble(n)')
      .replace('Num(0)', 'Num("0")');
    expect(brief(await client.type('parts/rules.sos', text)).sort()).toEqual([
      expect.stringMatching(/^1: expected `,` or `\)`/),
      expect.stringMatching(/^2: unknown function `dubble`/),
      expect.stringMatching(/^4: .*`Int`/),
    ]);
    expect(await client.type('parts/rules.sos', RULES)).toEqual([]);
  });

  test('an unsaved edit shows in the files that it breaks, and in one that extends it', async () => {
    await client.type('more.sos');
    await client.type('calc.sos', CALC.replaceAll('double', 'twice'));
    await client.until(() => ['parts/rules.sos', 'more.sos'].every((name) => client.diagnosticsOf(name).length > 0));
    expect(brief(client.diagnosticsOf('parts/rules.sos'))).toEqual(['2: unknown function `double`']);
    expect(brief(client.diagnosticsOf('more.sos'))).toEqual(['3: unknown function `double`']);
  });

  test('a declaration that cannot be read is one mistake, not one for each use', async () => {
    expect(brief(await client.type('calc.sos', CALC.replace('Twice(Exp)', 'Twice(Exp'))).length).toBe(1);
    expect(client.diagnosticsOf('parts/rules.sos')).toEqual([]);
  });

  test('a warning is shown too', async () => {
    const [warning] = await client.type('calc.sos', `${CALC}  double(n) = n\n  double(0) = 0\n`);
    expect(warning).toMatchObject({ severity: 2, message: expect.stringContaining('can never apply') });
    expect(await client.type('calc.sos', CALC)).toEqual([]);
  });

  test('every request is answered on each beginning of a file, and with any line missing', async () => {
    const lines = STLC.split('\n');
    const texts = [
      ...Array.from({ length: 150 }, (_, i) => STLC.slice(0, Math.floor((i * STLC.length) / 150))),
      ...lines.map((_, i) => lines.toSpliced(i, 1).join('\r\n')),
      'language a extends "stlc.sos"\nrule "\\q" \u0000 `',
    ];
    for (const text of texts) {
      for (const { range } of await client.type('stlc.sos', text))
        expect(range.end.line).toBeLessThan(text.split('\n').length);
      for (const request of ['hover', 'definition', 'completion', 'documentSymbol'])
        await client.ask(request, 'stlc.sos', `${text.slice(0, -3)}^`);
    }
    expect(await client.type('stlc.sos', STLC)).toEqual([]);
  });
});

describe('navigation', () => {
  test.for([
    ['parts/rules.sos', 'Num(dou^ble', 'calc.sos:8:10'],
    ['parts/rules.sos', '<Tw^ice', 'calc.sos:3:32'],
    ['parts/rules.sos', 'cou^nt: c', 'calc.sos:4:7'],
    ['parts/rules.sos', 'add(^c, 1)', 'parts/rules.sos:2:36'],
    ['more.sos', 'syntax E^xp', 'calc.sos:3:8'],
    ['calc.sos', 'Twice(^E)', 'calc.sos:6:9'],
    ['stlc.sos', 'g ^⊢ Num', 'stlc.sos:29:10'],
  ])('the definition from %s, at %s', async ([name, around, place]) => {
    expect(where(await client.ask('definition', name, around))).toBe(place);
  });

  test('references are in all the files of all the semantics', async () => {
    const found = await client.ask('references', 'calc.sos', 'function ^double', {
      context: { includeDeclaration: false },
    });
    expect(found.map(where).sort()).toEqual(['calc.sos:9:3', 'more.sos:3:31', 'parts/rules.sos:2:48']);
  });

  test.for([
    ['stlc.sos', '^g[x := s]', 'g: Map(Name, Type)'],
    ['stlc.sos', 'App(^Lam', 'value Lam(x: Name, Type, body: Exp): Exp'],
    ['stlc.sos', '^subst', 'function subst(a, Name, b): a'],
  ])('hover in %s, at %s', async ([name, around, value]) => {
    expect((await client.ask('hover', name, around)).contents.value).toBe(value);
  });

  test('a half-typed rule gets completions and definitions', async () => {
    await client.type('parts/rules.sos', `${RULES}rule half  Twice(Ad`);
    const labels = (await client.ask('completion', 'parts/rules.sos', 'Twice(Ad^')).map(({ label }) => label);
    expect(labels).toEqual(expect.arrayContaining(['Add', 'double', 'concat']));
    expect(where(await client.ask('definition', 'parts/rules.sos', 'half  Tw^ice'))).toBe('calc.sos:3:32');
    await expect(client.ask('rename', 'calc.sos', '^Twice', { newName: 'Both' })).rejects.toThrow('mend it first');
    await client.type('parts/rules.sos', RULES);
  });

  test('the outline has the declarations, and a sort its constructors', async () => {
    const outline = await client.ask('documentSymbol', 'calc.sos');
    expect(outline.map(({ name }) => name)).toEqual(['Exp', 'count', 'E', 'double']);
    expect(outline[0].children.map(({ name }) => name)).toEqual(['Add', 'Twice', 'Num', 'Ghost']);
  });

  test.for([
    ['calc.sos', '^Twice', 'Both', 4],
    ['calc.sos', 'syntax ^Exp', 'Term', 5],
    ['calc.sos', 'context ^E', 'K', 5],
    ['parts/rules.sos', 'Twice(Num(^n', 'k', 2],
    ['stlc.sos', 'judgment ^hasType', 'typed', 1],
  ])('a semantics loads after renaming in %s, at %s', async ([name, around, newName, count]) => {
    const { changes } = await client.ask('rename', name, around, { newName });
    expect(Object.values(changes).flat().length).toBe(count);
    onTestFinished(() => Object.entries(FILES).forEach(([file, text]) => write(file, text)));
    for (const [uri, edits] of Object.entries(changes)) {
      const document = TextDocument.create(uri, 'sos', 0, readFileSync(fileURLToPath(uri), 'utf8'));
      writeFileSync(fileURLToPath(uri), TextDocument.applyEdits(document, edits));
    }
    for (const file of ['more.sos', 'stlc.sos']) await loadLanguage(join(folder, file));
  });

  test.for([
    ['calc.sos', '^Twice', 'Four', 'is taken'],
    ['calc.sos', '^Twice', 'twice', 'starts with a capital'],
    ['calc.sos', 'double(^n)', 'v1', 'would match other terms'],
    ['calc.sos', '^add(n', 'plus', 'is not declared'],
  ])('renaming in %s, at %s, to %s is refused', async ([name, around, newName, reason]) => {
    await expect(client.ask('rename', name, around, { newName })).rejects.toThrow(reason);
  });
});

describe('on save', () => {
  test('a counterexample stands at the rule to blame, and goes with the next edit', async () => {
    const text = `${RULES}rule other  Add(Num(0), Num(n)) --> Num(1)\n`;
    write('parts/rules.sos', text);
    await client.type('parts/rules.sos', text);
    await client.notify('didSave', 'parts/rules.sos');
    await client.until(() => client.diagnosticsOf('parts/rules.sos').length > 0);
    const marks = client.diagnosticsOf('parts/rules.sos');
    for (const line of [1, 5])
      expect(brief(marks)).toContainEqual(expect.stringMatching(`^${line}: \`determinism\` fails on Add`));
    expect(marks.find(({ tags }) => tags)).toMatchObject({
      tags: [1],
      range: { start: { line: 2 }, end: { line: 3 } },
    });
    expect(await client.type('parts/rules.sos', RULES)).toEqual([]);
  });

  test('a companion is not run without trust', async () => {
    expect(await client.type('native.sos')).toEqual([]);
    await client.notify('didSave', 'native.sos');
    await client.until(() => client.diagnosticsOf('native.sos').length > 0);
    expect(brief(client.diagnosticsOf('native.sos'))).toEqual([expect.stringMatching(/^2: .*trust/)]);
    expect(existsSync(join(folder, 'ran'))).toBe(false);
  });

  test('with trust it is, and an edit ends one that loops', async () => {
    const trusting = await connect(COMMAND, folder, { trusted: true });
    onTestFinished(() => trusting.end());
    await trusting.type('native.sos');
    await trusting.notify('didSave', 'native.sos');
    expect(await trusting.until(() => trusting.log[0])).toMatch(/^native: \d+ passed/);

    rmSync(join(folder, 'ran'));
    write('native.ts', `${FILES['native.ts']}\nfor (;;);`);
    await trusting.notify('didSave', 'native.sos');
    const pidOfCheck = () => Number(existsSync(join(folder, 'ran')) && readFileSync(join(folder, 'ran'), 'utf8'));
    while (!pidOfCheck()) await setTimeout(20);
    expect(await trusting.type('native.sos', `${FILES['native.sos']} `)).toEqual([]);
    await expect.poll(() => attempt(() => process.kill(pidOfCheck(), 0)), { timeout: 5000 }).toBe('ESRCH');
  });
});

function attempt(action) {
  try {
    return action();
  } catch ({ code }) {
    return code;
  }
}
