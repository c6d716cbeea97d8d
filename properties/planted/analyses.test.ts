// One planted fault for each property of the analyses. flow.long.test.ts has more.
import { afterEach, expect, test, vi } from 'vitest';
import { Connections } from '../../src/analysis/flow/derived/galois.js';
import { Slots } from '../../src/analysis/flow/derived/slots.js';
import { Storing } from '../../src/analysis/flow/derived/storing.js';
import { TermTable } from '../../src/analysis/flow/derived/terms.js';
import { check, loadLanguage } from '../../src/index.js';
import { plant } from '../support/faults.js';
import { bundled, expectCaught } from '../support/subjects.js';

afterEach(() => vi.restoreAllMocks());

const dropsRest = function (go, ...args) {
  const map = go();
  return map.rest && args[1].length === 1 ? { ...map, rest: undefined } : map;
};
const lenient = (go) => ({ ...go(), covers: () => true });

test.each([
  ['an update forgets the rest of its map', 'flow-snipping', /parts from/, () => plant(TermTable, 'map', dropsRest)],
  ['γ is everything', 'flow-galois', /disagree/, () => plant(Connections, 'leaf', lenient)],
  [
    'an unknown test is always true',
    'flow-simulation',
    /covers|not reported/,
    () => plant(Slots, 'either', () => true),
  ],
  [
    'every address is a new one',
    'flow-termination',
    /has not ended/,
    () =>
      plant(Storing, 'address', function () {
        return this.slots.table.address();
      }),
  ],
])('%s, and %s catches it', (_, property, message, planting) => {
  const imp = bundled('imp');
  planting();
  expectCaught(imp, property, message);
});

test('every expression is claimed to be 77, and constants catches it', async () => {
  const imp = await loadLanguage('imp');
  const analyses = { ...imp.companion.analyses, leave: () => 77n };
  const planted = { ...imp, companion: { ...imp.companion, analyses } };
  const { properties } = await check(planted, { seed: 'planted', only: ['constants'] });
  expect(properties[0].counterexample.explanation).toMatch(/claimed: +77\n +returned: /);
});
