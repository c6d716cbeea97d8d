import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { mermaidWarning } from '../report/mermaid.js';
import { main } from './main.js';

const folder = mkdtempSync(join(tmpdir(), 'stepcheck-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function command(...args) {
  let [out, err] = ['', ''];
  const terminal = { out: (more) => (out += more), err: (more) => (err += more), read: () => undefined };
  return { status: await main(args, terminal), out, err };
}

test.each([
  [[250, 250], 50_000, undefined],
  [[250, 251], 50_000, 'of 501 edges (`maxEdges` is 500);'],
  [[1], 50_001, 'of 50001 characters (`maxTextSize` is 50000);'],
  [[501], 50_001, 'of 501 edges (`maxEdges` is 500) and 50001 characters'],
])('graphs with %j edges in %i characters', (counts, length, warning) => {
  const graphs = counts.map((count) => ({ edges: Array(count) }));
  expect(mermaidWarning(graphs, 'x'.repeat(length))).toEqual(warning && expect.stringContaining(warning));
});

test('`derive` warns of a flowchart that is too large, and still writes it', async () => {
  const patterns = (language, format) => command('derive', language, '--stage', 'patterns', '--format', format);
  const { status, out, err } = await patterns('tiger', 'mermaid');
  expect(status).toBe(0);
  expect(err).toContain(
    `warning: by default Mermaid refuses a flowchart of ${out.match(/^ +\w+ -\.?->/gm).length} edges`,
  );
  expect((await patterns('tiger', 'dot')).err).toBe('');
  expect((await patterns('imp', 'mermaid')).err).toBe('');
});

test('so does `flow`, when it writes a file', async () => {
  const program = join(folder, 'calls.scm');
  writeFileSync(program, `(define (f) 1) ${'(f) '.repeat(501)}`);
  const { status, err } = await command('flow', program, '--graph', 'states', '--output', join(folder, 'calls.mmd'));
  expect([status, err]).toEqual([0, expect.stringContaining('`maxEdges` is 500')]);
});
