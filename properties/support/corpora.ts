import { basename, dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { semanticsUnder } from '../../src/host/find.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const CORPORA = process.env.STEPCHECK_CORPORA ?? join(ROOT, 'corpora');

/** Two files may declare the same language, so a report is named after its file. */
export function reportName(file) {
  const path = relative(CORPORA, resolve(file)).replace(/\.sos$/, '');
  return (basename(dirname(path)) === basename(path) ? dirname(path) : path).replace(/[/\\]/g, '-');
}

export function findLanguages(folder) {
  return semanticsUnder(folder).map((file) => relative(process.cwd(), file));
}
