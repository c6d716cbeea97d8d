// The semantics from textbooks that lie beside the repository, and the slips that are listed with them.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, loadLanguage, parseLanguage, prove } from '../../src/index.js';
import { ROOT } from '../support/corpora.js';

const FOLDER = join(ROOT, '../shared/textbook');
const isThere = existsSync(FOLDER);
const read = (file) => readFileSync(join(FOLDER, file), 'utf8');

describe.runIf(isThere)('the textbook semantics', () => {
  test.each(isThere ? readdirSync(FOLDER).filter((file) => file.endsWith('.sos')) : [])('%s passes', async (file) => {
    const { properties } = await check(await loadLanguage(join(FOLDER, file)), { seed: 'textbook', runs: 150 });
    expect(properties.filter(({ status, stated }) => status !== 'passed' && (stated || status !== 'skipped'))).toEqual(
      [],
    );
  });

  test.each(isThere ? JSON.parse(read('faults.json')) : [])(
    'the slip $name is found',
    async ({ base, edits, property, size }) => {
      const text = edits.reduce((whole, [from, to]) => whole.replace(from, () => to), read(base));
      const [{ counterexample }] = (
        await check(parseLanguage(text, join(FOLDER, base)), { seed: 'textbook', only: [property] })
      ).properties;
      expect(counterexample.size).toBeLessThanOrEqual(size + 2);
    },
  );

  test.each([
    [
      'stlc',
      '{} ⊢ Lam("p", Product(Number, Number), Add(Fst(Var("p")), Num(1))) : t',
      'Arrow(Product(Number, Number), Number)',
    ],
    [
      'records',
      '{} |- App(Lam("r", Row([Entry("b", Top)]), Get(Var("r"), "b")), Record([Field("a", Num(1)), Field("b", Num(2))])) : t',
      'Top',
    ],
    ['curry', 'Empty ⊢ Lam("f", Lam("x", App(Var("f"), Var("x")))) : t', 'Arrow(Arrow(?1, ?2), Arrow(?1, ?2))'],
    ['curry', 'Empty ⊢ Lam("x", App(Var("x"), Var("x"))) : t', undefined],
  ])('in %s, %s', async (name, goal, type) => {
    const { answer, solutions } = prove(await loadLanguage(join(FOLDER, `${name}.sos`)), goal);
    expect([answer, solutions[0]?.bindings.t]).toEqual([type ? 'yes' : 'no', type]);
  });
});
