// The process that makes one round of `check --watch`.
import { resolve, sep } from 'node:path';
import { folderOf } from '../check/folder.js';
import { exampleExtensions } from '../language/parts.js';
import { armWatchdog } from '../language/watchdog.js';
import { loadLanguage, opened } from '../library/language.js';
import { setLimits } from '../library/limits.js';
import { checkEach } from './check.js';
import { showFailure } from './failure.js';
import { type Input, listenToReads, stampOf } from './inputs.js';
import { EXIT, standardStreams } from './terminal.js';
import type { Round, Stamped } from './watch.js';

const { files, flags } = JSON.parse(process.argv[2]) as Round;
const context = { ...standardStreams(), status: EXIT.fine };
const notice = (input: Input): void => void process.send?.({ ...input, stamp: stampOf(input) } satisfies Stamped);

// Ends with the watcher, and does not wait for it.
process.on('disconnect', () => process.exit()).channel?.unref();

try {
  setLimits(flags.limit ?? {});
  armWatchdog(EXIT.limit);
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
} catch (error) {
  await showFailure(error, context);
}
