// The `written` forms of judgments.
import { InputError } from '../../term/errors.js';
import { canonical, tokenize } from '../lexer.js';
import type { JudgmentSyntax, Word } from '../syntax.js';

export type Declared = Pick<JudgmentSyntax, 'name' | 'written'>;

export interface Form {
  readonly name: string;
  readonly closure: boolean;
  /** The tokens between each two arguments. */
  readonly gaps: readonly (readonly string[])[];
}

/** What the lexer and the parser need to know of a language's judgments. */
export interface Forms {
  readonly names: ReadonlySet<string>;
  readonly forms: readonly Form[];
  /** Those that the lexer does not have already. */
  readonly symbols: readonly string[];
}

const BUILT_IN = new Map([
  ['-->', 'a step'],
  ['-->*', 'a run'],
  ['=', 'an equation'],
  ['!=', 'a premise'],
  [',', 'what parts two premises'],
]);

/** The token that the lexer makes of `word` in any file, if it makes just one. */
function usualToken(word: string, written: Word): string | undefined {
  if (/["#]/.test(word)) throw new InputError('a symbol cannot hold `"` or `#`', written);
  const tokens = tokenize({ file: written.source.file, text: word });
  const [{ kind, text }] = tokens;
  if (tokens.length > 2 || kind === 'invalid') return undefined;
  if (kind === 'integer' || text === '---')
    throw new InputError(`\`${word}\` cannot be a symbol of a judgment`, written);
  return text;
}

function gapsIn(written: Word): string[][] {
  const [before, ...gaps] = written.text.split('_').map((gap) => gap.split(/\s+/).filter((word) => word !== ''));
  const after = gaps.pop();
  if (before.length > 0 || after?.length !== 0 || gaps.length === 0)
    throw new InputError('a written form is infix: it starts and ends with a `_`, as in "_ ⊢ _ : _"', written);
  if (gaps.some((gap) => gap.length === 0))
    throw new InputError('a written form needs a symbol between each two `_`', written);
  return gaps;
}

const keyOf = (gaps: Form['gaps']): string => gaps.map((gap) => gap.join(' ')).join(' _ ');

function refuseClash({ gaps }: Form, written: Word, earlier: readonly Form[]): void {
  const key = keyOf(gaps);
  const refuse = (what: string): never => {
    throw new InputError(`the form "${written.text}" cannot be told from ${what}`, written);
  };
  const builtIn = BUILT_IN.get(key);
  if (builtIn) refuse(`\`${key}\`, which is ${builtIn}`);
  if (gaps.some(([first]) => first === '(' || first === '['))
    refuse('a call or a map update, since a bracket follows an argument');
  for (const other of earlier) {
    const theirs = keyOf(other.gaps);
    if (key === theirs || key.startsWith(`${theirs} _ ,`) || theirs.startsWith(`${key} _ ,`))
      refuse(`that of \`${other.name}\``);
  }
}

export function formsOf(judgments: readonly Declared[]): Forms {
  const symbols = new Set(judgments.map(({ name }) => `${name.text}*`));
  const [forms, closures] = [[] as Form[], [] as Form[]];
  for (const { name, written } of judgments) {
    if (!written) continue;
    const tokenOf = (word: string): string =>
      usualToken(word, written) ?? (symbols.add(canonical(word)), canonical(word));
    const words = gapsIn(written);
    const form = { name: name.text, closure: false, gaps: words.map((gap) => gap.map(tokenOf)) };
    refuseClash(
      form,
      written,
      forms.filter((other) => other.name !== name.text),
    );
    forms.push(form);
    if (words.length === 1)
      closures.push({ ...form, closure: true, gaps: [words[0].with(-1, `${words[0].at(-1)}*`).map(tokenOf)] });
  }
  const isFree = ({ gaps }: Form): boolean => forms.every((form) => keyOf(form.gaps) !== keyOf(gaps));
  return {
    names: new Set(judgments.map(({ name }) => name.text)),
    forms: [...forms, ...closures.filter(isFree)],
    symbols: [...symbols],
  };
}

/** A judgment on `args`, or its closure, as it is written. */
export function writeJudgment({ name, written }: Declared, closure: boolean, args: readonly string[]): string {
  const star = closure ? '*' : '';
  if (!written) return `${name.text}${star}(${args.join(', ')})`;
  const gaps = written.text.split('_').slice(1, -1);
  const spaced = (gap: string): string => `${/^[,;)\]]/.test(gap) ? '' : ' '}${gap}${/[([]$/.test(gap) ? '' : ' '}`;
  return args.map((arg, i) => arg + (i < gaps.length ? spaced(gaps[i].trim() + star) : '')).join('');
}
