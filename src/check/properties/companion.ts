// The properties that a language's companion exports.
import type { CompanionProperty, PropertyCase } from '../../language/companion.js';
import type { Language } from '../../language/language.js';
import { describeThrown } from '../../language/modules.js';
import { type NodeTree, describeValue, toTree } from '../../language/tree.js';
import { InputError, LimitError } from '../../term/errors.js';
import type { Property, Verdict } from '../property.js';
import type { Trial } from '../trial.js';

/** A name goes into `--only` and into the names of saved files. */
const NAME = /^[\p{L}\p{M}\p{Nd}_'-]+$/u;

function caseOf({ source, trace: { status, last, steps } }: Trial, { components }: Language): PropertyCase {
  return {
    program: toTree(source.terms[0].term) as NodeTree,
    input: source.input,
    result: {
      status,
      term: toTree(last.term) as NodeTree,
      state: Object.fromEntries(components.map(({ name }, i) => [name, toTree(last.store[i])])),
      output: last.world.output,
      steps: steps.length,
    },
  };
}

function verdictOf(property: CompanionProperty, tried: PropertyCase): Verdict {
  const fault = (kind: string, explanation: string): Verdict => ({ kind, explanation, rules: [] });
  let answer: unknown;
  try {
    answer = property(tried);
  } catch (error) {
    if (error instanceof LimitError) throw error;
    return fault('throws', `the property threw ${describeThrown(error)}`);
  }
  if (answer === true) return 'held';
  if (answer === 'idle') return 'discarded';
  if (answer === false || typeof answer === 'string') return fault('false', answer || 'the property is false');
  return fault(
    'answer',
    `the property must answer true, false, "idle" or an explanation, not ${describeValue(answer)}`,
  );
}

/** `taken` has the names of the language's other properties. */
export function companionProperties(language: Language, taken: readonly string[]): Property[] {
  return Object.entries(language.companion?.properties ?? {}).map(([name, property]) => {
    const what = `the property \`${name}\` of ${language.name}'s companion`;
    if (!NAME.test(name)) throw new InputError(`${what} needs a name of letters, digits, \`-\`, \`_\` and \`'\``);
    if (taken.includes(name)) throw new InputError(`${what} has the name of another property`);
    return { name, check: (trial) => verdictOf(property, caseOf(trial, language)) };
  });
}
