import type { Command } from 'commander';
import { filesOf } from '../../host/parts.js';
import { type CfgOptions, graphsFor } from '../../api/cfg.js';
import { loadLanguage, opened } from '../../api/language.js';
import { oneOf } from '../../api/options.js';
import { FORMATS, type GraphFormat, type RenderOptions } from '../../api/render.js';
import { MAX_SVG_NODES } from '../../report/svg.js';
import { InputError } from '../../term/errors.js';
import { drawInChunks } from '../draw.js';
import { formatOfFile, refuseToOverwrite, writeOutput } from '../graph-output.js';
import { type Context, LANG, commaList, numeric } from '../terminal.js';

type Flags = CfgOptions & RenderOptions & { format?: GraphFormat; json?: true; output?: string };

export function addCfg(program: Command, context: Context): void {
  program
    .command('cfg')
    .description("print a program's control-flow graphs")
    .argument('<lang>', LANG)
    .argument('<program>', "the program's file")
    .option('--mode <interpreted|compiled>', 'run the abstract machine, or join graph patterns (default: interpreted)')
    .option('--level <expression|statement|block>', 'what a node stands for (default: expression)')
    .option('--track <var,…>', 'keep paths apart by the truth values of these variables', commaList)
    .option('--abstraction <name>', "use this abstraction from the language's companion")
    .option('--projection <name>', "merge nodes by this projection from the language's companion")
    .option('--format <dot|svg|mermaid|json>', 'the format (default: by the extension of --output, or dot)')
    .option('--json', 'the same as --format json')
    .option('--output <file>', 'write to this file instead of standard output')
    .option(
      '--max-nodes <n>',
      'the most abstract states that one interpreted graph may have (default: 5000000)',
      numeric,
    )
    .option('--max-svg-nodes <n>', `the most nodes to lay out as SVG (default: ${MAX_SVG_NODES})`, numeric)
    .action(async (lang: string, file: string, flags: Flags) => {
      const { format: named, json, output, maxSvgNodes, ...options } = flags;
      if (json && named !== undefined && named !== 'json')
        throw new InputError(`--json cannot be used with --format ${named}`);
      const format = oneOf('format', named ?? (json ? 'json' : formatOfFile(output)), FORMATS);
      const language = await loadLanguage(lang);
      if (output !== undefined) refuseToOverwrite(output, [['program', file], ...filesOf(opened(language))]);
      const graphs = graphsFor(language, { file }, options).map(({ listing }) => listing);
      const chunks = await drawInChunks(context, graphs, format, { maxSvgNodes });
      if (output !== undefined) writeOutput(output, chunks);
      else for (const chunk of chunks) context.out(chunk);
    });
}
