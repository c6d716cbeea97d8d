import type { Command } from 'commander';
import { loadLanguage } from '../library/language.js';
import { type RunOptions, run } from '../library/run.js';
import { type Context, EXIT, LANG, json, numeric } from './terminal.js';

const STATUS = { value: EXIT.fine, signal: EXIT.failed, stuck: EXIT.failed, limit: EXIT.limit };

export function addRun(program: Command, context: Context): void {
  program
    .command('run')
    .description('run a program')
    .argument('<lang>', LANG)
    .argument('<program>', "the program's file")
    .option('--machine <sos|pam|am>', 'the machine to run it on', 'am')
    .option('--max-steps <n>', 'stop after this many steps', numeric)
    .option('--trace', 'show each step on standard error')
    .option('--json', 'print the result as JSON')
    .action(
      async (
        lang: string,
        file: string,
        flags: Pick<RunOptions, 'machine' | 'maxSteps'> & { trace?: true; json?: true },
      ) => {
        let atLineStart = true;
        const onOutput = (text: string): void => {
          context.out(text);
          atLineStart = text.endsWith('\n');
        };
        // A note starts on a line of its own, even if the program has left one unfinished.
        const note = (text: string): void => {
          context.err(`${context.merged && !atLineStart ? '\n' : ''}${text}\n`);
          atLineStart = true;
        };
        const result = run(
          await loadLanguage(lang),
          { file },
          {
            machine: flags.machine,
            maxSteps: flags.maxSteps,
            input: context.read,
            onOutput: flags.json ? undefined : onOutput,
            onStep: flags.trace && (({ number, rules, state }) => note(`${number}. ${rules.join(', ')}\n   ${state}`)),
          },
        );
        const { status, term, steps } = result;
        if (flags.json) context.out(json(result));
        else note(status === 'value' ? term : `${status}: ${term}`);
        if (status === 'limit')
          note(`stopped at the limit of ${steps} step${steps === 1 ? '' : 's'}; --max-steps raises it`);
        context.status = STATUS[status];
      },
    );
}
