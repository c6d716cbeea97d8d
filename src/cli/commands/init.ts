import { basename, dirname } from 'node:path';
import type { Command } from 'commander';
import { joinWords } from '../../check/words.js';
import { init } from '../../host/init.js';
import { bundledLanguages } from '../../host/find.js';
import type { Context } from '../terminal.js';

/** A path as a word of a command line, where it must not pass for a flag. */
const argument = (path: string): string => joinWords([path.startsWith('-') ? `./${path}` : path]);

export function addInit(program: Command, context: Context): void {
  program
    .command('init')
    .description('start a language: write a small semantics, an example and a vitest file')
    .argument('<name>', 'the folder to write them to, whose last part names the language')
    .action((name: string) => {
      const files = init(name);
      const folder = dirname(files.semantics);
      const lang = argument(folder);
      const lines = [
        'Wrote:',
        ...Object.values(files).map((file) => `  ${file}`),
        '',
        'Next:',
        `  npx stepcheck run ${lang} ${argument(files.program)}`,
        `  npx stepcheck check ${lang}`,
        `  npx stepcheck check ${lang} --watch   # while you edit ${basename(files.semantics)}`,
        '  npm install --save-dev vitest && npx vitest run',
      ];
      context.out(`${lines.join('\n')}\n`);
      if (bundledLanguages().includes(folder))
        context.err(`warning: in this folder \`${folder}\` now means your language, not the bundled one\n`);
    });
}
