import type { Command } from 'commander';
import { type DeriveOptions, derive, patternGraphs } from '../library/derive.js';
import { loadLanguage } from '../library/language.js';
import { renderGraphs } from '../library/render.js';
import { InputError } from '../term/errors.js';
import { type Context, LANG } from './terminal.js';

export function addDerive(program: Command, context: Context): void {
  program
    .command('derive')
    .description('print one stage of the derivation')
    .argument('<lang>', LANG)
    .option('--stage <sos|pam|unfused|am|patterns|generator>', 'the stage', 'am')
    .option('--level <expression|statement>', 'the level of the patterns or the generator', 'expression')
    .option('--format <dot|svg|mermaid|json>', 'draw the patterns, rather than list them')
    .action(async (lang: string, flags: DeriveOptions & { format?: Parameters<typeof renderGraphs>[1] }) => {
      if (flags.format && flags.stage !== 'patterns') throw new InputError('--format goes with --stage patterns');
      const language = await loadLanguage(lang);
      context.out(
        flags.format ? await renderGraphs(patternGraphs(language, flags), flags.format) : derive(language, flags),
      );
    });
}
