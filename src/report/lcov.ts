// Rule coverage as an lcov tracefile: each rule and each clause is a function, and its first line is hit as often as it fired.
import { paths, slashed } from '../core/host.js';
import type { Report } from '../check/report.js';
import { groupBy } from '../term/collections.js';
import { printable } from './drawing.js';

/** `folder` is that of the language's file. The format has no escapes, so a control character becomes its picture. */
export function formatLcov({ rules, clauses = [] }: Report, folder = '.'): string {
  return [...groupBy([...rules, ...clauses], ({ file }) => file)]
    .flatMap(([file, own]) => {
      const hit = own.filter(({ fired }) => fired > 0).length;
      return [
        'TN:',
        `SF:${slashed(paths.join(folder, file))}`,
        ...own.map(({ line, name }) => `FN:${line},${name}`),
        ...own.map(({ fired, name }) => `FNDA:${fired},${name}`),
        `FNF:${own.length}`,
        `FNH:${hit}`,
        ...own.map(({ line, fired }) => `DA:${line},${fired}`),
        `LF:${own.length}`,
        `LH:${hit}`,
        'end_of_record',
      ];
    })
    .map((line) => `${printable(line)}\n`)
    .join('');
}
