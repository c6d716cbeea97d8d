import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../check/report.js';
import { causeOf } from '../language/source.js';
import { InputError } from '../term/errors.js';
import { formatCoverage } from './terminal.js';

/** Writes `NAME.json`, the whole report, and `NAME.rules.txt`, its rule coverage. A shard's name says which it is. */
export function writeReport(report: Report, folder: string, stem = report.language): void {
  const name = report.shard ? `${stem}.${report.shard.index}-of-${report.shard.count}` : stem;
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${name}.json`), `${JSON.stringify(report, null, 2)}\n`);
    writeFileSync(join(folder, `${name}.rules.txt`), formatCoverage(report));
  } catch (error) {
    throw new InputError(`cannot write a report to ${folder}: ${causeOf(error)}`);
  }
}
