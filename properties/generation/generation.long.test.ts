// How good the generated programs are, with default settings.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Streams, isEnumerated } from '../../src/check/runner/streams.js';
import { Trial } from '../../src/check/trial.js';
import { check, loadLanguage } from '../../src/index.js';
import { ROOT } from '../support/corpora.js';
import { bundled } from '../support/subjects.js';

const FOLDER = join(ROOT, 'properties/planted/faulty');
const faults = JSON.parse(readFileSync(join(FOLDER, 'expected.json'), 'utf8'));

test.each(faults)(
  '$file fails $fails on 20 seeds of 20, with a smallest counterexample',
  async ({ file, fails, size }) => {
    const language = await loadLanguage(join(FOLDER, file));
    const sizes = [];
    for (let seed = 0; seed < 20; seed++) {
      sizes.push((await check(language, { seed: `s${seed}`, only: [fails] })).properties[0].counterexample?.size);
    }
    expect(sizes).toEqual(Array(20).fill(size));
  },
);

test.each([
  ...['imp', 'lambda', 'closures', 'typed', 'jumps', 'cps'].map((name) => [name, 1]),
  ['tiger', 0.95],
  ['mitscript', 0.95],
])('the programs of %s run on, and fire its rules', (name, share) => {
  const subject = bundled(name);
  const streams = new Streams(subject.machines, 'a');
  const traces = Array.from({ length: 1000 }, (_, i) => new Trial(subject, streams.program(i)).trace);
  const grown = traces.filter((_, i) => !isEnumerated(i));
  expect(grown.filter(({ steps }) => steps.length >= 5).length / grown.length).toBeGreaterThanOrEqual(0.8);
  expect(grown.filter(({ status }) => status === 'stuck').length / grown.length).toBeLessThanOrEqual(0.2);
  const fired = new Set(traces.flatMap(({ steps }) => steps.flatMap(({ derivations }) => derivations[0].rules)));
  const written = subject.language.rules.filter((rule) => rule.written);
  expect(written.filter((rule) => fired.has(rule)).length / written.length).toBeGreaterThanOrEqual(share);
});
