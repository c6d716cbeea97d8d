// How soon the language server answers an edit.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from '../properties/editor/client.js';
import { BIN, ROOT, type Row, expectEqual, median } from './measure.js';

const EDITS = 40;
const MOST_MILLISECONDS = 200;

export async function editor(): Promise<Row[]> {
  const folder = join(ROOT, 'corpora/tiger');
  const client = await connect([process.execPath, BIN], folder);
  const text = readFileSync(join(folder, 'control.sos'), 'utf8');
  await client.type('control.sos');
  const times: number[] = [];
  for (let i = 0; i < EDITS; i++) {
    const started = performance.now();
    const diagnostics = await client.type('control.sos', i % 2 === 0 ? `${text}\nrule new${i}  Nope --> Nope` : text);
    times.push(performance.now() - started);
    expectEqual('an edit', diagnostics.length, 1 - (i % 2));
  }
  await client.end();
  const row = (what: string, time: number): Row => ({
    what,
    figure: `${time.toFixed(0)} ms`,
    target: `≤ ${MOST_MILLISECONDS} ms`,
    met: time <= MOST_MILLISECONDS,
  });
  return [
    row(`From an edit of Tiger to its diagnostics, the median of ${EDITS}`, median(times)),
    row('The slowest', Math.max(...times)),
  ];
}
