// The bugs of other tools' benchmarks that lie beside the repository. `npm run bench:bugs` tries each on ten seeds.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, loadLanguage, parseLanguage } from '../../src/index.js';
import { ROOT } from '../support/corpora.js';
import { slipsIn } from '../support/slips.js';

const FOLDER = join(ROOT, '../shared/bugs');
const BUGS = existsSync(FOLDER) ? slipsIn(FOLDER) : [];

describe.runIf(BUGS.length > 0)('the benchmark bugs', () => {
  test.each(BUGS)('$name is found, and shrunk', async ({ text, file, property, size }) => {
    const { properties } = await check(parseLanguage(text, file), { seed: 's0', only: [property] });
    expect(properties[0].counterexample?.size).toBeLessThanOrEqual(size + 2);
    expect(properties[0].counterexample.program).not.toMatch(/[καβ]/);
  });

  // Its CPS translation binds the names κ, α and β, and so captures a program's variable that has one of them.
  const SHIFT = join(FOLDER, 'shift.sos');

  test('the translation in shift.sos is shown to capture a variable', async () => {
    const { properties } = await check(await loadLanguage(SHIFT), { seed: 's2', only: ['cps-agrees'] });
    expect(properties[0].counterexample.program).toMatch(/Var\([καβ]\)/);
  });

  test.each([...new Set(BUGS.map(({ file }) => file))].filter((file) => file !== SHIFT))(
    '%s raises no alarm',
    async (file) => {
      const only = [...new Set(BUGS.filter((bug) => bug.file === file).map(({ property }) => property))];
      expect((await check(await loadLanguage(file), { seed: 's0', only, runs: 50 })).ok).toBe(true);
    },
  );
});
