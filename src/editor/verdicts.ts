// A check's report, as marks in the text of the semantics.
import type { Report, RuleLocation } from '../check/report.js';
import { uncovered } from '../check/runner/warnings.js';
import { paths, slashed } from '../core/host.js';
import type { Place } from '../term/position.js';
import type { Analysis } from './analysis.js';
import { touches } from './queries.js';
import { namesIn } from './symbols.js';

export interface Mark {
  readonly place: Place;
  readonly text: string;
  /** `unused` is for a rule that never fired. */
  readonly severity: 'error' | 'warning' | 'unused';
}

export function marksOf(report: Report, analysis: Analysis): Mark[] {
  const { root, declarations, parts, language } = analysis;
  const rules = language ? [...language.rules, ...language.judgments.flatMap((judgment) => judgment.rules)] : [];
  const isIn = ({ source }: Place, file: string): boolean =>
    slashed(paths.relative(paths.dirname(root.file), source.file)) === file;
  const ofKind = (kind: string, name: string): Place[] =>
    namesIn(analysis).find((each) => each.kind === kind && each.name === name)?.places ?? [];
  const placeOf = ({ name, file, line }: RuleLocation): Place[] =>
    rules
      .filter((rule) => rule.name === name && rule.place.line === line && isIn(rule.place, file))
      .slice(0, 1)
      .map(({ place }) => place);

  const failures = report.properties.flatMap(({ name, status, counterexample, reason, limit }): Mark[] => {
    const own = ofKind('property', name).slice(-1);
    if (status === 'vacuous' || status === 'undecided')
      return own.map((place) => ({
        place,
        severity: 'warning',
        text: `\`${name}\` is ${status}: ${limit ?? 'no case met its premises'}`,
      }));
    if (status !== 'failed') return [];
    const program = counterexample && ` on ${counterexample.source ?? counterexample.program}`;
    const text = `\`${name}\` fails${program ?? ''}\n${counterexample?.explanation ?? reason}`;
    const places = [...own, ...(counterexample?.locations.flatMap(placeOf) ?? [])];
    return (places.length > 0 ? places : parts.slice(-1).map((part) => part.name)).map((place) => ({
      place,
      text,
      severity: 'error',
    }));
  });
  const unfired = uncovered(report, 'rules').flatMap((rule) =>
    placeOf(rule).map((place): Mark => {
      const whole = declarations.find(
        (each) => each.tokens[0].text === 'rule' && each.place.source === place.source && touches(each.place, place),
      );
      const text = `\`${rule.name}\` never fired in a short check${rule.blocked ? `: ${rule.blocked.by}` : ''}`;
      return { place: whole?.place ?? place, text, severity: 'unused' };
    }),
  );
  return [...failures, ...unfired];
}
