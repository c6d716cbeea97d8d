// Where each name of a semantics is declared and used.
import { plainWord } from '../syntax/lexer.js';
import { Lines } from '../syntax/lines.js';
import type {
  ConstructorSyntax,
  LanguageSyntax,
  PremiseSyntax,
  SortSyntax,
  TermSyntax,
  Word,
} from '../syntax/syntax.js';
import { flattened, termsIn, within } from '../syntax/walk.js';
import { obtain } from '../term/collections.js';
import { once } from '../term/once.js';
import type { Place, Source } from '../term/position.js';
import type { Analysis } from './analysis.js';

/** A context shares its name with no sort, and is one. */
export type Kind = 'sort' | 'constructor' | 'function' | 'judgment' | 'component' | 'rule' | 'property' | 'variable';

export interface Named {
  readonly kind: Kind;
  readonly name: string;
  /** None if it is built in. */
  declared?: Place;
  /** As it is declared, or for a variable with its sort. */
  detail?: string;
  /** Where its name is written, the declaration included. */
  readonly places: Place[];
}

const linesOf = once((source: Source) => new Lines(source));

export const textAt = (place: Place): string => linesOf(place.source).textOf(place);

export const sortText = ({ name, parameters }: SortSyntax): string =>
  name.text + (parameters.length > 0 ? `(${parameters.map(sortText).join(', ')})` : '');

function constructorText({ marks, name, fields }: ConstructorSyntax): string {
  const each = fields.map((field) => (field.name ? `${field.name.text}: ` : '') + sortText(field.sort));
  return [...marks.map(({ text }) => text), name.text + (fields.length > 0 ? `(${each.join(', ')})` : '')].join(' ');
}

class Index {
  readonly named = new Map<string, Named>();
  private readonly contexts: readonly string[];

  constructor(private readonly analysis: Analysis) {
    const { parts } = analysis;
    this.contexts = parts.flatMap(({ contexts }) => contexts.map(({ name }) => name.text));
    for (const part of parts) this.declare(part);
    for (const part of parts) this.use(part);
  }

  private add(kind: Kind, word: Word, detail?: string): void {
    const entry = obtain(this.named, `${kind} ${word.text}`, (): Named => ({ kind, name: word.text, places: [] }));
    if (detail !== undefined && !entry.declared) Object.assign(entry, { declared: word, detail });
    entry.places.push(word);
  }

  private sort({ name, parameters }: SortSyntax): void {
    this.add('sort', name);
    for (const parameter of parameters) this.sort(parameter);
  }

  private constructors(all: readonly ConstructorSyntax[], detailOf: (text: string) => string): void {
    for (const ctor of all) {
      this.add('constructor', ctor.name, detailOf(constructorText(ctor)));
      for (const { sort } of ctor.fields) this.sort(sort);
      for (const { sort } of ctor.binders) if (sort) this.add('sort', sort);
    }
  }

  private declare({
    sorts,
    signals,
    contexts,
    components,
    judgments,
    functions,
    rules,
    properties,
  }: LanguageSyntax): void {
    const listed = (parameters: readonly SortSyntax[]): string => parameters.map(sortText).join(', ');
    for (const { name, constructors } of sorts) {
      this.add('sort', name, `syntax ${name.text} ::= ${constructors.map((ctor) => ctor.name.text).join(' | ')}`);
      this.constructors(constructors, (text) => `${text}: ${name.text}`);
    }
    this.constructors(signals, (text) => `signal ${text}`);
    for (const { name } of contexts) this.add('sort', name, `context ${name.text}`);
    for (const { name, sort } of components) this.add('component', name, `state ${name.text}: ${sortText(sort)}`);
    for (const { name, parameters, written } of judgments)
      this.add(
        'judgment',
        name,
        `judgment ${name.text}(${listed(parameters)})${written ? ` written ${JSON.stringify(written.text)}` : ''}`,
      );
    for (const { name, parameters, result, native, total } of functions)
      this.add(
        'function',
        name,
        `${native ? 'native ' : ''}function ${name.text}(${listed(parameters)}): ${sortText(result)}${total ? ' total' : ''}`,
      );
    for (const { name } of rules) this.add('rule', name, `rule ${name.text}`);
    for (const { name } of properties) this.add('property', name, `property ${name.text}`);
  }

  private use(part: LanguageSyntax): void {
    const { components, judgments, functions, contexts } = part;
    for (const word of [...part.program, ...part.expressions, ...part.evaluated]) this.add('sort', word);
    for (const { what, name } of part.dropped) this.add(what, name);
    const sorts = [
      ...components.map(({ sort }) => sort),
      ...[...judgments, ...functions].flatMap(({ parameters }) => parameters),
      ...functions.map(({ result }) => result),
    ];
    for (const sort of sorts) this.sort(sort);
    const clauses = functions.flatMap((defined) => defined.clauses);
    this.terms([
      ...components.map(({ initial }) => initial),
      ...contexts.flatMap(({ alternatives }) => alternatives),
      ...clauses.flatMap(({ head, result }) => [head, result]),
    ]);
    for (const { premises } of clauses) this.premises(premises);
    for (const { premises, conclusions } of [...part.rules, ...part.properties])
      this.premises([...premises, ...conclusions]);
  }

  private premises(premises: readonly PremiseSyntax[]): void {
    this.terms(termsIn(premises));
    for (const premise of flattened(premises)) {
      if (premise.kind === 'judgment') this.add('judgment', premise.name);
      else if ('from' in premise)
        for (const { name } of [...premise.from.components, ...premise.to.components]) this.add('component', name);
    }
  }

  private terms(terms: readonly TermSyntax[]): void {
    for (const term of terms.flatMap((each) => within(each))) {
      if (term.kind === 'call') this.add('function', term.name);
      else if (term.kind === 'constructor') this.capital(term.name);
      else if (term.kind === 'quote')
        for (const { 0: text, index } of term.text.matchAll(/(?<![\p{L}\d_])\p{Lu}[\p{L}\d_']*/gu))
          this.context({ ...term.place, column: term.place.column + 1 + index, text });
    }
  }

  private capital(word: Word): void {
    if (this.named.has(`constructor ${word.text}`)) this.add('constructor', word);
    else this.context(word);
  }

  /** The variables `E1` and `E'` hold the name of their context. */
  private context(word: Word): void {
    const stem =
      this.analysis.signature?.contextNamed(word.text)?.sort.name ?? this.contexts.find((name) => name === word.text);
    if (stem) this.add('sort', { ...word, text: stem, endLine: word.line, endColumn: word.column + stem.length });
  }
}

/** A judgment's infix form stands for its name, but does not spell it. */
export const spells = (place: Place, name: string): boolean => plainWord(textAt(place)) === name;

export const namesIn = once((analysis: Analysis): Named[] => {
  const variables = analysis.variables.flatMap(({ name, places: all, sort }): Named[] => {
    // Lowering makes up some variables, at the places of other terms.
    const places = all.filter((place) => spells(place, name)).sort((a, b) => a.line - b.line || a.column - b.column);
    const isContext = !!analysis.signature?.contextNamed(name);
    return places.length > 0 && !isContext
      ? [{ kind: 'variable', name, places, declared: places[0], detail: `${name}: ${sort}` }]
      : [];
  });
  return [...variables, ...new Index(analysis).named.values()];
});
