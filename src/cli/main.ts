import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import '../host/node.js';
import { addAnalyze } from './commands/analyze.js';
import { addCfg } from './commands/cfg.js';
import { addCheck } from './commands/check.js';
import { addDerive } from './commands/derive.js';
import { addExplore } from './commands/explore.js';
import { showFailure } from './failure.js';
import { addFlow } from './commands/flow.js';
import { protectReads } from './graph-output.js';
import { addInit } from './commands/init.js';
import { addLimits } from './limits.js';
import { addMerge } from './commands/merge.js';
import { addMutate } from './commands/mutate.js';
import { addProve } from './commands/prove.js';
import { addRun } from './commands/run.js';
import { type Context, type Terminal, EXIT } from './terminal.js';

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
  for (const add of [
    addInit,
    addCheck,
    addRun,
    addExplore,
    addProve,
    addDerive,
    addCfg,
    addAnalyze,
    addFlow,
    addMerge,
    addMutate,
  ])
    add(program, context);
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
