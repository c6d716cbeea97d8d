// What the engine asks of the system that it runs on. The entry points for Node.js install a host. A browser has none:
// a language given as text works there, and whatever needs a file, a thread or a process is refused by name.
import * as portable from 'pathe';
import { InputError } from '../term/errors.js';
import type { Place, Source } from '../term/position.js';
import type { Companion } from './companion.js';
import type { Language } from './language.js';

export interface Parser {
  /** The grammar's file, or the companion's. */
  readonly file: string;
  /** Of the language's programs, with its dot. */
  readonly extension: string;
  /** What the grammar's actions make of a program. It is not sort-checked yet. */
  readonly parse: (source: Source) => unknown;
}

export interface Job {
  /** The name of the program's file, without a folder. */
  readonly name: string;
  readonly text: string;
  readonly input: string;
}

export interface Answer {
  readonly ending: 'exit' | 'timeout' | 'signal' | 'flood';
  /** The ending in words. */
  readonly how: string;
  readonly output: string;
  readonly errors: string;
  readonly seconds: number;
}

/** A file that is read, with what it is, such as `grammar`. */
export type InputFile = readonly [role: string, file: string];

/** A path as it is written in a semantics. */
export type Path = Place & { readonly text: string };

/** `src/host` says what each of these does. */
export interface Host {
  readonly platform: string;
  readonly paths: Pick<typeof portable, 'basename' | 'dirname' | 'extname' | 'join' | 'relative'> & { sep: string };
  readonly inspect: (value: unknown) => string;
  readonly exists: (file: string) => boolean;
  readonly filesIn: (folder: string) => string[];
  readonly readFile: (file: string) => Source;
  readonly withFile: (path: Path, work: (source: Source) => void) => void;
  readonly identityOf: (source: Source) => string;
  readonly loadLanguage: (pathOrName: string) => Promise<Language>;
  /** A companion and a grammar that are loaded for the same `syntax` share the modules that they import. */
  readonly loadCompanion: (path: Path, syntax: object) => Companion;
  readonly loadParser: (path: Path, extension: string, syntax: object) => Parser;
  readonly sourcesOf: (language: Language) => Source[];
  readonly filesOf: (language: Language) => InputFile[];
  readonly shardIdentity: (language: Language, oracle?: readonly string[]) => Record<string, string>;
  readonly tryFolder: (folder: string) => void;
  readonly tryReportFile: (file: string, mark: RegExp, inputs: readonly InputFile[]) => void;
  readonly writeInto: (folder: string, file: string, text: string) => void;
  readonly runCommand: (command: readonly string[], job: Job, seconds: number) => Answer;
  /** Gives the checker's `Workers`, which are also `MutantWorkers`. */
  readonly onWorkers: (language: Language, count: number, signal?: AbortSignal) => Promise<unknown>;
}

export let host: Host | undefined;
export let paths: Host['paths'] = portable;

export function installHost(given: Host): void {
  [host, paths] = [given, given.paths];
}

/** The host, without which `what` is refused. */
export function hostFor(what: string, place?: Place): Host {
  if (host) return host;
  throw new InputError(`${what} needs Node.js; here there are no files, threads or processes`, place);
}

let texts: ReadonlyMap<string, string> | undefined;

/** Without a host, `include` and `extends` may still name these texts. */
export function installFiles(files: Readonly<Record<string, string>>): void {
  texts = new Map(Object.entries(files));
}

/** Does `work` with the semantics, or the part of one, that `what` names. */
export function withPart(what: string, path: Path, work: (source: Source) => void): void {
  if (!texts) return hostFor(what, path).withFile(path, work);
  const file = paths.basename(path.text);
  const text = texts.get(file);
  if (text === undefined) throw new InputError(`there is no ${file} here, only ${[...texts.keys()].join(', ')}`, path);
  work({ file, text });
}

export const slashed = (path: string): string => path.replaceAll(paths.sep, '/');

/** A file of a language as reports name it: from the language's folder, and alike on every system. */
export const fileIn = ({ source }: Language, { file }: Source): string =>
  slashed(paths.relative(paths.dirname(source.file), file));

// Taken early, since a user's test may put a fake timer in its place.
const { setTimeout } = globalThis;

/** Lets the event loop run. */
export const rest = (milliseconds = 0): Promise<void> => new Promise((done) => setTimeout(done, milliseconds));
