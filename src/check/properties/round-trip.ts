// The grammar reads what the printer writes as the program that was printed.
import { extensionOf, parseProgram, printConcrete, printsWritten } from '../../syntax/concrete.js';
import type { Language } from '../../core/language.js';
import { describeThrown } from '../../core/companion.js';
import { sourceOf } from '../../syntax/source.js';
import { type NodeTree, describeValue, toTree } from '../../core/tree.js';
import { equal } from '../../term/compare.js';
import { InputError } from '../../term/errors.js';
import { printTerm } from '../../term/print.js';
import { type Fault, type Property, rows } from '../property.js';

export const ROUND_TRIP = 'round-trip';

function fault(kind: string, ...details: [string, string][]): Fault {
  return { kind, explanation: rows(kind, ...details), rules: [] };
}

/** The property, if the language has written forms, or both a parser and a printer. */
export function roundTrip(language: Language): Property[] {
  const { parser, companion: { print } = {} } = language;
  if (!(parser && print) && !printsWritten(language)) return [];
  const check: Property['check'] = ({ source }) => {
    const [{ term }] = source.terms;
    let text: unknown;
    try {
      text = print ? print(toTree(term) as NodeTree) : printConcrete(language, term);
    } catch (error) {
      return fault('the printer throws', ['error', describeThrown(error)]);
    }
    if (text === undefined) return 'discarded';
    if (typeof text !== 'string') return fault('the printer gives no string', ['but', describeValue(text)]);
    const printed: [string, string] = ['printed', JSON.stringify(text)];
    try {
      const parsed = parseProgram(language, sourceOf(`printed${extensionOf(language)}`, text));
      if (equal(parsed, term)) return 'held';
      return fault('the printed program parses as another', printed, ['parsed', printTerm(parsed)]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return fault('the printed program does not parse', printed, ['error', error.message]);
    }
  };
  return [{ name: ROUND_TRIP, syntactic: true, check }];
}
