// What a newcomer from Redex, K or a paper may have meant, where the parser of `.sos` files stops.
import type { Tokens } from '../tokens.js';

const CONDITIONS = ['requires', 'when', 'where', 'if', 'provided', 'side'];
const OPENINGS = new Map([
  ...['module', 'lang', 'semantics'].map((word) => [word, 'the file starts with `language NAME`'] as const),
  ...['import', 'imports'].map((word) => [word, 'write `include "FILE"`'] as const),
  ...['sort', 'type', 'data'].map((word) => [word, 'write `syntax S ::= C(…) | D`'] as const),
  ...['fun', 'def', 'metafunction'].map((word) => [word, 'write `function f(S): T`, then its clauses'] as const),
  ['configuration', 'declare each component as `state name: Sort = term`'],
  ['context', 'write `context E ::= hole | Add(E, _) | Add(v, E)`, and `evaluate in E`'],
  ['axiom', 'an axiom is a `rule` without premises'],
  ['endmodule', 'nothing closes a language'],
  ['end', 'nothing closes a declaration'],
]);
const PREFIX_FORM = 'a constructor comes before its parentheses, as in `Add(a, b)`';

/** Whether the next line, which follows a rule, was meant to start a declaration. */
export function atForeignDeclaration(tokens: Tokens): boolean {
  const configuration = tokens.at('configuration') && tokens.at('<', 1);
  return tokens.peek().firstOnLine && (configuration || tokens.at('::=', 1));
}

/** Whether the bar that was just read has a name beside it, as in a paper, rather than a conclusion. */
export function atNameBesideBar(tokens: Tokens): boolean {
  if (tokens.peek().firstOnLine) return false;
  const after = tokens.peek(1);
  const dashed = after.kind === 'invalid' && after.text.includes('may hold a dash');
  const bare = tokens.peek().kind === 'capital' && (dashed || (after.firstOnLine && after.kind === 'capital'));
  return bare || tokens.at('(') || tokens.at('[');
}

/** The keyword of the declaration that the parser is in. */
function enclosingKeyword(tokens: Tokens): string | undefined {
  let back = 1;
  while (back < tokens.taken && tokens.peek(-back).kind !== 'keyword') back++;
  return tokens.taken > 0 ? tokens.peek(-back).text : undefined;
}

function inSyntax(tokens: Tokens): string | undefined {
  if (tokens.peek().kind === 'string')
    return 'syntax is abstract, as in `Add(Exp, Exp)`; concrete syntax goes in a `grammar` file';
  if (tokens.at('[') && tokens.peek(1).kind === 'word')
    return 'there are no attributes; for `strict`, write a `context` with a frame for each position';
  if (tokens.at('[') || tokens.at('<')) return 'a list is `List(S)`, and a map `Map(K, V)`';
  if (tokens.at('(') || tokens.at('of') || (tokens.peek().kind === 'capital' && !tokens.peek().firstOnLine))
    return 'a constructor is declared as in `Add(Exp, Exp)`, on one line';
  return tokens.at('binds', -2) ? 'a binder is written `binds x in body`' : undefined;
}

function inRule(tokens: Tokens, wanted: string): string | undefined {
  const [found, previous] = [tokens.peek(), tokens.peek(-1)];
  const sameLine = !found.firstOnLine;
  if (previous.kind === 'keyword' || (previous.kind === 'label' && sameLine && found.kind === 'symbol'))
    return 'write `rule NAME`, with no brackets or colon, and then the rule';
  if (CONDITIONS.some((word) => tokens.at(word) || tokens.at(word, -1)))
    return 'a side condition is a premise: write it above the bar `---`, with no keyword';
  if (tokens.at('=') && (tokens.at('=', -1) || tokens.at('=', 1))) return 'write `a = b`, or `equal(a, b)` in a term';
  if ((tokens.at('<') || tokens.at('>')) && sameLine && wanted.includes('`!=`'))
    return 'compare with `less(a, b)` or `lessEq(a, b)`';
  if (wanted === '`:=`') return 'look a key up with the premise `_[k := a] = m`, and set it with `m[k := a]`';
  if (tokens.at(':')) return 'variables get their sorts from where they stand, and `values v` makes `v` match values';
  if (tokens.at('(')) return PREFIX_FORM;
  if (tokens.at(',') && wanted.includes('`!=`')) return 'a configuration is written `<term, component: x>`';
  return sameLine && previous.kind === 'capital' && found.kind !== 'symbol' ? PREFIX_FORM : undefined;
}

/** `; …` about the next token, which is not what is `wanted`, or nothing. */
export function slipHint(tokens: Tokens, wanted: string): string {
  const found = tokens.peek();
  const within = enclosingKeyword(tokens);
  let hint: string | undefined;
  if (found.kind === 'word' && found.firstOnLine && OPENINGS.has(found.text)) hint = OPENINGS.get(found.text);
  else if (found.firstOnLine && tokens.at('::=', 1)) hint = 'a sort is declared by `syntax S ::= …`';
  else if (tokens.at(',', -1) && (tokens.at(')') || tokens.at(']'))) hint = 'no comma follows the last item';
  else if (tokens.at(':') && tokens.at(':', 1) && within !== 'syntax')
    hint = 'a list with a head and a tail is `[x, ..rest]`';
  else if (tokens.atDeclaration()) hint = undefined;
  else if (within === 'syntax' || within === 'signal') hint = inSyntax(tokens);
  else if (within === 'rule' || within === 'property') hint = inRule(tokens, wanted);
  else if (within === 'function' && wanted.startsWith('a sort') && tokens.at(':', 1))
    hint = 'a function lists only sorts, as in `function f(Int): Int`, and its clauses name the parameters';
  else if (within === 'function' && CONDITIONS.some((word) => tokens.at(word)))
    hint = "a clause's condition follows `where`";
  return hint ? `; ${hint}` : '';
}
