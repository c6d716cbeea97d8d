// A constructor's `written` mark, taken apart into symbols and holes.
import { count } from '../../core/suggest.js';
import { InputError } from '../../term/errors.js';
import type { Constructor } from '../../term/sort.js';
import type { Precedence, Word, WrittenSyntax } from '../syntax.js';

export const HOLE = '_';

/** A symbol, a keyword or `HOLE`, and whether a space comes before it. */
export interface Part {
  readonly text: string;
  readonly spaced: boolean;
}

export interface Form {
  readonly parts: readonly Part[];
  readonly precedence?: Precedence;
  /** What stands between the items of a list, with a hole last. If the form gives none, lists are in square brackets. */
  readonly separator?: readonly Part[];
}

/** A bracket or a comma stands alone, so that `f()` and `],` need no space. So does a letter such as `λ`. */
const PART = /(\s*)(_|[()[\]{}⟨⟩,;]|\p{L}[\p{L}\p{M}\p{Nd}]*|[0-9]+|[^\s\p{L}0-9_()[\]{}⟨⟩,;]+)/gu;

export const partsOf = (text: string): Part[] =>
  [...text.normalize().matchAll(PART)].map(([, space, part]) => ({ text: part, spaced: space !== '' }));

function refuseReserved(word: Word): void {
  const reserved = /["`]|(?![\t\n])\p{C}/u.exec(word.text)?.[0];
  if (reserved) throw new InputError(`a written form cannot hold ${JSON.stringify(reserved)}`, word);
  let depth = 0;
  for (const character of word.text) if (depth >= 0) depth += Number(character === '(') - Number(character === ')');
  if (depth !== 0) throw new InputError('round brackets always group, so those of a written form must pair up', word);
}

function separatorOf(word: Word | undefined): Part[] {
  if (!word) return partsOf(' _');
  refuseReserved(word);
  if (word.text.includes(HOLE)) throw new InputError('a separator has no `_`', word);
  const { text } = word;
  return partsOf(/^\s|\s$/.test(text) ? `${text}_` : /^[,;]$/.test(text) ? `${text} _` : ` ${text} _`);
}

/** The form of `ctor`, which is term notation if it has no mark. */
export function formOf(ctor: Constructor, written: WrittenSyntax | undefined): Form {
  const { name, fields } = ctor;
  if (!written) {
    const args = fields.length > 0 ? partsOf(`(${fields.map(() => HOLE).join(', ')})`) : [];
    return { parts: [{ text: name, spaced: false }, ...args] };
  }
  const { form, precedence, separator } = written;
  refuseReserved(form);
  const parts = partsOf(form.text.trim());
  const holes = parts.filter(({ text }) => text === HOLE).length;
  if (parts.length === 0) throw new InputError('a written form cannot be empty', form);
  if (holes !== fields.length)
    throw new InputError(`\`${name}\` has ${count(fields.length, 'field')}, but its form has ${holes} \`_\``, form);
  if (separator && !fields.some(({ sort }) => sort.kind === 'List'))
    throw new InputError(`\`separated\` is for the items of a list, and \`${name}\` has no list`, separator);
  return { parts, precedence: parts.length > 1 ? precedence : undefined, separator: separatorOf(separator) };
}
