import type { Command } from 'commander';
import { loadLanguage } from '../../api/language.js';
import { type MutateOptions, mutate } from '../../api/mutate.js';
import { formatMutation } from '../../report/mutation.js';
import { withProgress } from '../progress.js';
import { type Context, LANG, json, numeric } from '../terminal.js';

export function addMutate(program: Command, context: Context): void {
  program
    .command('mutate')
    .description('list small changes to the rules and functions that the examples and properties do not catch')
    .argument('<lang>', LANG)
    .option('--seed <text>', 'the same seed gives the same result (default: a fresh one)')
    .option('--runs <n>', 'how many generated programs to try on each mutant (default: 300)', numeric)
    .option('--jobs <n>', 'how many worker threads to use (default: 1)', numeric)
    .option('--json', 'print the report as JSON')
    .action(async (name: string, flags: MutateOptions & { json?: boolean }) => {
      const language = await loadLanguage(name);
      const report = await withProgress(context, language.name, (onProgress) =>
        mutate(language, { ...flags, onProgress }),
      );
      context.out(flags.json ? json(report) : formatMutation(report));
    });
}
