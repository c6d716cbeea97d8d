// Runs users' modules with a `require` of our own, which works the same from any folder and under any test runner.
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { describeThrown } from '../core/companion.js';
import { InputError } from '../term/errors.js';
import type { Source } from '../term/position.js';
import { usersProcess } from './exits.js';
import { readFile } from './files.js';
import { IMPORT_META, transpile } from './transpile.js';
import { watched } from './watchdog.js';

/** A module imports `stepcheck` before the library's entry point has been loaded. Load it, and try again. */
export class LibraryNeeded extends Error {
  override readonly name = 'LibraryNeeded';
}

let library: object | undefined;

/** Says what `stepcheck` means in a user's module: the running copy, so that both have the same classes. */
export function offerLibrary(exports: object): void {
  library = exports;
}

/** The message for what a user's code did from a promise or a callback, when no call of it was under way. */
export const lateFailure = (what: string): string => `code that a companion or a grammar left running ${what}`;

/** The timers of the module `file`. Nothing waits for their callbacks, so they neither keep the process nor end it. */
function timersOf(file: string): Record<string, unknown> {
  const guarded =
    (callback: (...args: unknown[]) => unknown) =>
    (...args: unknown[]): void => {
      try {
        watched(`a timer of ${file}`, callback)(...args);
      } catch (error) {
        process.emitWarning(`a timer of ${file} threw ${describeThrown(error)}`);
      }
    };
  const listener: ProxyHandler<(...args: never[]) => unknown> = {
    apply(start, _, [callback, ...rest]) {
      const timer = Reflect.apply(start, undefined, [guarded(callback), ...rest]) as NodeJS.Timeout | undefined;
      return timer?.unref();
    },
  };
  const timers = { setTimeout, setInterval, setImmediate, queueMicrotask };
  return Object.fromEntries(Object.entries(timers).map(([name, start]) => [name, new Proxy(start, listener)]));
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** TypeScript lets `./a.js` and `./a` name `a.ts`. */
function siblingFile(path: string): string | undefined {
  const endings = ['.ts', '.js', '/index.ts', '/index.js'];
  return [path.replace(/\.([cm]?)js$/, '.$1ts'), path, ...endings.map((ending) => path + ending)].find(isFile);
}

/** The packages that bundled languages import. A copy of such a language, wherever it lies, may use stepcheck's. */
const LENT = /^(watr|wasmparser)(\/|$)/;

function requireFor(specifier: string, from: string): NodeJS.Require {
  const near = createRequire(resolve(from));
  try {
    if (LENT.test(specifier)) near.resolve(specifier);
    return near;
  } catch {
    return createRequire(import.meta.url);
  }
}

/** The modules behind a companion or a parser. */
export const modulesOf = new WeakMap<object, Modules>();

/** The modules of one language. Each is run once, and afresh when the language is loaded again. */
export class Modules {
  private readonly loaded = new Map<string, { exports: unknown }>();

  /** The files that have been run so far. */
  get files(): string[] {
    return [...this.loaded.keys()];
  }

  /** The exports of a TypeScript, JavaScript or JSON file. */
  load(source: Source): unknown {
    const known = this.loaded.get(resolve(source.file));
    if (known) return known.exports;
    const isJson = extname(source.file) === '.json';
    return this.run(
      source.file,
      isJson ? `module.exports = JSON.parse(${JSON.stringify(source.text)})` : watched(undefined, transpile)(source),
    );
  }

  /** Runs the CommonJS `code` that was made from `file`, with `globals` in scope. */
  run(file: string, code: string, globals: Readonly<Record<string, unknown>> = {}): unknown {
    const filename = resolve(file);
    const module = { exports: {} };
    this.loaded.set(filename, module);
    const scope = {
      module,
      exports: module.exports,
      require: (specifier: string) => this.require(specifier, file),
      process: usersProcess,
      ...timersOf(file),
      __filename: filename,
      __dirname: dirname(filename),
      [IMPORT_META]: { url: pathToFileURL(filename).href, filename, dirname: dirname(filename) },
      ...globals,
    };
    try {
      // In a function of its own, so that the code may declare any of those names itself.
      const body = `(function () {${code.replace(/^#!.*/, '')}\n}).call(exports)`;
      compileFunction(body, Object.keys(scope), { filename })(...Object.values(scope));
    } catch (error) {
      if (error instanceof InputError || error instanceof LibraryNeeded) throw error;
      throw new InputError(`loading ${file} threw ${describeThrown(error)}`);
    }
    return module.exports;
  }

  private require(specifier: string, from: string): unknown {
    if (specifier === 'stepcheck') {
      if (!library) throw new LibraryNeeded(`${from} imports stepcheck, whose entry point is not loaded`);
      return { __esModule: true, ...library };
    }
    if (specifier === 'process' || specifier === 'node:process') return usersProcess;
    const refuse = (why: string): never => {
      throw new InputError(`${from} cannot import \`${specifier}\`: ${why}`);
    };
    if (/^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier)) {
      const file = siblingFile(isAbsolute(specifier) ? specifier : join(dirname(from), specifier));
      return file ? this.load(readFile(file)) : refuse('there is no such file');
    }
    try {
      return requireFor(specifier, from)(specifier);
    } catch (error) {
      return refuse(describeThrown(error).split('\n')[0].replace('Error: ', ''));
    }
  }
}
