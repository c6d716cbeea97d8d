import type { Command } from 'commander';
import { type DeriveOptions, derive, patternGraphs } from '../library/derive.js';
import { loadLanguage } from '../library/language.js';
import { oneOf } from '../library/options.js';
import { type GraphFormat, FORMATS, renderGraphs } from '../library/render.js';
import { InputError } from '../term/errors.js';
import { type Context, LANG } from './terminal.js';

export function addDerive(program: Command, context: Context): void {
  program
    .command('derive')
    .description('print one stage of the derivation')
    .argument('<lang>', LANG)
    .option('--stage <sos|pam|unfused|am|patterns|generator>', 'the stage', 'am')
    .option('--level <expression|statement>', 'the level of the patterns or the generator', 'expression')
    .option(
      '--format <text|latex|dot|svg|mermaid|json>',
      'latex typesets rules; the last four draw the patterns',
      'text',
    )
    .action(async (lang: string, flags: Omit<DeriveOptions, 'format'> & { format: 'text' | 'latex' | GraphFormat }) => {
      const format = oneOf('format', flags.format, ['text', 'latex', ...FORMATS]);
      if (format === 'text' || format === 'latex')
        return context.out(derive(await loadLanguage(lang), { ...flags, format }));
      if (flags.stage !== 'patterns') throw new InputError(`--format ${format} goes with --stage patterns`);
      context.out(await renderGraphs(patternGraphs(await loadLanguage(lang), flags), format));
    });
}
