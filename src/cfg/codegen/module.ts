// The standalone graph generator (§6): a TypeScript module with one case for each constructor.
import type { Language } from '../../core/language.js';
import { groupBy } from '../../term/collections.js';
import { InputError } from '../../term/errors.js';
import type { Constructor, Sort } from '../../term/sort.js';
import type { Derived } from '../derived.js';
import { atomicPattern, isAtomic } from '../patterns/instance.js';
import type { Pattern } from '../patterns/pattern.js';
import { describeGrowth, printPattern } from '../patterns/print.js';
import { compoundStatements } from '../graph/statements.js';
import { unknownOccurrences } from '../variables.js';
import { NoProjection } from './access.js';
import { CaseWriter } from './cases.js';
import { Names, propertyName, quoted } from './names.js';
import { recipeOf } from './recipe.js';
import { PORTS, RUNTIME_NAMES, TYPES, graphOf } from './runtime.js';

const PRIMITIVES: Partial<Record<Sort['kind'], string>> = {
  Int: 'bigint | number',
  Bool: 'boolean',
  String: 'string',
  Name: 'string',
};

const sourceConstructors = (sort: Sort): Constructor[] => sort.constructors.filter((ctor) => !ctor.runtime);
const listOf = (items: readonly { name: string }[]): string => `[${items.map(({ name }) => quoted(name)).join(', ')}]`;

function typeDeclarations({ sorts, signals }: Language): string[] {
  const names = new Names(RUNTIME_NAMES);
  const declared = new Map(
    sorts.filter(({ kind }) => kind === 'declared').map((sort) => [sort, names.fresh(sort.name)]),
  );
  const typeOf = (sort: Sort): string =>
    declared.get(sort) ??
    PRIMITIVES[sort.kind] ??
    `${sort.kind === 'List' ? 'ReadonlyArray' : 'ReadonlyMap'}<${sort.parameters.map(typeOf).join(', ')}>`;
  const variant = ({ name, fields }: Constructor): string =>
    `\n  | { ${[`$: ${quoted(name)}`, ...fields.map((field) => `${propertyName(field.name)}: ${typeOf(field.sort)}`)].join('; ')} }`;
  return [
    ...[...declared].map(
      ([sort, name]) => `export type ${name} =${sourceConstructors(sort).map(variant).join('') || ' never'};`,
    ),
    `export type Term = ${[...declared].flatMap(([sort, name]) => (sort.steps ? [name] : [])).join(' | ') || 'never'};`,
    `export type Signal = ${signals.map(({ name }) => quoted(name)).join(' | ') || 'never'};`,
  ];
}

function caseBody(ctor: Constructor, { transitions, patterns, branches }: Derived): string[] {
  const { language } = transitions;
  const unknown = unknownOccurrences(language);
  const pattern: Pattern = isAtomic(ctor, unknown)
    ? { ctor, states: atomicPattern(transitions, ctor, unknown) }
    : (patterns.get(ctor) as Pattern);
  if (pattern.growth) throw new InputError(describeGrowth(language, pattern), language.places.get(ctor));
  const names = new Names(RUNTIME_NAMES);
  try {
    return new CaseWriter(recipeOf(pattern.states, unknown, branches, names), names).lines();
  } catch (error) {
    if (!(error instanceof NoProjection)) throw error;
    const heading = `the graph pattern of \`${ctor.name}\` has no projection that code can be generated from: ${error.message}. Both modes of \`cfg\` still work`;
    throw new InputError(`${heading}\n${printPattern(language, pattern)}`, language.places.get(ctor));
  }
}

function wireFunction(derived: Derived, code: readonly Constructor[]): string {
  const bodies = code.map((ctor) => ({
    ctor,
    body: caseBody(ctor, derived)
      .map((line) => `      ${line}\n`)
      .join(''),
  }));
  const cases = [...groupBy(bodies, ({ body }) => body)].map(([body, same]) => {
    const labels = same.map(({ ctor }) => `    case ${quoted(ctor.name)}:`).join('\n');
    return `${labels} {\n${body}      break;\n    }\n`;
  });
  return `/** Wires the ports of \`term\` to those of its children. */
function wire(term: Term, self: Piece, piece: (child: Term) => Piece): void {
  switch (term.$) {
${cases.join('')}  }
}`;
}

export function generatorModule(derived: Derived, level: 'expression' | 'statement'): string {
  const { language } = derived.transitions;
  if (!language.program.steps)
    throw new InputError(`no \`${language.program.name}\` takes a step, so a program has no control flow`);
  const code = language.sorts.filter(({ steps }) => steps).flatMap(sourceConstructors);
  const compounds = compoundStatements(language);
  const constants = [
    `const SIGNALS: Signal[] = ${listOf(language.signals)};`,
    `/** These only arrange other statements. */\nconst ARRANGERS: string[] = ${listOf(code.filter((ctor) => compounds.has(ctor)))};`,
    ...(level === 'statement'
      ? [`const EXPRESSIONS: string[] = ${listOf(code.filter(({ sort }) => language.expressions.includes(sort)))};`]
      : []),
  ];
  const heading = `// The ${level}-level control-flow graphs of ${language.name}. stepcheck derived this module from the semantics.`;
  return `${[heading, ...typeDeclarations(language), wireFunction(derived, code), constants.join('\n'), TYPES, graphOf(level), PORTS].join('\n\n')}\n`;
}
