import { cpSync, existsSync, linkSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { cfg } from '../../api/cfg.js';
import { loadLanguage } from '../../api/language.js';
import { main } from '../main.js';

const TEXT =
  'Seq(Assign(b, Less(Read, Num(5))), Seq(If(Var(b), Write(Num(1)), Skip), If(Var(b), Write(Num(2)), Skip)))';
const STARTS = { dot: /^digraph /, svg: /^<\?xml[^]*<svg /, mermaid: /^flowchart TB\n/, json: /^{\n {2}"graphs": \[/ };

let folder, program;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'stepcheck-cfg-'));
  program = join(folder, 'program.term');
  writeFileSync(program, TEXT);
});
afterEach(() => rmSync(folder, { recursive: true }));

async function cli(...args) {
  let [out, err] = ['', ''];
  const streams = { out: (text) => (out += text), err: (text) => (err += text), read: () => undefined, color: false };
  const status = await main(['cfg', ...args], streams);
  return { status, out, err };
}

test('each flag is documented', async () => {
  const { out } = await cli('--help');
  for (const flag of out.match(/--[a-z-]+/g)) expect(readFileSync('docs/cli.md', 'utf8')).toContain(flag);
});

test.each([
  [[], 'dot'],
  [['--json'], 'json'],
  [['--json', '--format', 'json'], 'json'],
  ...Object.keys(STARTS).map((format) => [['--format', format], format]),
])('%j prints %s', async (flags, format) => {
  expect(await cli('imp', program, ...flags)).toEqual({
    status: 0,
    out: expect.stringMatching(STARTS[format]),
    err: '',
  });
});

test.each([
  ['', { mode: 'interpreted', level: 'expression' }],
  ['--mode compiled --level statement', { mode: 'compiled', level: 'statement' }],
  ['--level block --track b --track b', { level: 'block', track: ['b'] }],
])('`%s` gives what the library does', async (flags, options) => {
  const { out } = await cli('imp', program, '--json', ...flags.split(' ').filter(Boolean));
  expect(JSON.parse(out)).toEqual({ graphs: cfg(await loadLanguage('imp'), TEXT, options).graphs });
});

test.each([
  ['g.svg', [], 'svg'],
  ['g.SVG', [], 'svg'],
  ['g.mmd', [], 'mermaid'],
  ['g.json', [], 'json'],
  ['g.gv', [], 'dot'],
  ['g', [], 'dot'],
  ['g.svg', ['--format', 'dot'], 'dot'],
])('--output %s with %j replaces that file with %s', async (name, flags, format) => {
  const output = join(folder, name);
  writeFileSync(output, 'old');
  expect(await cli('imp', program, '--output', output, ...flags)).toEqual({ status: 0, out: '', err: '' });
  expect(readFileSync(output, 'utf8')).toMatch(STARTS[format]);
});

test('--output does not overwrite the program, under any name', async () => {
  symlinkSync(program, join(folder, 'soft'));
  linkSync(program, join(folder, 'hard'));
  for (const name of ['program.term', './program.term', 'soft', 'hard']) {
    const output = `${folder}/${name}`;
    const err = `error: --output ${output} would overwrite the program\n`;
    expect(await cli('imp', program, '--output', output)).toEqual({ status: 2, out: '', err });
  }
  expect(readFileSync(program, 'utf8')).toBe(TEXT);
});

test.each([
  ['jumps.sos', 'semantics'],
  ['jumps.peggy', 'grammar'],
])('--output does not overwrite %s', async (name, role) => {
  cpSync('corpora/jumps', folder, { recursive: true });
  writeFileSync(program, 'Break');
  const { status, err } = await cli(join(folder, 'jumps.sos'), program, '--output', join(folder, name));
  expect([status, err]).toEqual([2, expect.stringContaining(`would overwrite the ${role}`)]);
  expect(readFileSync(join(folder, name), 'utf8')).toBe(readFileSync(`corpora/jumps/${name}`, 'utf8'));
});

test.each([
  ['--format png', 2, 'the format must be one of dot, svg, mermaid, json'],
  ['--json --format svg', 2, '--json cannot be used with --format svg'],
  ['--level blok', 2, 'did you mean `block`?'],
  ['--mode fast', 2, 'interpreted, compiled'],
  ['--abstraction nothing', 2, 'nothing'],
  ['--projection nothing', 2, 'nothing'],
  ['--max-nodes many', 2, 'whole number'],
  ['--max-svg-nodes 0', 2, 'whole number'],
  ['--max-nodes 2', 3, '--max-nodes'],
  ['--max-svg-nodes 2', 3, '--max-svg-nodes'],
])('`%s` ends with status %i, and writes nothing', async (flags, status, message) => {
  const output = join(folder, 'g.svg');
  const result = await cli('imp', program, '--output', output, ...flags.split(' '));
  expect(result).toEqual({ status, out: '', err: expect.stringContaining(message) });
  expect(existsSync(output)).toBe(false);
});

test.each([
  ['none/g.dot', 'there is no such folder'],
  ['.', 'it is a folder'],
  ['g.png', 'cannot write .png files'],
])('--output %s is refused', async (name, message) => {
  const result = await cli('imp', program, '--output', join(folder, name));
  expect(result).toEqual({ status: 2, out: '', err: expect.stringContaining(message) });
});
