// The entry point `stepcheck/vitest`.
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { propertyNames } from './check/properties/index.js';
import { ORACLE } from './check/properties/oracle.js';
import { type CheckOptions, InputError, type PropertyResult, type Report, check, loadLanguage } from './index.js';
import { opened } from './api/language.js';
import { wholeNumber } from './api/options.js';
import { formatError } from './report/diagnostic.js';
import { formatCounterexample } from './report/terminal.js';
import { groupOf, summaryOf } from './report/verdicts.js';

export interface TestLanguageOptions extends Pick<CheckOptions, 'only' | 'oracle' | 'reportName' | 'requireCoverage'> {
  /** Default: `stepcheck`, so that every run has the same result. `STEPCHECK_SEED` overrides it. */
  readonly seed?: string;
  /** How many programs to generate. Default: 500. `STEPCHECK_RUNS` overrides it. */
  readonly runs?: number;
  /** Save each counterexample beside the semantics, where every later check replays it first. Default: true. */
  readonly save?: boolean;
  /** A folder to write the report to. Default: none. `STEPCHECK_REPORTS` overrides it. */
  readonly report?: string;
}

/** A check is bounded by counts of cases and steps, never by the clock. */
const NO_TIMEOUT = 0;

/** A failure that shows its message alone: the fault is in the semantics, not at a line of this file. */
function verdict(message: string | undefined): Error {
  return Object.assign(new Error(message), { stack: '' });
}

function throwIfFailed({ status, counterexample, reason }: PropertyResult): void {
  if (status === 'failed') throw verdict(counterexample ? formatCounterexample(counterexample) : reason);
}

const readable = (error: Error): Error => (error instanceof InputError ? verdict(formatError(error)) : error);

function settingsOf(options: TestLanguageOptions): CheckOptions {
  const { seed = 'stepcheck', runs = 500, save = true, only, oracle, report, reportName, requireCoverage } = options;
  const { STEPCHECK_SEED, STEPCHECK_RUNS, STEPCHECK_REPORTS } = process.env;
  return {
    seed: STEPCHECK_SEED || seed,
    runs: STEPCHECK_RUNS ? wholeNumber('STEPCHECK_RUNS', Number(STEPCHECK_RUNS), 1) : runs,
    report: STEPCHECK_REPORTS || report,
    reportName,
    save,
    only,
    oracle,
    requireCoverage,
  };
}

/**
 * Declares a test for each property of a language, and one for its rule coverage. `lang` is a `.sos` file, its folder
 * or the name of a bundled language. A property that is skipped, vacuous or undecided is a skipped test.
 *
 * @example
 * await testLanguage(new URL('./demo.sos', import.meta.url), { runs: 200 });
 */
export function testLanguage(lang: string | URL, options: TestLanguageOptions = {}): Promise<void> {
  const isUrl = typeof lang !== 'string' || lang.startsWith('file:');
  const title = isUrl ? relative('.', fileURLToPath(lang)) || '.' : lang;
  // Messages are shorter with a relative path, but one with no dot could pass for the name of a bundled language.
  const loading = loadLanguage(isUrl && !title.includes('.') ? fileURLToPath(lang) : title).catch(readable);

  // The suite is declared at once, so that a forgotten `await` loses no test.
  describe(title, async () => {
    const language = await loading;
    if (language instanceof Error) {
      test('loads', () => Promise.reject(language));
      return;
    }
    let report: Report;
    beforeAll(async () => {
      try {
        report = await check(language, settingsOf(options));
      } catch (error) {
        throw readable(error as Error);
      }
    }, NO_TIMEOUT);

    const names = [...propertyNames(opened(language)), ...(options.oracle === undefined ? [] : [ORACLE])].filter(
      (name) => options.only?.includes(name) ?? true,
    );
    names.forEach((name, index) => {
      test(name, ({ skip, task }) => {
        const result = report.properties[index];
        Object.assign(task.meta, { verdict: summaryOf(result), group: groupOf(result) });
        throwIfFailed(result);
        if (result.status !== 'passed') skip(summaryOf(result));
        expect(result.exercised).toBeGreaterThan(0);
      });
    });

    test('rule coverage', ({ skip, task }) => {
      const fired = report.rules.filter((rule) => rule.fired > 0);
      const warnings = report.warnings.map((warning) => `\n      warning: ${warning}`);
      const summary = `${fired.length} of ${report.rules.length} rules fired${warnings.join('')}`;
      Object.assign(task.meta, { verdict: summary });
      // These have no test of their own, and no failure may leave the suite green.
      report.properties.slice(names.length).forEach(throwIfFailed);
      if (fired.length < report.rules.length) skip(summary);
      expect(fired).toEqual(report.rules);
    });
  });
  return loading.then(() => {});
}
