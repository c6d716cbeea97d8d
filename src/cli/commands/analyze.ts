import type { Command } from 'commander';
import type { AnalyzeOptions, AnalyzeResult } from '../../api/analyze.js';
import { loadLanguage } from '../../api/language.js';
import type { Span } from '../../term/position.js';
import { type Context, LANG, commaList, json } from '../terminal.js';

function linesOf(result: AnalyzeResult, file: string): string[] {
  const at = ({ line, column }: Span): string => `${file}:${line}:${column}:`;
  if (result.analysis === 'constants') {
    const lines = result.constants.map(({ name, value, span }) => `${at(span)} ${name} = ${value}`);
    return lines.length > 0 ? lines : ['no variable read is known to be constant'];
  }
  if (!result.obstacles) return ['balanced'];
  return ['not proved balanced', ...result.obstacles.map(({ message, span }) => `${at(span)} ${message}`)];
}

export function addAnalyze(program: Command, context: Context): void {
  program
    .command('analyze')
    .description('find the constants of a program, or prove that the parentheses it prints balance')
    .argument('<lang>', LANG)
    .argument('<program>', "the program's file")
    .requiredOption('--analysis <constants|parens>', 'the analysis to run')
    .option('--track <var,…>', 'keep paths apart by the values of these boolean variables', commaList)
    .option('--json', 'print the result as JSON')
    .action(async (lang: string, file: string, flags: AnalyzeOptions & { json?: true }) => {
      const { analyze } = await import('../../api/analyze.js');
      const result = analyze(await loadLanguage(lang), { file }, flags);
      context.out(flags.json ? json(result) : `${linesOf(result, file).join('\n')}\n`);
    });
}
