// Random sets of written forms are refused when they are loaded, or else read back what they write.
import { expect, test } from 'vitest';
import { Grammar } from '../../src/generate/grammar.js';
import { Random } from '../../src/generate/random.js';
import { TermGenerator } from '../../src/generate/terms.js';
import { InputError, parseLanguage } from '../../src/index.js';
import { sourceOf } from '../../src/syntax/source.js';
import { equal } from '../../src/term/compare.js';
import { printTerm, showTerm } from '../../src/term/print.js';

const SETS = Number(process.env.STEPCHECK_FORM_SETS ?? 1500);
const SYMBOLS = [
  '+',
  '-',
  '*',
  '/',
  '<',
  '<-',
  '=',
  '=>',
  ':',
  '::',
  '.',
  ',',
  ';',
  '|',
  '!',
  '#',
  'λ',
  '→',
  'if',
  'in',
  'x',
  '0',
  '−',
  '×',
  '≤',
  '¬',
  '∀',
  '\\\\',
  "'",
];
const BRACKETS = [
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
  ['|', '|'],
  ['begin ', ' end'],
];
const FIELDS = ['A', 'A', 'A', 'A', 'A', 'B', 'B', 'Name', 'Int', 'List(A)', 'List(Name)', 'Bool', 'String'];

function randomLanguage(random) {
  const [symbol, space] = [() => random.pick(SYMBOLS), () => random.pick([' ', ' ', ''])];
  const form = () => {
    const [open, close] = random.pick(BRACKETS);
    const parts = random.pick([
      ['_', symbol(), '_'],
      ['_', symbol(), '_'],
      [symbol(), '_'],
      ['_', symbol()],
      ['_', '_'],
      ['_'],
      [symbol()],
      [symbol(), '_', symbol(), '_'],
      ['_', symbol(), '_', symbol(), '_'],
      [open, '_', close],
      [open, '_', symbol(), '_', close],
      ['_', open, '_', close],
    ]);
    return parts.map((part) => part + space()).join('');
  };
  const ctor = (name, sort) => {
    const text = form();
    const fields = [...text.matchAll(/_/g)].map(() => (random.chance(0.5) ? sort : random.pick(FIELDS)));
    const marks = [
      `written "${text}"`,
      random.chance(0.9) ? `${random.pick(['left', 'left', 'right', 'right', 'level'])} ${random.between(1, 4)}` : '',
      fields.some((field) => field.startsWith('List')) && random.chance(0.8) ? `separated "${symbol()}"` : '',
    ];
    return `${name}${fields.length > 0 ? `(${fields.join(', ')})` : ''} ${random.chance(0.9) ? marks.join(' ') : ''}`;
  };
  const sort = (name, most) => {
    const leaf = random.pick(['(Name) written "_"', '(Int) written "_"', ` written "${name.toLowerCase()}"`]);
    const others = Array.from({ length: random.between(1, most) }, (_, i) => ctor(`${name}${i}`, name));
    return `syntax ${name} ::= ${[`Leaf${name}${leaf}`, ...others].join('\n  | ')}\n`;
  };
  return `language random\n${sort('A', 5)}${sort('B', 2)}`;
}

function* withoutOnePair(text) {
  const opened = [];
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\]|\\.)*"|`[^`]*`|[()]/g)) {
    if (token === '(') opened.push(index);
    if (token !== ')') continue;
    const start = opened.pop();
    yield `${text.slice(0, start)} ${text.slice(start + 1, index)} ${text.slice(index + 1)}`;
  }
}

test('random written forms are refused, or round-trip', () => {
  const counts = { refused: 0, loaded: 0, terms: 0, rebracketed: 0, needless: 0 };
  const failures = [];
  for (let seed = 0; seed < SETS; seed++) {
    const random = Random.salted(seed);
    const text = randomLanguage(random);
    let language;
    try {
      language = parseLanguage(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toMatch(/cannot be told apart/);
      counts.refused++;
      continue;
    }
    counts.loaded++;
    const { written, program } = language;
    const readsAs = (source, term) => {
      try {
        return equal(written.parse(sourceOf('p', source), program), term);
      } catch (error) {
        if (error instanceof InputError) return false;
        throw error;
      }
    };
    const grammar = new Grammar(language);
    for (let i = 0; i < 60; i++) {
      const term = new TermGenerator(grammar, random).term(program, random.between(1, 14));
      const source = written.print(term, program);
      counts.terms++;
      if (!readsAs(source, term)) failures.push([text, printTerm(term), source]);
      else if (source !== showTerm(term)) counts.rebracketed++;
      else if ([...withoutOnePair(source)].some((shorter) => readsAs(shorter, term))) counts.needless++;
    }
  }
  expect(failures).toEqual([]);
  expect(Math.min(counts.refused, counts.loaded)).toBeGreaterThan(SETS / 5);
  // Both come only of forms that use one symbol in several roles.
  expect(counts.rebracketed + counts.needless).toBeLessThan(counts.terms / 200);
});
