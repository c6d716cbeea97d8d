// What a check reads, and whether it has changed since.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { extname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { filesIn } from '../host/files.js';

// Taken before `listenToReads` replaces it.
const { statSync } = fs;

/** A file, which need not exist, or those files of a folder that have one of `extensions`. */
export interface Input {
  readonly path: string;
  readonly extensions?: readonly string[];
}

/** Differs after each save, in place or by rename. */
export function stampOf({ path, extensions }: Input): string {
  try {
    if (extensions) {
      const files = filesIn(path).filter((file) => extensions.includes(extname(file).toLowerCase()));
      return files.map((file) => `${file} ${stampOf({ path: file })}`).join('\n');
    }
    const stats = statSync(path);
    return stats.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : 'not a file';
  } catch {
    return 'unreadable';
  }
}

const READERS = ['openSync', 'readFileSync'] as const;
const LOOKUPS = ['statSync', 'existsSync'] as const;

/**
 * Calls `notice` once for each file, just before it is first read or, with `alsoLookups`, looked for. Returns what ends
 * that. Listening at `fs` covers the data that a companion reads for itself, and a load that fails half-way.
 */
export function listenToReads(notice: (path: string) => void, alsoLookups = false): () => void {
  const names = alsoLookups ? [...READERS, ...LOOKUPS] : READERS;
  const originals = Object.fromEntries(names.map((name) => [name, fs[name]]));
  const seen = new Set<string>();
  const listener: ProxyHandler<object> = {
    apply(original, self, args: unknown[]) {
      const file = args[0] instanceof URL ? fileURLToPath(args[0]) : args[0];
      const path = typeof file === 'string' ? resolve(file) : undefined;
      if (path !== undefined && !seen.has(path)) {
        seen.add(path);
        notice(path);
      }
      return Reflect.apply(original as () => unknown, self, args);
    },
  };
  for (const [name, original] of Object.entries(originals))
    Object.assign(fs, { [name]: new Proxy(original, listener) });
  syncBuiltinESMExports();
  return () => {
    Object.assign(fs, originals);
    syncBuiltinESMExports();
  };
}
