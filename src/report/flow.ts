// What a flow analysis found, as text for people.
import type { FlowPlace, FlowProcedure, FlowResult, FlowValue } from '../analysis/flow/findings.js';

const at = ({ line, column }: Partial<FlowPlace>): string => `${line}:${column}`;

function formatValue({ kind, value, name, line, column }: FlowValue): string {
  return value ?? `${name ?? kind}${line === undefined ? '' : `@${at({ line, column })}`}`;
}

export function formatValues(values: readonly FlowValue[], otherwise = 'nothing'): string {
  return values.map(formatValue).join(', ') || otherwise;
}

function formatProcedure({ name = 'procedure', escapes, reads, writes }: FlowProcedure): string {
  const uses = Object.entries({ reads, writes }).flatMap(([verb, used]) =>
    used.length > 0 ? [`${verb} ${formatValues(used.map((each) => ({ kind: 'data', ...each })))}`] : [],
  );
  return `${name}: ${[escapes ? 'may escape' : 'does not escape', ...uses].join('; ')}`;
}

export const WIDENED =
  'a store in each state cost too much, so all states share one; --store per-state keeps them apart';

export function formatFlow(
  { result, variables, calls, procedures = [], stuck = [], signals = [], states, widened }: FlowResult,
  file: string,
): string {
  const section = <Row extends FlowPlace>(title: string, rows: readonly Row[], text: (row: Row) => string): string[] =>
    rows.length > 0 ? ['', `${title}:`, ...rows.map((row) => `  ${file}:${at(row)}: ${text(row)}`)] : [];
  return [
    `Result: ${formatValues(result)}`,
    ...section(
      'Variables',
      variables,
      ({ name, values, singleton }) => `${name} = ${formatValues(values)}${singleton ? '  (singleton)' : ''}`,
    ),
    ...section('Calls', calls, ({ callees }) => formatValues(callees)),
    ...section('Procedures', procedures, formatProcedure),
    ...section('May get stuck', stuck, () => 'stuck'),
    ...section('May raise', signals, ({ kinds }) => kinds.join(', ')),
    '',
    ...(widened ? [`Widened: ${WIDENED}`] : []),
    `States: ${states}\n`,
  ].join('\n');
}
