// The properties that a language's companion exports.
import { type CompanionProperty, type PropertyCase, describeThrown } from '../../core/companion.js';
import type { Language } from '../../core/language.js';
import { type NodeTree, describeValue, toTree } from '../../core/tree.js';
import type { Reached } from '../../machine/run/exploration.js';
import { type Status, statusOf } from '../../machine/run/run.js';
import { InputError, LimitError } from '../../term/errors.js';
import { type Property, type Verdict, forAll } from '../property.js';
import type { Trial } from '../trial.js';

/** A name goes into `--only` and into the names of saved files. */
const NAME = /^[\p{L}\p{M}\p{Nd}_'-]+$/u;

function resultAt({ from, depth }: Reached, status: Status, { components }: Language): PropertyCase['result'] {
  return {
    status,
    term: toTree(from.term) as NodeTree,
    state: Object.fromEntries(components.map(({ name }, i) => [name, toTree(from.store[i])])),
    output: from.world.output,
    steps: depth,
  };
}

/** One for each way in which the program ends; or if none is known, one for a run that goes on. */
function resultsOf(trial: Trial, language: Language): PropertyCase['result'][] {
  const { outcomes, space } = trial;
  if (outcomes.length > 0) return outcomes.map((last) => resultAt(last, statusOf(last.from.term), language));
  return [resultAt([...space].at(-1) as Reached, 'limit', language)];
}

function check(property: CompanionProperty, trial: Trial, language: Language): Verdict {
  const { terms, input } = trial.source;
  return forAll(resultsOf(trial, language), (result) =>
    verdictOf(property, { program: toTree(terms[0].term) as NodeTree, input, result }),
  );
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
    return { name, check: (trial) => check(property, trial, language) };
  });
}
