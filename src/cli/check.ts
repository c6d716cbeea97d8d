import type { Command } from 'commander';
import { type Report, REPORT_VERSION } from '../check/report.js';
import { type CheckOptions, check, freshSeed } from '../library/check.js';
import { loadLanguage } from '../library/language.js';
import { writeReport } from '../report/files.js';
import { formatCoverage, formatReport } from '../report/terminal.js';
import { type Context, EXIT, LANG, commaList, json, numeric } from './terminal.js';

export function addCheck(program: Command, context: Context): void {
  program
    .command('check')
    .description("check the theorems, the examples and a language's own properties on random programs")
    .argument('<lang...>', LANG)
    .option('--seed <text>', 'the same seed gives the same result (default: a fresh one)')
    .option('--runs <n>', 'how many programs to generate (default: 1000)', numeric)
    .option('--time <seconds>', 'generate programs for this long', numeric)
    .option('--only <name,…>', 'check only these properties', commaList)
    .option('--save', 'save counterexamples beside the semantics, to be replayed by every later check')
    .option('--coverage', 'list how often each rule fired')
    .option('--report <dir>', 'write the report to this folder')
    .option('--json', 'print the report as JSON')
    .action(async (names: string[], flags: CheckOptions & { json?: true; coverage?: true }) => {
      const languages = await Promise.all(names.map(loadLanguage));
      const seed = flags.seed ?? freshSeed();
      const reports: Report[] = [];
      for (const language of languages) {
        const report = await check(language, { ...flags, seed, report: undefined });
        if (!flags.json) context.out(`${reports.length > 0 ? '\n' : ''}${formatReport(report, context.color)}\n`);
        if (!flags.json && flags.coverage) context.out(`\n${formatCoverage(report)}`);
        for (const warning of report.warnings) context.err(`warning: ${warning}\n`);
        reports.push(report);
        // Variants of one semantics share a name, and must not overwrite each other's files.
        const nth = reports.filter((other) => other.language === report.language).length;
        if (flags.report !== undefined)
          writeReport(report, flags.report, nth > 1 ? `${report.language}.${nth}` : report.language);
      }
      const ok = reports.every((report) => report.ok);
      if (flags.json)
        context.out(
          json(reports.length === 1 ? reports[0] : { version: REPORT_VERSION, seed, ok, languages: reports }),
        );
      context.status = ok ? EXIT.fine : EXIT.failed;
    });
}
