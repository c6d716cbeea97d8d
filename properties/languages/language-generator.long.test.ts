// The theorems on random languages, which are sound by construction. A failure here is a fault of the checker.
import { expect, test } from 'vitest';
import { randomLanguage } from '../support/languages/index.js';
import { printSketch, without } from '../support/languages/sketch.js';
import { Pam } from '../../src/machine/run/pam.js';
import { SEED, checkLanguage } from '../support/random-languages.js';
import { subjectFrom } from '../support/subjects.js';

const languages = (count) => Array.from({ length: count }, (_, index) => randomLanguage('fixed', index));

test.each([...Array(20).keys()])('random language %i passes every theorem', (index) => {
  const { failure, report } = checkLanguage(randomLanguage(SEED, index), { seed: SEED, runs: 10 });
  if (failure) expect.fail(failure);
  expect(report.programs.generated).toBe(10);
});

test('a language depends on its seed and its number alone', () => {
  const texts = languages(50).map(printSketch);
  expect(languages(50).map(printSketch)).toEqual(texts);
  expect(new Set(texts).size).toBe(50);
  expect(printSketch(randomLanguage('other', 0))).not.toBe(texts[0]);
});

test('the languages use the whole format', () => {
  const text = languages(100).map(printSketch).join('');
  const features = ['syntax C', 'syntax Op', '\nexpressions', '\ntotal', '\nsignal ', 'Map(Name', 'List(', 'runtime'];
  features.push('subst(', 'print(', 'readLine(', 'readChar(', ' != ', ', g)', "own'", '| Loop', 'value Lam');
  expect(features.filter((feature) => !text.includes(feature))).toEqual([]);
});

test('a language still loads without any one part', () => {
  for (const sketch of languages(3)) {
    for (const part of sketch.slice(1)) {
      const smaller = without(sketch, part);
      expect(smaller).not.toContain(part);
      expect(subjectFrom(printSketch(smaller)).machines.refusals).toEqual([]);
    }
  }
});

test('a planted fault is shown with a small language and a small program', () => {
  const neverReturning = (subject) => {
    const pam = new Pam(subject.machines.pam.rules.filter(({ name }) => !name.endsWith('.up')));
    return { ...subject, machines: { ...subject.machines, pam } };
  };
  const count = (sketch, kind) => sketch.filter((part) => part.kind === kind).length;
  const large = languages(100).find(
    (sketch) => count(sketch, 'signal') === 2 && count(sketch, 'state') === 2 && count(sketch, 'constructor') >= 8,
  );
  const { smallest, failure } = checkLanguage(large, { seed: 'planted', runs: 20, only: ['sos-pam'] }, neverReturning);
  expect(smallest.map(({ kind }) => kind)).toEqual(['sort', 'constructor']);
  expect(failure).toContain(`sos-pam fails on\n${printSketch(smallest)}`);
  expect(failure).toMatch(/\nprogram: \w+\(.*\n[^]*SOS takes a step that the PAM does not/);
});
