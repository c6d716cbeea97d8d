import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { check, init, loadLanguage } from '../../index.js';
import { main } from '../main.js';

const home = process.cwd();
beforeEach(() => process.chdir(mkdtempSync(join(tmpdir(), 'stepcheck-init-'))));
afterEach(() => {
  const folder = process.cwd();
  process.chdir(home);
  rmSync(folder, { recursive: true });
});

async function cli(...args) {
  let [out, err] = ['', ''];
  const streams = { out: (text) => (out += text), err: (text) => (err += text), read: () => undefined, color: false };
  return { status: await main(args, streams), out, err };
}

function write(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

const toggle = (name) => `language ${name}\nsyntax S ::= Flip | value Done\nrule flip\n  Flip --> Done\n`;
const everything = () => readdirSync('.', { recursive: true }).sort();

describe('init', () => {
  test('the starter passes every property, with every rule fired', async () => {
    const report = await check(await loadLanguage(init('demo').semantics), { seed: 'init', runs: 20 });
    expect(new Set(report.properties.map(({ status }) => status))).toEqual(new Set(['passed']));
    expect(report.rules.filter(({ fired }) => fired === 0)).toEqual([]);
    expect(report.warnings).toEqual([]);
  });

  test.each([
    ['rule', 'rule'],
    ['language', 'language'],
    ['язык', 'язык'],
    ['言語', '言語'],
    ['2-D', '2-D'],
    ['my languages/demo/', 'demo'],
  ])('`%s` gives the language %s', async (folder, name) => {
    expect(await cli('init', folder)).toMatchObject({ status: 0, err: '' });
    expect((await loadLanguage(folder)).name).toBe(name);
  });

  test('the commands that it suggests are quoted', async () => {
    expect((await cli('init', 'a b/c')).out).toContain("npx stepcheck check 'a b/c'\n");
  });

  test('it warns when a bundled language is hidden', async () => {
    expect((await cli('init', 'imp')).err).toContain('now means your language');
    expect(await cli('run', 'imp', 'imp/programs/answer.term')).toMatchObject({ status: 0, err: 'Num(42)\n' });
  });

  test.each([
    ['', 'needs a name'],
    ['my lang', 'as in `my-lang`'],
    ['demo.sos', 'as in `demo`'],
    ["a'b", 'as in `a-b`'],
    ['a\nb', 'cannot name a language'],
    ['node_modules', 'tools skip'],
    ['NUL', 'Windows'],
    [`new/${'a'.repeat(250)}`, 'nothing was written'],
  ])('%j is refused', async (name, message) => {
    expect(await cli('init', name)).toEqual({ status: 2, out: '', err: expect.stringContaining(message) });
    expect(everything()).toEqual([]);
  });

  test.each([
    ['demo/demo.test.mts', 'demo.test.mts already exists'],
    ['demo/programs', 'a file is in the way'],
    ['demo', 'a file is in the way'],
  ])('with %s there, nothing is written', async (file, message) => {
    write(file, 'mine');
    const before = everything();
    expect(await cli('init', 'demo')).toMatchObject({ status: 2, err: expect.stringContaining(message) });
    expect([everything(), readFileSync(file, 'utf8')]).toEqual([before, 'mine']);
  });
});

describe('finding a semantics', () => {
  test('a folder stands for its namesake, or else its only semantics', async () => {
    write('a/one.sos', toggle('one'));
    write('a/part.sos', 'values v');
    expect((await loadLanguage('a')).name).toBe('one');
    write('a/two.sos', toggle('two'));
    await expect(loadLanguage('a')).rejects.toThrow(/several semantics; name one of a.one.sos, a.two.sos/);
    write('a/a.sos', toggle('namesake'));
    expect((await loadLanguage('./a/')).name).toBe('namesake');
  });

  test('a folder with no semantics hides no bundled language', async () => {
    mkdirSync('lambda');
    expect((await loadLanguage('lambda')).name).toBe('lambda');
    await expect(loadLanguage('./lambda')).rejects.toThrow('has no .sos file');
  });

  test('a bare `check` takes the languages under the current folder', async () => {
    expect(await cli('check')).toMatchObject({ status: 2, err: expect.stringContaining('stepcheck init NAME') });
    write('a/a.sos', `${toggle('a')}include "../shared/part.sos"`);
    write('shared/part.sos', 'values v');
    write('deep/b/b.sos', toggle('b'));
    for (const skipped of ['node_modules/c/c.sos', '.git/d.sos']) write(skipped, toggle('skipped'));
    symlinkSync('..', 'deep/cycle', 'junction');
    const { languages } = JSON.parse((await cli('check', '--runs', '1', '--json')).out);
    expect(languages.map(({ language }) => language)).toEqual(['a', 'b']);
    write('e/e.sos', 'langauge e');
    expect(await cli('check')).toMatchObject({ status: 2, err: expect.stringContaining('e.sos:1:1') });
  });
});
