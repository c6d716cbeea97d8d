// The file that `--output` names.
import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { causeOf } from '../language/source.js';
import { writeAtomically } from '../language/write.js';
import type { GraphFormat } from '../library/render.js';
import { InputError } from '../term/errors.js';

const BY_EXTENSION: Partial<Record<string, GraphFormat>> = {
  '.svg': 'svg',
  '.mmd': 'mermaid',
  '.mermaid': 'mermaid',
  '.json': 'json',
};

/** Names that promise a picture, and would get DOT text that no viewer opens. */
const PICTURES = ['.png', '.pdf', '.jpg', '.jpeg', '.gif'];

export function formatOfFile(file = ''): GraphFormat {
  const extension = extname(file).toLowerCase();
  if (PICTURES.includes(extension))
    throw new InputError(`cannot write ${extension} files; write .svg or .dot, and convert that`);
  return BY_EXTENSION[extension] ?? 'dot';
}

/** The same for every path and link that leads to one file. */
function identityOf(file: string): string | undefined {
  try {
    const stats = statSync(file, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** `inputs` are the files that the command reads. */
export function refuseToOverwrite(output: string, inputs: readonly (readonly [role: string, file: string])[]): void {
  const identity = identityOf(output);
  if (identity === undefined) return;
  for (const [role, file] of inputs)
    if (identityOf(file) === identity) throw new InputError(`--output ${output} would overwrite the ${role}`);
}

export function writeOutput(file: string, text: string): void {
  try {
    writeAtomically(file, text);
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new InputError(`cannot write ${file}: ${missing ? 'there is no such folder' : causeOf(error)}`);
  }
}
