// A goal, as `prove` takes it.
import type { Judgment, Language } from '../core/language.js';
import { formsOf } from '../syntax/parse/forms.js';
import { type Token, tokenize } from '../syntax/lexer.js';
import { termFrom } from '../syntax/notation.js';
import { parsePremise } from '../syntax/parse/premises.js';
import { scoped } from '../syntax/scopes.js';
import { SortChecker } from '../syntax/sorts/checker.js';
import { Tokens } from '../syntax/tokens.js';
import { mapTerms } from '../syntax/walk.js';
import { unquoting } from '../syntax/written/quotes.js';
import type { WrittenForms } from '../syntax/written/written.js';
import { InputError } from '../term/errors.js';
import type { Source } from '../term/position.js';
import type { Term, Variable } from '../term/term.js';
import { refuseEffects } from './effects.js';
import { signatureOf } from './load.js';
import { Relator } from './relations.js';
import { outerNames } from './straighten.js';

/** A term of this many tokens with no variable is read as a program is, since it may be deeper than a rule can be. */
const LARGE = 100;

/** The arguments of `judgment` are the `variables`, and then the terms that are `given`. */
export interface Goal {
  readonly judgment: Judgment;
  readonly variables: readonly Variable[];
  readonly given: readonly Term[];
  /** Its language has written forms. */
  readonly isWritten: boolean;
}

/** `tokens` with a variable in place of each outermost large term, and the tokens of those terms. */
function withoutLargeTerms(
  tokens: readonly Token[],
  { constructors }: Language,
): { rest: Token[]; large: Map<string, Token[]> } {
  const isPlain = ({ kind, text }: Token): boolean =>
    kind === 'symbol'
      ? '()[]{},:'.includes(text)
      : kind === 'capital'
        ? constructors.has(text)
        : kind === 'word'
          ? text === 'true' || text === 'false'
          : kind === 'integer' || kind === 'string';
  const [ends, open] = [new Map<number, number>(), [] as number[]];
  tokens.forEach((token, i) => {
    const symbol = token.kind === 'symbol' ? token.text : ' ';
    if (!isPlain(token)) open.length = 0;
    else if ('([{'.includes(symbol)) open.push(i);
    else if (')]}'.includes(symbol) && open.length > 0) ends.set(open.pop() as number, i + 1);
  });
  const [rest, large] = [[] as Token[], new Map<string, Token[]>()];
  for (let i = 0; i < tokens.length;) {
    const { kind, text } = tokens[i];
    const end =
      kind === 'capital' && tokens[i + 1].text === '('
        ? ends.get(i + 1)
        : text === '(' || tokens[i - 1]?.kind === 'capital'
          ? undefined
          : ends.get(i);
    if (end === undefined || end - i < LARGE) rest.push(tokens[i++]);
    else {
      const name = `…#${large.size}`;
      large.set(name, [...tokens.slice(i, end), tokens[tokens.length - 1]]);
      rest.push({ ...tokens[i], kind: 'word', text: name });
      i = end;
    }
  }
  return { rest, large };
}

export function readGoal(language: Language, source: Source): Goal {
  const signature = signatureOf(language);
  if (language.judgments.length === 0) throw new InputError(`${language.name} has no judgment to prove`);
  const forms = formsOf(signature.syntax.judgments);
  const { rest, large } = withoutLargeTerms(tokenize(source, [], forms), language);
  const tokens = new Tokens(rest);
  const quoted = parsePremise(tokens, forms);
  tokens.take('end', 'the end of the goal');
  const change = unquoting(signature, language.written as WrittenForms | undefined, [], [quoted], true);
  const { premises } = scoped(signature, [], [mapTerms(quoted, change)]);
  const [premise] = premises;
  const checker = new SortChecker(signature, 'judgment');
  if (premise.kind === 'test') checker.premise(premise);
  if (premise.kind !== 'judgment') {
    const forms = language.judgments.map(({ written, parameters }) => `\`${written(parameters.map(() => '_'))}\``);
    throw new InputError(`a goal is a judgment, and ${language.name} has ${forms.join(', ')}`, premise.place);
  }
  checker.premise(premise);
  checker.finish();
  refuseEffects(premise, signature);
  const names = outerNames(premises).filter((name) => !large.has(name));
  const relator = new Relator(signature, checker);
  return {
    judgment: relator.auxiliary(premises, [...names, ...large.keys()], names, premise.place),
    variables: names.map((name) => relator.variable(name)),
    isWritten: !!language.written,
    given: [...large].map(([name, own]) =>
      termFrom(new Tokens(own), language, { sort: checker.variableSort(name), runtime: true }),
    ),
  };
}
