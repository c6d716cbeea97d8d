import type { Command } from 'commander';
import { filesOf } from '../../host/parts.js';
import { type FlowOptions, flow } from '../../api/flow.js';
import { loadLanguage, opened } from '../../api/language.js';
import { oneOf } from '../../api/options.js';
import { FORMATS, type GraphFormat, type RenderOptions } from '../../api/render.js';
import { WIDENED, formatFlow, formatValues } from '../../report/flow.js';
import { MAX_SVG_NODES } from '../../report/svg.js';
import { InputError } from '../../term/errors.js';
import { draw } from '../draw.js';
import { formatOfFile, refuseToOverwrite, writeOutput } from '../graph-output.js';
import { type Context, EXIT, LANG, SNIP, json, numeric, repeated } from '../terminal.js';

type Flags = Omit<FlowOptions, 'language' | 'snips'> &
  RenderOptions & { language?: string; snip?: string[]; format?: GraphFormat; output?: string; json?: true };

export function addFlow(program: Command, context: Context): void {
  program
    .command('flow')
    .description('find what each call may call, and what each variable may hold')
    .argument('<program>', "the program's file")
    .option('--language <lang>', `${LANG} (default: Scheme)`)
    .option('--snip <edge>', SNIP, repeated)
    .option('--analysis <concrete|kcfa|pushdown|constraints>', 'the analysis (default: kcfa)')
    .option('--k <n>', 'how many call sites a context holds (default: 0)', numeric)
    .option('--splitting', 'give contexts only to let-bound functions')
    .option('--rung <name>', 'how kcfa finds its fixed point (default: dependencies)')
    .option(
      '--store <per-state|global>',
      'the stores of pushdown (default: per-state, widened to global if that costs too much)',
    )
    .option('--max-steps <n>', 'stop a concrete run after this many steps', numeric)
    .option('--graph <calls|states>', 'draw this graph')
    .option('--format <dot|svg|mermaid|json>', "the graph's format (default: by the extension of --output, or dot)")
    .option('--output <file>', 'write the graph to this file')
    .option('--max-svg-nodes <n>', `the most nodes to lay out as SVG (default: ${MAX_SVG_NODES})`, numeric)
    .option('--json', 'print the result as JSON')
    .action(async (file: string, flags: Flags) => {
      const { output, maxSvgNodes } = flags;
      const draws = flags.format !== undefined || output !== undefined || (flags.graph !== undefined && !flags.json);
      if (draws && flags.json) throw new InputError('--json cannot be used with --format or --output');
      const format = oneOf('format', flags.format ?? formatOfFile(output), FORMATS);
      const language = flags.language === undefined ? undefined : await loadLanguage(flags.language);
      if (output !== undefined)
        refuseToOverwrite(output, [['program', file], ...(language ? filesOf(opened(language)) : [])]);
      const streams = flags.analysis === 'concrete' && !flags.json && !draws;
      let atLineStart = true;
      const onOutput = (text: string): void => {
        context.out(text);
        if (text) atLineStart = text.endsWith('\n');
      };
      const graph = flags.graph ?? (draws ? 'calls' : undefined);
      const result = await flow(
        { file },
        { ...flags, language, snips: flags.snip, graph, input: context.read, onOutput: streams ? onOutput : undefined },
      );
      const { error } = result;
      if (draws && result.graph) {
        if (result.widened) context.err(`warning: ${WIDENED}\n`);
        const text = await draw(context, [result.graph], format, { maxSvgNodes });
        if (output === undefined) context.out(text);
        else writeOutput(output, text);
      } else if (flags.json) context.out(json(result));
      else if (!streams) context.out(formatFlow(result, file));
      else context.out(`${atLineStart ? '' : '\n'}${error ? '' : `${formatValues(result.result)}\n`}`);
      if (!error) return;
      context.err(`error: ${file}:${error.line}:${error.column}: ${error.message}\n`);
      context.status = EXIT.failed;
    });
}
