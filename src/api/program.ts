import { type NodeTree, fromTree } from '../core/tree.js';
import { parseProgram } from '../syntax/concrete.js';
import type { Language } from '../core/language.js';
import { readSource, sourceOf } from '../syntax/source.js';
import { InputError } from '../term/errors.js';
import type { Source } from '../term/position.js';
import { printTerm } from '../term/print.js';
import type { Term } from '../term/term.js';

/**
 * A program: its text in term notation, a file, or a tree. With `text` too, the file is not read and only gives its name.
 * If the language has a grammar or written forms, a file that is not named `*.term` is in concrete syntax.
 *
 * @example
 * run(imp, { file: 'answer.imp', text: 'write 40 + 2' }).output; // '42'
 */
export type Program = string | { readonly file: string; readonly text?: string } | { readonly tree: NodeTree };

const isTree = (program: Program): program is { readonly tree: NodeTree } =>
  typeof program === 'object' && 'tree' in program;

/** `unnamed` is the name for a bare text. */
export function sourceOfProgram(program: Program, unnamed: string): Source {
  if (isTree(program)) throw new InputError('a program that is given as a tree needs a language');
  const { file, text } = typeof program === 'string' ? { file: unnamed, text: program } : program;
  return text === undefined ? readSource(file) : sourceOf(file, text);
}

export function readProgram(
  language: Language,
  program: Program,
  sort = language.program,
): { term: Term; source: Source } {
  // The spans of a tree are in no text that is known here, so the tree is read as its term notation would be.
  const given = isTree(program) ? printTerm(fromTree(language, program.tree, sort)) : program;
  const source = sourceOfProgram(given, 'program.term');
  return { term: parseProgram(language, source, sort), source };
}
