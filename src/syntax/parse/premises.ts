// The grammar of premises in a `.sos` file.
import { InputError } from '../../term/errors.js';
import type { Form, Forms } from './forms.js';
import { checkNesting, parseConfig, parseTerm } from './terms.js';
import type { NestedSyntax, PremiseSyntax, TermSyntax } from '../syntax.js';
import type { Tokens } from '../tokens.js';

/** Whether the tokens from `ahead` on are those of `gap`. */
function atGap(tokens: Tokens, gap: readonly string[] | undefined, ahead = 0): boolean {
  const isAt = (text: string, i: number): boolean =>
    tokens.peek(ahead + i).text === text && tokens.peek(ahead + i).kind !== 'string';
  return !!gap?.every(isAt);
}

/** Whether a word at the start of a line, with a word after it, starts a premise all the same. */
export function startsPremise(tokens: Tokens, { forms }: Forms): boolean {
  return tokens.at('not') || tokens.at('each') || forms.some(({ gaps }) => atGap(tokens, gaps[0], 1));
}

/** The longest form that goes on from `first`. */
function parseForm(tokens: Tokens, forms: readonly Form[], first: TermSyntax): PremiseSyntax {
  const [args, symbol] = [[first], tokens.peek()];
  for (let candidates = forms; ;) {
    const index = args.length - 1;
    const fitting = candidates.filter(({ gaps }) => atGap(tokens, gaps[index]));
    if (fitting.length === 0) {
      const form = candidates.find(({ gaps }) => gaps.length === index);
      if (!form) tokens.fail([...new Set(candidates.map(({ gaps }) => `\`${gaps[index].join(' ')}\``))].join(' or '));
      return {
        kind: 'judgment',
        name: { ...symbol, text: form.name },
        closure: form.closure,
        args,
        place: tokens.since(first.place),
      };
    }
    const length = Math.max(...fitting.map(({ gaps }) => gaps[index].length));
    candidates = fitting.filter(({ gaps }) => gaps[index].length === length);
    for (let i = 0; i < length; i++) tokens.next();
    args.push(parseTerm(tokens));
  }
}

/** A call as a premise. It may name a judgment, also within `not(…)`. */
function asPremise(call: TermSyntax, forms: Forms): PremiseSyntax {
  const { place } = call;
  if (call.kind === 'call' && forms.names.has(call.name.text)) return { ...call, kind: 'judgment', closure: false };
  const denied =
    call.kind === 'call' && call.name.text === 'not' && call.args.length === 1
      ? asPremise(call.args[0], forms)
      : undefined;
  return denied && denied.kind !== 'test'
    ? { kind: 'not', lists: [], premises: [denied], place }
    : { kind: 'test', call, place };
}

function parseSimple(tokens: Tokens, forms: Forms): PremiseSyntax {
  const first = tokens.peek();
  if (first.kind === 'symbol' && first.text.endsWith('*') && forms.names.has(first.text.slice(0, -1))) {
    const name = { ...tokens.next(), text: first.text.slice(0, -1) };
    tokens.expect('(');
    return {
      kind: 'judgment',
      name,
      closure: true,
      args: tokens.until(')', () => parseTerm(tokens)),
      place: tokens.since(first),
    };
  }
  const bracketed = tokens.at('<');
  const from = parseConfig(tokens);
  const isCall = from.term.kind === 'call';
  if (!bracketed && forms.forms.some(({ gaps }) => atGap(tokens, gaps[0]))) {
    // A form may start as another premise does, or with what follows a call that is a premise by itself.
    const mayBeOther =
      ['=', '!=', '-->', '-->*'].some((text) => tokens.at(text)) || (isCall && (tokens.at(',') || tokens.at('<')));
    const found = tokens.attempt(() => parseForm(tokens, forms.forms, from.term));
    if (!(found instanceof InputError)) return found;
    if (!mayBeOther) throw found;
  }
  const arrow = tokens.accept('-->') ? 'step' : tokens.accept('-->*') ? 'run' : undefined;
  if (arrow) return { kind: arrow, from, to: parseConfig(tokens), place: tokens.since(first) };
  if (bracketed) tokens.fail('`-->`');
  const relation = tokens.accept('=') ? 'equation' : tokens.accept('!=') ? 'differ' : undefined;
  if (relation) return { kind: relation, left: from.term, right: parseTerm(tokens), place: tokens.since(first) };
  if (!isCall) tokens.fail(forms.forms.length > 0 ? "`-->`, `=`, `!=` or a judgment's symbol" : '`-->`, `=` or `!=`');
  return asPremise(from.term, forms);
}

function parseEach(tokens: Tokens, premise: () => PremiseSyntax): Pick<NestedSyntax, 'lists' | 'premises'> {
  const item = (): TermSyntax => {
    const term = parseTerm(tokens);
    tokens.expect('in', '`in` and a list');
    return term;
  };
  const lists = [{ item: item(), list: parseTerm(tokens) }];
  while (tokens.at(',')) {
    const next = tokens.attempt(() => (tokens.next(), item()));
    if (next instanceof InputError) break;
    lists.push({ item: next, list: parseTerm(tokens) });
  }
  const premises = tokens.accept(':') ? [premise()] : [];
  while (premises.length > 0 && !tokens.at('---', 1) && tokens.accept(',')) premises.push(premise());
  return { lists, premises };
}

/** `not` and `each` are names wherever they can be read so. */
export function parsePremise(tokens: Tokens, forms: Forms, start = 0): PremiseSyntax {
  let depth = start;
  checkNesting(tokens, depth);
  const [first, after] = [tokens.peek(), tokens.peek(1)];
  if (!tokens.at('not') && !tokens.at('each')) return parseSimple(tokens, forms);
  const simple = tokens.attempt(() => parseSimple(tokens, forms));
  if (!(simple instanceof InputError)) return simple;
  const premise = (): PremiseSyntax => parsePremise(tokens, forms, (depth += 10));
  if (first.text === 'not' && tokens.at('(', 1)) {
    const premises = tokens.attempt(() => (tokens.next(), tokens.next(), tokens.until(')', premise)));
    if (premises instanceof InputError || premises.length === 0) throw simple;
    return { kind: 'not', lists: [], premises, place: tokens.since(first) };
  }
  if (after.kind === 'symbol' && !/^[[{<_]$|\p{L}\*$/u.test(after.text)) throw simple;
  tokens.next();
  const parts = first.text === 'not' ? { lists: [], premises: [premise()] } : parseEach(tokens, premise);
  return { kind: first.text as NestedSyntax['kind'], ...parts, place: tokens.since(first) };
}
