import type { Command } from 'commander';
import { fileOf, semanticsUnder } from '../../host/find.js';
import { filesOf } from '../../host/parts.js';
import { type CheckOptions, check, freshSeed, obstacleToSaving } from '../../api/check.js';
import { type Language, loadLanguage, opened } from '../../api/language.js';
import { InputError } from '../../term/errors.js';
import type { Limits } from '../../term/limits.js';
import { untilInterrupted, withProgress } from '../progress.js';
import type { ReportFlags } from '../reports.js';
import { type Context, LANG, commaList, numeric } from '../terminal.js';

export type CheckFlags = CheckOptions & ReportFlags & { readonly limit?: Limits; readonly watch?: true };

function shardOf(text: string): CheckOptions['shard'] {
  const [index, ...rest] = text.split('/');
  return { index: numeric(index), count: numeric(rest.join('/')) };
}

function semanticsHere(): string[] {
  const files = semanticsUnder('.');
  if (files.length > 0) return files;
  throw new InputError(
    'there is no .sos file under this folder; name a language, or start one with `stepcheck init NAME`',
  );
}

export async function checkEach(languages: readonly Language[], flags: CheckFlags, context: Context): Promise<void> {
  const { ReportPrinter } = await import('../reports.js');
  const printer = new ReportPrinter(context, flags);
  const options = { ...flags, report: undefined };
  printer.expect(
    languages.map(({ name }) => name),
    () => languages.map(opened).flatMap(filesOf),
    flags.shard,
  );
  const obstacle = flags.save && languages.map(obstacleToSaving).find(Boolean);
  if (obstacle) throw new InputError(obstacle);
  for (const language of languages) {
    await printer.addChecked(
      await withProgress(context, language.name, (onProgress) => check(language, { ...options, onProgress })),
      language,
    );
    if (flags.signal?.aborted) break;
  }
  printer.finish();
}

export function addCheck(program: Command, context: Context): void {
  program
    .command('check')
    .description("check the theorems, the examples and a language's own properties on random programs")
    .argument('[lang...]', `${LANG} (default: every semantics under the current folder)`)
    .option('--seed <text>', 'the same seed gives the same result (default: a fresh one)')
    .option('--runs <n>', 'how many programs to generate (default: 1000)', numeric)
    .option('--time <seconds>', 'generate programs for this long', numeric)
    .option('--only <name,…>', 'check only these properties', commaList)
    .option('--oracle <command>', "compare output with this command's; a program's file goes for {}, or else last")
    .option('--from <n>', 'the number of the first generated case (default: 0)', numeric)
    .option('--jobs <n>', 'how many worker threads to use (default: 1)', numeric)
    .option('--shard <i/n>', 'do only this share of the work; `stepcheck merge` joins the reports', shardOf)
    .option('--save', 'save counterexamples beside the semantics, to be replayed by every later check')
    .option('--coverage', 'list how often each property used each rule and clause')
    .option('--require-coverage', 'fail if some rule never fires')
    .option('--report <dir>', 'write the report to this folder')
    .option('--json', 'print the report as JSON')
    .option('--watch', 'check again whenever the semantics, a file that it uses or an example is saved')
    .action(async (names: string[], given: CheckFlags) => {
      const files = names.length > 0 ? names.map(fileOf) : semanticsHere();
      const flags = { ...given, seed: given.seed ?? (given.shard ? undefined : freshSeed()) };
      if (flags.watch) return (await import('../watch.js')).watch({ files, flags }, context);
      const languages = await Promise.all(files.map(loadLanguage));
      await untilInterrupted((signal) => checkEach(languages, { ...flags, signal }, context));
    });
}
