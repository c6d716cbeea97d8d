// Goals as text.
import type { Condition } from '../core/language.js';
import { briefTerm } from '../term/brief.js';
import { type Term, isVariable } from '../term/term.js';
import type { Goal } from './search.js';
import { asTerms } from './values.js';

/** `terms` are the arguments of `condition`, and last its result. */
export function conditionText({ callee }: Condition, terms: readonly Term[], show: (term: Term) => string): string {
  const [args, result] = [terms.slice(0, -1).map((term) => show(term)), terms[terms.length - 1]];
  if (callee.kind === 'guard') return callee.written(args, show(result));
  return `${result === true || isVariable(result) ? '' : `${show(result)} = `}${callee.name}(${args.join(', ')})`;
}

/** With long terms cut. */
export function goalText({ site: { judgment, condition }, values }: Goal): string {
  const terms = asTerms(values);
  return judgment
    ? judgment.written(terms.map((term) => briefTerm(term)))
    : conditionText(condition as Condition, terms, briefTerm);
}
