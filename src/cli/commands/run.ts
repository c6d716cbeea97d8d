import type { Command } from 'commander';
import { loadLanguage, opened } from '../../api/language.js';
import { readProgram } from '../../api/program.js';
import { defaultMachine, type RunOptions, runTerm } from '../../api/run.js';
import { briefTerm } from '../../term/brief.js';
import { tracer } from '../../report/steps.js';
import { type Context, EXIT, LANG, json, numeric } from '../terminal.js';

const STATUS = { value: EXIT.fine, signal: EXIT.failed, stuck: EXIT.failed, limit: EXIT.limit };

const FINAL_TERM_LENGTH = 240;

export function addRun(program: Command, context: Context): void {
  program
    .command('run')
    .description('run a program')
    .argument('<lang>', LANG)
    .argument('<program>', "the program's file")
    .option(
      '--machine <sos|pam|am>',
      'the machine to run it on (default: am, or sos if the language declares that it has none)',
    )
    .option('--max-steps <n>', 'stop after this many steps', numeric)
    .option('--trace', 'show each step, with its rules, on standard error')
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
        const language = opened(await loadLanguage(lang));
        const { term: start, source } = readProgram(language, { file });
        const { machine = defaultMachine(language), maxSteps } = flags;
        const show = flags.trace && tracer(language, machine, start, !flags.json);
        const { result, last } = runTerm(
          language,
          start,
          { machine, maxSteps, input: context.read, onOutput: flags.json ? undefined : onOutput },
          show && ((step, number) => note(show(step, number))),
        );
        const { status, steps, stuck } = result;
        const term = result.source ?? result.term;
        if (flags.json) context.out(json({ ...result, state: result.state }));
        else if (status === 'value') note(term);
        else note(`${status}: ${status === 'signal' ? term : briefTerm(last, FINAL_TERM_LENGTH)}`);
        if (stuck && !flags.json) note((await import('../../report/diagnostic.js')).formatStuck(stuck, source));
        if (status === 'limit')
          note(`stopped at the limit of ${steps} step${steps === 1 ? '' : 's'}; --max-steps raises it`);
        context.status = STATUS[status];
      },
    );
}
