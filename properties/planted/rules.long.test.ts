// The faults of faulty/patches.ts, on one seed. `npm run bench:bugs` tries twenty.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readTerm } from '../../src/syntax/notation.js';
import { sourceOf } from '../../src/syntax/source.js';
import { size as sizeOf } from '../../src/term/walk.js';
import { check, loadLanguage } from '../../src/index.js';
import { PATCHES, withPatch } from './faulty/patches.js';
import { subjectFrom } from '../support/subjects.js';

describe.each(PATCHES)('$name', (patch) => {
  const { fails, size, witness, weakness } = patch;

  // This tells a miss of the generator from a patch that plants no fault.
  test('is shown by its listed witness', () =>
    withPatch(patch, async (file) => {
      const { language } = subjectFrom(readFileSync(file, 'utf8'), file);
      const stated = language.properties.find(({ name }) => name === fails);
      const sort = stated?.quantified[0].sort ?? language.program;
      expect(sizeOf(readTerm(language, sourceOf('', witness), { sort }))).toBe(size);

      const saved = join(dirname(file), 'counterexamples/witness.json');
      const terms = [{ sort: sort.name, term: witness }];
      const stored = { version: 1, semantics: basename(file), property: fails, stated: !!stated, terms };
      mkdirSync(dirname(saved));
      writeFileSync(saved, JSON.stringify({ ...stored, input: '', open: false, salt: 0 }));
      const { properties } = await check(await loadLanguage(file), { seed: 's0', runs: 1, only: [fails] });
      expect(properties[0]).toMatchObject({ status: 'failed', cases: 1, counterexample: { size } });
    }));

  test.skipIf(weakness === 'missed')('is found, and shrunk', () =>
    withPatch(patch, async (file) => {
      const { properties } = await check(await loadLanguage(file), { seed: 's0', only: [fails] });
      expect(properties[0].counterexample?.size).toBeLessThanOrEqual(size + (weakness ? 3 : 2));
    }),
  );
});

test('a patch whose text is not found throws', async () => {
  await expect(withPatch({ ...PATCHES[0], find: 'no such text' }, async () => {})).rejects.toThrow(/occurs 0 times/);
});
