import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../check/report.js';
import { causeOf } from '../language/source.js';
import { InputError } from '../term/errors.js';
import { formatCoverage } from './terminal.js';

/** Writes `NAME.json`, the whole report, and `NAME.rules.txt`, its rule coverage. */
export function writeReport(report: Report, folder: string, name = report.language): void {
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${name}.json`), `${JSON.stringify(report, null, 2)}\n`);
    writeFileSync(join(folder, `${name}.rules.txt`), formatCoverage(report));
  } catch (error) {
    throw new InputError(`cannot write a report to ${folder}: ${causeOf(error)}`);
  }
}
