// One language against every property. vitest.config.ts runs this file for each language under corpora/.
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { propertyNames } from '../src/check/properties/index.js';
import { InputError, check, loadLanguage } from '../src/index.js';
import { opened } from '../src/library/language.js';
import { formatError } from '../src/report/diagnostic.js';
import { writeReport } from '../src/report/files.js';
import { formatCounterexample, summaryOf } from '../src/report/terminal.js';
import { ROOT, reportName } from './corpora.js';

const REPORTS = process.env.STEPCHECK_REPORTS ?? join(ROOT, 'reports');
const seed = process.env.STEPCHECK_SEED ?? 'stepcheck';
const runs = Number(process.env.STEPCHECK_RUNS ?? 500);

/** A failure that shows its message alone: the fault is in the semantics, not at a line of this file. */
function verdict(message) {
  return Object.assign(new Error(message), { stack: '' });
}

const readable = (error) => (error instanceof InputError ? verdict(formatError(error)) : error);

const file = process.env.STEPCHECK_LANGUAGE;
const language = await loadLanguage(file).catch(readable);

describe(file, () => {
  if (language instanceof Error) {
    test('loads', () => Promise.reject(language));
    return;
  }
  let report;
  beforeAll(async () => {
    report = await check(language, { seed, runs, save: true }).catch((error) => Promise.reject(readable(error)));
    writeReport(report, REPORTS, reportName(file));
  });

  propertyNames(opened(language)).forEach((name, index) => {
    test(name, ({ skip, task }) => {
      const result = report.properties[index];
      task.meta.verdict = summaryOf(result);
      if (result.status === 'failed') {
        throw verdict(result.counterexample ? formatCounterexample(result.counterexample) : result.reason);
      }
      if (result.status !== 'passed') skip(task.meta.verdict);
      expect(result.exercised).toBeGreaterThan(0);
    });
  });

  test('rule coverage', ({ skip, task }) => {
    const fired = report.rules.filter((rule) => rule.fired > 0);
    const warnings = report.warnings.map((warning) => `\n      warning: ${warning}`);
    task.meta.verdict = `${fired.length} of ${report.rules.length} rules fired${warnings.join('')}`;
    if (fired.length < report.rules.length) skip(task.meta.verdict);
    expect(fired).toEqual(report.rules);
  });
});
