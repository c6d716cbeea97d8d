import type { Command } from 'commander';
import { type CheckOptions, check, freshSeed } from '../library/check.js';
import { loadLanguage } from '../library/language.js';
import { untilInterrupted, withProgress } from './progress.js';
import { type ReportFlags, ReportPrinter } from './reports.js';
import { type Context, LANG, commaList, numeric } from './terminal.js';

function shardOf(text: string): CheckOptions['shard'] {
  const [index, ...rest] = text.split('/');
  return { index: numeric(index), count: numeric(rest.join('/')) };
}

export function addCheck(program: Command, context: Context): void {
  program
    .command('check')
    .description("check the theorems, the examples and a language's own properties on random programs")
    .argument('<lang...>', LANG)
    .option('--seed <text>', 'the same seed gives the same result (default: a fresh one)')
    .option('--runs <n>', 'how many programs to generate (default: 1000)', numeric)
    .option('--time <seconds>', 'generate programs for this long', numeric)
    .option('--only <name,…>', 'check only these properties', commaList)
    .option('--oracle <command>', "compare output with this command's; a program's file goes for {}, or else last")
    .option('--from <n>', 'the number of the first generated case (default: 0)', numeric)
    .option('--jobs <n>', 'how many worker threads to use (default: 1)', numeric)
    .option('--shard <i/n>', 'do only this share of the work; `stepcheck merge` joins the reports', shardOf)
    .option('--save', 'save counterexamples beside the semantics, to be replayed by every later check')
    .option('--coverage', 'list how often each rule fired')
    .option('--report <dir>', 'write the report to this folder')
    .option('--json', 'print the report as JSON')
    .action(async (names: string[], flags: CheckOptions & ReportFlags) => {
      const languages = await Promise.all(names.map(loadLanguage));
      const seed = flags.seed ?? (flags.shard ? undefined : freshSeed());
      const printer = new ReportPrinter(context, flags);
      await untilInterrupted(async (signal) => {
        for (const language of languages) {
          const options = { ...flags, seed, signal, report: undefined };
          printer.add(
            await withProgress(context, language.name, (onProgress) => check(language, { ...options, onProgress })),
          );
          if (signal.aborted) break;
        }
      });
      printer.finish();
    });
}
