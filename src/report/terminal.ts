// A report as text for people.
import colors from 'picocolors';
import type { Counterexample, PropertyResult, Report } from '../check/report.js';

/** Longer lines are cut; the JSON has them whole. */
const MAX_LINE = 600;
const LABEL_WIDTH = 8;

export const MARKS = { passed: '✓', failed: '✗', skipped: '-', vacuous: '?' };
const TINTS = { passed: 'green', failed: 'red', skipped: 'yellow', vacuous: 'yellow' } as const;

function indented(text: string, by: number): string {
  const cut = (line: string): string => (line.length > MAX_LINE ? `${line.slice(0, MAX_LINE)}…` : line);
  return text
    .split('\n')
    .map((line) => line && ' '.repeat(by) + cut(line))
    .join('\n');
}

export function formatCounterexample({
  program,
  smallest,
  source,
  size,
  input,
  locations,
  step,
  explanation,
  replay,
  file,
}: Counterexample): string {
  const facts = [
    ['program', `${program}  (size ${size}${smallest ? ', the smallest' : ''})`],
    ['source', source?.trimEnd().replaceAll('\n', `\n${' '.repeat(LABEL_WIDTH + 1)}`)],
    ['input', input && JSON.stringify(input)],
    ['rules', locations.map(({ name, file, line }) => `${name} (${file}:${line})`).join(', ')],
    ['at step', step && String(step)],
    ['file', file],
    ['replay', replay],
  ];
  return [
    explanation,
    '',
    ...facts.filter(([, text]) => text).map(([label, text]) => `${`${label}:`.padEnd(LABEL_WIDTH)} ${text}`),
  ].join('\n');
}

export function summaryOf({ status, cases, exercised, reason = '' }: PropertyResult): string {
  if (status === 'skipped') return `skipped: ${reason.split('\n')[0].replace(/; its states.*/, '')}`;
  if (status === 'vacuous') return `vacuous: none of ${cases} cases met its hypothesis`;
  return `${status}, ${exercised} of ${cases} cases met its hypothesis`;
}

export const SAME_REASON = 'skipped: for the same reason';

export function repeatsReason({ status, reason }: PropertyResult, above: PropertyResult | undefined): boolean {
  return status === 'skipped' && above?.status === status && above.reason === reason;
}

export function formatReport(report: Report, color = false): string {
  const paint = colors.createColors(color);
  const { language, seed, properties, programs, rules, shard, interrupted } = report;
  const width = Math.max(...properties.map(({ name }) => name.length));
  const verdicts = properties.map((result, i) => {
    const { status, name } = result;
    const summary = repeatsReason(result, properties[i - 1]) ? SAME_REASON : summaryOf(result);
    return `  ${paint[TINTS[status]](MARKS[status])} ${name.padEnd(width)}  ${summary}`;
  });
  const failures = properties
    .filter(({ status }) => status === 'failed')
    .map(
      ({ name, counterexample, reason = '' }) =>
        `\n${paint.red(`${name} failed:`)}\n${indented(counterexample ? formatCounterexample(counterexample) : reason, 2)}`,
    );
  const { generated, value, signal, stuck, limit, medianSteps } = programs;
  const counts = Object.keys(MARKS)
    .map((status) => [properties.filter((result) => result.status === status).length, status])
    .filter(([count]) => count !== 0);
  const fired = rules.filter((rule) => rule.fired > 0);
  const rarest = fired
    .toSorted((a, b) => a.fired - b.fired)
    .slice(0, 3)
    .map(({ name, fired }) => `${name} (${fired})`);
  return [
    `${paint.bold(language)}, seed ${seed}${shard ? `, shard ${shard.index} of ${shard.count}` : ''}${interrupted ? ', interrupted' : ''}`,
    ...verdicts,
    ...failures,
    '',
    `Programs: ${generated} generated; ${value} gave a value, ${signal} a signal, ${stuck} stuck, ${limit} cut off; median ${medianSteps} steps`,
    `Rules:    ${fired.length} of ${rules.length} fired${rarest.length > 0 ? `; least often ${rarest.join(', ')}` : ''}`,
    `Verdict:  ${paint[report.ok ? 'green' : 'red'](counts.map((count) => count.join(' ')).join(', '))}`,
  ].join('\n');
}

/** How often each written rule fired, one rule to a line. */
export function formatCoverage({ rules }: Report): string {
  const width = Math.max(0, ...rules.map(({ name }) => name.length));
  return rules
    .map(({ name, file, line, fired }) => `${String(fired).padStart(9)}  ${name.padEnd(width)}  ${file}:${line}\n`)
    .join('');
}
