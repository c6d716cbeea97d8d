// Checks the text in the editor: at once for its mistakes, and then on ever more programs.
import { check } from '../api/check.js';
import { parseLanguage } from '../api/language.js';
import type { PropertyResult } from '../check/report.js';
import { Analysis } from '../editor/analysis.js';
import { type Mark, marksOf } from '../editor/verdicts.js';
import { grouped, summaryOf, totalsOf } from '../report/verdicts.js';
import { sourceOf } from '../syntax/source.js';
import type { Reply, TextMark, Verdict } from './messages.js';

export const FILE = 'playground.sos';
const ROUNDS = [20, 300];
const SECONDS = 20;

/** A mark in a file that is extended goes to the first line. */
function textMarkOf({ place: { source, ...span }, text, severity }: Mark): TextMark[] {
  if (source.file === FILE) return [{ span, text, severity }];
  const start = { line: 1, column: 1, endLine: 1, endColumn: 1 };
  return severity === 'error' ? [{ span: start, text: `${source.file}:${span.line}: ${text}`, severity }] : [];
}

function verdictOf(result: PropertyResult): Verdict {
  const { name, status, counterexample, reason = '' } = result;
  const program = counterexample?.source ?? counterexample?.program;
  const failure = status === 'failed' ? { program, explanation: counterexample?.explanation ?? reason } : undefined;
  return { name, status, summary: summaryOf(result), failure };
}

export async function* verdictsOn(semantics: string): AsyncGenerator<Reply> {
  const analysis = new Analysis(sourceOf(FILE, semantics));
  const problems = analysis.problems.flatMap(textMarkOf);
  yield { kind: 'mistakes', marks: problems };
  if (analysis.hasErrors) return;
  const language = parseLanguage(semantics, FILE);
  for (const runs of ROUNDS) {
    const report = await check(language, { seed: 'playground', runs, time: SECONDS });
    // A few programs leave many rules unfired.
    const marks = marksOf(report, analysis).filter(({ severity }) => severity === 'error' || runs === ROUNDS.at(-1));
    yield {
      kind: 'verdicts',
      totals: `${totalsOf(report).join(', ')}, on ${report.programs.generated} programs`,
      groups: grouped(report.properties).map(([title, results]) => [title, results.map(verdictOf)]),
      marks: [...problems, ...marks.flatMap(textMarkOf)],
    };
  }
}
