// The module that a short check's process runs.
import { check } from '../api/check.js';
import { loadLanguage } from '../api/language.js';
import { type Host, type Path, host, installHost } from '../core/host.js';
import '../host/node.js';
import { armWatchdog } from '../host/watchdog.js';
import { InputError, LimitError } from '../term/errors.js';
import type { Reply, Request } from './checker.js';

/** With a fixed seed, a counterexample stays until it is mended. */
const SHORT = { seed: 'editor', runs: 200, time: 10 };

function refuse(path: Path): never {
  throw new InputError('a grammar or a companion is code, and runs only in a workspace that you trust', path);
}

async function replyTo({ file, trusted }: Request): Promise<Reply> {
  if (!trusted) installHost({ ...(host as Host), loadCompanion: refuse, loadParser: refuse });
  try {
    return { report: await check(await loadLanguage(file), SHORT) };
  } catch (error) {
    if (error instanceof InputError) return { reason: error.reason, place: error.place };
    if (error instanceof LimitError) return { reason: error.message };
    throw error;
  }
}

armWatchdog(1);
process.on('disconnect', () => process.exit());
process.once('message', (request: Request) => void replyTo(request).then((reply) => process.send?.(reply)));
