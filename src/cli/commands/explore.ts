import type { Command } from 'commander';
import { type ExploreOptions, type ExploreResult, explore } from '../../api/explore.js';
import { loadLanguage, opened } from '../../api/language.js';
import { oneOf } from '../../api/options.js';
import { FORMATS, type RenderOptions } from '../../api/render.js';
import { count } from '../../core/suggest.js';
import { filesOf } from '../../host/parts.js';
import { MAX_SVG_NODES } from '../../report/svg.js';
import { InputError } from '../../term/errors.js';
import { draw } from '../draw.js';
import { formatOfFile, refuseToOverwrite, writeOutput } from '../graph-output.js';
import { untilInterrupted } from '../progress.js';
import { type Context, EXIT, LANG, json, numeric } from '../terminal.js';

const ALL_FORMATS = ['text', ...FORMATS] as const;
const MAX_LISTED = 20;

type Flags = Pick<ExploreOptions, 'relation' | 'maxStates'> &
  RenderOptions & { format?: (typeof ALL_FORMATS)[number]; json?: true; output?: string };

/** The outcomes that are no values come first, and the nearest that is stuck has its trace. */
function formatText({ states, transitions, complete, loops, outcomes }: ExploreResult): string {
  const loop = loops ? 'a run can go on for ever' : complete ? 'every run ends' : 'no loop so far';
  const stuck = outcomes.find(({ status }) => status === 'stuck');
  const listed = outcomes
    .toSorted((a, b) => Number(a.status === 'value') - Number(b.status === 'value'))
    .slice(0, MAX_LISTED);
  const lines = [
    `${count(states, 'state')}, ${count(transitions, 'transition')}${complete ? '' : ' so far'}; ${loop}`,
    `${count(outcomes.length, 'outcome')}${outcomes.length > 0 ? ':' : ''}`,
    ...listed.map(
      ({ status, trace }) => `  ${status} after ${count(trace.length - 1, 'step')}: ${trace.at(-1)?.state}`,
    ),
    ...(outcomes.length > listed.length ? [`  and ${outcomes.length - listed.length} more, which --json lists`] : []),
    ...(stuck
      ? [
          'a shortest run that gets stuck:',
          ...stuck.trace.map(({ state, rules }, i) => `  ${i}. ${rules.at(-1) ?? 'start'}: ${state}`),
        ]
      : []),
  ];
  return `${lines.join('\n')}\n`;
}

export function addExplore(program: Command, context: Context): void {
  program
    .command('explore')
    .description('visit every configuration that a program can reach')
    .argument('<lang>', LANG)
    .argument('<program>', "the program's file")
    .option('--relation <judgment>', 'follow this judgment, from its first argument to its last, in place of the steps')
    .option('--max-states <n>', 'stop at this many states (default: 5000000)', numeric)
    .option(
      '--format <text|dot|svg|mermaid|json>',
      'dot, svg and mermaid draw the states (default: by the extension of --output, or text)',
    )
    .option('--json', 'the same as --format json')
    .option('--output <file>', 'write to this file instead of standard output')
    .option('--max-svg-nodes <n>', `the most states to lay out as SVG (default: ${MAX_SVG_NODES})`, numeric)
    .action(async (lang: string, file: string, flags: Flags) => {
      const { format: named, output, maxSvgNodes, relation, maxStates } = flags;
      if (flags.json && named !== undefined && named !== 'json')
        throw new InputError(`--json cannot be used with --format ${named}`);
      const byFile = output === undefined || /\.txt$/i.test(output) ? 'text' : undefined;
      const format = oneOf('format', named ?? (flags.json ? 'json' : (byFile ?? formatOfFile(output))), ALL_FORMATS);
      const language = await loadLanguage(lang);
      if (output !== undefined) refuseToOverwrite(output, [['program', file], ...filesOf(opened(language))]);
      await untilInterrupted(async (signal) => {
        const screen = context.screen?.();
        const onProgress =
          screen &&
          ((states: number): unknown => screen.write(`\r${count(states, 'state')} so far; Ctrl-C stops here`));
        const graph = format !== 'text' && format !== 'json';
        const options = { relation, maxStates, graph, signal, onProgress, input: context.read };
        const result = await explore(language, { file }, options).finally(() => screen?.write('\r\x1b[K'));
        const text = graph
          ? await draw(context, result.graph ? [result.graph] : [], format, { maxSvgNodes })
          : format === 'json'
            ? json(result)
            : formatText(result);
        if (output === undefined) context.out(text);
        else writeOutput(output, text);
        if (result.limit) context.err(`limit: ${result.limit}\n`);
        const isStuck = result.outcomes.some(({ status }) => status === 'stuck');
        context.status = result.complete
          ? isStuck
            ? EXIT.failed
            : EXIT.fine
          : signal.aborted
            ? EXIT.interrupted
            : EXIT.limit;
      });
    });
}
