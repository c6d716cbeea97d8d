// Each of WebAssembly's own properties catches a slip. `npm run bench:bugs wasm` tries all of them.
import { expect, test } from 'vitest';
import { check, loadLanguage } from '../../src/index.js';
import { withPatch } from '../planted/faulty/patches.js';
import { SLIPS } from './slips.js';

const SOME = ['br-needs-no-operand', 'compare-keeps-type', 'eqz-is-inverted', 'else-has-any-type'];

test.for(SLIPS.filter(({ name }) => SOME.includes(name)))('$fails finds $name', (slip) =>
  withPatch(slip, async (file) => {
    const { properties } = await check(await loadLanguage(file), { seed: 'a', only: [slip.fails] });
    expect(properties[0].counterexample.size).toBeLessThanOrEqual(slip.size);
    expect(properties[0].counterexample.source).toMatch(/^\(module /);
  }),
);
