import type { Command } from 'commander';
import { type DeriveOptions, derive, patternGraphs, stateSpaceGraph } from '../../api/derive.js';
import { loadLanguage } from '../../api/language.js';
import { oneOf } from '../../api/options.js';
import { type GraphFormat, FORMATS } from '../../api/render.js';
import { InputError } from '../../term/errors.js';
import { draw } from '../draw.js';
import { type Context, LANG, SNIP, repeated } from '../terminal.js';

type Flags = Omit<DeriveOptions, 'format' | 'snips'> & { format: 'text' | 'latex' | GraphFormat; snip?: string[] };

export function addDerive(program: Command, context: Context): void {
  program
    .command('derive')
    .description('print one stage of the derivation')
    .argument('<lang>', LANG)
    .option('--stage <sos|pam|unfused|am|patterns|generator|space>', 'the stage', 'am')
    .option('--level <expression|statement>', 'the level of the patterns or the generator', 'expression')
    .option(
      '--format <text|latex|dot|svg|mermaid|json>',
      'latex typesets rules; the last four draw the patterns or the state space',
      'text',
    )
    .option('--snip <edge>', SNIP, repeated)
    .action(async (lang: string, { snip: snips, ...flags }: Flags) => {
      if (snips && flags.stage !== 'space') throw new InputError('--snip goes with --stage space');
      const format = oneOf('format', flags.format, ['text', 'latex', ...FORMATS]);
      if (format === 'text' || format === 'latex')
        return context.out(derive(await loadLanguage(lang), { ...flags, format, snips }));
      if (flags.stage === 'space')
        return context.out(await draw(context, [stateSpaceGraph(await loadLanguage(lang), { snips })], format));
      if (flags.stage !== 'patterns') throw new InputError(`--format ${format} goes with --stage patterns or space`);
      context.out(await draw(context, patternGraphs(await loadLanguage(lang), flags), format));
    });
}
