// What messages need to speak of a language with contexts in terms of its frames and redexes.
import type { Context } from '../../core/contexts.js';
import { TEST, pureGuard } from '../../core/guards.js';
import type { Language } from '../../core/language.js';
import { Sos } from '../../core/sos.js';
import { condition } from '../../lower/relations.js';
import { once } from '../../term/once.js';
import { redexRules } from '../derive/refocus.js';

/** It stands for all that a rule asks of the context around its redex, which a subterm alone cannot meet. */
export const IN_CONTEXT = pureGuard(
  'in-context',
  () => [false],
  () => 'the context around it is one that the rule takes',
  TEST,
);

/** A stepper that goes down to a redex frame by frame, also where the rules split a term at once. */
export function stepperBySubterms(language: Language, sos: Sos): Sos {
  const rules = redexRules(language);
  if (rules === language.rules) return sos;
  return new Sos(rules.map((rule) => (rule.control ? { ...rule, premises: [condition(IN_CONTEXT, [], [])] } : rule)));
}

/** The largest context under which the language steps, if there is one. */
export const evaluationContext = once((language: Language): Context | undefined => {
  const places = redexRules(language).flatMap(({ frame, place }) => (frame ? place : []));
  const steps = ({ frames }: Context): boolean =>
    frames.length > 0 &&
    frames.every(({ place }) => places.some(({ line, column }) => line === place.line && column === place.column));
  return language.contexts
    .filter(steps)
    .sort((a, b) => b.frames.length - a.frames.length)
    .at(0);
});

export const contextLine = ({ sort, place }: Context): string => `\`context ${sort.name}\` (line ${place.line})`;
