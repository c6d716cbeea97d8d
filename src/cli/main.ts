import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import '../host/node.js';
import { showFailure } from './failure.js';
import { protectReads } from './graph-output.js';
import { addLimits } from './limits.js';
import { type Context, type Terminal, EXIT } from './terminal.js';

/** Loading a command takes time, so a command line loads only its own. */
const COMMANDS = new Map<string, () => Promise<(program: Command, context: Context) => void>>([
  ['init', async () => (await import('./commands/init.js')).addInit],
  ['check', async () => (await import('./commands/check.js')).addCheck],
  ['sample', async () => (await import('./commands/sample.js')).addSample],
  ['run', async () => (await import('./commands/run.js')).addRun],
  ['explore', async () => (await import('./commands/explore.js')).addExplore],
  ['prove', async () => (await import('./commands/prove.js')).addProve],
  ['derive', async () => (await import('./commands/derive.js')).addDerive],
  ['cfg', async () => (await import('./commands/cfg.js')).addCfg],
  ['analyze', async () => (await import('./commands/analyze.js')).addAnalyze],
  ['flow', async () => (await import('./commands/flow.js')).addFlow],
  ['merge', async () => (await import('./commands/merge.js')).addMerge],
  ['mutate', async () => (await import('./commands/mutate.js')).addMutate],
  ['lsp', async () => (await import('./commands/lsp.js')).addLsp],
  ['playground', async () => (await import('./commands/playground.js')).addPlayground],
]);

/** Carries out a command line, and gives its exit status. */
export async function main(args: readonly string[], terminal: Terminal): Promise<number> {
  const context: Context = { ...terminal, status: EXIT.fine };
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as {
    version: string;
  };
  const program = new Command('stepcheck')
    .description(
      'Derives machines and control-flow graphs from a small-step semantics, and tests them on random programs.',
    )
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: terminal.out, writeErr: terminal.err });
  const own = COMMANDS.get(args[0]);
  for (const load of own ? [own] : COMMANDS.values()) (await load())(program, context);
  addLimits(program);
  let stopProtecting: (() => void) | undefined;
  program.hook('preAction', (_, command) => {
    if ('output' in command.opts()) stopProtecting = protectReads();
  });

  try {
    await program.parseAsync(args, { from: 'user' });
    return context.status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.fine : EXIT.badInput;
    return showFailure(error, terminal);
  } finally {
    stopProtecting?.();
  }
}
