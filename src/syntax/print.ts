// Terms and premises as they are written, with other text for some variables.
import { writtenName } from './scopes.js';
import type { Application, ConfigSyntax, JudgmentUse, PremiseSyntax, TermSyntax } from './syntax.js';

export interface Wording {
  readonly variable?: (name: string) => string | undefined;
  /** A constructor in its written form, if it has one. */
  readonly node?: (term: Application) => string | undefined;
  readonly judgment: (use: JudgmentUse, args: readonly string[]) => string;
  /** Text that is to be typeset has other symbols, and this marks its keywords. */
  readonly keyword?: (word: string) => string;
}

export function termText(term: TermSyntax, wording: Partial<Wording> = {}): string {
  const text = (part: TermSyntax): string => termText(part, wording);
  switch (term.kind) {
    case 'constant':
      return typeof term.value === 'string' ? JSON.stringify(term.value) : String(term.value);
    case 'variable':
      return wording.variable?.(term.name) ?? writtenName(term.name);
    case 'quote':
      return `\`${term.text}\``;
    case 'wildcard':
      return '_';
    case 'list':
      return `[${term.items.map(text).join(', ')}]`;
    case 'spread':
      return `..${text(term.list)}`;
    case 'plug':
      return `${text(term.context)}[${text(term.inner)}]`;
    case 'map':
      return `{${term.entries.map((entry) => entry.map(text).join(wording.keyword ? ' := ' : ': ')).join(', ')}}`;
    case 'update':
      return `${text(term.map)}[${text(term.key)} := ${text(term.value)}]`;
    default:
      return (term.kind === 'constructor' ? wording.node?.(term) : undefined) ?? applied(term, text);
  }
}

function applied(term: Application, text: (part: TermSyntax) => string): string {
  return term.kind === 'call' || term.args.length > 0
    ? `${term.name.text}(${term.args.map(text).join(', ')})`
    : term.name.text;
}

export function configText({ term, components }: ConfigSyntax, wording: Wording): string {
  const parts = [
    termText(term, wording),
    ...components.map(({ name, term }) => `${name.text}: ${termText(term, wording)}`),
  ].join(', ');
  return components.length === 0 ? parts : wording.keyword ? `⟨${parts}⟩` : `<${parts}>`;
}

export function premiseText(premise: PremiseSyntax, wording: Wording): string {
  const text = (term: TermSyntax): string => termText(term, wording);
  const word = (keyword: string): string => wording.keyword?.(keyword) ?? keyword;
  switch (premise.kind) {
    case 'step':
    case 'run':
      return `${configText(premise.from, wording)} ${wording.keyword ? '⇝' : '-->'}${premise.kind === 'run' ? '*' : ''} ${configText(premise.to, wording)}`;
    case 'equation':
    case 'differ':
      return `${text(premise.left)} ${premise.kind === 'equation' ? '=' : wording.keyword ? '≠' : '!='} ${text(premise.right)}`;
    case 'test':
      return text(premise.call);
    case 'judgment':
      return wording.judgment(premise, premise.args.map(text));
    default: {
      const inner = premise.premises.map((each) => premiseText(each, wording)).join(', ');
      if (premise.kind === 'not') return `${word('not')} ${premise.premises.length > 1 ? `(${inner})` : inner}`;
      const lists = premise.lists.map(({ item, list }) => `${text(item)} ${word('in')} ${text(list)}`);
      return `${word('each')} ${lists.join(', ')}${inner && ` : ${inner}`.slice(wording.keyword ? 0 : 1)}`;
    }
  }
}
