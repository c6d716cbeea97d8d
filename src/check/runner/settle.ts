// What follows from a report's counts. It is worked out anew whenever they are added up.
import { defined } from '../../term/collections.js';
import type { PropertyResult, Report } from '../report.js';
import { unfiredText, warningsOf } from './warnings.js';

export const EXAMPLES = 'examples';
/** No property of a language can have a space in its name. */
export const RULE_COVERAGE = 'rule coverage';

/** The status of a property that has not failed. Every example must be decided, and of other cases most. */
function statusOf({ name, stated, exercised, undecided = 0 }: PropertyResult): PropertyResult['status'] {
  if (undecided > (name === EXAMPLES && !stated ? 0 : exercised)) return 'undecided';
  return exercised > 0 ? 'passed' : 'vacuous';
}

/** With its fields in one order, so that shards and a whole run give the same text. */
function settledResult(result: PropertyResult): PropertyResult {
  const { name, stated, closed, cases, exercised, discarded, undecided, limit, coverage, reason, counterexample } =
    result;
  const status = result.status === 'failed' || result.status === 'skipped' ? result.status : statusOf(result);
  return defined({
    name,
    status,
    stated,
    closed,
    cases,
    exercised,
    discarded,
    undecided,
    limit,
    screened: result.screened,
    sizes: result.sizes,
    coverage,
    reason,
    counterexample,
  });
}

export function settled(report: Omit<Report, 'ok'>): Report {
  const { version, language, seed, programs, runLengths, programSizes, interrupted } = report;
  const properties = report.properties.map(settledResult);
  const most = (what: 'rules' | 'clauses', name: string): number =>
    Math.max(
      0,
      ...properties.map(({ coverage }) => (coverage && Object.hasOwn(coverage[what], name) ? coverage[what][name] : 0)),
    );
  const clauses = report.clauses?.map((clause) => ({ ...clause, fired: most('clauses', clause.name) }));
  const rules = report.rules.map(({ name, file, line, firstCase, blocked, ...rule }) => {
    // In a report of the first release, only the rules have counts.
    const fired = clauses ? most('rules', name) : rule.fired;
    return defined({ name, file, line, fired, firstCase, blocked: fired === 0 ? blocked : undefined });
  });
  const ok = properties.every(({ status }) => status !== 'failed');
  const warnings = warningsOf({ rules, clauses, properties, warnings: report.warnings });
  return defined({
    version,
    language,
    seed,
    ok,
    programs,
    runLengths,
    programSizes,
    properties,
    rules,
    clauses,
    warnings,
    interrupted,
  });
}

/** `report` with one more verdict, which fails if a rule never fired. Only a whole check can tell. */
export function requiringCoverage(report: Report): Report {
  const unfired = report.rules.filter(({ fired }) => fired === 0);
  const [cases, exercised] = [report.rules.length, report.rules.length - unfired.length];
  const partial = report.shard
    ? '`merge` judges it, over all the shards'
    : report.interrupted && 'the check was interrupted';
  const verdict = partial
    ? ({ status: 'skipped', reason: partial } as const)
    : unfired.length > 0
      ? ({ status: 'failed', reason: unfiredText(unfired) } as const)
      : ({ status: 'passed' } as const);
  const properties = [...report.properties, { name: RULE_COVERAGE, ...verdict, cases, exercised }];
  return { ...report, ok: report.ok && verdict.status !== 'failed', properties };
}
