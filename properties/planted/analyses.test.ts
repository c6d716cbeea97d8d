// One planted fault for each property of the analyses. flow.long.test.ts has more, and leaves it to the
// generator to find a program that shows each.
import { afterEach, expect, test, vi } from 'vitest';
import { Connections } from '../../src/analysis/flow/derived/galois.js';
import { Slots } from '../../src/analysis/flow/derived/slots.js';
import { Storing } from '../../src/analysis/flow/derived/storing.js';
import { judge } from '../../src/check/judge.js';
import { FLOW } from '../../src/check/properties/flow/flow.js';
import { Trial } from '../../src/check/trial.js';
import { check, loadLanguage } from '../../src/index.js';
import { readTerm } from '../../src/syntax/notation.js';
import { sourceOf } from '../../src/syntax/source.js';
import { plant } from '../support/faults.js';
import { bundled } from '../support/subjects.js';

afterEach(() => vi.restoreAllMocks());

const LOOP = 'Seq(Assign(x, Num(1)), While(Less(Var(x), Num(3)), Assign(x, Add(Var(x), Num(1)))))';

function verdictOf(name) {
  const imp = bundled('imp');
  const terms = [{ term: readTerm(imp.language, sourceOf('', LOOP)), sort: imp.language.program }];
  const property = FLOW.find((each) => each.name === name);
  return judge(property, new Trial(imp, { terms, input: '', open: false, salt: 0 }), imp);
}

function storesSeven(go, _, address, { sort }) {
  return sort.kind === 'Int' ? Object.assign(address, { value: this.slots.constant(7n).terms }) : go();
}

function newAddress() {
  return this.slots.table.address();
}

test.each([
  ['flow-snipping', 'a store that holds only 7', Storing, 'put', storesSeven, /parts from/],
  ['flow-galois', 'a γ that is everything', Connections, 'leaf', (go) => ({ ...go(), covers: () => true }), /disagree/],
  ['flow-simulation', 'an unknown test that is always true', Slots, 'either', () => true, /covers|not reported/],
  ['flow-termination', 'an address that is new each time', Storing, 'address', newAddress, /has not ended/],
])('%s catches %s', (property, _, owner, method, change, explanation) => {
  expect(verdictOf(property)).toBe('held');
  plant(owner, method, change);
  expect(verdictOf(property)).toMatchObject({ explanation: expect.stringMatching(explanation) });
});

test('constants catches a claim that every expression is 77', async () => {
  const imp = await loadLanguage('imp');
  const analyses = { ...imp.companion.analyses, leave: () => 77n };
  const planted = { ...imp, companion: { ...imp.companion, analyses } };
  const { properties } = await check(planted, { seed: 'planted', only: ['constants'] });
  expect(properties[0].counterexample.explanation).toMatch(/claimed: +77\n +returned: /);
});
