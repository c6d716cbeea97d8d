// What a report warns of.
import { hiderOf, missingCapital } from '../../core/clauses.js';
import { fileIn } from '../../core/host.js';
import type { Language, Warning } from '../../core/language.js';
import { locationOf } from './coverage.js';
import type { Report, RuleLocation } from '../report.js';

const UNFIRED = 'rules that never fired: ';
const UNUSED = 'clauses that never gave a result: ';
const RARE = 'properties whose premises were almost never met: ';
/** Fewer than one case in this many is almost never. */
const RARELY = 50;

const located = ({ name, file, line }: RuleLocation): string => `${name} (${file}:${line})`;

/** What the semantics shows by itself. */
export function staticWarnings(language: Language): string[] {
  const own = language.warnings.map(
    ({ place, text }) => `${fileIn(language, place.source)}:${place.line}:${place.column}: ${text}`,
  );
  return [...own, ...hiddenClauses(language).map((each) => `${located(locationOf(language, each))} ${each.text}`)];
}

/** The clauses that an earlier one hides. */
export function hiddenClauses(language: Language): (Warning & { readonly name: string })[] {
  return language.functions.flatMap((defined) =>
    defined.clauses.flatMap((clause, i) => {
      const hider = hiderOf(clause, defined);
      if (!hider) return [];
      const [variable, ctor] = missingCapital(hider) ?? [];
      const hint = ctor ? `, since \`${variable}\` is a variable; did you mean \`${ctor}\`?` : '';
      const text = `can never apply: the clause on line ${hider.place.line} takes all its calls${hint}`;
      return { name: `clause ${i + 1} of \`${defined.name}\``, place: clause.place, text };
    }),
  );
}

/** Those of a report's rules or clauses that some property could have used, and none did. */
export function uncovered(
  report: Pick<Report, 'rules' | 'clauses' | 'properties'>,
  what: 'rules' | 'clauses',
): Report['rules'] {
  const { properties, clauses } = report;
  // In a report of the first release, no property has coverage of its own.
  const counts = (name: string): boolean =>
    !clauses || properties.some(({ coverage }) => coverage && Object.hasOwn(coverage[what], name));
  return (report[what] ?? []).filter(({ name, fired }) => fired === 0 && counts(name));
}

export function unfiredText(rules: Report['rules']): string {
  const reasons = rules.flatMap(({ name, blocked }) => (blocked ? [`\n  ${name}: ${blocked.by}`] : []));
  return UNFIRED + rules.map(located).join(', ') + reasons.join('');
}

/** A report's warnings in order and once each, and last those that its counts give, made anew. */
export function warningsOf(report: Pick<Report, 'rules' | 'clauses' | 'properties' | 'warnings'>): string[] {
  const rare = report.properties
    .map((result) => ({ ...result, met: result.exercised + (result.undecided ?? 0) }))
    .filter(
      ({ stated, status, cases, met }) => stated && status !== 'failed' && cases >= RARELY && met * RARELY < cases,
    )
    .map(({ name, cases, met }) => `${name} (${met} of ${cases} cases)`);
  const others = [...new Set(report.warnings)].filter(
    (text) => ![UNFIRED, UNUSED, RARE].some((start) => text.startsWith(start)),
  );
  const [unfired, unused] = [uncovered(report, 'rules'), uncovered(report, 'clauses')];
  return [
    ...others.sort(),
    ...(rare.length > 0 ? [RARE + rare.join(', ')] : []),
    ...(unused.length > 0 ? [UNUSED + unused.map(located).join(', ')] : []),
    ...(unfired.length > 0 ? [unfiredText(unfired)] : []),
  ];
}
