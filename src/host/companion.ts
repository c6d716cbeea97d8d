import type { Companion } from '../core/companion.js';
import { InputError } from '../term/errors.js';
import type { Source } from '../term/position.js';
import { type Modules, modulesOf } from './modules.js';
import { didYouMean } from '../core/suggest.js';
import { describeValue } from '../core/tree.js';
import { watched } from './watchdog.js';

const EXPORTS: readonly string[] = [
  'parse',
  'print',
  'functions',
  'properties',
  'abstractions',
  'projections',
  'analyses',
] satisfies (keyof Companion)[];

/** The functions of an abstraction lie deepest: `abstractions.NAME.value`. */
const DEEPEST = 3;

/** A copy of `value` in which each function is watched, under its path. */
function allWatched(value: unknown, file: string, path: readonly string[] = [], owner?: unknown): unknown {
  if (typeof value === 'function') return watched(`\`${path.join('.')}\` of ${file}`, value as () => unknown, owner);
  if (path.length === DEEPEST || Object.prototype.toString.call(value) !== '[object Object]') return value;
  const parts = Object.entries(value as object).map(([key, part]) => [
    key,
    allWatched(part, file, [...path, key], value),
  ]);
  return Object.setPrototypeOf(Object.fromEntries(parts) as object, Object.getPrototypeOf(value) as object | null);
}

/** Runs a companion, and checks the shape of the exports that are used here. Whoever uses the others checks those. */
export function loadCompanion(source: Source, modules: Modules): Companion {
  const exports: Record<string, unknown> = {
    ...(watched(`loading ${source.file}`, () => modules.load(source))() as object),
  };
  const refuse = (reason: string): never => {
    throw new InputError(`${source.file} ${reason}`);
  };
  const demandFunction = (name: string, value: unknown): void => {
    if (typeof value !== 'function') refuse(`must export \`${name}\` as a function, not ${describeValue(value)}`);
  };
  for (const name of Object.keys(exports).filter((name) => !EXPORTS.includes(name))) {
    const hint = didYouMean(name, EXPORTS) || `; a companion's named exports are ${EXPORTS.join(', ')}`;
    refuse(`has an unknown export \`${name}\`${hint}`);
  }
  for (const name of ['parse', 'print']) if (exports[name] !== undefined) demandFunction(name, exports[name]);
  for (const table of ['functions', 'properties']) {
    const entries = exports[table] ?? {};
    if (Object.prototype.toString.call(entries) !== '[object Object]')
      refuse(`must export \`${table}\` as an object of functions, not ${describeValue(entries)}`);
    for (const [name, value] of Object.entries(entries)) demandFunction(`${table}.${name}`, value);
  }
  const companion = allWatched(exports, source.file) as Companion;
  modulesOf.set(companion, modules);
  return companion;
}
