// The verdict on each property in words, and the groups in which they are shown.
import type { PropertyResult, Report } from '../check/report.js';
import { RULE_COVERAGE } from '../check/runner/settle.js';
import { count } from '../core/suggest.js';
import { groupBy } from '../term/collections.js';

export const MARKS = { passed: '✓', undecided: '~', vacuous: '?', skipped: '-', failed: '✗' };

/** How many of the rules and clauses that a pass never reached are named on its line. */
const NAMED = 3;

export const OWN = 'The language';
const GROUPS: readonly (readonly [title: string, names: RegExp])[] = [
  ['Assumptions', /^(determinism|progress|invertibility)$/],
  ['Theorems', /^(sos-pam|pam-am|lifting|abstract-transition|graph-patterns|termination)$/],
  ['stepcheck itself', /^(compiled|flow-(snipping|galois|simulation|termination))$/],
];

export function groupOf({ name, stated }: PropertyResult): string {
  return (stated ? undefined : GROUPS.find(([, names]) => names.test(name))?.[0]) ?? OWN;
}

/** The groups that have any result. What the user wrote comes first. */
export function grouped(results: readonly PropertyResult[]): [title: string, results: PropertyResult[]][] {
  const groups = groupBy(results, groupOf);
  return [OWN, ...GROUPS.map(([title]) => title)].flatMap((title) =>
    groups.has(title) ? [[title, groups.get(title) ?? []]] : [],
  );
}

export function countsOf({
  status,
  cases,
  exercised,
  counterexample,
  undecided = 0,
  discarded = cases - exercised,
}: PropertyResult): [number, string][] {
  const held = exercised - (status === 'failed' && counterexample ? 1 : 0);
  return [
    [held, 'held'],
    [discarded, 'discarded'],
    [undecided, 'undecided'],
  ];
}

/** The rules, then the clauses, that the property could have used and did not. */
export function unreached({ coverage }: PropertyResult): Record<'rules' | 'clauses', string[]> {
  const zeros = (counts: Readonly<Record<string, number>> = {}): string[] =>
    Object.keys(counts).filter((name) => counts[name] === 0);
  return { rules: zeros(coverage?.rules), clauses: zeros(coverage?.clauses) };
}

function listed(noun: string, names: readonly string[]): string[] {
  if (names.length === 0) return [];
  return [
    names.length > NAMED
      ? `${count(names.length, noun)} (${names.slice(0, NAMED).join(', ')}, …)`
      : `${noun}${names.length > 1 ? 's' : ''} ${names.join(', ')}`,
  ];
}

export const briefReason = (reason = ''): string => reason.split('\n')[0].replace(/; its states.*/, '');

/** What there is to say beyond the counts. */
export function remarkOn(result: PropertyResult): string {
  const { status, exercised } = result;
  if (status === 'failed') return 'failed';
  if (status === 'vacuous') return `vacuous: no case ${result.cases > 0 ? 'met the premises' : 'was tried'}`;
  if (status === 'undecided') return exercised > 0 ? 'mostly undecided' : 'no case was decided';
  const { rules, clauses } = unreached(result);
  const missed = [...listed('rule', rules), ...listed('clause', clauses)];
  return missed.length > 0 ? `never reached ${missed.join(' or ')}` : '';
}

/** One line, which needs no other. */
export function summaryOf(result: PropertyResult): string {
  const { name, status, cases, exercised, limit } = result;
  if (status === 'skipped') return `skipped: ${briefReason(result.reason)}`;
  if (name === RULE_COVERAGE) return `${status}: ${exercised} of ${cases} rules fired`;
  const counts = countsOf(result).filter(([number], i) => i === 0 || number > 0);
  const remark = status === 'passed' ? remarkOn(result) : status === 'undecided' && limit;
  return `${status}: ${counts.map((each) => each.join(' ')).join(', ')}${remark ? `; ${remark}` : ''}`;
}

/** As in `15 passed, 1 failed`. */
export function totalsOf({ properties }: Report): string[] {
  return Object.keys(MARKS).flatMap((status) => {
    const { length } = properties.filter((result) => result.status === status);
    return length > 0 ? [`${length} ${status}`] : [];
  });
}

/** The limits that left cases undecided, and the reasons for skipping, each once with the properties that it concerns. */
export function sharedReasons(
  results: readonly PropertyResult[],
): { label: string; names: string[]; reason: string }[] {
  const by = (
    label: string,
    some: readonly PropertyResult[],
    reasonOf: (result: PropertyResult) => string,
  ): ReturnType<typeof sharedReasons> =>
    [...groupBy(some, reasonOf)].map(([reason, same]) => ({ label, names: same.map(({ name }) => name), reason }));
  return [
    ...by(
      'Skipped',
      results.filter(({ status }) => status === 'skipped'),
      ({ reason = '' }) => reason,
    ),
    ...by(
      'Limit',
      results.filter(({ limit }) => limit !== undefined),
      ({ limit = '' }) => limit,
    ),
  ];
}
