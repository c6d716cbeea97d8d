// The example programs in a language's folder.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { parseProgram } from '../../syntax/concrete.js';
import type { Language } from '../../core/language.js';
import { readTerm } from '../../syntax/notation.js';
import { causeOf, readSource } from '../../syntax/source.js';
import { InputError } from '../../term/errors.js';
import { printTerm } from '../../term/print.js';
import type { Term } from '../../term/term.js';

export interface Example {
  readonly file: string;
  readonly program: Term;
  readonly input: string;
  /** From `NAME.out`. */
  readonly output: string | undefined;
  /** The final term, from `NAME.result`. */
  readonly result: string | undefined;
}

/** The folder `name` beside a language's file. A language that was given as text has none. */
export function folderOf({ source, onDisk }: Language, name: string): string | undefined {
  return onDisk ? join(dirname(source.file), name) : undefined;
}

/** The files of a folder, in an order that is the same on every machine. */
export function filesIn(folder: string | undefined): string[] {
  try {
    if (!folder || !existsSync(folder) || !statSync(folder).isDirectory()) return [];
    return readdirSync(folder)
      .filter((name) => !name.startsWith('.'))
      .sort()
      .map((name) => join(folder, name));
  } catch (error) {
    throw new InputError(`cannot read ${folder}: ${causeOf(error)}`);
  }
}

export function readExamples(language: Language): Example[] {
  return filesIn(folderOf(language, 'programs'))
    .filter((file) => ['.term', language.parser?.extension.toLowerCase()].includes(extname(file).toLowerCase()))
    .map((file) => {
      const [input, output, result] = ['.in', '.out', '.result']
        .map((extension) =>
          [extension, extension.toUpperCase()].map((end) => file.slice(0, -extname(file).length) + end),
        )
        .map((spellings) => spellings.find((beside) => existsSync(beside)))
        .map((beside) => (beside ? readSource(beside) : undefined));
      return {
        file,
        program: parseProgram(language, readSource(file)),
        input: input?.text ?? '',
        output: output?.text,
        result: result && printTerm(readTerm(language, result, { runtime: true })),
      };
    });
}
