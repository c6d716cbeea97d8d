// The grammar of terms and configurations in a `.sos` file.
import { LimitError } from '../../term/errors.js';
import type { ConfigSyntax, TermSyntax } from '../syntax.js';
import type { Tokens } from '../tokens.js';

/** Rules are walked by recursion, so their terms must be shallow. Programs have no such limit. */
export const MAX_NESTING = 500;

export function checkNesting(tokens: Tokens, depth: number): void {
  if (depth <= MAX_NESTING) return;
  const { source, line, column } = tokens.peek();
  throw new LimitError(
    `${source.file}:${line}:${column}: this is nested more than ${MAX_NESTING} deep, which is the limit; ` +
      'each item of a list or map and each premise counts as a level',
  );
}

function parseItems(tokens: Tokens, start: number): TermSyntax[] {
  let depth = start;
  return tokens.until(']', () => {
    const first = tokens.peek();
    if (!tokens.accept('..')) return parseTerm(tokens, depth++);
    return { kind: 'spread', list: parseTerm(tokens, depth++), place: tokens.since(first) };
  });
}

function parseAtom(tokens: Tokens, depth: number): TermSyntax {
  const first = tokens.peek();
  const { kind, text } = first;
  if (tokens.accept('_')) return { kind: 'wildcard', place: first };
  if (tokens.accept('[')) return { kind: 'list', items: parseItems(tokens, depth), place: tokens.since(first) };
  if (tokens.accept('{')) {
    const entries = tokens.until('}', () => {
      const key = parseTerm(tokens, ++depth);
      tokens.expect(':');
      return [key, parseTerm(tokens, depth)] as const;
    });
    return { kind: 'map', entries, place: tokens.since(first) };
  }
  if (kind === 'symbol' || kind === 'invalid' || tokens.atDeclaration()) tokens.fail('a term');
  tokens.next();
  if (kind === 'integer') return { kind: 'constant', value: BigInt(text), place: first };
  if (kind === 'quote') return { kind, text, place: first };
  if (kind === 'string') return { kind: 'constant', value: text, place: first };
  if (text === 'true' || text === 'false') return { kind: 'constant', value: text === 'true', place: first };
  const args = tokens.continues('(') ? tokens.until(')', () => parseTerm(tokens, depth)) : undefined;
  if (kind === 'word' && !args) return { kind: 'variable', name: text, place: first };
  return { kind: kind === 'word' ? 'call' : 'constructor', name: first, args: args ?? [], place: tokens.since(first) };
}

/** In `p(x)  [a, b] = f(y)` the bracket begins the next premise: after a space, only `[k := a]` goes on with a term. */
function atNextPremise(tokens: Tokens): boolean {
  if (!tokens.at('[') || tokens.peek().column === tokens.peek(-1).endColumn) return false;
  for (let ahead = 1, depth = 1; depth > 0 && tokens.peek(ahead).kind !== 'end'; ahead++) {
    if (depth === 1 && tokens.at(':=', ahead)) return false;
    depth += Number(tokens.at('[', ahead)) - Number(tokens.at(']', ahead));
  }
  return true;
}

export function parseTerm(tokens: Tokens, depth = 0): TermSyntax {
  checkNesting(tokens, depth);
  let term = parseAtom(tokens, depth + 1);
  while (!atNextPremise(tokens) && tokens.continues('[')) {
    const key = parseTerm(tokens, ++depth);
    if (term.kind === 'constructor' && term.args.length === 0 && tokens.accept(']')) {
      term = { kind: 'plug', context: term, inner: key, place: tokens.since(term.place) };
      continue;
    }
    tokens.expect(':=');
    const value = parseTerm(tokens, depth);
    tokens.expect(']');
    term = { kind: 'update', map: term, key, value, place: tokens.since(term.place) };
  }
  return term;
}

export function parseConfig(tokens: Tokens): ConfigSyntax {
  if (!tokens.accept('<')) return { term: parseTerm(tokens), components: [] };
  const term = parseTerm(tokens);
  const components = [];
  while (tokens.accept(',')) {
    const name = tokens.take('word', 'the name of a state component');
    tokens.expect(':', '`:` (a configuration is written `<term, component: x>`)');
    components.push({ name, term: parseTerm(tokens) });
  }
  tokens.expect('>', '`,` or `>`');
  return { term, components };
}
