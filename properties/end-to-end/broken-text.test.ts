// Every parser answers broken text with a result, an InputError or a LimitError, and never with another exception.
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { checkSubject } from '../../src/check/runner/batch.js';
import { draftOf, readSaved } from '../../src/check/runner/saved.js';
import { Random, caseSeed } from '../../src/generate/random.js';
import { InputError, LimitError, loadLanguage, merge, parseLanguage } from '../../src/index.js';
import { parseProgram } from '../../src/syntax/concrete.js';
import { sourceOf } from '../../src/syntax/source.js';
import { ROOT } from '../support/corpora.js';
import { subjectAt } from '../support/subjects.js';

const SEED = process.env.STEPCHECK_SEED ?? 'broken';
const RUNS = Number(process.env.STEPCHECK_RUNS ?? 150);

const ODD = [
  ...'\0\t\r\n\u2028\ufeff\u0301\\"\'()[]{}<>,:|#_-=./*0₁′→σ😀',
  ...['\ud800', '\\u', '\\u{110000}', '\\999', '\\^', '/*', '..', ':=', '-->', '-->*', '---', '[]', '{}', '1e999'],
  ...['__proto__', 'constructor', 'toString', 'List', 'Map', 'Int', 'value', 'variable', 'binds', 'where', 'true'],
  '9'.repeat(400),
];
const ODD_JSON = [null, true, -1, 0, 0.5, 2, 1e300, '', 'x', '__proto__', [], [null], [[]], {}, undefined];

const folder = mkdtempSync(join(tmpdir(), 'stepcheck-'));
afterAll(() => rmSync(folder, { recursive: true }));

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

/** An edit of whole words often leaves text that parses, and so reaches the checks behind the parser. */
function edit(text, random) {
  const pieces = text.match(random.pick([/[^]/g, /\w+|\W/g, /\w+|\W/g, /.*\n|.+/g])) ?? [''];
  const at = random.between(0, pieces.length - 1);
  const words = text.match(/\w+/g) ?? [''];
  const swapWord = () => {
    let left = random.between(0, words.length - 1);
    return [text.replace(/\w+/g, (word) => (left-- === 0 ? random.pick(words) : word))];
  };
  const edits = [
    () => pieces.slice(0, at),
    () => pieces.toSpliced(at, random.between(1, 3)),
    () => pieces.toSpliced(at, random.between(0, 1), random.pick(ODD)),
    () => pieces.toSpliced(at, random.between(0, 1), random.pick(pieces)),
    swapWord,
  ];
  return random.pick(edits)().join('');
}

/** Mostly keeps the text JSON, with one field of another type or size. */
function editJson(text, random) {
  if (random.chance(0.2)) return edit(text, random);
  const root = { data: JSON.parse(text) };
  let [holder, key] = [root, 'data'];
  while (holder[key] instanceof Object && Object.keys(holder[key]).length > 0 && random.chance(0.9)) {
    [holder, key] = [holder[key], random.pick(Object.keys(holder[key]))];
  }
  holder[key] =
    typeof holder[key] === 'string' && random.chance(0.5) ? edit(holder[key], random) : random.pick(ODD_JSON);
  return JSON.stringify(root.data) ?? '';
}

const editTwice = (text, random) => (random.chance(0.3) ? edit(edit(text, random), random) : edit(text, random));

/** Whether `parse` refuses the text. If the refusal is to be `placed`, it must point into the text. */
function refuses(parse, text, placed) {
  try {
    parse(text);
    return false;
  } catch (error) {
    if (error instanceof LimitError) return true;
    const shown = JSON.stringify(text.slice(0, 5000));
    if (!(error instanceof InputError)) throw new Error(`${error}, on ${shown}`, { cause: error });
    if (!placed) return true;
    const { line, column } = error.place ?? {};
    const inside = line >= 1 && column >= 1 && line <= text.split(/\r\n|[\r\n\u2028\u2029]/).length;
    if (!inside) expect.fail(`"${error.message}" has no place in ${shown}`);
    return true;
  }
}

function feed(name, texts, parse, { change = editTwice, placed = true } = {}) {
  let refused = 0;
  for (let index = 0; index < RUNS; index++) {
    const random = Random.salted(caseSeed(SEED, name, index));
    if (refuses(parse, change(random.pick(texts), random), placed)) refused++;
  }
  expect(refused).toBeGreaterThan(RUNS / 5);
}

function programsOf(name, extension) {
  const programs = join('corpora', name, 'programs');
  return readdirSync(join(ROOT, programs))
    .map((file) => join(programs, file))
    .filter((path) => path.endsWith(extension) && statSync(join(ROOT, path)).size < 1500)
    .map(read);
}

test('semantics', () => {
  const unusual = ['lists', 'by-name', 'stored'].map((name) => `properties/languages/unusual/${name}.sos`);
  const texts = [...unusual, 'corpora/typed/typed.sos', 'corpora/closures/closures.sos'].map(read);
  feed('sos', texts, parseLanguage);
});

test.each([
  ['lambda', '.term', 'App('],
  ['closures', '.term', '[{x: '],
  ['imp', '.imp', 'write ('],
  ['jumps', '.jumps', '{'],
  ['mitscript', '.mit', 'x = ('],
  ['tiger', '.tig', '('],
])('programs of %s in %s files', async (name, extension, opening) => {
  const language = await loadLanguage(name);
  const parse = (text) => parseProgram(language, sourceOf(`broken${extension}`, text));
  feed(name, programsOf(name, extension), parse);
  expect(refuses(parse, opening + opening.at(-1).repeat(20_000), false)).toBe(true);
});

test('saved counterexamples', async () => {
  const file = join(folder, 'lambda.sos');
  writeFileSync(file, read('corpora/lambda/lambda.sos'));
  mkdirSync(join(folder, 'counterexamples'));
  const language = await loadLanguage(file);
  const term = parseProgram(language, sourceOf('a.term', programsOf('lambda', '.term')[0]));
  const drafts = [true, false].map((open) =>
    draftOf(language, 'sos-pam', false, { terms: [{ sort: language.program, term }], input: '', open, salt: 1 }, ''),
  );
  // A damaged file gives a warning, and not even an InputError may escape.
  const replay = (text) => {
    writeFileSync(drafts[0].file, text);
    const warnings = [];
    expect(() => readSaved(language, (warning) => warnings.push(warning)), text).not.toThrow();
    if (warnings.length > 0) throw new InputError(warnings[0]);
  };
  const texts = drafts.map(({ text }) => text);
  expect(texts.map((text) => refuses(replay, text, false))).toEqual([false, false]);
  feed('saved', texts, replay, { change: editJson, placed: false });
});

const report = checkSubject(subjectAt('corpora/lambda/lambda.sos'), { seed: 'broken', runs: 3, only: ['progress'] });
const shards = [1, 2].map((index) => ({ ...report, shard: { index, count: 2, cases: '6' } }));

function mergeTexts(...texts) {
  const files = texts.map((_, i) => join(folder, `${i}.json`));
  files.forEach((file, i) => writeFileSync(file, texts[i]));
  return merge(files);
}

test('reports', () => {
  const [first, second] = shards.map((shard) => JSON.stringify(shard));
  expect(mergeTexts(first, second)[0].programs.generated).toBe(6);
  const options = { change: editJson, placed: false };
  feed('two reports', [first], (text) => mergeTexts(text, second), options);
  feed('one report', [first.replace('"count":2', '"count":1')], mergeTexts, options);
});

test.each([
  [1, 0],
  [1, -1],
  [1, 0.5],
  [0, 1],
  [2, 1],
])('a report of shard %d/%d is damaged', (index, count) => {
  const text = JSON.stringify({ ...shards[0], shard: { index, count, cases: '6' } });
  expect(() => mergeTexts(text)).toThrow(/is damaged: `report\.shard/);
});
