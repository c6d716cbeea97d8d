// The example programs in a language's folder.
import { hostFor, paths } from '../../core/host.js';
import { extensionOf, parseProgram, parseResult } from '../../syntax/concrete.js';
import type { Language } from '../../core/language.js';
import { readSource } from '../../syntax/source.js';
import { printTerm, showTerm } from '../../term/print.js';
import type { Term } from '../../term/term.js';

export interface Example {
  readonly file: string;
  readonly program: Term;
  readonly input: string;
  /** From `NAME.out`. */
  readonly output: string | undefined;
  /** The final term, from `NAME.result`. */
  readonly result: string | undefined;
  /** `result` for people to read. */
  readonly shown?: string;
}

/** The folder `name` beside a language's file. A language that was given as text has none. */
export function folderOf({ source, onDisk }: Language, name: string): string | undefined {
  return onDisk ? paths.join(paths.dirname(source.file), name) : undefined;
}

export function filesBeside(language: Language, name: string): string[] {
  const folder = folderOf(language, name);
  return folder ? hostFor(folder).filesIn(folder) : [];
}

export function readExamples(language: Language): Example[] {
  return filesBeside(language, 'programs')
    .filter((file) => ['.term', extensionOf(language)?.toLowerCase()].includes(paths.extname(file).toLowerCase()))
    .map((file) => {
      const [input, output, result] = ['.in', '.out', '.result']
        .map((extension) =>
          [extension, extension.toUpperCase()].map((end) => file.slice(0, -paths.extname(file).length) + end),
        )
        .map((spellings) => spellings.find((beside) => hostFor(beside).exists(beside)))
        .map((beside) => (beside ? readSource(beside) : undefined));
      const last = result && parseResult(language, result);
      return {
        file,
        program: parseProgram(language, readSource(file)),
        input: input?.text ?? '',
        output: output?.text,
        result: last === undefined ? undefined : printTerm(last),
        shown: last === undefined ? undefined : showTerm(last),
      };
    });
}
