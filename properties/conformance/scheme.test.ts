// Runs other people's Scheme programs, which lie beside the repository with a manifest of their values.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support/corpora.js';
import { kcfa } from '../../src/scheme/analysis/aam/analysis.js';
import { lastCalls } from '../../src/scheme/analysis/aam/states.js';
import { runScheme } from '../../src/scheme/run/concrete.js';
import { covers } from '../../src/scheme/analysis/covers.js';
import { parseScheme } from '../../src/scheme/syntax/expand.js';
import { restarts, runFast } from '../../src/scheme/run/restart.js';
import { writeDatum } from '../../src/scheme/data/write.js';
import { readSource } from '../../src/syntax/source.js';

const FOLDER = join(ROOT, '../shared/corpus/scheme');
const MANIFEST = join(FOLDER, 'manifest.json');
const OBSERVED_STEPS = 20_000;
/** `covers` walks the whole of a datum, so only a variable's first values are checked. */
const VALUES_PER_BINDING = 3;

const parsed = (file) => parseScheme(readSource(join(FOLDER, file)));

/** `given` has the standard input, and the text of each file by its name. */
function ioOf(given, write) {
  const input = [given.stdin];
  return { read: () => input.pop(), write, open: (name) => given[name] };
}

if (!existsSync(MANIFEST)) test.skip(`scheme: there is no corpus in ${FOLDER}`);

for (const entry of existsSync(MANIFEST) ? JSON.parse(readFileSync(MANIFEST, 'utf8')) : []) {
  describe(entry.file, () => {
    const expected = entry.withInput ?? entry;
    let [program, flow, run, output] = [undefined, undefined, undefined, ''];
    const text = () => (program ??= parsed(entry.file));
    const analysed = () => (flow ??= kcfa(text(), lastCalls(0)));
    const io = ioOf(expected, (more) => (output += more));
    const finished = () => (run ??= runFast(text(), restarts(text(), io)));

    test('has its first bindings and callees covered by 0CFA', () => {
      const { variables, callees } = analysed();
      const [missed, counts] = [new Set(), new Map()];
      const observer = {
        bound(binding, value) {
          counts.set(binding, (counts.get(binding) ?? 0) + 1);
          if (counts.get(binding) <= VALUES_PER_BINDING && !covers(variables.get(binding) ?? { items: [] }, value))
            missed.add(`a value of ${binding.name}#${binding.id}`);
        },
        called(call, callee) {
          if (!covers({ items: [...(callees.get(call) ?? [])] }, callee))
            missed.add(`a callee at ${call.at.line}:${call.at.column}`);
        },
      };
      const restart = restarts(
        text(),
        ioOf(expected, () => {}),
      );
      const { status, message } = runScheme(text(), { io: restart(), maxSteps: OBSERVED_STEPS, observer });
      // This puts back any quoted data that the run has changed.
      restart();
      expect(status, message).not.toBe('error');
      expect(counts.size).toBeGreaterThan(0);
      expect([...missed]).toEqual([]);
    });

    test('gives its value and its output', () => {
      const { status, message, value } = finished();
      expect(status, message).toBe('value');
      const written = writeDatum(value);
      if (expected.valueSha256) expect(createHash('sha256').update(written).digest('hex')).toBe(expected.valueSha256);
      else expect(written).toBe(expected.value);
      if (expected.stdout !== undefined) expect(output).toBe(expected.stdout);
    });

    test('has its value covered by 0CFA', () => {
      expect(covers(analysed().result, finished().value)).toBe(true);
    });
  });
}
