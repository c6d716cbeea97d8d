import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../check/report.js';
import { causeOf } from '../language/source.js';
import { writeAtomically } from '../language/write.js';
import { InputError } from '../term/errors.js';
import { formatPage } from './html/page.js';
import { formatJunit } from './junit.js';
import { formatLcov } from './lcov.js';
import type { Semantics } from './semantics.js';
import { formatCoverage } from './terminal.js';

function writingTo(folder: string, write: () => unknown): void {
  try {
    write();
  } catch (error) {
    throw new InputError(`cannot write a report to ${folder}: ${causeOf(error)}`);
  }
}

export function makeReportFolder(folder: string): void {
  writingTo(folder, () => mkdirSync(folder, { recursive: true }));
}

/** Writes the files of docs/reports.md. A shard's name says which it is. */
export function writeReport(report: Report, folder: string, stem = report.language, semantics?: Semantics): void {
  const whole = report.shard ? `${stem}.${report.shard.index}-of-${report.shard.count}` : stem;
  // A name that was read from a report must not lead out of the folder.
  const name = whole.replace(/[/\\\p{Cc}]/gu, '_');
  const write = (extension: string, text: string): void =>
    writingTo(folder, () => writeAtomically(join(folder, `${name}.${extension}`), text));
  makeReportFolder(folder);
  write('json', `${JSON.stringify(report, null, 2)}\n`);
  write('rules.txt', formatCoverage(report));
  write('junit.xml', formatJunit(report, whole));
  write('lcov', formatLcov(report, semantics?.folder));
  write('html', formatPage(report, semantics));
}
