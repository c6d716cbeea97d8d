import type { Command } from 'commander';
import { type DeriveOptions, derive } from '../library/derive.js';
import { loadLanguage } from '../library/language.js';
import { type Context, LANG } from './terminal.js';

export function addDerive(program: Command, context: Context): void {
  program
    .command('derive')
    .description('print one stage of the derivation')
    .argument('<lang>', LANG)
    .option('--stage <sos|pam|unfused|am|patterns>', 'the stage', 'am')
    .action(async (lang: string, flags: DeriveOptions) => context.out(derive(await loadLanguage(lang), flags)));
}
