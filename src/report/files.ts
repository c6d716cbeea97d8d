import { mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../check/report.js';
import { type InputFile, causeOfWrite, protectInputs, tryFile, tryFolder, writeAtomically } from '../host/write.js';
import { InputError } from '../term/errors.js';
import { formatPage } from './html/page.js';
import { formatJunit } from './junit.js';
import { formatLcov } from './lcov.js';
import type { Semantics } from './semantics.js';
import { formatCoverage } from './terminal.js';

/** The files of a report, by extension, and what shows that an existing file is one of them. */
const MARKS = {
  json: /^\s*\{(?=[^]*"version":\s*\d)(?=[^]*"seed":)(?=[^]*"properties":\s*\[)(?=[^]*"rules":\s*\[)/,
  'rules.txt': /^ *\d+ {2}.* {2}.*:\d+/m,
  'junit.xml': /^<testsuites name="stepcheck"/m,
  // Tools that measure the coverage of code count branches too.
  lcov: /^TN:\r?\nSF:.*\r?\nFN:(?![^]*\nBRF:)/,
  html: /: stepcheck report<\/title>/,
};

type Extension = keyof typeof MARKS;

function writingTo(folder: string, write: () => unknown): void {
  try {
    write();
  } catch (error) {
    throw new InputError(`cannot write a report to ${folder}: ${causeOfWrite(error)}`);
  }
}

const titleOf = (stem: string, shard?: Pick<NonNullable<Report['shard']>, 'index' | 'count'>): string =>
  shard ? `${stem}.${shard.index}-of-${shard.count}` : stem;

/** A name that was read from a report must not lead out of the folder. */
const fileOf = (folder: string, title: string, extension: string): string =>
  join(folder, `${title.replace(/[/\\\p{Cc}]/gu, '_')}.${extension}`);

/** Throws an `InputError` if the report could not be written, or would replace one of `inputs` or anything but a report. */
export function tryReport(
  folder: string,
  stem: string,
  shard?: Parameters<typeof titleOf>[1],
  inputs: readonly InputFile[] = [],
): void {
  writingTo(folder, () => {
    tryFolder(folder);
    for (const [extension, mark] of Object.entries(MARKS)) {
      const file = fileOf(folder, titleOf(stem, shard), extension);
      const old = statSync(file, { throwIfNoEntry: false });
      if (!old || old.isCharacterDevice()) continue;
      protectInputs(file, inputs, file);
      if (!old.isFile() || (old.size > 0 && !mark.test(readFileSync(file, 'utf8'))))
        throw new InputError(`${file} is not a report of stepcheck; move it, or choose another folder`);
      tryFile(file);
    }
  });
}

/** Writes the files of docs/reports.md. A shard's name says which it is. */
export function writeReport(report: Report, folder: string, stem = report.language, semantics?: Semantics): void {
  const title = titleOf(stem, report.shard);
  const write = (extension: Extension, text: string): void =>
    writingTo(folder, () => writeAtomically(fileOf(folder, title, extension), text));
  tryReport(folder, stem, report.shard);
  writingTo(folder, () => mkdirSync(folder, { recursive: true }));
  write('json', `${JSON.stringify(report, null, 2)}\n`);
  write('rules.txt', formatCoverage(report));
  write('junit.xml', formatJunit(report, title));
  write('lcov', formatLcov(report, semantics?.folder));
  write('html', formatPage(report, semantics));
}
