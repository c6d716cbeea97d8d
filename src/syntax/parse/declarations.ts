// The grammar of declarations in a `.sos` file.
import { InputError } from '../../term/errors.js';
import type { Forms } from './forms.js';
import { KEYWORDS, PHRASES, SOFT_KEYWORDS } from '../lexer.js';
import { parsePremise, startsPremise } from './premises.js';
import { checkNesting, parseTerm } from './terms.js';
import { atForeignDeclaration, atNameBesideBar } from './slips.js';
import { count, didYouMean } from '../../core/suggest.js';
import type {
  ClauseSyntax,
  ConstructorSyntax,
  ContextSyntax,
  Extending,
  FunctionSyntax,
  InferenceSyntax,
  JudgmentSyntax,
  LanguageSyntax,
  NamedFile,
  PremiseSyntax,
  SortDeclaration,
  SortSyntax,
  TermSyntax,
  Word,
  WrittenSyntax,
} from '../syntax.js';
import type { Tokens } from '../tokens.js';

const MARKS = ['value', 'runtime', 'variable'];

const atMark = (tokens: Tokens, ahead = 0): boolean => MARKS.some((mark) => tokens.at(mark, ahead));
const sortName = (tokens: Tokens): Word => tokens.take('capital', 'a sort, which starts with a capital');
const fieldName = (tokens: Tokens): Word => tokens.take('word', 'the name of a field');
const variableName = (tokens: Tokens): Word => tokens.take('word', 'the name of a variable');

function parseSort(tokens: Tokens, depth = 0): SortSyntax {
  checkNesting(tokens, depth);
  const name = sortName(tokens);
  return { name, parameters: tokens.continues('(') ? tokens.until(')', () => parseSort(tokens, depth + 1)) : [] };
}

function parseField(tokens: Tokens): ConstructorSyntax['fields'][number] {
  const name = tokens.at(':', 1) ? fieldName(tokens) : undefined;
  if (name) tokens.next();
  return { name, sort: parseSort(tokens) };
}

function parseBinder(tokens: Tokens): ConstructorSyntax['binders'][number] {
  const names = fieldName(tokens);
  const sort = tokens.accept(':') ? sortName(tokens) : undefined;
  tokens.expect('in');
  const scope = [fieldName(tokens)];
  const binderFollows = (): boolean => tokens.at('binds') && (tokens.at('in', 2) || tokens.at(':', 2));
  while (tokens.accept(',') && !binderFollows()) scope.push(fieldName(tokens));
  return { names, sort, scope };
}

function parseWritten(tokens: Tokens): WrittenSyntax {
  let written: WrittenSyntax = { form: tokens.take('string', 'a form, such as "_ + _"') };
  for (;;) {
    const word = tokens.peek();
    const associativity = (['left', 'right', 'level'] as const).find((each) => tokens.accept(each));
    if (!associativity && !tokens.accept('separated')) return written;
    if (associativity ? written.precedence : written.separator)
      throw new InputError(`this form already has a ${associativity ? 'precedence' : 'separator'}`, word);
    written = associativity
      ? {
          ...written,
          precedence: { associativity, level: Number(tokens.take('integer', 'a number for the precedence').text) },
        }
      : { ...written, separator: tokens.take('string', 'a separator, such as ","') };
  }
}

function parseConstructor(tokens: Tokens): ConstructorSyntax {
  const marks: Word[] = [];
  while (atMark(tokens)) marks.push(tokens.next());
  const { kind, text } = tokens.peek();
  if (kind !== 'capital') tokens.fail('a constructor, which starts with a capital', didYouMean(text, MARKS));
  const name = tokens.next();
  const fields = tokens.continues('(') ? tokens.until(')', () => parseField(tokens)) : [];
  const [binders, when, declares] = [[] as ConstructorSyntax['binders'][number][], [] as Word[], [] as Word[]];
  for (let written: WrittenSyntax | undefined; ;) {
    if (written && tokens.at('written'))
      throw new InputError(`\`${name.text}\` already has a written form`, tokens.peek());
    if (tokens.accept('written')) written = parseWritten(tokens);
    else if (tokens.accept('binds')) binders.push(parseBinder(tokens));
    else if (tokens.accept('when')) when.push(...tokens.commaSeparated(() => fieldName(tokens)));
    else if (tokens.accept('declares')) declares.push(...tokens.commaSeparated(() => fieldName(tokens)));
    else return { name, marks, fields, binders, when, declares, written };
  }
}

/** One part or more, for as long as `goesOn`. One of them may be `...`. */
function parseParts<Part>(
  tokens: Tokens,
  part: () => Part | undefined,
  goesOn: () => boolean,
): Extending & { parts: Part[] } {
  const parts: Part[] = [];
  let dots: Extending['dots'];
  do {
    if (dots && tokens.at('...')) throw new InputError('`...` can stand only once in a declaration', tokens.peek());
    if (tokens.at('...')) dots = { index: parts.length, place: tokens.next() };
    else parts.push(...[part()].filter((each) => each !== undefined));
  } while (goesOn());
  return { parts, dots };
}

function parseContext(tokens: Tokens): ContextSyntax {
  const name = tokens.take('capital', 'the name of the context, which starts with a capital');
  tokens.expect('::=');
  tokens.accept('|');
  const alternative = (): TermSyntax | undefined =>
    tokens.accept('hole') || tokens.accept('□') ? undefined : parseTerm(tokens);
  const { parts, dots } = parseParts(tokens, alternative, () => tokens.accept('|'));
  if (tokens.peek().kind === 'capital' && !tokens.at('::=', 1)) tokens.fail('`|` between frames');
  return { name, alternatives: parts, dots };
}

function parseJudgment(tokens: Tokens): JudgmentSyntax {
  const name = tokens.take('word', 'the name of a judgment, which does not start with a capital');
  tokens.expect('(', '`(` and the sorts of the arguments');
  const parameters = tokens.until(')', () => parseSort(tokens));
  const written = tokens.accept('written') ? tokens.take('string', 'a form, such as "_ ⊢ _ : _"') : undefined;
  const holes = written ? written.text.split('_').length - 1 : parameters.length;
  if (holes === parameters.length) return { name, parameters, written };
  throw new InputError(
    `\`${name.text}\` takes ${count(parameters.length, 'argument')}, but its form has ${holes} \`_\``,
    written,
  );
}

function parseConstructors(tokens: Tokens): Omit<SortDeclaration, 'name'> {
  tokens.accept('|');
  const { parts, dots } = parseParts(
    tokens,
    () => parseConstructor(tokens),
    () => tokens.accept('|'),
  );
  const constructors = { constructors: parts, dots };
  const { kind, text } = tokens.peek();
  const marked = atMark(tokens) && (tokens.peek(1).kind === 'capital' || atMark(tokens, 1));
  if (tokens.at('::=', 1)) return constructors;
  if (marked || (kind === 'capital' && !KEYWORDS.includes(text.toLowerCase()))) tokens.fail('`|` between constructors');
  return constructors;
}

function parseClause(tokens: Tokens, name: Word, forms: Forms): ClauseSyntax {
  const first = tokens.peek();
  if (!tokens.at(name.text) || !tokens.at('(', 1)) {
    tokens.fail(`a clause \`${name.text}(…) = …\``, didYouMean(first.text, [name.text, ...KEYWORDS]));
  }
  const head = parseTerm(tokens);
  if (head.kind !== 'call') throw new InputError(`a clause starts with \`${name.text}(…)\` on one line`, head.place);
  tokens.expect('=');
  const result = parseTerm(tokens);
  const guarded = !(name.text === 'where' && tokens.at('(', 1)) && tokens.accept('where');
  let depth = 0;
  const premise = (): PremiseSyntax => parsePremise(tokens, forms, depth++);
  return { head, result, premises: guarded ? tokens.commaSeparated(premise) : [] };
}

function parseFunction(tokens: Tokens, native: boolean, forms: Forms): FunctionSyntax {
  if (native) tokens.expect('function');
  const name = tokens.take('word', 'the name of a function, which does not start with a capital');
  tokens.expect('(');
  const parameters = tokens.until(')', () => parseSort(tokens));
  const arrow = tokens.at('-->') || (tokens.peek().kind === 'invalid' && tokens.peek().text.includes('arrow'));
  if (arrow) throw new InputError('the sort of the result follows `:`, as in `function f(Int): Int`', tokens.peek());
  tokens.expect(':', '`:` and the sort of the result');
  const result = parseSort(tokens);
  const total = native && !tokens.peek().firstOnLine && !!tokens.accept('total');
  if (native && tokens.at(name.text)) throw new InputError('a native function has no clauses', tokens.peek());
  if (native) return { name, parameters, result, native, total, clauses: [] };
  const { parts, dots } = parseParts(
    tokens,
    () => parseClause(tokens, name, forms),
    () => !tokens.atDeclaration(),
  );
  return { name, parameters, result, native, clauses: parts, dots };
}

/** A word alone at the start of a line, then a name: most likely a misspelt keyword. */
function atMisspeltKeyword(tokens: Tokens): boolean {
  const [word, after] = [tokens.peek(), tokens.peek(1)];
  const named = !after.firstOnLine && after.kind !== 'symbol' && after.kind !== 'invalid';
  return word.firstOnLine && ['word', 'capital'].includes(word.kind) && named;
}

function parseInference(tokens: Tokens, what: string, forms: Forms): InferenceSyntax {
  const name = tokens.take('label', `the name of the ${what}`);
  const ended = (): boolean =>
    tokens.atDeclaration() ||
    (atMisspeltKeyword(tokens) && !startsPremise(tokens, forms)) ||
    atForeignDeclaration(tokens);
  const lines = (): PremiseSyntax[] => {
    const found: PremiseSyntax[] = [];
    while (!tokens.at('---') && (found.length === 0 || !ended())) {
      found.push(parsePremise(tokens, forms, found.length));
      tokens.accept(',');
    }
    return found;
  };
  const premises = lines();
  if (tokens.accept('---')) {
    if (what === 'rule' && atNameBesideBar(tokens) && !tokens.reads(() => parsePremise(tokens, forms)))
      throw new InputError("a rule's name goes after `rule`, not beside the bar", tokens.peek());
    return {
      name,
      premises,
      conclusions: what === 'rule' || tokens.at('---') ? [parsePremise(tokens, forms)] : lines(),
    };
  }
  if (premises.length === 1) return { name, premises: [], conclusions: premises };
  throw new InputError('expected a bar `---` between the premises and this conclusion', premises.at(-1)?.place);
}

/** Why the next token, which starts no declaration, may have been meant to. */
function keywordHint(tokens: Tokens): string {
  const { text, firstOnLine } = tokens.peek();
  if (KEYWORDS.includes(text) || ((SOFT_KEYWORDS.has(text) || PHRASES.has(text)) && !firstOnLine))
    return '; a keyword must be first on its line';
  if (text === 'native') return '; write `native function NAME(…): SORT`';
  if (SOFT_KEYWORDS.has(text)) return `; write \`${text} "FILE"\`, with straight double quotes`;
  if (text === 'extends') return '; write `language NAME extends "FILE"` at the start of the file';
  const phrases = [...PHRASES.keys()].filter((phrase) => phrase.startsWith(`${text} `));
  if (phrases.length > 0) return `; write ${phrases.map((phrase) => `\`${phrase}\``).join(' or ')}`;
  return didYouMean(text, [...KEYWORDS, ...SOFT_KEYWORDS.keys(), ...PHRASES.keys()]);
}

function parsePath(tokens: Tokens, keyword: Word, earlier?: Word): Word {
  if (earlier) throw new InputError(`the ${keyword.text} is already declared, as "${earlier.text}"`, keyword);
  return tokens.take('string', "a file's name");
}

function parseNamedFile(tokens: Tokens, keyword: Word, earlier: NamedFile | undefined): NamedFile {
  const path = parsePath(tokens, keyword, earlier?.path);
  const extension = tokens.accept('for') ? tokens.take('string', 'the extension of programs, as a string') : undefined;
  if (extension && !/^\.?[^\s./\\*]+$/.test(extension.text))
    throw new InputError('an extension is one word, such as "tig"', extension);
  if (extension && /^\.?(term|in|out|result)$/i.test(extension.text))
    throw new InputError('term notation and examples use the extensions term, in, out and result', extension);
  return { path, extension };
}

function parseValues(tokens: Tokens, into: LanguageSyntax): void {
  tokens.commaSeparated(() => (tokens.accept('..') ? into.valueListNames : into.valueNames).push(variableName(tokens)));
}

export function parseDeclaration(
  tokens: Tokens,
  into: LanguageSyntax,
  forms: Forms,
  include: (path: Word) => void,
): void {
  const { kind, text } = tokens.peek();
  if (kind !== 'keyword') tokens.fail('a declaration', keywordHint(tokens));
  const keyword = tokens.next();
  if (text === 'syntax') {
    const name = sortName(tokens);
    tokens.expect('::=');
    into.sorts.push({ name, ...parseConstructors(tokens) });
  } else if (text === 'state') {
    const name = tokens.take('word', 'the name of the component');
    tokens.expect(':');
    const sort = parseSort(tokens);
    tokens.expect('=', '`=` and the first value');
    into.components.push({ name, sort, initial: parseTerm(tokens) });
  } else if (text === 'signal') into.signals.push(...parseConstructors(tokens).constructors);
  else if (text === 'context') into.contexts.push(parseContext(tokens));
  else if (text === 'evaluate in') into.evaluated.push(tokens.take('capital', 'the name of a context'));
  else if (text === 'judgment') into.judgments.push(parseJudgment(tokens));
  else if (text === 'nondeterministic') into.withoutMachine = keyword;
  else if (text === 'no machine') into.withoutMachine ??= keyword;
  else if (text === 'drop rule') into.dropped.push({ what: 'rule', name: tokens.take('label', 'the name of a rule') });
  else if (text === 'drop property')
    into.dropped.push({ what: 'property', name: tokens.take('label', 'the name of a property') });
  else if (text === 'program') into.program.push(sortName(tokens));
  else if (text === 'expressions') into.expressions.push(...tokens.commaSeparated(() => sortName(tokens)));
  else if (text === 'values') parseValues(tokens, into);
  else if (text === 'signals') into.signalNames.push(...tokens.commaSeparated(() => variableName(tokens)));
  else if (text === 'total') into.total = true;
  else if (text === 'function' || text === 'native')
    into.functions.push(parseFunction(tokens, text === 'native', forms));
  else if (text === 'grammar' || text === 'companion') into[text] = parseNamedFile(tokens, keyword, into[text]);
  else if (text === 'include') include(parsePath(tokens, keyword));
  else if (text === 'rule') into.rules.push(parseInference(tokens, text, forms));
  else if (text === 'property') into.properties.push(parseInference(tokens, text, forms));
  else throw new InputError('a file defines one language', keyword);
}
