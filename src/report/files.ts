import type { Report } from '../check/report.js';
import { type Host, type InputFile, hostFor, paths } from '../core/host.js';
import { causeOfWrite } from '../syntax/source.js';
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

function writingTo(folder: string, write: (host: Host) => void): void {
  const host = hostFor('`report`');
  try {
    write(host);
  } catch (error) {
    throw new InputError(`cannot write a report to ${folder}: ${causeOfWrite(error)}`);
  }
}

const titleOf = (stem: string, shard?: Pick<NonNullable<Report['shard']>, 'index' | 'count'>): string =>
  shard ? `${stem}.${shard.index}-of-${shard.count}` : stem;

/** A name that was read from a report must not lead out of the folder. */
const fileOf = (folder: string, title: string, extension: string): string =>
  paths.join(folder, `${title.replace(/[/\\\p{Cc}]/gu, '_')}.${extension}`);

/** Throws an `InputError` if the report could not be written, or would replace one of `inputs` or anything but a report. */
export function tryReport(
  folder: string,
  stem: string,
  shard?: Parameters<typeof titleOf>[1],
  inputs: readonly InputFile[] = [],
): void {
  writingTo(folder, (host) => {
    host.tryFolder(folder);
    for (const [extension, mark] of Object.entries(MARKS))
      host.tryReportFile(fileOf(folder, titleOf(stem, shard), extension), mark, inputs);
  });
}

/** Writes the files of docs/reports.md. A shard's name says which it is. */
export function writeReport(report: Report, folder: string, stem = report.language, semantics?: Semantics): void {
  const title = titleOf(stem, report.shard);
  const write = (extension: Extension, text: string): void =>
    writingTo(folder, (host) => host.writeInto(folder, fileOf(folder, title, extension), text));
  tryReport(folder, stem, report.shard);
  write('json', `${JSON.stringify(report, null, 2)}\n`);
  write('rules.txt', formatCoverage(report));
  write('junit.xml', formatJunit(report, title));
  write('lcov', formatLcov(report, semantics?.folder));
  write('html', formatPage(report, semantics));
}
