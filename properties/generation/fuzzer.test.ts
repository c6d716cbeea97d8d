import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { judge } from '../../src/check/judge.js';
import { statedProperty } from '../../src/check/properties/stated/stated.js';
import { Streams } from '../../src/check/runner/streams.js';
import { Trial } from '../../src/check/trial.js';
import { main } from '../../src/cli/main.js';
import { Screen } from '../../src/generate/fuzz/screen.js';
import { check, loadLanguage, parseLanguage, sample } from '../../src/index.js';
import { finished } from '../../src/term/collections.js';
import { slipsIn } from '../support/slips.js';
import { subjectFrom } from '../support/subjects.js';

const SLIPS = slipsIn(join(import.meta.dirname, '../planted/unseen'));
const slip = (name) => SLIPS.find((each) => each.name === name);

describe('screening', () => {
  test.each(['case-branches-differ', 'right-operand-is-ignored', 'operands-are-swapped'])(
    'suspects just the cases that fail, with the slip %s',
    (name) => {
      const { text, file, property } = slip(name);
      const subject = subjectFrom(text, file);
      const stated = subject.language.properties.find((each) => each.name === property);
      const [streams, screen] = [new Streams(subject.machines, 's'), new Screen(subject.machines, stated)];
      const pairs = Array.from({ length: 25 }, (_, index) => finished(streams.round(stated, index)).cases)
        .flat()
        .map((source) => {
          const verdict = judge(statedProperty(stated), new Trial(subject, source), subject);
          const terms = source.terms.map(({ term }) => term);
          return [screen.screen(terms, source.input), typeof verdict === 'string' ? verdict : 'suspect'];
        })
        .filter((pair) => !pair.includes('undecided'));
      expect(pairs.filter(([screened, judged]) => screened !== judged)).toEqual([]);
      expect(pairs.map(([screened]) => screened)).toEqual(expect.arrayContaining(['held', 'suspect']));
    },
  );
});

test('the cases with a number are the same wherever a check starts', () => {
  const { text, file } = slip('case-branches-differ');
  const { machines, language } = subjectFrom(text, file);
  const casesAt = (...indices) => {
    const streams = new Streams(machines, 's');
    return indices.map((index) => finished(streams.round(language.properties[0], index))).at(-1);
  };
  expect(casesAt(3)).toEqual(casesAt(0, 1, 2, 3));
  expect(casesAt(3)).toEqual(casesAt(4, 3));
});

test('a report counts the sizes of the cases, and the screened ones apart', async () => {
  const report = await check(await loadLanguage('stlc'), { seed: 's', runs: 10, only: ['safety'] });
  const [{ cases, discarded, sizes, screened }] = report.properties;
  expect(sizes.reduce((a, b) => a + b)).toBe(cases - discarded);
  expect(cases).toBeLessThanOrEqual(30);
  expect(screened).toBeGreaterThan(10 * cases);
});

test('a call on the left of `=` is compared with the right side', async () => {
  const statusOf = async (claim) => {
    const language = parseLanguage(`language l\nsyntax E ::= value Num(Int)\nproperty p\n  ${claim}`);
    return (await check(language, { seed: 's', runs: 10, only: ['p'] })).properties[0].status;
  };
  expect([await statusOf('add(m, n) = add(n, m)'), await statusOf('sub(m, n) = sub(n, m)')]).toEqual([
    'passed',
    'failed',
  ]);
});

describe('sample', () => {
  test('gives the outcome of each case', async () => {
    const { text, file, property } = slip('operands-are-swapped');
    const { cases } = await sample(parseLanguage(text, file), { property, count: 100, seed: 's' });
    expect(new Set(cases.map(({ outcome }) => outcome))).toEqual(new Set(['held', 'failed']));
    expect(cases.filter(({ outcome }) => outcome === 'failed').every(({ terms }) => terms.e.includes('Sub('))).toBe(
      true,
    );
  });

  test.each([
    [['--property', 'safty'], 'did you mean `safety`?'],
    [['--property', 'flow-galois'], '`flow-galois` gets no cases'],
    [['--count', '0'], 'the number of cases'],
  ])('refuses %j', async (flags, message) => {
    let err = '';
    const status = await main(['sample', 'stlc', ...flags], {
      out() {},
      err: (text) => (err += text),
      read() {},
      color: false,
    });
    expect([status, err]).toEqual([2, expect.stringContaining(message)]);
  });
});
