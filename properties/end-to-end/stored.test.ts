// Files of format version 1, as stepcheck wrote them. They are never written again.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readReports } from '../../src/check/runner/read-report.js';
import { merge } from '../../src/api/merge.js';
import { formatPage } from '../../src/report/html/page.js';
import { ROOT } from '../support/corpora.js';

const stored = (name) => join(ROOT, 'properties/end-to-end/stored', name);
const parsed = (name) => JSON.parse(readFileSync(stored(name), 'utf8'));
const scratch = mkdtempSync(join(tmpdir(), 'stepcheck-stored-'));
afterAll(() => rmSync(scratch, { recursive: true }));

test('a report opens whole', () => {
  const [report] = readReports(stored('report-1.json'));
  expect(report).toEqual(parsed('report-1.json'));
  expect(formatPage(report)).toMatch(/badge failed[^]*IfZero\(Num\(0\)[^]*the runs part[^]*Coverage over time/);
});

test('its shards merge into it', () => {
  const [merged] = merge([stored('report-1.2-of-2.json'), stored('report-1.1-of-2.json')]);
  expect(JSON.stringify(merged)).toBe(JSON.stringify(parsed('report-1.json')));
});

test.each([
  ['programSizes', (report) => delete report.programSizes],
  ['rules[0].firstCase', (report) => (report.rules[0].firstCase = -1)],
  ['rules[0].blocked.by', (report) => (report.rules[0].blocked = { stage: 0 })],
  [
    'properties[0].counterexample.trace.branches[1].states[0].state',
    (report) => (report.properties[0].counterexample.trace.branches[1].states[0].state = { markup: '<b>' }),
  ],
])('damage to `%s` is named', (path, damage) => {
  const report = parsed('report-1.json');
  damage(report);
  writeFileSync(join(scratch, 'damaged.json'), JSON.stringify(report));
  expect(() => readReports(join(scratch, 'damaged.json'))).toThrow(`\`report.${path}\``);
});
