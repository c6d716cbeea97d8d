// Reading WebAssembly, and running scripts.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { literalOf } from '../../corpora/wasm/numerics.js';
import { floatBits } from '../../corpora/wasm/text/floats.js';
import { cfg, loadLanguage, run } from '../../src/index.js';
import { runScript } from './scripts.js';

const wasm = await loadLanguage('wasm');
const outputOf = (text) => run(wasm, { file: 'a.wat', text }).output.split('\n').slice(0, -1);

function script(text) {
  const folder = mkdtempSync(join(tmpdir(), 'stepcheck-wast-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'a.wast'), text);
  const { failures, ...counts } = runScript(wasm, join(folder, 'a.wast'));
  return { ...counts, failures: failures.map((line) => line.slice(folder.length + 1)) };
}

test.for([32, 64])('every f%i is read as it is written', (width) => {
  const most = 2n ** BigInt(width - 1);
  fc.assert(
    fc.property(fc.bigInt(-most, most - 1n), (bits) => floatBits(literalOf(`F${width}`, bits), width) === bits),
  );
});

test('a float is rounded once', () => {
  expect(floatBits('0x1.00000100000000001p0', 32)).toBe(0x3f800001n);
  expect(floatBits('0x1.000001p0', 32)).toBe(0x3f800000n);
  expect(floatBits('1e-99999999999', 64)).toBe(0n);
  expect(floatBits('0x1.ffffffp127', 32)).toBeUndefined();
});

test('a branch by depth passes a label of the same name', () => {
  const text = '(func (export "f") (result i32) block $l (result i32) block $l i32.const 1 br 1 end i32.const 2 end)';
  expect(outputOf(text).at(-1)).toBe('f() => i32:1');
});

test('a binary module keeps the bits of a signalling NaN', () => {
  const bytes = '00 61 73 6d 01 00 00 00 06 09 01 7d 00 43 01 00 80 7f 0b 07 05 01 01 67 03 00'.replace(/^| /g, '\\');
  expect(outputOf(`(module binary "${bytes}")`).at(-1)).toBe('g => f32:nan:0x1');
});

test('an invalid module ends the run with a signal', () => {
  expect(run(wasm, { file: 'a.wat', text: '(func i32.add)' })).toMatchObject({
    output: 'module => invalid\n',
    status: 'signal',
  });
});

test.for([
  ['(module\n  (func i32.cnst 1))', '2:9: `i32.cnst` is not an instruction of WebAssembly 1.0'],
  ['(func br $out)', '1:10: no label is named `$out`'],
  ['(func i32.const 4294967296)', '1:17: `4294967296` does not fit the type i32'],
  ['(func block nop)', '1:16: expected `end`, but found `)`'],
  ['(module\n (func (; ) ;) nop', '2:2: unclosed parenthesis'],
  ['(module binary "\\00asm")', '1:1: these bytes are not a module'],
  ['(module) (assert_return (invoke "f"))', '1:11: a program has no assertions'],
])('%j is refused', ([text, message]) => {
  expect(() => outputOf(text)).toThrow(`a.wat:${message}`);
});

test('a graph has the name of its function, and the positions of plain instructions', () => {
  const [, { name, nodes }] = cfg(
    wasm,
    { file: 'a.wat', text: '(func $f ;; nop\n  nop call $f)' },
    { level: 'statement' },
  ).graphs;
  expect(name).toBe('f');
  expect(nodes.find(({ label }) => label === 'call $f').span).toEqual({
    line: 2,
    column: 7,
    endLine: 2,
    endColumn: 14,
  });
  expect(nodes.filter(({ kind }) => kind === 'exit').map(({ label }) => label)).toEqual(['exit', 'exit with Trap']);
});

describe('a script', () => {
  const MODULE = `(module (func (export "div") (param i32 i32) (result i32) (i32.div_s (local.get 0) (local.get 1)))
    (func (export "nan") (result f32) (f32.const nan:0x600000)) (func $deep (export "deep") call $deep))`.replace(
    '\n',
    '',
  );

  test('counts the assertions that hold', () => {
    const text = `${MODULE}
      (assert_trap (invoke "div" (i32.const 0x80000000) (i32.const -1)) "integer overflow")
      (assert_return (invoke "nan") (f32.const nan:arithmetic))
      (assert_exhaustion (invoke "deep") "call stack exhausted")
      (assert_malformed (module quote "(") "unexpected end")
      (assert_trap (module (func unreachable) (start 0)) "unreachable")
      (assert_return (invoke "div" (i32.const 7) (i32.const 2)) (i32.const 3))`;
    expect(script(text)).toEqual({ assertions: 5, held: 5, failures: [] });
  });

  test.for([
    ['(assert_return (invoke "div" (i32.const 7) (i32.const 2)) (i32.const 4))', 'expected i32:4, but got i32:3'],
    ['(assert_return (invoke "div" (i32.const 7) (i32.const 2)))', 'expected no result, but got i32:3'],
    [
      '(assert_trap (invoke "div" (i32.const 7) (i32.const 0)) "integer overflow")',
      'but got trap: integer divide by zero',
    ],
    ['(assert_return (invoke "nan") (f32.const nan:canonical))', 'but got f32:nan:0x600000'],
    ['(assert_invalid (module (func)) "type mismatch")', 'expected invalid, but got instantiated'],
    ['(assert_invalid (module (func bogus)) "type mismatch")', '`bogus` is not an instruction'],
    [
      '(assert_unlinkable (module (import "a" "b" (func))) "incompatible import type")',
      'but got unlinkable: unknown import',
    ],
    ['(assert_wonderful (invoke "nan"))', 'is not understood'],
  ])('fails on %s', ([assertion, reason]) => {
    const { failures, ...counts } = script(`${MODULE}\n${assertion}`);
    expect(counts).toEqual({ assertions: 1, held: 0 });
    expect(failures).toEqual([expect.stringMatching(/^a\.wast:2: assert_/)]);
    expect(failures[0]).toContain(reason);
  });
});
