// What the text in backquotes can be read as, and such a reading as the syntax of a rule's term.
import { InputError, LimitError } from '../../term/errors.js';
import type { Place } from '../../term/position.js';
import type { Sort } from '../../term/sort.js';
import { type Term, type Variable, isMap, isNode, isVariable, unlist } from '../../term/term.js';
import { childrenOf, fold, variablesOf } from '../../term/walk.js';
import { plainWord } from '../lexer.js';
import { MAX_NESTING } from '../parse/terms.js';
import type { Signature } from '../sorts/signature.js';
import type { Quote, TermSyntax } from '../syntax.js';
import { loneVariable } from './build.js';
import { HOLE } from './forms.js';
import { Parser } from './parser.js';
import type { WrittenForms } from './written.js';

/** Gives the syntax for a variable that fills a place of `sort`. */
export type Fill = (name: string, sort: Sort, place: Place) => TermSyntax;

export interface Reading {
  readonly term: Term;
  readonly sort: Sort;
  readonly places: ReadonlyMap<Variable, Place>;
}

export function readingsOf(quote: Quote, { forRules }: WrittenForms): Map<Sort, Reading | InputError> {
  const readAs = (sort: Sort): Reading | InputError => {
    const parser = new Parser(forRules, quote.place.source, { ...quote.place, text: quote.text });
    try {
      return { term: parser.parse(sort), sort, places: parser.places };
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
  return new Map([...forRules.grammar.starts.keys()].map((sort) => [sort, readAs(sort)]));
}

export function syntaxOf(
  { term: whole, places }: Reading,
  quote: Quote,
  fill: Fill,
  signature: Signature,
  forms: WrittenForms,
): TermSyntax {
  const depth = fold<Term, number>(whole, (term) => ({
    parts: childrenOf(term),
    combine: (parts) => 1 + Math.max(0, ...parts),
  }));
  const { source, line, column } = quote.place;
  if (depth > MAX_NESTING)
    throw new LimitError(
      `${source.file}:${line}:${column}: this is nested more than ${MAX_NESTING} deep, which is the limit`,
    );
  const named = variablesOf([whole]).find(({ name }) => signature.constructors.has(name));
  if (named)
    throw new InputError(
      `in backquotes \`${named.name}\` would be a variable; use that constructor's written form`,
      places.get(named),
    );
  const variable = (term: Variable, sort: Sort): TermSyntax => {
    const place = places.get(term) as Place;
    return term.name === HOLE ? { kind: 'wildcard', place } : fill(plainWord(term.name), sort, place);
  };
  const convert = (term: Term, around: Place, isBare = false): TermSyntax => {
    if (isVariable(term)) return variable(term, term.sort);
    if (isMap(term))
      return {
        kind: 'map',
        entries: term.entries().map(([key, value]) => [convert(key, around), convert(value, around)]),
        place: around,
      };
    if (!isNode(term)) return { kind: 'constant', value: term as bigint | boolean | string, place: around };
    const [{ ctor, args, at }, lone] = [term, isBare && loneVariable(term)];
    const place = at ? { ...at, source } : around;
    const hasBareLists = !!forms.forRules.grammar.forms.get(ctor)?.separator;
    if (ctor.role === 'declared')
      return {
        kind: 'constructor',
        name: { ...place, text: ctor.name },
        args: args.map((arg) => convert(arg, place, hasBareLists)),
        place,
      };
    if (lone && !signature.contextNamed((lone as Variable).name)) return variable(lone as Variable, ctor.sort);
    const item = (each: Term): TermSyntax =>
      isVariable(each) && each.sort === ctor.sort
        ? { kind: 'spread', list: convert(each, place), place }
        : convert(each, place);
    return { kind: 'list', items: unlist(term).items.map(item), place };
  };
  return convert(whole, quote.place);
}
