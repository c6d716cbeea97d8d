// Concrete syntax in backquotes, replaced by the constructors that it stands for before anything else looks at a rule.
import { InputError } from '../../term/errors.js';
import type { Place } from '../../term/position.js';
import type { Constructor, Sort } from '../../term/sort.js';
import { isNode, isVariable } from '../../term/term.js';
import { eachOf } from '../listener.js';
import { scoped } from '../scopes.js';
import { SortChecker } from '../sorts/checker.js';
import { type Guess, agree, hole, isOpen, settle } from '../sorts/guess.js';
import type { Signature } from '../sorts/signature.js';
import type { Definitions, InferenceSyntax, PremiseSyntax, Quote, TermSyntax } from '../syntax.js';
import { flattened, mapParts, mapTerms, namesIn, termsIn, within } from '../walk.js';
import { HOLE } from './forms.js';
import { type Fill, type Reading, readingsOf, syntaxOf } from './readings.js';
import type { WrittenForms } from './written.js';

type Change = (term: TermSyntax) => TermSyntax;

const isQuote = (term: TermSyntax): term is Quote => term.kind === 'quote';

/** The quotes of one rule, clause, property or frame. A first pass of the sort checker says what is known around them. */
class Unquoter {
  private readonly checker: SortChecker;
  private readonly readings = new Map<Place, Reading>();
  /** The sorts of the places that each variable fills in a quote. */
  private readonly filled = new Map<string, Set<Sort>>();
  /** The constructors that are written as their one field is. */
  private readonly injections: readonly Constructor[];

  constructor(
    private readonly signature: Signature,
    private readonly forms: WrittenForms,
  ) {
    this.checker = new SortChecker(signature, 'judgment');
    const all = [...forms.forRules.grammar.forms];
    this.injections = all.filter(([, { parts }]) => parts.length === 1 && parts[0].text === HOLE).map(([ctor]) => ctor);
  }

  /** A mistake is left for the real pass, which knows the order of the rule. */
  guess(term: TermSyntax, sort: Guess): void {
    try {
      this.checker.term(scoped(this.signature, [term], []).terms[0], sort, 'argument');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }

  guessIn(premise: PremiseSyntax): void {
    const [sort, { judgments, components }] = [hole(), this.signature];
    if (premise.kind === 'judgment')
      premise.args.forEach((arg, i) => this.guess(arg, judgments.get(premise.name.text)?.parameters[i] ?? hole()));
    else if ('from' in premise)
      for (const config of [premise.from, premise.to]) {
        this.guess(config.term, sort);
        for (const { name, term } of config.components)
          this.guess(term, components.find((each) => each.name === name.text)?.sort ?? hole());
      }
    else if ('lists' in premise)
      for (const { item, list } of premise.lists) {
        const each = hole();
        this.guess(item, each);
        this.guess(list, { kind: 'List', parameters: [each] });
      }
    else for (const term of termsIn([premise])) this.guess(term, sort);
  }

  /** The quotes that can be of one sort only go first, since they may settle the others. */
  read(quotes: readonly Quote[]): void {
    const left = new Map(quotes.map((quote) => [quote, readingsOf(quote, this.forms)]));
    while (left.size > 0) {
      const choices = [...left].map(([quote, all]) => [quote, this.fitting(quote, all)] as const);
      const [quote, fitting] =
        choices.find(([, some]) => some.length === 1) ??
        choices.find(([, some]) => !some.every(({ term }) => isVariable(term))) ??
        choices[0];
      left.delete(quote);
      const reading = this.preferred(quote, fitting);
      this.readings.set(quote.place, reading);
      const fill: Fill = (name, sort, place) => {
        this.filled.set(name, (this.filled.get(name) ?? new Set<Sort>()).add(sort));
        const isLoose =
          this.signature.contextNamed(name) ||
          sort.kind === 'List' ||
          this.injections.some((ctor) => ctor.sort === sort);
        return isLoose ? { kind: 'wildcard', place } : { kind: 'variable', name, place };
      };
      const around = this.checker.guessOfQuote(quote) ?? hole();
      if (isOpen(around)) agree(around, reading.sort);
      this.guess(syntaxOf(reading, quote, fill, this.signature, this.forms), reading.sort);
    }
  }

  /** A variable of sort `Name` is that name itself if `isConstant` says so. */
  change(isConstant: (name: string) => boolean = () => false): Change {
    const fill: Fill = (name, sort, place) => {
      if (this.signature.contextNamed(name))
        return { kind: 'constructor', name: { ...place, text: name }, args: [], place };
      const own = this.sortOf(name) ?? sort;
      const inner: TermSyntax =
        own.kind === 'Name' && isConstant(name)
          ? { kind: 'constant', value: name, place }
          : { kind: 'variable', name, place };
      return this.injected(inner, own, sort) ?? inner;
    };
    const change: Change = (term) =>
      isQuote(term)
        ? syntaxOf(this.readings.get(term.place) as Reading, term, fill, this.signature, this.forms)
        : mapParts(term, change);
    return change;
  }

  /** What the rest of the rule says, or else the narrowest of the places that it fills. */
  private sortOf(name: string): Sort | undefined {
    const [guess, sorts] = [this.checker.guessOfVariable(name), [...(this.filled.get(name) ?? [])]];
    if (guess && !isOpen(guess)) return settle(guess, this.signature);
    const blank = { kind: 'wildcard', place: this.signature.syntax.name } as const;
    return sorts.find((from) => sorts.every((to) => this.injected(blank, from, to)));
  }

  /** `term` of the sort `from`, within what makes it one of `to` and is written as it is. */
  private injected(term: TermSyntax, from: Sort, to: Sort, passed: readonly Sort[] = []): TermSyntax | undefined {
    if (from === to || passed.includes(to)) return from === to ? term : undefined;
    const { place } = term;
    const item = to.kind === 'List' && this.injected(term, from, to.parameters[0], [...passed, to]);
    if (item) return { kind: 'list', items: [item], place };
    for (const { name, fields } of this.injections.filter(({ sort }) => sort === to)) {
      const inner = this.injected(term, from, fields[0].sort, [...passed, to]);
      if (inner) return { kind: 'constructor', name: { ...place, text: name }, args: [inner], place };
    }
    return undefined;
  }

  private fitting(quote: Quote, all: ReadonlyMap<Sort, Reading | InputError>): Reading[] {
    const guess = this.checker.guessOfQuote(quote);
    const wanted = guess && !isOpen(guess) ? settle(guess, this.signature) : undefined;
    if (wanted && !all.has(wanted))
      throw new InputError(
        `backquotes hold a term of a sort that \`syntax\` declares, but a \`${wanted.name}\` is expected here`,
        quote.place,
      );
    const tried = [...all].filter(([sort]) => !wanted || sort === wanted).map(([, reading]) => reading);
    const read = tried.filter((reading): reading is Reading => !(reading instanceof InputError));
    if (read.length > 0) return read;
    throw (tried as InputError[]).reduce((a, b) => ((b.place?.endColumn ?? 0) > (a.place?.endColumn ?? 0) ? b : a));
  }

  private preferred(quote: Quote, fitting: readonly Reading[]): Reading {
    const direct = fitting.filter(
      ({ term }) => !isNode(term) || !this.injections.includes(term.ctor) || !isNode(term.args[0]),
    );
    const some = direct.length > 0 ? direct : fitting;
    const chosen = some.length === 1 ? some[0] : some.find(({ sort }) => sort === this.signature.program);
    if (chosen) return chosen;
    const sorts = some.map(({ sort }) => `\`${sort.name}\``).join(' or ');
    throw new InputError(
      `this can be of sort ${sorts}, and nothing around it says which; write it with constructors`,
      quote.place,
    );
  }
}

/** What replaces the quotes in `terms`, each with its sort, and in `premises`. In a goal, a name that only quotes hold is a constant. */
export function unquoting(
  signature: Signature,
  forms: WrittenForms | undefined,
  terms: readonly (readonly [TermSyntax, Guess])[],
  premises: readonly PremiseSyntax[],
  isGoal = false,
): Change {
  const all = [...terms.map(([term]) => term), ...termsIn(premises)];
  const quotes = all.flatMap((term) => within(term)).filter(isQuote);
  if (quotes.length === 0) return (term) => term;
  if (!forms)
    throw new InputError('backquotes hold concrete syntax, but no constructor has a `written` form', quotes[0].place);
  const unquoter = new Unquoter(signature, forms);
  for (const [term, sort] of terms) unquoter.guess(term, sort);
  for (const premise of flattened(premises)) unquoter.guessIn(premise);
  unquoter.read(quotes);
  return unquoter.change((name) => isGoal && !namesIn(all).includes(name));
}

/** All that a language defines, with no quotes left. */
export function unquoted(signature: Signature, forms: WrittenForms | undefined): Definitions {
  const { rules, properties, functions, contexts, components } = signature.syntax;
  const { listener } = signature;
  const alone = (term: TermSyntax, sort: Guess): TermSyntax => unquoting(signature, forms, [[term, sort]], [])(term);
  const inference = ({ name, premises, conclusions }: InferenceSyntax): InferenceSyntax => {
    const change = unquoting(signature, forms, [], [...conclusions, ...premises]);
    const [above, below] = [premises, conclusions].map((some) => some.map((premise) => mapTerms(premise, change)));
    return { name, premises: above, conclusions: below };
  };
  return {
    rules: eachOf(rules, listener, inference),
    properties: eachOf(properties, listener, inference),
    functions: functions.map((defined) => ({
      ...defined,
      clauses: eachOf(defined.clauses, listener, ({ head, result, premises }) => {
        const sort = signature.functions.get(defined.name.text)?.result as Sort;
        const change = unquoting(
          signature,
          forms,
          [
            [head, sort],
            [result, sort],
          ],
          premises,
        );
        return {
          head: { ...head, args: head.args.map(change) },
          result: change(result),
          premises: premises.map((each) => mapTerms(each, change)),
        };
      }),
    })),
    contexts: contexts.map((context) => ({
      ...context,
      alternatives: context.alternatives.map((frame) => alone(frame, hole())),
    })),
    components: components.map((component, i) => ({
      ...component,
      initial: alone(component.initial, signature.components[i].sort),
    })),
  };
}
