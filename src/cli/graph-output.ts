// The file that `--output` names.
import { extname } from 'node:path';
import { causeOf } from '../syntax/source.js';
import type { InputFile } from '../core/host.js';
import { protectInputs, writeAtomically } from '../host/write.js';
import type { GraphFormat } from '../api/render.js';
import { InputError, LimitError } from '../term/errors.js';
import { listenToReads } from './inputs.js';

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

/** What the running command has read, such as a companion's data, which no declaration names. */
const read: InputFile[] = [];

/** Keeps `--output` from each file that is read from now on. Returns what ends that. */
export function protectReads(): () => void {
  const stopListening = listenToReads((file) => read.push(['file that this command reads', file]));
  return () => {
    stopListening();
    read.length = 0;
  };
}

/** `inputs` are the files of the program and its language. */
export function refuseToOverwrite(output: string, inputs: readonly InputFile[]): void {
  protectInputs(output, [...inputs, ...read], `--output ${output}`);
}

export function writeOutput(file: string, text: string | Iterable<string>): void {
  refuseToOverwrite(file, []);
  try {
    writeAtomically(file, text);
  } catch (error) {
    if (error instanceof LimitError) throw error;
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new InputError(`cannot write ${file}: ${missing ? 'there is no such folder' : causeOf(error)}`);
  }
}
