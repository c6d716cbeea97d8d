import { parseProgram } from '../syntax/concrete.js';
import type { Language } from '../core/language.js';
import { readSource, sourceOf } from '../syntax/source.js';
import type { Source } from '../term/position.js';
import type { Term } from '../term/term.js';

/**
 * A program: its text in term notation, or a file. With `text` too, the file is not read and only gives its name.
 * If the language has a grammar or written forms, a file that is not named `*.term` is in concrete syntax.
 *
 * @example
 * run(imp, { file: 'answer.imp', text: 'write 40 + 2' }).output; // '42'
 */
export type Program = string | { readonly file: string; readonly text?: string };

/** `unnamed` is the name for a bare text. */
export function sourceOfProgram(program: Program, unnamed: string): Source {
  const { file, text } = typeof program === 'string' ? { file: unnamed, text: program } : program;
  return text === undefined ? readSource(file) : sourceOf(file, text);
}

export function readProgram(language: Language, program: Program): { term: Term; source: Source } {
  const source = sourceOfProgram(program, 'program.term');
  return { term: parseProgram(language, source), source };
}
