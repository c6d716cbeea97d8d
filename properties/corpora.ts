import { readFileSync, readdirSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export const CORPORA = process.env.STEPCHECK_CORPORA ?? join(ROOT, 'corpora');

/** Two files may declare the same language, so a report is named after its file. */
export function reportName(file) {
  const path = relative(CORPORA, resolve(file)).replace(/\.sos$/, '');
  return (basename(dirname(path)) === basename(path) ? dirname(path) : path).replace(/[/\\]/g, '-');
}

/** Every semantics under `folder`. A file without a `language` line, beside one that has it, is a part of that one. */
export function findLanguages(folder) {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.sos') && !basename(file).startsWith('.'))
    .sort()
    .map((file) => join(folder, file));
  const whole = files.filter((file) => /^\W*language\s/m.test(readFileSync(file, 'latin1').replaceAll('\0', '')));
  const isPart = (file) => !whole.includes(file) && whole.some((main) => file.startsWith(join(dirname(main), '/')));
  return files.filter((file) => !isPart(file)).map((file) => relative(process.cwd(), file));
}
