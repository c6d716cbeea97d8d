// Runs other people's Scheme programs, which lie beside the repository with a manifest of their values.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../properties/corpora.js';
import { runScheme } from '../src/flow/scheme/concrete.js';
import { parseScheme } from '../src/flow/scheme/expand.js';
import { writeDatum } from '../src/flow/scheme/write.js';
import { readSource } from '../src/language/source.js';

const FOLDER = join(ROOT, '../shared/corpus/scheme');
const MANIFEST = join(FOLDER, 'manifest.json');
const HEAVY = process.env.STEPCHECK_HEAVY === '1';
/** Each of these takes about 10^9 steps or more. */
const LONG = ['boyer.sch', 'graphs.sch', 'matrix.scm', 'kcfa-worst-case-32.scm'];
/** How much of a long run is made, unless STEPCHECK_HEAVY is set. */
const FIRST_STEPS = 20_000_000;

/** `given` has the standard input, and the text of each file by its name. */
function runConcretely(file, given, maxSteps) {
  const program = parseScheme(readSource(join(FOLDER, file)));
  const input = [given.stdin];
  let output = '';
  const io = { read: () => input.pop(), write: (text) => (output += text), open: (name) => given[name] };
  const run = runScheme(program, { io, maxSteps });
  return { program, run, output };
}

if (!existsSync(MANIFEST)) test.skip(`scheme: there is no corpus in ${FOLDER}`);

for (const entry of existsSync(MANIFEST) ? JSON.parse(readFileSync(MANIFEST, 'utf8')) : []) {
  describe(entry.file, () => {
    const expected = entry.withInput ?? entry;
    const whole = HEAVY || !LONG.includes(entry.file);
    let result;
    const concrete = () => (result ??= runConcretely(entry.file, expected, whole ? undefined : FIRST_STEPS));

    test.skipIf(whole)('starts without an error', () => {
      const { run, output } = concrete();
      expect(run.status, run.message).toBe('limit');
      if (expected.stdout !== undefined) expect(output).toBe(expected.stdout.slice(0, output.length));
    });

    test.runIf(whole)('gives its value and its output', () => {
      const { run, output } = concrete();
      expect(run.status, run.message).toBe('value');
      const written = writeDatum(run.value);
      if (expected.valueSha256) expect(createHash('sha256').update(written).digest('hex')).toBe(expected.valueSha256);
      else expect(written).toBe(expected.value);
      if (expected.stdout !== undefined) expect(output).toBe(expected.stdout);
    });
  });
}
