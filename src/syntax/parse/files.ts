// Reads a `.sos` file, with the file that it extends and those that it includes.
import { InputError, LimitError } from '../../term/errors.js';
import type { Source } from '../../term/position.js';
import { host, withPart } from '../../core/host.js';
import { type Listener, eachOf } from '../listener.js';
import { extended } from './extension.js';
import { type Declared, type Forms, formsOf } from './forms.js';
import { KEYWORDS, type Token, tokenize } from '../lexer.js';
import { parseDeclaration } from './declarations.js';
import { slipHint } from './slips.js';
import type { LanguageSyntax, Word } from '../syntax.js';
import { Tokens } from '../tokens.js';

const MAX_FILES = 500;

const identityOf = (source: Source): string => host?.identityOf(source) ?? source.file;
const isKeyword = (token: Token | undefined, text: string): boolean => token?.kind === 'keyword' && token.text === text;

/** The tokens of a file whose judgments are not known yet. Their symbols are `invalid` here. */
export const skim = (source: Source): Token[] => tokenize(source, KEYWORDS, { lenient: true });

/** The paths that follow `keyword`, which may be `extends`. */
export function pathsAfter(keyword: string, tokens: readonly Token[]): Word[] {
  const follows = (i: number): boolean =>
    keyword === 'extends' ? i === 3 && tokens[2].text === keyword : isKeyword(tokens[i - 1], keyword);
  return tokens.filter(({ kind }, i) => kind === 'string' && follows(i));
}

function enter(source: Source, entered: Set<string>): boolean {
  if (entered.has(identityOf(source))) return false;
  if (entered.size === MAX_FILES)
    throw new LimitError(`including ${source.file} passed the limit of ${MAX_FILES} files in a semantics`);
  return !!entered.add(identityOf(source));
}

/** Declarations have no order, so the judgments are looked for before any rule is read. */
function judgmentsIn(source: Source, entered: Set<string>): Declared[] {
  const tokens = /judge?ment|include/.test(source.text) ? skim(source) : [];
  const found: { name: Word; written: Word | undefined }[] = [];
  let open: (typeof found)[number] | undefined;
  tokens.forEach((token, i) => {
    if (token.kind === 'keyword') open = undefined;
    if (isKeyword(tokens[i - 1], 'judgment') && token.kind === 'word')
      found.push((open = { name: token, written: undefined }));
    if (open && token.kind === 'string' && tokens[i - 1].text === 'written') open.written ??= token;
  });
  for (const path of pathsAfter('include', tokens))
    withPart('`include`', path, (part) => enter(part, entered) && found.push(...judgmentsIn(part, entered)));
  return found;
}

/** A file that is `included` already adds nothing, even in a cycle. */
function parseRest(
  tokens: Tokens,
  into: LanguageSyntax,
  forms: Forms,
  included: Set<string>,
  listener?: Listener,
): void {
  const parsePart = (source: Source): void => {
    if (!enter(source, included)) return;
    listener?.onFile(source);
    const own = new Tokens(tokenize(source, KEYWORDS, { ...forms, lenient: !!listener }), slipHint);
    if (isKeyword(own.peek(), 'language')) throw new InputError('an included file has no `language` line', own.peek());
    parseRest(own, into, forms, included, listener);
  };
  const include = (path: Word): void => withPart('`include`', path, parsePart);
  while (tokens.peek().kind !== 'end') {
    const start = tokens.taken;
    const isRead = eachOf([start], listener, () => parseDeclaration(tokens, into, forms, include)).length > 0;
    listener?.onDeclaration(isRead ? tokens.takenSince(start) : tokens.skipDeclarationAt(start), isRead);
  }
}

function parseHeading(tokens: Tokens): { name: Word; base: Word | undefined } {
  if (!isKeyword(tokens.peek(), 'language')) tokens.fail('`language NAME` at the start of the file');
  tokens.next();
  const name = tokens.take('label', 'the name of the language');
  return {
    name,
    base: tokens.accept('extends') ? tokens.take('string', 'the name of a `.sos` file, as a string') : undefined,
  };
}

function emptyLanguage(name: Word): LanguageSyntax {
  const lists = { sorts: [], signals: [], program: [], expressions: [], components: [], contexts: [], evaluated: [] };
  const names = { valueNames: [], valueListNames: [], signalNames: [] };
  return {
    name,
    ...lists,
    ...names,
    judgments: [],
    functions: [],
    rules: [],
    properties: [],
    dropped: [],
    total: false,
  };
}

/** `extending` are the files that extend `source`, the nearest last. */
function parseLanguage(
  source: Source,
  extending: readonly Source[],
  included: Set<string>,
  listener?: Listener,
): LanguageSyntax {
  const lenient = !!listener;
  listener?.onFile(source);
  const plain = tokenize(source, KEYWORDS, { lenient });
  const { name, base: path } = parseHeading(new Tokens(plain, slipHint));
  const chain = [...extending, source];
  enter(source, included);
  let base = emptyLanguage(name);
  if (path) {
    withPart('`extends`', path, (other) => {
      const start = chain.findIndex((each) => identityOf(each) === identityOf(other));
      if (start >= 0)
        throw new InputError(
          `\`extends\` goes in a cycle: ${[...chain.slice(start), other].map(({ file }) => file).join(' extends ')}`,
          path,
        );
      base = parseLanguage(other, chain, included, listener);
    });
  }
  const forms = formsOf([...base.judgments, ...judgmentsIn(source, new Set(included))]);
  const tokens = new Tokens(
    forms.symbols.length > 0 ? tokenize(source, KEYWORDS, { ...forms, lenient }) : plain,
    slipHint,
  );
  parseHeading(tokens);
  const own = emptyLanguage(name);
  parseRest(tokens, own, forms, included, listener);
  listener?.onLanguage(own);
  return extended(base, own);
}

export const parseDeclarations = (source: Source, listener?: Listener): LanguageSyntax =>
  parseLanguage(source, [], new Set(), listener);
