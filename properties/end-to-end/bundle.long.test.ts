// The engine, bundled for a browser as it is, and run where there is nothing of Node.js.
import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { createContext, runInContext } from 'node:vm';
import { build } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { opened } from '../../src/api/language.js';
import * as node from '../../src/index.js';
import { formatPage } from '../../src/report/html/page.js';
import { semanticsOf } from '../../src/report/semantics.js';

const ENTRY = `
  export * from './api/index.js';
  export { formatPage } from './report/html/page.js';
  export { semanticsOf } from './report/semantics.js';`;

const SOUND = `language sums
syntax E ::= value Num(n: Int) | Add(left: E, right: E)
total
rule add-left
  e1 --> e1'
  ---
  Add(e1, e2) --> Add(e1', e2)
rule add-right
  e2 --> e2'
  ---
  Add(Num(a), e2) --> Add(Num(a), e2')
rule add
  Add(Num(a), Num(b)) --> Num(add(a, b))
`;
const FAULTY = SOUND.replace(/rule add-right[^]*(?=rule add\n)/, '');
const PROGRAM = 'Add(Add(Num(1), Num(2)), Num(39))';
const OPTIONS = { seed: 'bundle', runs: 30 };

let browser: typeof node & { formatPage: typeof formatPage; semanticsOf: typeof semanticsOf };
let context: object;

beforeAll(async () => {
  const { outputFiles, metafile, warnings } = await build({
    stdin: { contents: ENTRY, resolveDir: fileURLToPath(new URL('../../src', import.meta.url)) },
    bundle: true,
    platform: 'browser',
    globalName: 'stepcheck',
    metafile: true,
    write: false,
  });
  expect(warnings).toEqual([]);
  expect(Object.values(metafile.outputs).flatMap(({ imports }) => imports)).toEqual([]);
  expect(Object.keys(metafile.inputs).filter((file) => /^src\/(host|cli)\//.test(file))).toEqual([]);
  context = createContext({ TextDecoder, TextEncoder, URL, atob, btoa, crypto, performance, setTimeout, clearTimeout });
  browser = runInContext(`${outputFiles[0].text}; stepcheck`, context) as typeof browser;
});

/** Objects of another context have other prototypes. */
const plain = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

test('the context has nothing of Node.js', () => {
  expect(runInContext('typeof process + typeof Buffer + typeof require', context)).toBe('undefined'.repeat(3));
});

test('the bundle has all of the library but `init`', () => {
  expect(Object.keys(node).filter((name) => !(name in browser))).toEqual(['init']);
});

test('a sound language passes, with the same report as under Node.js', async () => {
  const report = await browser.check(browser.parseLanguage(SOUND), OPTIONS);
  expect(report).toMatchObject({ ok: true, programs: { generated: OPTIONS.runs } });
  expect(plain(report)).toEqual(plain(await node.check(node.parseLanguage(SOUND), OPTIONS)));
});

test('a faulty language gives its counterexample', async () => {
  const report = await browser.check(browser.parseLanguage(FAULTY), OPTIONS);
  const failed = report.properties.find(({ name }) => name === 'progress');
  expect(failed?.counterexample?.program).toBe('Add(Num(0), Add(Num(0), Num(0)))');
  expect(plain(report)).toEqual(plain(await node.check(node.parseLanguage(FAULTY), OPTIONS)));
});

test('a check makes its own seed', async () => {
  expect((await browser.check(browser.parseLanguage(SOUND), { runs: 1 })).seed).toMatch(/^[\da-f]{8}$/);
});

test('`run`, `cfg`, `derive`, `mutate` and `flow` give what they do under Node.js', async () => {
  const [there, here] = await Promise.all(
    [browser, node].map(async (library) => {
      const [sound, faulty] = [SOUND, FAULTY].map((text) => library.parseLanguage(text));
      return {
        run: library.run(sound, PROGRAM),
        stuck: library.run(faulty, 'Add(Num(1), Add(Num(2), Num(3)))'),
        cfg: library.cfg(sound, PROGRAM),
        derive: library.derive(sound),
        mutate: await library.mutate(sound, { ...OPTIONS, runs: 5 }),
        flow: (await library.flow('((lambda (x) x) 3)')).result,
      };
    }),
  );
  expect(there.run.term).toBe('Num(42)');
  expect(plain(there)).toEqual(plain(here));
});

test('the HTML page is the same, with its drawings and the hash of its script', async () => {
  const [there, here] = [browser.parseLanguage(FAULTY), node.parseLanguage(FAULTY)];
  const page = browser.formatPage(await browser.check(there, OPTIONS), await browser.semanticsOf(opened(there)));
  expect(page).toBe(formatPage(await node.check(here, OPTIONS), await semanticsOf(opened(here))));
  const script = /<script>([^]*)<\/script>/.exec(page)?.[1] ?? '';
  expect(page).toContain(`sha256-${createHash('sha256').update(script).digest('base64')}`);
});

test.each(['include', 'grammar', 'companion'])('`%s` is refused by name, at its line', (keyword) => {
  expect(() => browser.parseLanguage(`${SOUND}${keyword} "other"`)).toThrow(
    new RegExp(`^semantics.sos:14:\\d+: \`${keyword}\` needs Node.js`),
  );
});

test.each([{ oracle: 'cat' }, { jobs: 2 }, { save: true }, { report: 'out' }, { shard: { index: 1, count: 2 } }])(
  'a check with %j is refused by name',
  async (option) => {
    await expect(browser.check(browser.parseLanguage(SOUND), { ...OPTIONS, ...option })).rejects.toThrow(
      `\`${Object.keys(option)[0]}\` needs Node.js`,
    );
  },
);

test('files and bundled languages are refused by name', async () => {
  await expect(browser.loadLanguage('imp')).rejects.toThrow('loading `imp` by its name or path needs Node.js');
  expect(() => browser.run(browser.parseLanguage(SOUND), { file: 'a.term' })).toThrow('reading a.term needs Node.js');
});
