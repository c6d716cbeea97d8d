import type { Assumption } from '../../abstract/matching.js';
import type { Language } from '../../core/language.js';
import { Printer } from '../../machine/explain/print.js';
import type { State } from '../../machine/state.js';
import { printTerm } from '../../term/print.js';
import { NON_VALUE } from '../../term/sort.js';
import { isStar, isVariable } from '../../term/term.js';
import type { PatternVariable, Pattern, PatternEdge, PatternState } from './pattern.js';

/** An abstract state, without the components about which nothing is known. */
export function printAbstractState(language: Language, state: State): string {
  return new Printer(language, (component) => !isStar(component)).state(state);
}

function printAssumption({ variable, shape, differs }: Assumption): string[] {
  const { role } = variable as PatternVariable;
  if (isVariable(shape)) return shape.matchType === NON_VALUE ? [] : [`${role} is a value`];
  return [`${role} ${differs ? '≠' : '='} ${printTerm(shape, { variable: (part) => (part as PatternVariable).role })}`];
}

export function describeEdge(from: PatternState, { rule, assumptions }: PatternEdge): string {
  const conditions = assumptions.flatMap(printAssumption);
  const how = rule?.name ?? (isVariable(from.term) ? 'transitive' : 'skipped');
  return conditions.length > 0 ? `${how}, if ${conditions.join(' and ')}` : how;
}

/** Names the constructor of an infinite pattern, and shows the first states of the path along which it grows. */
export function describeGrowth(language: Language, { ctor, growth = [] }: Pattern): string {
  const shown = growth.slice(0, 12).map((state) => `    ${printAbstractState(language, state)}`);
  return [`the graph pattern of \`${ctor.name}\` is infinite; its states keep growing:`, ...shown, '    …'].join('\n');
}

export function printPattern(language: Language, pattern: Pattern): string {
  if (pattern.growth) return describeGrowth(language, pattern);
  const lines = pattern.states.flatMap((state, i) => [
    `  ${i}: ${printAbstractState(language, state)}`,
    ...state.edges.map((edge) => `       ${edge.rule ? '→' : '⇢'} ${edge.to}  (${describeEdge(state, edge)})`),
  ]);
  return [`${pattern.ctor.name}: ${pattern.states.length} states`, ...lines].join('\n');
}
