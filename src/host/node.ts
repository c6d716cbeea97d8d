// Importing this module makes Node.js the engine's host.
import { existsSync } from 'node:fs';
import paths from 'node:path';
import { inspect } from 'node:util';
import { installHost } from '../core/host.js';
import type { Language } from '../core/language.js';
import { languageFrom } from '../lower/load.js';
import { memory } from '../term/limits.js';
import { once } from '../term/once.js';
import type { Source } from '../term/position.js';
import { runCommand } from './command.js';
import { loadCompanion } from './companion.js';
import { filesIn, identityOf, readFile, withFile } from './files.js';
import { fileOf } from './find.js';
import { shardIdentity } from './identity.js';
import { look } from './memory.js';
import { LibraryNeeded, Modules } from './modules.js';
import { loadParser } from './parser.js';
import { filesOf, sourcesOf } from './parts.js';
import { tryFolder, tryReportFile, writeInto } from './write.js';

export async function loadSource(source: Source, onDisk: boolean): Promise<Language> {
  try {
    return languageFrom(source, onDisk);
  } catch (error) {
    if (!(error instanceof LibraryNeeded)) throw error;
    // A command loads only its own part of the library, until a companion asks for the whole.
    await import('../index.js');
    return languageFrom(source, onDisk);
  }
}

const modulesFor = once<object, Modules>(() => new Modules());

memory.look = look;
installHost({
  ...{ paths, filesIn, readFile, withFile, identityOf, sourcesOf, filesOf, shardIdentity },
  ...{ tryFolder, tryReportFile, writeInto, runCommand },
  platform: process.platform,
  inspect: (value) => inspect(value, { breakLength: Infinity, depth: 1 }),
  exists: existsSync,
  loadLanguage: (pathOrName) => loadSource(readFile(fileOf(pathOrName)), true),
  loadCompanion: (path, syntax) => withFile(path, (source) => loadCompanion(source, modulesFor(syntax))),
  loadParser: (path, extension, syntax) =>
    withFile(path, (source) => loadParser(source, extension, modulesFor(syntax))),
  onWorkers: async (...args) => (await import('./workers.js')).onWorkers(...args),
});
