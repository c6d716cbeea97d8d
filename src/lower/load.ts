import { InputError } from '../term/errors.js';
import type { Source } from '../term/position.js';
import { SIGNAL } from '../term/sort.js';
import { defineClause, defineProperty, defineRule, firstValue } from './definitions.js';
import { type Parser, hostFor } from '../core/host.js';
import { smallestSizes } from '../core/inhabitants.js';
import type { DefinedFunction, Language } from '../core/language.js';
import { parseDeclarations } from '../syntax/parse.js';
import { findRaisedSignals, propagationRules } from './signals.js';
import { Signature, refuseRepeats } from '../syntax/signature.js';
import type { LanguageSyntax } from '../syntax/syntax.js';

/** Programs and the terms that properties range over must exist, or there is nothing to run or check. */
function refuseEmptySorts(syntax: LanguageSyntax, language: Language): void {
  const smallest = smallestSizes(language.sorts, () => true);
  const smallestSource = smallestSizes(language.sorts, (ctor) => !ctor.runtime);
  for (const { name } of syntax.sorts) {
    const sort = language.sorts.find((candidate) => candidate.name === name.text);
    if (sort && smallest(sort) === Infinity) {
      throw new InputError(
        `\`${sort.name}\` has no finite term: each of its constructors needs another term without end`,
        name,
      );
    }
    if (sort === language.program && smallestSource(sort) === Infinity) {
      throw new InputError(`there is no program: every \`${sort.name}\` needs a \`runtime\` constructor`, name);
    }
  }
  for (const { place, quantified } of language.properties) {
    const empty = quantified.find(({ sort, matchType }) => matchType === SIGNAL || smallestSource(sort) === Infinity);
    if (empty)
      throw new InputError(
        `no pattern binds \`${empty.name}\`, and there is no source term for it to range over`,
        place,
      );
  }
}

function parserOf(syntax: LanguageSyntax): Parser | undefined {
  const { grammar, name } = syntax;
  const extension = (grammar?.extension ?? name).text.replace(/^\.?/, '.');
  return grammar && hostFor('`grammar`', grammar.path).loadParser(grammar.path, extension, syntax);
}

/** Reads a semantics, and the files that it names, which lie relative to `source.file`. A mistake in it throws an `InputError`. */
export function languageFrom(source: Source, onDisk = false): Language {
  const syntax = parseDeclarations(source);
  const companion =
    syntax.companion && hostFor('`companion`', syntax.companion).loadCompanion(syntax.companion, syntax);
  const signature = new Signature(syntax, companion);
  refuseRepeats(
    syntax.rules.map(({ name }) => name),
    'a rule',
  );
  refuseRepeats(
    syntax.properties.map(({ name }) => name),
    'a property',
  );

  const functions = syntax.functions
    .filter(({ native }) => !native)
    .map(({ name, clauses }) => {
      const defined = signature.functions.get(name.text) as DefinedFunction;
      defined.clauses.push(...clauses.map((clause) => defineClause(clause, defined, signature)));
      return defined;
    });
  const components = signature.components.map((component, i) => ({
    ...component,
    initial: firstValue(syntax.components[i].initial, component.sort, signature),
  }));
  const signals = signature.signalSort.constructors;
  const written = syntax.rules.flatMap((rule) => defineRule(rule, signature));
  const store = components.map(({ initial }) => initial);
  const properties = syntax.properties.map((property) => defineProperty(property, store, signature));

  const language: Language = {
    name: syntax.name.text,
    source,
    onDisk,
    sorts: [...signature.sorts.values()],
    constructors: signature.constructors,
    places: signature.places,
    signals,
    program: signature.program,
    expressions: syntax.expressions.map((name) => signature.declaredSort(name)),
    components,
    total: syntax.total,
    functions,
    rules: written.flatMap((rule) => [rule, ...propagationRules(rule, written, signals)]),
    properties,
    parser: parserOf(syntax),
    companion,
  };
  refuseEmptySorts(syntax, language);
  findRaisedSignals(language);
  return language;
}
