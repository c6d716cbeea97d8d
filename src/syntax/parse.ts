// The grammar of declarations in a `.sos` file.
import { InputError, LimitError } from '../term/errors.js';
import type { Source } from '../term/position.js';
import { host, hostFor } from '../core/host.js';
import { KEYWORDS, SOFT_KEYWORDS, tokenize } from './lexer.js';
import { checkNesting, parsePremise, parseTerm } from './parse-terms.js';
import { atForeignDeclaration, atNameBesideBar, slipHint } from './slips.js';
import { didYouMean } from '../core/suggest.js';
import type {
  ClauseSyntax,
  ConstructorSyntax,
  FunctionSyntax,
  InferenceSyntax,
  LanguageSyntax,
  PremiseSyntax,
  SortSyntax,
  Word,
} from './syntax.js';
import { Tokens } from './tokens.js';

const MAX_FILES = 500;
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

function parseConstructor(tokens: Tokens): ConstructorSyntax {
  const marks: Word[] = [];
  while (atMark(tokens)) marks.push(tokens.next());
  const { kind, text } = tokens.peek();
  if (kind !== 'capital') tokens.fail('a constructor, which starts with a capital', didYouMean(text, MARKS));
  const name = tokens.next();
  const fields = tokens.continues('(') ? tokens.until(')', () => parseField(tokens)) : [];
  const binders = [];
  while (tokens.accept('binds')) binders.push(parseBinder(tokens));
  return { name, marks, fields, binders };
}

function parseConstructors(tokens: Tokens): ConstructorSyntax[] {
  tokens.accept('|');
  const constructors = [parseConstructor(tokens)];
  while (tokens.accept('|')) constructors.push(parseConstructor(tokens));
  const { kind, text } = tokens.peek();
  const marked = atMark(tokens) && (tokens.peek(1).kind === 'capital' || atMark(tokens, 1));
  if (tokens.at('::=', 1)) return constructors;
  if (marked || (kind === 'capital' && !KEYWORDS.includes(text.toLowerCase()))) tokens.fail('`|` between constructors');
  return constructors;
}

function parseClause(tokens: Tokens, name: Word): ClauseSyntax {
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
  const premise = (): PremiseSyntax => {
    checkNesting(tokens, depth++);
    return parsePremise(tokens);
  };
  return { head, result, premises: guarded ? tokens.commaSeparated(premise) : [] };
}

function parseFunction(tokens: Tokens, native: boolean): FunctionSyntax {
  if (native) tokens.expect('function');
  const name = tokens.take('word', 'the name of a function, which does not start with a capital');
  tokens.expect('(');
  const parameters = tokens.until(')', () => parseSort(tokens));
  const arrow = tokens.at('-->') || (tokens.peek().kind === 'invalid' && tokens.peek().text.includes('arrow'));
  if (arrow) throw new InputError('the sort of the result follows `:`, as in `function f(Int): Int`', tokens.peek());
  tokens.expect(':', '`:` and the sort of the result');
  const result = parseSort(tokens);
  if (native && tokens.at(name.text)) throw new InputError('a native function has no clauses', tokens.peek());
  if (native) return { name, parameters, result, native, clauses: [] };
  const clauses = [parseClause(tokens, name)];
  while (!tokens.atDeclaration()) clauses.push(parseClause(tokens, name));
  return { name, parameters, result, native, clauses };
}

/** A word alone at the start of a line, then a name: most likely a misspelt keyword. */
function atMisspeltKeyword(tokens: Tokens): boolean {
  const [word, after] = [tokens.peek(), tokens.peek(1)];
  const named = !after.firstOnLine && after.kind !== 'symbol' && after.kind !== 'invalid';
  return word.firstOnLine && ['word', 'capital'].includes(word.kind) && named;
}

function parseInference(tokens: Tokens, what: string): InferenceSyntax {
  const name = tokens.take('label', `the name of the ${what}`);
  const premises: PremiseSyntax[] = [];
  const ended = (): boolean => tokens.atDeclaration() || atMisspeltKeyword(tokens) || atForeignDeclaration(tokens);
  while (!tokens.at('---') && (premises.length === 0 || !ended())) {
    checkNesting(tokens, premises.length);
    premises.push(parsePremise(tokens));
    tokens.accept(',');
  }
  if (tokens.accept('---')) {
    if (what === 'rule' && atNameBesideBar(tokens))
      throw new InputError("a rule's name goes after `rule`, not beside the bar", tokens.peek());
    return { name, premises, conclusion: parsePremise(tokens) };
  }
  if (premises.length === 1) return { name, premises: [], conclusion: premises[0] };
  throw new InputError('expected a bar `---` between the premises and this conclusion', premises.at(-1)?.place);
}

/** Why the next token, which starts no declaration, may have been meant to. */
function keywordHint(tokens: Tokens): string {
  const { text, firstOnLine } = tokens.peek();
  if (KEYWORDS.includes(text) || (SOFT_KEYWORDS.has(text) && !firstOnLine))
    return '; a keyword must be first on its line';
  if (text === 'native') return '; write `native function NAME(…): SORT`';
  if (SOFT_KEYWORDS.has(text)) return `; write \`${text} "FILE"\`, with straight double quotes`;
  return didYouMean(text, [...KEYWORDS, ...SOFT_KEYWORDS.keys()]);
}

function parsePath(tokens: Tokens, keyword: Word, earlier?: Word): Word {
  if (earlier) throw new InputError(`the ${keyword.text} is already declared, as "${earlier.text}"`, keyword);
  return tokens.take('string', "a file's name");
}

function parseGrammar(tokens: Tokens, keyword: Word, into: LanguageSyntax): void {
  const path = parsePath(tokens, keyword, into.grammar?.path);
  const extension = tokens.accept('for') ? tokens.take('string', 'the extension of programs, as a string') : undefined;
  if (extension && !/^\.?[^\s./\\*]+$/.test(extension.text))
    throw new InputError('an extension is one word, such as "tig"', extension);
  if (extension && /^\.?(term|in|out|result)$/i.test(extension.text))
    throw new InputError('term notation and examples use the extensions term, in, out and result', extension);
  into.grammar = { path, extension };
}

/** Declarations have no order, so a file that is `included` already adds nothing, even in a cycle. */
function parsePart(source: Source, into: LanguageSyntax, included: Set<string>): void {
  const identity = hostFor('`include`').identityOf(source);
  if (included.has(identity)) return;
  if (included.size === MAX_FILES)
    throw new LimitError(`including ${source.file} passed the limit of ${MAX_FILES} files in a semantics`);
  included.add(identity);
  const tokens = new Tokens(tokenize(source, KEYWORDS), slipHint);
  const first = tokens.peek();
  if (first.kind === 'keyword' && first.text === 'language')
    throw new InputError('an included file has no `language` line', first);
  while (tokens.peek().kind !== 'end') parseDeclaration(tokens, into, included);
}

function parseDeclaration(tokens: Tokens, into: LanguageSyntax, included: Set<string>): void {
  const { kind, text } = tokens.peek();
  if (kind !== 'keyword') tokens.fail('a declaration', keywordHint(tokens));
  const keyword = tokens.next();
  if (text === 'syntax') {
    const name = sortName(tokens);
    tokens.expect('::=');
    into.sorts.push({ name, constructors: parseConstructors(tokens) });
  } else if (text === 'state') {
    const name = tokens.take('word', 'the name of the component');
    tokens.expect(':');
    const sort = parseSort(tokens);
    tokens.expect('=', '`=` and the first value');
    into.components.push({ name, sort, initial: parseTerm(tokens) });
  } else if (text === 'signal') into.signals.push(...parseConstructors(tokens));
  else if (text === 'program') into.program.push(sortName(tokens));
  else if (text === 'expressions') into.expressions.push(...tokens.commaSeparated(() => sortName(tokens)));
  else if (text === 'values') into.valueNames.push(...tokens.commaSeparated(() => variableName(tokens)));
  else if (text === 'signals') into.signalNames.push(...tokens.commaSeparated(() => variableName(tokens)));
  else if (text === 'total') into.total = true;
  else if (text === 'function' || text === 'native') into.functions.push(parseFunction(tokens, text === 'native'));
  else if (text === 'grammar') parseGrammar(tokens, keyword, into);
  else if (text === 'companion') into.companion = parsePath(tokens, keyword, into.companion);
  else if (text === 'include')
    hostFor('`include`', keyword).withFile(parsePath(tokens, keyword), (part) => parsePart(part, into, included));
  else if (text === 'rule') into.rules.push(parseInference(tokens, text));
  else if (text === 'property') into.properties.push(parseInference(tokens, text));
  else throw new InputError('a file defines one language', keyword);
}

export function parseDeclarations(source: Source): LanguageSyntax {
  const tokens = new Tokens(tokenize(source, KEYWORDS), slipHint);
  const first = tokens.peek();
  if (first.kind !== 'keyword' || first.text !== 'language') tokens.fail('`language NAME` at the start of the file');
  tokens.next();
  const syntax: LanguageSyntax = {
    name: tokens.take('label', 'the name of the language'),
    sorts: [],
    signals: [],
    program: [],
    expressions: [],
    components: [],
    valueNames: [],
    signalNames: [],
    functions: [],
    rules: [],
    properties: [],
    total: false,
  };
  const included = new Set([host?.identityOf(source) ?? source.file]);
  while (tokens.peek().kind !== 'end') parseDeclaration(tokens, syntax, included);
  return syntax;
}
