import type { Command } from 'commander';
import { setLimits } from '../api/options.js';
import { InputError } from '../term/errors.js';
import type { Limits } from '../term/limits.js';
import { numeric } from './terminal.js';

function withLimit(text: string, earlier: Limits = {}): Limits {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InputError(`a limit is written NAME=N, not \`${text}\``);
  return { ...earlier, [name]: numeric(value) };
}

/** Gives `--limit` to each command that `program` has so far. */
export function addLimits(program: Command): void {
  for (const command of program.commands)
    command.option('--limit <name=n>', 'change a limit (see docs/limits.md); may be repeated', withLimit);
  program.hook('preAction', (_, command) => {
    setLimits(command.opts<{ limit?: Limits }>().limit ?? {});
  });
}
