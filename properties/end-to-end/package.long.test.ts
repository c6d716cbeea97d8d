// The package as a user gets it. It is built from a copy of the tree, so dist/ here is left alone.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { connect } from '../editor/client.js';
import { ROOT } from '../support/corpora.js';

const PATIENCE = 600_000;
const scratch = mkdtempSync(join(tmpdir(), 'stepcheck-package-'));
const copy = join(scratch, 'stepcheck');
const { devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const pinned = (name) => `${name}@${devDependencies[name]}`;

// What `npm run`, vitest and git hooks set would point the commands below at this checkout.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(config_local_prefix|package|lifecycle)|VITEST|STEPCHECK_|GIT_(DIR|INDEX|WORK))/.test(name),
    ),
  ),
  NO_COLOR: '1',
};

function attempt(cwd, [command, ...args], more = {}) {
  return new Promise((resolve) =>
    execFile(command, args, { cwd, env: { ...env, ...more } }, (error, out, err) =>
      resolve({ status: error ? error.code : 0, out, all: out + err }),
    ),
  );
}

async function succeed(cwd, ...command) {
  const { status, out, all } = await attempt(cwd, command);
  expect(status, `${command.join(' ')}\n${all}`).toBe(0);
  return out;
}

function write(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

const edited = (file, from, to) => readFileSync(file, 'utf8').replace(from, to);

const COMPANION = `import { InputError } from 'stepcheck';
import { factor } from './lib/factor.js';
export const functions = { scale: (n: bigint): bigint => (InputError ? n * factor : n) };
`;

/** A language whose one example passes if `factor` is 2. */
function writeScaler(folder) {
  write(join(folder, 'scaler.sos'), 'language scaler\ncompanion "scaler.ts"\ninclude "rules.sos"\n');
  write(
    join(folder, 'rules.sos'),
    'syntax E ::= Scale(Int) | value Num(Int)\nnative function scale(Int): Int\nrule scale\n  Scale(n) --> Num(scale(n))\n',
  );
  write(join(folder, 'scaler.ts'), COMPANION);
  write(join(folder, 'lib/factor.ts'), 'export const factor: bigint = 2n;\n');
  write(join(folder, 'programs/one.term'), 'Scale(21)');
  write(join(folder, 'programs/one.result'), 'Num(42)');
}

let tarball;

beforeAll(async () => {
  const files = await succeed(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter((file) => file && existsSync(join(ROOT, file))))
    cpSync(join(ROOT, file), join(copy, file));
  await succeed(copy, 'git', 'init');
  await succeed(copy, 'git', 'add', '.');
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  await succeed(copy, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '-qm', 'Copy');
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
  await succeed(copy, 'npm', 'pack', '--pack-destination', scratch);
  tarball = join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  );
}, PATIENCE);

afterAll(() => rmSync(scratch, { recursive: true }), PATIENCE);

test('publint has nothing to say', async () => {
  const { publint } = await import('publint');
  const { messages } = await publint({ pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer } });
  expect(messages).toEqual([]);
});

describe.each([
  ['a tarball', () => tarball],
  ['a git URL', () => `git+${pathToFileURL(copy)}`],
])('installed from %s', (_, specifier) => {
  const project = mkdtempSync(join(scratch, 'project-'));
  const npx = (...words) => succeed(project, 'npx', '--no', '--', ...words);
  const install = (...packages) =>
    succeed(project, 'npm', 'install', '--save-dev', '--prefer-offline', '--no-audit', '--no-fund', ...packages);

  beforeAll(async () => {
    await succeed(project, 'npm', 'init', '-y');
    await install(specifier());
    await npx('stepcheck', 'init', 'demo');
  }, PATIENCE);

  test('the starter passes, with no vitest installed', async () => {
    expect(existsSync(join(project, 'node_modules/vitest'))).toBe(false);
    expect(await npx('stepcheck', 'check', '--runs', '30')).toMatch(/15 of 15 fired.*\nVerdict: +\d+ passed\n/);
  });

  test('a bundled language passes', async () => {
    expect(await npx('stepcheck', 'check', 'tiger', '--runs', '5', '--seed', 'a')).toMatch(/✓ examples/);
  });

  test('a TypeScript companion works, on worker threads too', async () => {
    writeScaler(join(project, 'scaler'));
    expect(await npx('stepcheck', 'check', 'scaler', '--runs', '5', '--jobs', '2')).toMatch(/✓ examples/);
  });

  test('the editor extension is there', () => {
    for (const file of ['syntaxes/sos.tmLanguage.json', 'dist/extension.cjs'])
      expect(existsSync(join(project, 'node_modules/stepcheck/editors/vscode', file))).toBe(true);
  });

  test('the language server finds mistakes, and checks on save', async () => {
    const client = await connect([process.execPath, join(project, 'node_modules/stepcheck/dist/cli/bin.js')], project);
    expect(await client.type('demo/demo.sos', 'language demo\nsyntax E ::= value A(Nope)')).toHaveLength(1);
    await client.type('demo/demo.sos');
    await client.notify('didSave', 'demo/demo.sos');
    expect(await client.until(() => client.log[0])).toMatch(/^demo: \d+ passed$/);
    expect(await client.end()).toBe(0);
  });

  test('the playground is written whole', async () => {
    await npx('stepcheck', 'playground', 'demo', '--output', 'site');
    expect(readdirSync(join(project, 'site'))).toEqual(
      expect.arrayContaining(['index.html', 'page.js', 'worker.js', 'style.css']),
    );
    expect(JSON.parse(readFileSync(join(project, 'site/site.json'), 'utf8')).examples[0].title).toBe('demo');
  });

  test('WebAssembly runs', async () => {
    write(join(project, 'one.wat'), '(func (export "one") (result i32) i32.const 1)');
    expect(await npx('stepcheck', 'run', 'wasm', 'one.wat')).toContain('one() => i32:1');
  });

  describe('with vitest', () => {
    beforeAll(() => install(pinned('vitest'), pinned('@types/node')), PATIENCE);

    test('the generated file passes', async () => {
      expect(await npx('vitest', 'run', 'demo')).toMatch(/Tests +\d\d passed \(/);
    });

    test('a fault fails its test; the options count, and the environment overrides them', async () => {
      write(join(project, 'bad/bad.sos'), edited(join(project, 'demo/demo.sos'), 'n != 0', 'n != 1'));
      write(
        join(project, 'bad/bad.test.ts'),
        `import { testLanguage } from 'stepcheck/vitest';
        testLanguage('bad', { only: ['examples', 'determinism'], seed: 'option', runs: 100, save: false, report: 'out' });`,
      );
      const { status, all } = await attempt(project, ['npx', '--no', 'vitest', 'run', 'bad'], {
        STEPCHECK_SEED: 'env',
      });
      expect(status).toBe(1);
      expect(all).toMatch(/bad > determinism\n.*`zero` and `nonzero`/);
      expect(all).toMatch(/Tests +1 failed .*\(3\)/);
      expect(JSON.parse(readFileSync(join(project, 'out/demo.json'), 'utf8')).seed).toBe('env');
      expect(existsSync(join(project, 'bad/counterexamples'))).toBe(false);
    });

    test('a consumer type-checks against both entry points', async () => {
      write(
        join(project, 'consumer.mts'),
        `import { type Report, check, init, loadLanguage } from 'stepcheck';
        import { type TestLanguageOptions, testLanguage } from 'stepcheck/vitest';
        export const report: Report = await check(await loadLanguage(init('other').semantics), { runs: 1 });
        await testLanguage('imp', { runs: 1 } satisfies TestLanguageOptions);
        // @ts-expect-error
        await testLanguage('imp', { runs: 'many' });
        // @ts-expect-error
        init(1);`,
      );
      const flags = '--noEmit --strict --module nodenext --target es2023 --types node'.split(' ');
      expect(await npx('tsc', ...flags, 'consumer.mts', 'demo/demo.test.mts')).toBe('');
    });
  });
});

test('check --watch follows every input, and nothing else', async () => {
  const folder = join(scratch, 'watched');
  const at = (path) => join(folder, path);
  writeScaler(folder);
  const args = [join(copy, 'dist/cli/bin.js'), ...'check --watch --runs 5 --save --report programs'.split(' ')];
  const child = spawn(process.execPath, args, { cwd: folder, env });
  onTestFinished(() => void child.kill());
  let [all, unread] = ['', ''];
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text) => ([all, unread] = [all + text, unread + text]));
  const see = async (pattern) => {
    await expect.poll(() => unread, { timeout: PATIENCE / 5 }).toMatch(pattern);
    unread = '';
  };
  const saved = [];
  /** By rename, as many editors save. */
  const save = (path, text) => {
    write(at('.draft'), text);
    renameSync(at('.draft'), at(path));
    saved.push(path.startsWith('programs') ? 'programs' : path);
  };

  await see(/✓ examples[^]*Watching/);
  save('lib/factor.ts', 'export const factor = 3n;');
  await see(/✗ examples[^]*Watching/);
  save('programs/one.result', 'Num(63)');
  await see(/✓ examples[^]*Watching/);
  save('programs/two.term', 'Scale(1)');
  await see(/✓ examples +2 held[^]*Watching/);

  const rules = readFileSync(at('rules.sos'), 'utf8');
  save('rules.sos', `${rules}rule`);
  await see(/error: rules.sos:5[^]*Watching/);
  save('rules.sos', `${rules}rule again\n  Scale(n) --> Num(n)\n`);
  await see(/✗ determinism[^]*Watching/);
  expect(readdirSync(at('counterexamples'))).not.toEqual([]);

  save('scaler.ts', `import './lib/later.js';\n${COMPANION}`);
  await see(/no such file[^]*Watching/);
  save('lib/later.ts', "require('node:fs').writeSync(1, 'spinning');\nfor (;;);");
  await see(/spinning/);
  save('lib/later.ts', '');
  await see(/Verdict[^]*Watching/);

  appendFileSync(at('scaler.sos'), 'grammar "scaler.peggy"\n');
  saved.push('scaler.sos');
  await see(/cannot read scaler.peggy[^]*Watching/);
  save('scaler.peggy', 'start = missing');
  await see(/error: scaler.peggy:1[^]*Watching/);

  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([130, null]);
  expect([...all.matchAll(/^(.*) changed;/gm)].map(([, path]) => path)).toEqual(saved);
});
