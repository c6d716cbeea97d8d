// The process that makes one round of `check --watch`.
import { resolve, sep } from 'node:path';
import { folderOf } from '../check/runner/folder.js';
import '../host/node.js';
import { exampleExtensions } from '../host/parts.js';
import { loadLanguage, opened } from '../api/language.js';
import { setLimits } from '../api/options.js';
import { checkEach } from './commands/check.js';
import { asProcess, exitWith } from './exit.js';
import { showFailure } from './failure.js';
import { type Input, listenToReads, stampOf } from './inputs.js';
import { type Context, EXIT } from './terminal.js';
import type { Round, Stamped } from './watch.js';

const { files, flags } = JSON.parse(process.argv[2]) as Round;
/** The last message, which must have left before the process ends. */
let sent: Promise<unknown> | undefined;

function notice(input: Input): void {
  sent = new Promise((done) => process.send?.({ ...input, stamp: stampOf(input) } satisfies Stamped, done));
}

// Ends with the watcher, and does not wait for it.
process.on('disconnect', () => exitWith(EXIT.interrupted)).channel?.unref();

async function checkOnce(context: Context): Promise<void> {
  setLimits(flags.limit ?? {});
  for (const file of files) notice({ path: resolve(file) });
  const stopListening = listenToReads((path) => {
    if (!path.split(sep).includes('node_modules')) notice({ path });
  }, true);
  const languages = await Promise.all(files.map(loadLanguage)).finally(stopListening);
  // Saved counterexamples and reports are not inputs, or a round would start the next.
  for (const language of languages.map(opened)) {
    const path = folderOf(language, 'programs');
    if (path !== undefined) notice({ path, extensions: exampleExtensions(language) });
  }
  await checkEach(languages, flags, context);
}

await asProcess(async (terminal) => {
  await checkOnce({ ...terminal, status: EXIT.fine }).catch((error) => showFailure(error, terminal));
  await sent;
  return EXIT.fine;
});
