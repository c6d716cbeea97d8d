// Included files, grammars and companions, from a folder outside the repository.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { InputError, LimitError, check, flow, loadLanguage, run } from '../index.js';
import { opened } from '../api/language.js';
import { readProgram } from '../api/program.js';
import { formatVerdict } from '../report/terminal.js';
import { toTree } from '../core/tree.js';

const scratch = mkdtempSync(join(tmpdir(), 'stepcheck files '));
afterAll(() => rmSync(scratch, { recursive: true }));

const CALC = `language calc
syntax Exp ::= Add(left: Exp, right: Exp) | Go(Int) | value Num(Int)
values v
rule left  a --> a' --- Add(a, b) --> Add(a', b)
rule right b --> b' --- Add(v, b) --> Add(v, b')
rule add   Add(Num(m), Num(n)) --> Num(add(m, n))
`;
const GO = 'rule go Go(n) --> Num(n)\n';
const GRAMMAR = `Sum = _ first:Atom rest:("+" _ @Atom)* { return rest.reduce((left, right) => ({ $: 'Add', left, right }), first); }
Atom = int:Int _ { return { $: 'Num', int }; } / "!" int:Int _ { return { $: 'Go', int }; } / "(" @Sum ")" _
Int "a number" = "-"? [0-9]+ { return BigInt(text()); }
_ = [ \\n]*`;
const PRINT = `export const print = (e: any): string =>
  e.$ === 'Add' ? \`(\${print(e.left)} + \${print(e.right)})\` : (e.$ === 'Go' ? '!' : '') + e.int;\n`;

function load(declarations, files = {}) {
  const folder = mkdtempSync(join(scratch, 'a b'));
  for (const [name, text] of Object.entries({ 'calc.sos': CALC + declarations, ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return loadLanguage(join(folder, 'calc.sos'));
}

/** The message of the InputError that `work` throws, without the folder. */
async function complaint(work) {
  const error = await Promise.resolve()
    .then(work)
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message
    .replaceAll(scratch, '')
    .replaceAll(sep, '/')
    .replace(/\/a b\w{6}\//g, '');
}

const calc = (text) => ({ file: 'p.calc', text });
const withGrammar = (grammar) => load(`${GO}grammar "calc.peggy"`, { 'calc.peggy': grammar });
const withCompanion = (code, more = GO, files = {}) =>
  load(`companion "calc.ts"\n${more}`, { 'calc.ts': code, 'calc.peggy': GRAMMAR, ...files });

describe('include', () => {
  test('each file counts once, and its rules are located in it', async () => {
    const language = await load('include "parts/a.sos"\ninclude "./parts/b.sos"', {
      'parts/a.sos': 'include "b.sos"',
      'parts/b.sos': `include "a.sos"\ninclude "../calc.sos"\n${GO}`,
    });
    expect(run(language, 'Add(Go(1), Num(2))').term).toBe('Num(3)');
    const { rules } = await check(language, { runs: 1, only: ['progress'] });
    expect(rules.at(-1)).toMatchObject({ name: 'go', file: 'parts/b.sos', line: 3 });
  });

  test.each([
    ['include "b.sos"', '', 'calc.sos:7:9: cannot read b.sos: there is no such file'],
    ['include "a.sos"', '\nrule go Go(n) --> Nun(n)', 'a.sos:2:19: unknown constructor `Nun`'],
    ['include "a.sos"', 'rule add Go(n) --> Num(n)', 'a.sos:1:6: there is already a rule `add`, on line 6 of calc.sos'],
    ['include "a.sos"', 'language other', 'a.sos:1:1: an included file has no `language` line'],
    ['include a.sos', '', 'write `include "FILE"`'],
    ['inculde "a.sos"', '', 'did you mean `include`?'],
    ['grammar "a.sos"\ngrammar "b"', '', 'calc.sos:8:1: the grammar is already declared'],
    ['grammar "a.sos" for "term"', '', 'term notation and examples use'],
  ])('%j with %j', async (declarations, part, message) => {
    expect(await complaint(() => load(declarations, { 'a.sos': part }))).toContain(message);
  });

  test('no word is reserved', async () => {
    const language = await load(
      'function native(Int): Int\nnative(grammar) =\ngrammar\nrule\ninclude\ncompanion = native(n)\n---\nGo(n) --> Num(\ncompanion)',
    );
    expect(run(language, 'Go(4)').term).toBe('Num(4)');
  });
});

describe('grammar', () => {
  test('reads every file but a `.term` one, and examples with its extension', async () => {
    const language = await load(`${GO}grammar "calc.peggy" for "c"`, {
      'calc.peggy': GRAMMAR,
      'programs/a.c': '1 + 2',
      'programs/a.result': 'Num(3)',
      'programs/b.term': 'Num(1)',
      'programs/notes.txt': '?',
    });
    expect(run(language, { file: 'any', text: '1 + !2' }).term).toBe('Num(3)');
    expect(run(language, { file: 'p.term', text: 'Go(1)' }).term).toBe('Num(1)');
    expect((await check(language, { only: ['examples'] })).properties).toMatchObject([{ status: 'passed', cases: 2 }]);
  });

  test('each node gets a span, also one that no action returns', async () => {
    const tree = toTree(readProgram(opened(await withGrammar(GRAMMAR)), calc(' 1 + 22 +\n333 ')).term);
    expect([tree, tree.left, tree.left.right, tree.right].map(({ $span }) => Object.values($span))).toEqual([
      [1, 2, 2, 4],
      [1, 2, 1, 8],
      [1, 6, 1, 8],
      [2, 1, 2, 4],
    ]);
  });

  test('a shared tree gets a position for each use, and `span()` gives what is matched', async () => {
    const language = await withGrammar(`{{ const ONE = { $: 'Num', int: 1 }; }}
      S = left:One right:One { return { $: 'Add', left, right, $span: { ...span(), column: 2 } }; }
      One = "1" { return ONE; }`);
    const tree = toTree(readProgram(opened(language), calc('11')).term);
    expect([tree, tree.left, tree.right].map(({ $span }) => $span.column)).toEqual([2, 1, 2]);
  });

  test.each([
    [GRAMMAR, '1 +\n  two', 'p.calc:2:3: expected `!`, `(` or a number, but found `two`'],
    [GRAMMAR, '(1\n\n', 'p.calc:1:3: expected `)` or `+`, but found the end of the file'],
    ['S = "a" { error("no good"); }', 'a', 'p.calc:1:1: no good'],
    ['\nS = "a" { return nope; }', 'a', 'p.calc:1:1: the action at calc.peggy:2 threw ReferenceError: nope is'],
    [
      `S = "a" { return { $: 'Num', int: "1" }; }`,
      'a',
      'p.calc:1:1: calc.peggy made a wrong tree: at Num.int: expected',
    ],
    ['S = "a"', 'a', 'calc.peggy made a wrong tree of p.calc: expected a term of sort `Exp`'],
    ['S = "a" T', '', 'calc.peggy:1:9: rule "T" is not defined'],
    ['S = S "a"', '', 'calc.peggy:1:1: possible infinite loop'],
    ['S = "a"\nT = )', '', 'calc.peggy:2:5: expected '],
    ['S = "a" { return\u200B1; }', '', 'it holds the invisible character U+200B'],
    ['S = “a”', '', 'but found `“`, a curly quote'],
    ['S = "a" { return 1 +; }', '', 'calc.peggy:1:10: this code is not JavaScript'],
  ])('mistake %#', async (grammar, text, message) => {
    expect(await complaint(async () => run(await withGrammar(grammar), calc(text)))).toContain(message);
  });

  test('nesting beyond the stack is a limit', async () => {
    const language = await withGrammar(GRAMMAR);
    expect(() => run(language, calc('('.repeat(200_000)))).toThrow(LimitError);
  });
});

describe('companion', () => {
  const NATIVE = 'native function f(Int): Int\nrule go Go(n) --> Num(f(n))';
  const native = (body, more = NATIVE) =>
    withCompanion(`export const functions = { f: (n: bigint) => ${body} };`, more);

  test('imports siblings, packages, node: modules and stepcheck', async () => {
    const language = await withCompanion(
      `import { basename } from 'node:path';
       import { InputError } from 'stepcheck';
       import ten from 'ten';
       import { a } from './lib/a.js';
       import b from './b.js';
       import c from './c.json';
       export const analyses = [InputError, basename(import.meta.url)];
       export const functions = { f: (n: bigint) => Number(n) + ten + a + b + c.c };`,
      NATIVE,
      {
        'lib/a.ts': 'export const a: number = 100;',
        'b.js': 'module.exports = 1000;',
        'c.json': '{ "c": 10000 }',
        'node_modules/ten/index.js': 'module.exports = 10;',
      },
    );
    for (const machine of ['sos', 'pam', 'am']) expect(run(language, 'Go(1)', { machine }).term).toBe('Num(11111)');
    expect(opened(language).companion.analyses).toEqual([InputError, 'calc.ts']);
  });

  test('a native function may have no result, and the theorems hold with one', async () => {
    const language = await native('(n > 0n ? n * 2n : undefined)');
    expect([run(language, 'Go(2)').term, run(language, 'Go(0)').status]).toEqual(['Num(4)', 'stuck']);
    expect((await check(language, { seed: 's', runs: 30 })).ok).toBe(true);
  });

  test('a `total` one must have a result, and then its calls are not reported as stuck', async () => {
    const total = await native(
      '(n > 0n ? n : undefined)',
      'native function f(Int): Int total\nrule go Go(n) --> Num(f(n))\n',
    );
    expect(run(total, 'Go(2)').term).toBe('Num(2)');
    expect(await complaint(() => run(total, 'Go(0)'))).toContain('`f(0)` has no result, though');
    const stuckWith = async (mark) => {
      const language = await native(
        'n',
        `native function f(Int): Int ${mark}\nrule go Go(n) --> Num(f(length(keys({1: n}))))\n`,
      );
      return (await flow('Go(1)', { language })).stuck.length;
    };
    expect([await stuckWith(''), await stuckWith('total')]).toEqual([1, 0]);
  });

  test('a native function returns only the signals that the rules raise there', async () => {
    const rules = 'signal Oops\nnative function f(Int): Exp\nrule go Go(n) --> f(n)\n';
    const silent = await native("({ $: 'Oops' })", rules);
    expect(await complaint(() => run(silent, 'Go(1)'))).toContain('no rule raises `Oops` at sort `Exp`');
    const raising = await native("({ $: 'Oops' })", `${rules}rule oops Go(0) --> Oops`);
    expect(run(raising, 'Add(Go(1), Num(1))')).toMatchObject({ status: 'signal', term: 'Oops' });
  });

  test.each([
    ['1n / (n - n)', 'calc.sos:8:17: the native call `f(7)` threw RangeError: Division by zero'],
    ['"7"', 'the native call `f(7)` gave a wrong result: expected a term of sort `Int`'],
  ])('a native function that gives %s', async (body, message) => {
    expect(await complaint(async () => run(await native(body), 'Go(7)'))).toContain(message);
  });

  test.each([
    ['export const prnit = 1;', GO, 'calc.sos:7:11: calc.ts has an unknown export `prnit`; did you mean `print`?'],
    ['export const print = 1;', GO, 'must export `print` as a function, not the number 1'],
    ['export const functions = [];', GO, 'must export `functions` as an object of functions, not an array'],
    ['\nconst a: number = ;', GO, 'calc.ts:2:19: Expression expected.'],
    ['throw new Error("no");', GO, 'loading calc.ts threw Error: no'],
    ['import "./gone.js";', GO, 'calc.ts cannot import `./gone.js`: there is no such file'],
    ['export const functions = { ordd() {} };', 'native function ord(): Int', 'has no `ord`; did you mean `ordd`?'],
    ['', 'native function f(): Int\nf() = 1', 'a native function has no clauses'],
  ])('%j is refused', async (code, more, message) => {
    expect(await complaint(() => withCompanion(code, more))).toContain(message);
  });

  test('its properties are shrunk, printed, saved and replayed', async () => {
    const language = await withCompanion(`${PRINT}export const properties = {
      'no-sum': ({ program, result }) => program.$ !== 'Add' || \`it is a sum, and gave a \${result.status}\`,
      ends: ({ result }) => result.term.$ === 'Num',
      never: () => 'idle',
    };`);
    const only = ['no-sum', 'ends', 'never'];
    const report = await check(language, { seed: 's', runs: 40, only, save: true });
    expect(report.properties.map(({ status }) => status)).toEqual(['failed', 'passed', 'vacuous']);
    const { counterexample } = report.properties[0];
    expect(counterexample).toMatchObject({ size: 3, explanation: 'it is a sum, and gave a value' });
    expect(counterexample.source).toMatch(/^\(!?0 \+ !?0\)$/);
    expect(formatVerdict(report)).toContain(`source:  ${counterexample.source}\n`);
    const again = await check(language, { seed: 't', runs: 1, only });
    expect(again.properties[0]).toMatchObject({ cases: 1, counterexample: { file: counterexample.file } });
  });

  test('a property may not take the name of another', async () => {
    const language = await withCompanion('export const properties = { progress: () => true };');
    expect(await complaint(() => check(language))).toContain('has the name of another property');
  });

  describe('round-trip', () => {
    const BOTH = `${GO}grammar "calc.peggy"`;

    test('holds, and comes after the properties that every language has', async () => {
      const { properties } = await check(await withCompanion(PRINT, BOTH), { seed: 's', runs: 20 });
      const index = properties.findIndex(({ name }) => name === 'compiled');
      expect(properties[index + 1]).toMatchObject({
        name: 'round-trip',
        status: 'passed',
        cases: 140,
        exercised: 140,
        discarded: 0,
        undecided: 0,
      });
    });

    test.each([
      [PRINT.replace('`(', '`').replace('})`', '}`'), 'parses as another', 5, true],
      [PRINT.replace("'!'", "'?'"), 'does not parse', 1, true],
      ['export function print() { throw new Error("no"); }', 'the printer throws', 1, false],
    ])('catches planted fault %#', async (code, explanation, size, printed) => {
      const { properties } = await check(await withCompanion(code, BOTH), { seed: 's', only: ['round-trip'] });
      expect(properties[0].counterexample).toMatchObject({ size, explanation: expect.stringContaining(explanation) });
      expect('source' in properties[0].counterexample).toBe(printed);
    });
  });
});
