// The frames of contexts, and the congruence rules that `evaluate in` gives them.
import type { Context, ContextFrame } from '../core/contexts.js';
import type { Condition } from '../core/language.js';
import { didYouMean } from '../core/suggest.js';
import { termText } from '../syntax/print.js';
import type { Signature } from '../syntax/sorts/signature.js';
import { SortChecker } from '../syntax/sorts/checker.js';
import { hole } from '../syntax/sorts/guess.js';
import type { ConfigSyntax, ContextSyntax, PremiseSyntax, TermSyntax, Word } from '../syntax/syntax.js';
import { mapParts, within } from '../syntax/walk.js';
import { reachable } from '../term/collections.js';
import { InputError } from '../term/errors.js';
import { ANY } from '../term/sort.js';
import { type CheckedRule, checkRule } from './rules.js';
import { Straightener } from './straighten.js';

/** A frame as it is written, with a variable for each `_`. */
export interface FrameSyntax {
  readonly name: Word;
  readonly hole: string;
  /** With the variable `name` at its hole. */
  readonly filled: (name: string) => TermSyntax;
}

const nameIn = (term: TermSyntax): string | undefined =>
  term.kind === 'constructor' && term.args.length === 0 ? term.name.text : undefined;

function declarationOf(name: Word, { syntax, contexts }: Signature): ContextSyntax {
  const found = syntax.contexts.find((context) => context.name.text === name.text);
  if (found) return found;
  throw new InputError(`unknown context \`${name.text}\`${didYouMean(name.text, contexts.keys())}`, name);
}

function frameOf(term: TermSyntax, own: string, signature: Signature): FrameSyntax {
  const other = within(term).find((part) => nameIn(part) !== own && signature.contextNamed(nameIn(part) ?? ''));
  if (other)
    throw new InputError(`a frame of \`${own}\` can name no other context; one context may cross sorts`, other.place);
  const isHole = (part: TermSyntax): boolean => nameIn(part) === own;
  const holes = within(term).filter(isHole);
  if (term.kind !== 'constructor' || holes.length !== 1)
    throw new InputError(
      `a frame is a constructor with \`${own}\` at exactly one place, as in \`App(${own}, _)\``,
      (holes.at(1) ?? term).place,
    );
  const isWhole = (part: TermSyntax): boolean => part.kind === 'constructor' || part.kind === 'list';
  if (!within(term, isWhole).some(isHole))
    throw new InputError("a frame's hole cannot stand in a map, or for a part of a list", holes[0].place);
  const stem =
    ['e', 't', 'a', 'term'].find((name) => signature.matchTypeOf(name) === ANY && !signature.holdsValues(name)) ??
    'hole';
  const filled = (name: string): TermSyntax => {
    let count = 0;
    const fill = (part: TermSyntax): TermSyntax => {
      if (isHole(part)) return { kind: 'variable', name, place: part.place };
      return part.kind === 'wildcard'
        ? { kind: 'variable', name: `${stem}${++count}#`, place: part.place }
        : mapParts(part, fill);
    };
    return fill(term);
  };
  return { name: { ...term.place, text: termText(term) }, hole: `${stem}#`, filled };
}

/** The frames of the contexts `names`, and of those that they name, once each. */
export function framesOf(names: readonly Word[], signature: Signature): FrameSyntax[] {
  const isContext = (term: TermSyntax): term is TermSyntax & { name: Word } =>
    signature.contexts.has(nameIn(term) ?? '');
  const named = ({ alternatives }: ContextSyntax): ContextSyntax[] =>
    alternatives.filter(isContext).map(({ name }) => declarationOf(name, signature));
  const all = [
    ...reachable(
      names.map((name) => declarationOf(name, signature)),
      named,
    ),
  ];
  const seen = new Set<string>();
  return signature.syntax.contexts
    .filter((context) => all.includes(context))
    .flatMap(({ name, alternatives }) =>
      alternatives.filter((term) => !isContext(term)).map((term) => frameOf(term, name.text, signature)),
    )
    .filter(({ filled }) => seen.size < seen.add(termText(filled('□'))).size);
}

function defineFrame({ name, hole: inner, filled }: FrameSyntax, signature: Signature): ContextFrame {
  const [term, checker] = [filled(inner), new SortChecker(signature, 'function')];
  checker.term(term, hole(), 'pattern');
  checker.finish();
  const { kind, name: sortName } = checker.variableSort(inner);
  if (kind !== 'declared')
    throw new InputError(`a hole stands for a term of a declared sort, not for a \`${sortName}\``, name);
  const straightener = new Straightener(signature, checker);
  const matched = { pattern: straightener.pattern(term), conditions: straightener.claims.splice(0) as Condition[] };
  const built = { template: straightener.term(term), conditions: straightener.claims as Condition[] };
  return {
    text: name.text,
    place: name,
    sort: checker.sortOf(term),
    hole: straightener.variable(inner),
    matched,
    built,
  };
}

/** Gives each context its frames. It is done again once the sorts that step are known, since their variables depend on that. */
export function defineContexts(signature: Signature): void {
  for (const { name } of signature.syntax.contexts) {
    const { frames } = signature.contexts.get(name.text) as Context;
    frames.splice(0, Infinity, ...framesOf([name], signature).map((frame) => defineFrame(frame, signature)));
  }
}

export function congruenceRule({ name, hole: inner, filled }: FrameSyntax, signature: Signature): CheckedRule {
  const after = inner.replace('#', "'#");
  const config = (term: TermSyntax): ConfigSyntax => ({ term, components: [] });
  const step = (from: TermSyntax, to: TermSyntax): PremiseSyntax => ({
    kind: 'step',
    from: config(from),
    to: config(to),
    place: name,
  });
  const [from, to] = [inner, after].map((text): TermSyntax => ({ kind: 'variable', name: text, place: name }));
  return {
    ...checkRule({ name, premises: [step(from, to)], conclusions: [step(filled(inner), filled(after))] }, signature),
    frame: true,
  };
}
