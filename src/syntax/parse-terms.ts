// The grammar of terms, configurations and premises in a `.sos` file.
import { LimitError } from '../term/errors.js';
import type { ConfigSyntax, PremiseSyntax, TermSyntax } from './syntax.js';
import type { Tokens } from './tokens.js';

/** Rules are walked by recursion, so their terms must be shallow. Programs have no such limit. */
const MAX_NESTING = 500;

export function checkNesting(tokens: Tokens, depth: number): void {
  if (depth <= MAX_NESTING) return;
  const { source, line, column } = tokens.peek();
  throw new LimitError(
    `${source.file}:${line}:${column}: this is nested more than ${MAX_NESTING} deep, which is the limit; ` +
      'each item of a list or map and each premise counts as a level',
  );
}

function parseList(tokens: Tokens, depth: number): { items: TermSyntax[]; tail: TermSyntax | undefined } {
  const items: TermSyntax[] = [];
  let tail: TermSyntax | undefined;
  tokens.until(']', () => {
    if (tail) tokens.fail('`]`', '; `..rest` comes last in a list');
    if (tokens.accept('..')) tail = parseTerm(tokens, depth + items.length);
    else items.push(parseTerm(tokens, depth + items.length));
  });
  return { items, tail };
}

function parseAtom(tokens: Tokens, depth: number): TermSyntax {
  const first = tokens.peek();
  const { kind, text } = first;
  if (tokens.accept('_')) return { kind: 'wildcard', place: first };
  if (tokens.accept('[')) return { kind: 'list', ...parseList(tokens, depth), place: tokens.since(first) };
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
  if (kind === 'string') return { kind: 'constant', value: text, place: first };
  if (text === 'true' || text === 'false') return { kind: 'constant', value: text === 'true', place: first };
  const args = tokens.continues('(') ? tokens.until(')', () => parseTerm(tokens, depth)) : undefined;
  if (kind === 'word' && !args) return { kind: 'variable', name: text, place: first };
  return { kind: kind === 'word' ? 'call' : 'constructor', name: first, args: args ?? [], place: tokens.since(first) };
}

export function parseTerm(tokens: Tokens, depth = 0): TermSyntax {
  checkNesting(tokens, depth);
  let term = parseAtom(tokens, depth + 1);
  while (tokens.continues('[')) {
    const key = parseTerm(tokens, ++depth);
    tokens.expect(':=');
    const value = parseTerm(tokens, depth);
    tokens.expect(']');
    term = { kind: 'update', map: term, key, value, place: tokens.since(term.place) };
  }
  return term;
}

function parseConfig(tokens: Tokens): ConfigSyntax {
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

export function parsePremise(tokens: Tokens): PremiseSyntax {
  const first = tokens.peek();
  const bracketed = tokens.at('<');
  const from = parseConfig(tokens);
  const arrow = tokens.accept('-->') ? 'step' : tokens.accept('-->*') ? 'run' : undefined;
  if (arrow) return { kind: arrow, from, to: parseConfig(tokens), place: tokens.since(first) };
  if (bracketed) tokens.fail('`-->`');
  const relation = tokens.accept('=') ? 'equation' : tokens.accept('!=') ? 'differ' : undefined;
  if (relation) return { kind: relation, left: from.term, right: parseTerm(tokens), place: tokens.since(first) };
  if (from.term.kind !== 'call') tokens.fail('`-->`, `=` or `!=`');
  return { kind: 'test', call: from.term, place: from.term.place };
}
