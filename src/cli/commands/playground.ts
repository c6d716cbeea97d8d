import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { loadLanguage, opened } from '../../api/language.js';
import { siteFiles } from '../site.js';
import { tryFolder, writeInto } from '../../host/write.js';
import { causeOfWrite } from '../../syntax/source.js';
import { InputError } from '../../term/errors.js';
import { serve } from '../serve.js';
import { type Context, LANG, numeric } from '../terminal.js';

/** A browser keeps edits by the address, so that stays the same from one day to the next. */
const PORT = 8505;
const TITLE = '<title>stepcheck playground</title>';

function write(files: ReadonlyMap<string, Buffer>, folder: string): void {
  const index = join(folder, 'index.html');
  try {
    const isOurs = existsSync(index) && readFileSync(index, 'utf8').includes(TITLE);
    const taken = isOurs ? undefined : [...files.keys()].find((name) => existsSync(join(folder, name)));
    if (taken)
      throw new InputError(`${join(folder, taken)} is not a playground's, and would be lost; choose another folder`);
    tryFolder(folder);
    for (const [name, bytes] of files) writeInto(folder, join(folder, name), bytes.toString());
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`cannot write to ${folder}: ${causeOfWrite(error)}`);
  }
}

export function addPlayground(program: Command, context: Context): void {
  program
    .command('playground')
    .description('edit a semantics in a browser, with its verdicts, runs and graphs beside it')
    .argument('[lang]', `${LANG} (default: only the textbook languages)`)
    .option('--port <n>', `the port on the loopback address, or 0 for any (default: ${PORT})`, numeric)
    .option('--output <dir>', 'write the page there as static files, and do not serve it')
    .action(async (name: string | undefined, { port = PORT, output }: { port?: number; output?: string }) => {
      if (!Number.isInteger(port) || port > 65535) throw new InputError('the port must be a whole number up to 65535');
      const files = siteFiles(name === undefined ? undefined : opened(await loadLanguage(name)));
      if (output !== undefined) {
        write(files, output);
        return context.out(`Wrote the playground to ${output}\n`);
      }
      context.out(`The playground is at ${await serve(files, port)}\nCtrl-C ends it.\n`);
      await new Promise(() => {});
    });
}
