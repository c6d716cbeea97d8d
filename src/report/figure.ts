// A semantics as a paper's figure shows it, as text with marks for LaTeX or HTML to typeset.
import type { Language } from '../core/language.js';
import { signatureOf } from '../lower/load.js';
import { judgmentUsed } from '../lower/relations.js';
import { type Wording, configText, premiseText, termText } from '../syntax/print.js';
import type { Signature } from '../syntax/sorts/signature.js';
import type { InferenceSyntax, TermSyntax } from '../syntax/syntax.js';
import { groupBy } from '../term/collections.js';
import { type Notation, printTerm } from '../term/print.js';
import { type Constructor, type Sort, ANY } from '../term/sort.js';
import { type Term, list, node, variable } from '../term/term.js';

const marked = (open: string, text: string, close: string): string => open + text.replace(/\p{Cc}/gu, ' ') + close;
/** Marks words as those of a judgment's form, or as keywords. No term is printed with these control characters. */
export const asRelation = (words: string): string => marked('\u0001', words.trim(), '\u0002');
/** Marks a symbol, a keyword or a space of a constructor's form. */
const asSymbol = (text: string): string => marked('\u0003', text, '\u0004');

export const TOKEN =
  // eslint-disable-next-line no-control-regex -- They are the marks above.
  /\u0001[^\u0002]*\u0002|\u0003[^\u0004]*\u0004|"(?:[^"\\]|\\.)*"|\p{L}[\p{L}\p{M}\p{Nd}_]*'*|:=|\.\.|[^]/gu;

export const TYPESET: Notation = { written: { symbol: asSymbol, hidesInjections: true } };

export function typesetJudgment(
  { written }: { written: (args: readonly string[]) => string },
  args: readonly string[],
): string {
  const [before, ...gaps] = written(args.map(() => '_')).split(/_(?![\p{L}\p{N}_]*\*?\()/u);
  return before ? written(args) : args.map((arg, i) => (gaps[i] ? `${arg} ${asRelation(gaps[i])} ` : arg)).join('');
}

export interface FigureRule {
  readonly name: string;
  readonly premises: readonly string[];
  /** The conclusion, in two parts if it is a step. */
  readonly left: string;
  readonly right: string;
}

export interface Figure {
  /** The sorts, the signals and the contexts. */
  readonly grammar: readonly {
    readonly name: string;
    readonly alternatives: readonly string[];
    readonly note?: string;
  }[];
  /** The step relation and each judgment. */
  readonly relations: readonly { readonly form: string; readonly rules: readonly FigureRule[] }[];
  readonly clauses: readonly string[];
}

const LETTERS: Partial<Record<Sort['kind'], string>> = { Name: 'x', Int: 'n', Bool: 'b', String: 's', Map: 'map' };

/** What stands for any term of `sort`. */
function metavariable({ kind, name, parameters }: Sort): string {
  if (kind === 'List') return `${metavariable(parameters[0])}…`;
  return LETTERS[kind] ?? (kind === 'context' ? name : name.toLowerCase());
}

/** In a frame, `_` is shown as the metavariable of its sort. */
function wordingOf(signature: Signature, isFrame: boolean): Wording {
  const termOf = (term: TermSyntax, sort: Sort): Term => {
    const ctor = term.kind === 'constructor' && signature.constructors.get(term.name.text);
    if (ctor)
      return node(
        ctor,
        term.args.map((arg, i) => termOf(arg, ctor.fields[i].sort)),
      );
    if (term.kind === 'list')
      return list(
        sort,
        term.items.map((item) => termOf(item, item.kind === 'spread' ? sort : sort.parameters[0])),
      );
    const isBlank = isFrame && (term.kind === 'spread' ? term.list : term).kind === 'wildcard';
    return variable(isBlank ? metavariable(sort) : termText(term, wording), sort, ANY);
  };
  const wording: Wording = {
    keyword: asRelation,
    judgment: (use, args) => typesetJudgment(judgmentUsed(use, signature), args),
    node: (term) =>
      signature.constructors.has(term.name.text) ? printTerm(termOf(term, signature.program), TYPESET) : undefined,
  };
  return wording;
}

function grammarOf(signature: Signature): Figure['grammar'] {
  const { contexts, evaluated } = signature.syntax;
  const alternative = (ctor: Constructor): string =>
    printTerm(
      node(
        ctor,
        ctor.fields.map(({ sort }) => variable(metavariable(sort), sort, ANY)),
      ),
      TYPESET,
    );
  const sorts = [...signature.sorts.values()].filter(({ kind }) => kind === 'declared');
  return [
    ...[...sorts, signature.signalSort]
      .filter(({ constructors }) => constructors.length > 0)
      .map((sort) => ({ name: metavariable(sort), alternatives: sort.constructors.map(alternative) })),
    ...contexts.map(({ name, alternatives }) => ({
      name: name.text,
      alternatives: ['□', ...alternatives.map((term) => termText(term, wordingOf(signature, true)))],
      ...(evaluated.some(({ text }) => text === name.text) && { note: 'Each frame has its congruence rule.' }),
    })),
  ];
}

export function figureOf(language: Language): Figure {
  const signature = signatureOf(language);
  const wording = wordingOf(signature, false);
  const formOf = ({ conclusions: [conclusion] }: InferenceSyntax): string => {
    if (conclusion.kind !== 'judgment') return "t ⇝ t'";
    const judgment = judgmentUsed(conclusion, signature);
    return typesetJudgment(judgment, judgment.parameters.map(metavariable));
  };
  const ruleOf = ({ name, premises, conclusions: [conclusion] }: InferenceSyntax): FigureRule => {
    const [left, right] =
      conclusion.kind === 'step'
        ? [configText(conclusion.from, wording), `⇝ ${configText(conclusion.to, wording)}`]
        : [premiseText(conclusion, wording), ''];
    return { name: name.text, premises: premises.map((premise) => premiseText(premise, wording)), left, right };
  };
  const { rules, functions } = signature.syntax;
  return {
    grammar: grammarOf(signature),
    relations: [...groupBy(rules, formOf)].map(([form, own]) => ({ form, rules: own.map(ruleOf) })),
    clauses: functions
      .flatMap(({ clauses }) => clauses)
      .map(({ head, result, premises }) => {
        const conditions = premises.map((premise) => premiseText(premise, wording)).join(', ');
        return `${termText(head, wording)} = ${termText(result, wording)}${conditions && ` ${asRelation('where')} ${conditions}`}`;
      }),
  };
}
