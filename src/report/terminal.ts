// A report as text for people.
import colors from 'picocolors';
import type { Colors } from 'picocolors/types.js';
import type { Counterexample, PropertyResult, Report } from '../check/report.js';
import { printable } from './drawing.js';
import { RULE_COVERAGE } from '../check/runner/settle.js';
import {
  MARKS,
  OWN,
  briefReason,
  countsOf,
  groupOf,
  grouped,
  remarkOn,
  sharedReasons,
  summaryOf,
  totalsOf,
} from './verdicts.js';

/** Longer lines are cut; the JSON has them whole. */
const MAX_LINE = 600;
const LABEL_WIDTH = 8;
const FACT_WIDTH = 9;

const TINTS = { passed: 'green', failed: 'red', skipped: 'yellow', vacuous: 'yellow', undecided: 'yellow' } as const;
/** A shared reason names the properties that it concerns if they are no more than this. */
const NAMED = 3;
const RAREST = 3;

function indented(text: string, by: number): string {
  const cut = (line: string): string => (line.length > MAX_LINE ? `${line.slice(0, MAX_LINE)}…` : line);
  return text
    .split('\n')
    .map((line) => line && ' '.repeat(by) + cut(line).split('\t').map(printable).join('\t'))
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
    ['program', program && `${program}  (size ${size}${smallest ? ', the smallest' : ''})`],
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

/** A line for each property, with the counts in columns. The skipped ones of a group share a line. */
function verdictLines(properties: readonly PropertyResult[], paint: Colors): string[] {
  const judged = properties.filter(({ status }) => status !== 'skipped');
  const width = Math.max(0, ...judged.map(({ name }) => name.length));
  const cells = (result: PropertyResult): string[] =>
    countsOf(result).map(([number, word], i) => (i === 0 || number > 0 ? `${number} ${word}` : ''));
  const widths = [0, 1, 2].map((i) => Math.max(0, ...judged.map((result) => cells(result)[i].length)));
  const mark = ({ status }: PropertyResult): string => paint[TINTS[status]](MARKS[status]);
  const line = (result: PropertyResult): string => {
    const counts = cells(result).map((cell, i) => cell.padStart(widths[i]));
    const rest = result.name === RULE_COVERAGE ? [summaryOf(result)] : [...counts, remarkOn(result)];
    return `  ${mark(result)} ${[result.name.padEnd(width), ...rest].filter(Boolean).join('  ')}`.trimEnd();
  };
  return grouped(properties).flatMap(([title, results]) => {
    const skipped = results.filter(({ status }) => status === 'skipped');
    const failsLast = results
      .filter((result) => !skipped.includes(result))
      .toSorted((a, b) => Number(a.status === 'failed') - Number(b.status === 'failed'));
    return [
      paint.dim(title),
      ...(skipped.length > 0 ? [`  ${mark(skipped[0])} ${skipped.map(({ name }) => name).join(', ')}  skipped`] : []),
      ...failsLast.map(line),
    ];
  });
}

function factLines({ properties, programs, rules, clauses }: Report): string[] {
  const { generated, value, signal, stuck, limit, looping = 0, medianSteps } = programs;
  const isJudged = generated > 0 && properties.some(({ stated, status }) => !stated && status !== 'skipped');
  const endless = `${looping > 0 ? `${looping} looping, ` : ''}${limit - looping} cut off`;
  const fired = rules.filter((rule) => rule.fired > 0);
  const rarest = fired
    .toSorted((a, b) => a.fired - b.fired)
    .slice(0, RAREST)
    .map(({ name, fired }) => `${name} (${fired})`);
  const facts = [
    ...sharedReasons(properties).map(({ label, names, reason }) => [
      label,
      `${briefReason(reason)}${names.length > NAMED ? '' : ` (${names.join(', ')})`}`,
    ]),
    [
      'Programs',
      isJudged &&
        `${generated} generated; ${value} gave a value, ${signal} a signal, ${stuck} stuck, ${endless}; median ${medianSteps} steps`,
    ],
    [
      'Rules',
      `${fired.length} of ${rules.length} fired${rarest.length > 0 ? `; least often ${rarest.join(', ')}` : ''}`,
    ],
    [
      'Clauses',
      !!clauses?.length && `${clauses.filter((clause) => clause.fired > 0).length} of ${clauses.length} gave a result`,
    ],
  ];
  return facts.filter(([, text]) => text).map(([label, text]) => `${`${label}:`.padEnd(FACT_WIDTH)} ${text}`);
}

/** All but the failures and the verdict. */
export function formatSummary(report: Report, color = false): string {
  const paint = colors.createColors(color);
  const { language, seed, properties, shard, interrupted } = report;
  return [
    `${paint.bold(language)}, seed ${seed}${shard ? `, shard ${shard.index} of ${shard.count}` : ''}${interrupted ? ', interrupted' : ''}`,
    ...verdictLines(properties, paint),
    '',
    ...factLines(report),
  ].join('\n');
}

/** The failures and the verdict, which come last. */
export function formatVerdict(report: Report, color = false): string {
  const paint = colors.createColors(color);
  const failures = report.properties
    .filter(({ status }) => status === 'failed')
    .map(
      ({ name, counterexample, reason = '' }) =>
        `\n${paint.red(`${name} failed:`)}\n${indented(counterexample ? formatCounterexample(counterexample) : reason, 2)}\n`,
    );
  const isPlain = report.properties.every(({ status }) => status === 'passed' || status === 'skipped');
  const tint = !report.ok ? 'red' : isPlain ? 'green' : 'yellow';
  return `${failures.join('')}${failures.length > 0 ? '\n' : ''}${'Verdict:'.padEnd(FACT_WIDTH)} ${paint[tint](totalsOf(report).join(', '))}`;
}

/** How often each rule and clause was used, one to a line: at most by any property, and then by each of the language's own. */
export function formatCoverage({ rules, clauses = [], properties }: Report): string {
  const own = properties.filter((result) => result.coverage && groupOf(result) === OWN);
  const all = [
    ...rules.map((rule) => ['rules', rule] as const),
    ...clauses.map((clause) => ['clauses', clause] as const),
  ];
  const [width, placeWidth] = [
    Math.max(0, ...all.map(([, { name }]) => name.length)),
    Math.max(0, ...all.map(([, { file, line }]) => `${file}:${line}`.length)),
  ];
  return all
    .map(([what, { name, file, line, fired }]) => {
      const uses = own.flatMap(({ name: property, coverage }) =>
        coverage && Object.hasOwn(coverage[what], name) ? [`${property} ${coverage[what][name]}`] : [],
      );
      return (
        `${String(fired).padStart(9)}  ${name.padEnd(width)}  ${`${file}:${line}`.padEnd(placeWidth)}  ${uses.join(', ')}`.trimEnd() +
        '\n'
      );
    })
    .join('');
}
