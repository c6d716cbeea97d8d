// Reads term notation. A long program is a deep term, so the parser keeps its own stack.
import { InputError } from '../term/errors.js';
import { checkMemory } from '../term/limits.js';
import { TermMap } from '../term/map.js';
import { update } from '../term/match.js';
import { type Source, spanning } from '../term/position.js';
import { type Constructor, type Sort, SIGNAL } from '../term/sort.js';
import { type Term, isMap, list, name, node } from '../term/term.js';
import type { Language } from '../core/language.js';
import { type Token, tokenize } from './lexer.js';
import { findConstructor, repeatedKey, wrongArity, wrongSort } from './sorts/mistakes.js';
import { didYouMean } from '../core/suggest.js';
import { contextRoot, holeOf, holesIn } from '../term/context.js';
import { Tokens } from './tokens.js';

/** A term whose opening bracket has been read. */
interface Open {
  readonly first: Token;
  readonly close: string;
  readonly sort: Sort;
  readonly ctor?: Constructor;
  readonly parts: Term[];
  /** Where each key of a map starts. */
  readonly keys?: Token[];
  /** The last part is a list's `..rest`. */
  hasTail?: boolean;
}

export interface NotationOptions {
  /** Default: the sort of programs. */
  readonly sort?: Sort;
  /** Allow `runtime` constructors and signals. */
  readonly runtime?: boolean;
}

function readConstant(tokens: Tokens, sort: Sort, language: Language): Term {
  const token = tokens.peek();
  const { kind, text } = token;
  if (['symbol', 'quote', 'invalid', 'end'].includes(kind)) tokens.fail(`a term of sort \`${sort.name}\``);
  tokens.next();
  if (kind === 'string' && sort.kind === 'String') return text;
  if (kind !== 'integer' && sort.kind === 'Name') return name(text);
  if (kind === 'integer' && sort.kind === 'Int') return BigInt(text);
  const truth = kind === 'word' && (text === 'true' || text === 'false');
  if (truth && sort.kind === 'Bool') return text === 'true';
  const hint = kind === 'word' ? didYouMean(text, language.constructors.keys()) : '';
  if (hint) throw new InputError(`a constructor starts with a capital${hint}`, token);
  const actual = kind === 'integer' ? 'Int' : kind === 'string' ? 'String' : truth ? 'Bool' : 'Name';
  throw wrongSort(kind === 'string' ? 'this string' : `\`${text}\``, actual, sort.name, token);
}

function readOpening(tokens: Tokens, sort: Sort, language: Language, runtime: boolean): Open | undefined {
  const first = tokens.peek();
  if (sort.kind === 'List' && tokens.accept('[')) return { first, close: ']', sort, parts: [] };
  if (sort.kind === 'Map' && tokens.accept('{')) return { first, close: '}', sort, parts: [], keys: [] };
  if (sort.kind === 'context' && runtime) {
    const outer = language.constructors.get(first.text)?.sort ?? language.program;
    return { first, close: '', sort, ctor: contextRoot(sort, outer), parts: [] };
  }
  if (runtime && tokens.accept('□')) return { first, close: '', sort, ctor: holeOf(sort).ctor, parts: [] };
  if (first.kind !== 'capital') return undefined;
  if (sort.kind === 'Name' && !language.constructors.has(first.text)) {
    throw new InputError(`a name that starts with a capital is written as a string: "${first.text}"`, first);
  }
  const ctor = findConstructor(language.constructors, tokens.next());
  if (ctor.runtime && !runtime)
    throw new InputError(`\`${ctor.name}\` is made only by rules, and cannot stand in a program`, first);
  if (ctor.matchType !== SIGNAL && ctor.sort !== sort)
    throw wrongSort(`\`${ctor.name}\``, ctor.sort.name, sort.name, first);
  return { first, close: tokens.accept('(') ? ')' : '', sort, ctor, parts: [] };
}

function arityError({ name, fields }: Constructor, given: number | string, place: Token): InputError {
  return wrongArity(
    name,
    fields.map((field) => field.sort.name),
    given,
    place,
  );
}

/** Reads up to the next part of `open` and gives that part's sort, or reads the closing bracket. */
function nextSort(tokens: Tokens, open: Open): Sort | undefined {
  const { close, sort, ctor, parts, first } = open;
  if (ctor?.role === 'context') return ctor.fields.at(parts.length)?.sort;
  if (open.hasTail || ctor?.role === 'update') {
    const field = ctor?.fields.at(parts.length);
    if (!field) tokens.expect(close);
    else if (parts.length === 2) tokens.expect(':=');
    return field?.sort;
  }
  if (close === '}' && parts.length % 2 === 1) {
    tokens.expect(':');
    return sort.parameters[1];
  }
  if (close === '' || tokens.accept(close)) return undefined;
  if (parts.length > 0) tokens.expect(',', `\`,\` or \`${close}\``);
  if (!ctor) {
    open.keys?.push(tokens.peek());
    open.hasTail = sort.kind === 'List' && tokens.accept('..');
    return open.hasTail ? sort : sort.parameters[0];
  }
  if (parts.length === ctor.fields.length) throw arityError(ctor, 'more', first);
  return ctor.fields[parts.length].sort;
}

function mapOf(sort: Sort, parts: readonly Term[], keys: readonly Token[]): Term {
  return keys.reduce((map, key, i) => {
    if (map.get(parts[2 * i]) !== undefined) throw repeatedKey(key);
    return map.set(parts[2 * i], parts[2 * i + 1], keys);
  }, TermMap.of(sort));
}

function finish(tokens: Tokens, { first, sort, ctor, parts, keys, hasTail }: Open): Term {
  if (hasTail) return list(sort, parts.slice(0, -1), parts.at(-1));
  if (ctor?.role === 'update') return update(node(ctor, parts));
  if (!ctor) return keys ? mapOf(sort, parts, keys) : list(sort, parts);
  if (ctor.role === 'context' && holesIn(parts[0]).length !== 1)
    throw new InputError('a context has exactly one `□`', first);
  if (parts.length < ctor.fields.length) throw arityError(ctor, parts.length, first);
  return node(ctor, parts, spanning(first, tokens.peek(-1)));
}

/** The term that `source` writes. Each constructor gets a position of its own. */
export function readTerm(language: Language, source: Source, options: NotationOptions = {}): Term {
  return termFrom(new Tokens(tokenize(source)), language, options);
}

export function termFrom(tokens: Tokens, language: Language, options: NotationOptions): Term {
  const { source } = tokens.peek();
  const stack: Open[] = [];
  for (let sort: Sort | undefined = options.sort ?? language.program; ;) {
    checkMemory(source.file);
    const opened = sort && readOpening(tokens, sort, language, options.runtime ?? false);
    if (opened) stack.push(opened);
    else {
      const term = sort ? readConstant(tokens, sort, language) : finish(tokens, stack.pop() as Open);
      if (isMap(term) && tokens.continues('[')) {
        stack.push({ first: tokens.peek(-1), close: ']', sort: term.sort, ctor: term.sort.constructors[0], parts: [] });
      } else if (stack.length === 0) {
        tokens.take('end', 'the end of the term');
        return term;
      }
      stack[stack.length - 1].parts.push(term);
    }
    sort = nextSort(tokens, stack[stack.length - 1]);
  }
}
