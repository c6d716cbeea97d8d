// Generated code, kept on disk so that a command need not load the compiler that made it.
import { createHash, randomUUID } from 'node:crypto';
import {
  type Stats,
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

/** Loads one of stepcheck's own dependencies at the moment when it is needed. */
export const requireTool = createRequire(import.meta.url);

const hash = (text: string): string => createHash('sha256').update(text).digest('hex');

function cacheFolder(): string {
  const { STEPCHECK_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (STEPCHECK_CACHE) return STEPCHECK_CACHE;
  const base = [XDG_CACHE_HOME, LOCALAPPDATA].find((path) => path && isAbsolute(path));
  return join(base ?? join(homedir(), '.cache'), 'stepcheck');
}

/** What is cached gets run, so it counts only if nobody else could have written it. Windows has no such modes. */
function isPrivate({ uid, mode }: Stats): boolean {
  return process.getuid === undefined || (uid === process.getuid() && (mode & 0o022) === 0);
}

/** The cache only saves time, so whatever goes wrong with it is a miss. */
function attempt<Result>(operation: () => Result): Result | undefined {
  try {
    return operation();
  } catch {
    return undefined;
  }
}

/** An entry starts with the hash of the rest, which shows one that is cut short. */
function readEntry(file: string): string | undefined {
  const descriptor = openSync(file, 'r');
  try {
    if (!isPrivate(fstatSync(descriptor))) return undefined;
    const entry = readFileSync(descriptor, 'utf8');
    const code = entry.slice(entry.indexOf('\n') + 1);
    return entry.startsWith(hash(code)) ? code : undefined;
  } finally {
    closeSync(descriptor);
  }
}

function writeEntry(file: string, code: string): void {
  const draft = `${file}.${randomUUID()}`;
  writeFileSync(draft, `${hash(code)}\n${code}`, { mode: 0o600, flag: 'wx' });
  renameSync(draft, file);
}

/** What `generate` gives. It must depend on nothing but `inputs` and the versions of the packages `tools`. */
export function cached(tools: readonly string[], inputs: readonly unknown[], generate: () => string): string {
  const file = attempt(() => {
    const folder = cacheFolder();
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const versions = ['../..', ...tools].map(
      (tool) => (requireTool(`${tool}/package.json`) as { version: string }).version,
    );
    return isPrivate(statSync(folder)) ? join(folder, hash(JSON.stringify([tools, versions, inputs]))) : undefined;
  });
  const known = file && attempt(() => readEntry(file));
  if (known !== undefined) return known;
  const code = generate();
  if (file) attempt(() => writeEntry(file, code));
  return code;
}
