// Runs the examples in the README and in docs/. The conventions are in docs/architecture.md.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { main } from '../../src/cli/main.js';
import * as stepcheck from '../../src/index.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name.replaceAll(sep, '/')}`),
];

/** What an example may import. It runs in a temporary folder, where no package is installed. */
const PACKAGES = {
  stepcheck: join(ROOT, 'src/index.ts'),
  'fast-check': fileURLToPath(import.meta.resolve('fast-check')),
};

function blocksOf(markdown) {
  return [...markdown.matchAll(/^```(\w*)(?: (file|append)=(\S+))?\n(.*?)^```$/gms)].map((found) => ({
    kind: found[1],
    append: found[2] === 'append',
    file: found[3],
    text: found[4],
    line: markdown.slice(0, found.index).split('\n').length,
  }));
}

function write(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

/** The lines of `diff` that start with `-` or a space must occur together, and once. */
function patched(text, diff) {
  const side = (dropped) => `\n${diff.replace(dropped, '').replace(/^[-+ ]/gm, '')}`;
  const pieces = `\n${text}`.split(side(/^\+.*\n/gm));
  expect(pieces, 'the text around the place of the change').toHaveLength(2);
  return pieces.join(side(/^-.*\n/gm)).slice(1);
}

/** `…` on a line of its own stands for any lines, and within a line for any text. */
function patternOf(shown) {
  const escape = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const lines = shown.split('\n').slice(0, -1);
  const parts = lines.map((line) => (line === '…' ? '(?:.*\\n)*' : `${escape(line).replaceAll('…', '.*')}\\n`));
  return new RegExp(`^${parts.join('')}$`);
}

async function execute(command, lastStatus) {
  const words = [...command.matchAll(/'([^']*)'|"([^"]*)"|\S+/g)].map(
    ([all, single, double]) => single ?? double ?? all,
  );
  const [first, text, operator, ...rest] = words;
  if (command === 'echo $?') return { status: 0, output: `${lastStatus}\n` };
  if (first === 'cat') return { status: 0, output: readFileSync(text, 'utf8') };
  if (first === 'npx') return execute(command.replace(/^npx /, ''), lastStatus);
  if (first === 'echo' && operator === '>') {
    write(rest[0], `${text}\n`);
    return { status: 0, output: '' };
  }
  const piped = first === 'echo' && operator === '|';
  const [name, ...args] = piped ? rest : words;
  if (name !== 'stepcheck') throw new Error(`cannot run \`${command}\`; put it in an sh block`);
  const input = piped ? [`${text}\n`] : [];
  let output = '';
  const print = (more) => (output += more);
  const status = await main(args, { out: print, err: print, read: () => input.shift(), color: false, merged: true });
  return { status, output };
}

async function runConsole(text) {
  let status = 0;
  for (const entry of text.split(/^\$ /m).slice(1)) {
    const [, command, shown] = /^(.*?)\n(.*)$/s.exec(entry);
    const result = await execute(command, status);
    expect(result.output.replace(/[^\n]$/, '$&\n'), command).toMatch(patternOf(shown));
    status = result.status;
  }
}

async function runScript(text, file) {
  const code = text
    .replace(/from '([\w-]+)'/g, (all, name) => (name in PACKAGES ? `from ${JSON.stringify(PACKAGES[name])}` : all))
    .replace(/^(.+); \/\/ => (.+)$/gm, 'assertEqual($1, $2);');
  write(file, `import { deepStrictEqual as assertEqual } from 'node:assert';\n${code}`);
  await import(file);
}

const RUNNERS = {
  sos: (text) => /^language /m.test(text) && stepcheck.parseLanguage(text),
  console: runConsole,
  ts: runScript,
};

/** In code, a `#` starts no heading and `](` no link. */
const proseOf = (markdown) => markdown.replace(/^```.*?^```$/gms, '');

const anchorsOf = (markdown) =>
  [...proseOf(markdown).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-'),
  );

/** The targets of the links on `page` that name a file or a heading that is not there. */
function brokenLinks(page, markdown) {
  const targets = [...proseOf(markdown).matchAll(/\]\((?!https?:)([^)]*)\)/g)].map(([, target]) => target);
  return targets.filter((target) => {
    const [path, anchor] = target.split('#');
    const file = path ? join(ROOT, dirname(page), path) : join(ROOT, page);
    return !existsSync(file) || (anchor !== undefined && !anchorsOf(readFileSync(file, 'utf8')).includes(anchor));
  });
}

describe.each(PAGES)('%s', (page) => {
  const markdown = readFileSync(join(ROOT, page), 'utf8');
  const home = process.cwd();
  let folder;

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'stepcheck-docs-'));
    // A reader may have followed the page, so the language folders that it makes itself are left out.
    const made = blocksOf(markdown).flatMap(({ file }) =>
      /^corpora\/.*\.sos$/.test(file) ? join(ROOT, dirname(file)) : [],
    );
    const filter = (path) => basename(path) !== 'counterexamples' && !made.includes(path);
    for (const path of ['corpora', 'properties/planted/faulty'])
      cpSync(join(ROOT, path), join(folder, path), { recursive: true, filter });
    process.chdir(folder);
  });

  afterAll(() => {
    process.chdir(home);
    rmSync(folder, { recursive: true });
  });

  for (const { kind, file, append, text, line } of blocksOf(markdown).filter(
    ({ kind, file }) => file || kind in RUNNERS,
  )) {
    test(`the ${kind} block at line ${line}`, async () => {
      if (file && kind === 'diff') write(file, patched(readFileSync(file, 'utf8'), text));
      else if (file) write(file, append ? `${readFileSync(file, 'utf8')}\n${text}` : text);
      await RUNNERS[kind]?.(text, join(folder, `line-${line}.ts`));
    });
  }

  test('its links lead somewhere', () => {
    expect(brokenLinks(page, markdown)).toEqual([]);
  });
});

test('the README lists every page', () => {
  const readme = readFileSync(join(ROOT, 'README.md'), 'utf8');
  for (const page of PAGES.slice(1)) expect(readme).toContain(`](${page})`);
});

test('a link to a missing file or heading is noticed', () => {
  const links = '[a](docs/limits.md#nesting) [b](docs/no such.md) [c](docs/limits.md#Nesting) [d](#nowhere)';
  expect(brokenLinks('README.md', links)).toEqual(['docs/no such.md', 'docs/limits.md#Nesting', '#nowhere']);
  expect(anchorsOf('# A `b`\n```sh\n# comment\n```\n')).toEqual(['a-b']);
});

test('a diff changes the one place that it shows', () => {
  expect(patched('a\nb\nc\nb\n', ' a\n-b\n+d\n')).toBe('a\nd\nc\nb\n');
  expect(() => patched('b\nc\nb\n', '-b\n')).toThrow();
  expect(() => patched('ab\n', '-b\n')).toThrow();
});

test('shown output must match in full, but for its ellipses', () => {
  expect('a\nb\nc 12\n').toMatch(patternOf('a\n…\nc …\n'));
  expect('a\nb\n').not.toMatch(patternOf('a\n'));
  expect('ab\n').not.toMatch(patternOf('a.\n'));
});
