import type { Companion } from '../core/companion.js';
import { companionParser } from '../syntax/concrete.js';
import { eachOf } from '../syntax/listener.js';
import { InputError } from '../term/errors.js';
import type { Source } from '../term/position.js';
import { SIGNAL } from '../term/sort.js';
import { star } from '../term/term.js';
import { defineClause, defineInference, firstValue } from './definitions.js';
import { congruenceRule, defineContexts, framesOf } from './frames.js';
import { stepRulesOf } from './nested.js';
import { defineProperty } from './properties.js';
import { checkRule, defineRule, steppedSorts } from './rules.js';
import { neverApplying } from './warnings.js';
import { judgmentsIn, withInner } from '../core/premises.js';
import { type Parser, hostFor } from '../core/host.js';
import { smallestSizes } from '../core/inhabitants.js';
import type { DefinedFunction, Language } from '../core/language.js';
import { parseDeclarations } from '../syntax/parse/files.js';
import { findRaisedSignals, inReadingOrder, propagationRules } from './signals.js';
import { Signature } from '../syntax/sorts/signature.js';
import type { Definitions, InferenceSyntax, LanguageSyntax } from '../syntax/syntax.js';
import { unquoted } from '../syntax/written/quotes.js';
import { writtenFormsOf } from '../syntax/written/written.js';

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
  for (const { place, quantified, open } of language.properties) {
    const empty = quantified
      .slice(open.length)
      .find(
        ({ sort, matchType }) => matchType === SIGNAL || smallestSource(sort) === Infinity || sort.kind === 'context',
      );
    if (empty)
      throw new InputError(
        `no pattern binds \`${empty.name}\`, and there is no source term for it to range over`,
        place,
      );
  }
}

function parserOf(syntax: LanguageSyntax, companion: Companion | undefined): Parser | undefined {
  const { grammar, companion: named, name } = syntax;
  const dotted = (extension = name): string => extension.text.replace(/^\.?/, '.');
  if (grammar) return hostFor('`grammar`', grammar.path).loadParser(grammar.path, dotted(grammar.extension), syntax);
  if (named && companion?.parse) return companionParser(companion.parse, named.path.text, dotted(named.extension));
  if (named?.extension)
    throw new InputError(
      '`for` names the programs that a companion reads, but this one exports no `parse`',
      named.extension,
    );
  return undefined;
}

const signatures = new WeakMap<Language, Signature>();

/** With the declarations as they are written. */
export const signatureOf = (language: Language): Signature => signatures.get(language) as Signature;

function lowered(
  signature: Signature,
  origin: () => Pick<Language, 'source' | 'onDisk' | 'parser' | 'companion' | 'written'>,
): Language {
  const { syntax, listener } = signature;
  defineContexts(signature);
  const isStepRule = ({ conclusions }: InferenceSyntax): boolean => conclusions[0].kind !== 'judgment';
  const checked = [
    ...eachOf(framesOf(syntax.evaluated, signature), listener, (frame) => congruenceRule(frame, signature)),
    ...eachOf(syntax.rules.filter(isStepRule), listener, (rule) => checkRule(rule, signature)),
  ];
  signature.settleSteps(new Set(checked.flatMap(steppedSorts)));
  defineContexts(signature);

  const inferences = syntax.rules.filter((rule) => !isStepRule(rule));
  for (const rule of eachOf(inferences, listener, (rule) => defineInference(rule, signature)))
    rule.judgment.rules.push(rule);
  const judgments = [...signature.judgments.values()];
  const functions = syntax.functions
    .filter(({ native }) => !native)
    .map(({ name, clauses }) => {
      const defined = signature.functions.get(name.text) as DefinedFunction;
      defined.clauses.push(...eachOf(clauses, listener, (clause) => defineClause(clause, defined, signature)));
      return defined;
    });
  const components = signature.components.map((component, i) => {
    const { sort } = component;
    const [initial = star(sort)] = eachOf([syntax.components[i].initial], listener, (term) =>
      firstValue(term, sort, signature),
    );
    return { ...component, initial };
  });
  const signals = signature.signalSort.constructors;
  const written = inReadingOrder(eachOf(checked, listener, (rule) => defineRule(rule, signature)).flat());
  const rules = stepRulesOf(signature);
  rules.push(...written.flatMap((rule) => [rule, ...propagationRules(rule, written, signals)]));
  const store = components.map(({ initial }) => initial);
  const properties = eachOf(syntax.properties, listener, (property) => defineProperty(property, store, signature));

  const premises = [...written, ...judgments.flatMap((judgment) => judgment.rules)].flatMap((rule) => rule.premises);

  const language: Language = {
    name: syntax.name.text,
    sorts: [...signature.sorts.values()],
    constructors: signature.constructors,
    places: signature.places,
    signals,
    program: signature.program,
    expressions: syntax.expressions.map((name) => signature.declaredSort(name)),
    components,
    total: syntax.total,
    functions,
    withoutMachine: syntax.withoutMachine && {
      why: syntax.withoutMachine.text as 'nondeterministic' | 'no machine',
      place: syntax.withoutMachine,
    },
    judgments,
    contexts: [...signature.contexts.values()],
    rules,
    properties,
    warnings: [...signature.warnings, ...neverApplying(written, judgments, judgmentsIn(withInner(premises)))],
    ...origin(),
  };
  refuseEmptySorts(syntax, language);
  findRaisedSignals(language);
  signatures.set(language, signature);
  return language;
}

/** Reads a semantics, and the files that it names, which lie relative to `source.file`. A mistake in it throws an `InputError`. */
export function languageFrom(source: Source, onDisk = false): Language {
  const syntax = parseDeclarations(source);
  const companion =
    syntax.companion && hostFor('`companion`', syntax.companion.path).loadCompanion(syntax.companion.path, syntax);
  return languageOf(new Signature(syntax, companion), () => ({
    source,
    onDisk,
    parser: parserOf(syntax, companion),
    companion,
  }));
}

export function languageOf(
  declared: Signature,
  origin: () => Pick<Language, 'source' | 'onDisk' | 'parser' | 'companion'>,
): Language {
  const written = writtenFormsOf(declared);
  return lowered(declared.withDefinitions(unquoted(declared, written)), () => ({ ...origin(), written }));
}

/** `language` with other written rules or clauses. Its terms are terms of both. */
export function withDefinitions(language: Language, definitions: Partial<Definitions>): Language {
  const { source, onDisk, parser, companion, written } = language;
  return lowered(signatureOf(language).withDefinitions(definitions), () => ({
    source,
    onDisk,
    parser,
    companion,
    written,
  }));
}
