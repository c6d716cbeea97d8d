// Mistakes in terms, which rules and programs can both have.
import { count, didYouMean } from '../../core/suggest.js';
import { InputError } from '../../term/errors.js';
import type { Place } from '../../term/position.js';
import type { Constructor } from '../../term/sort.js';
import { termText } from '../print.js';
import type { TermSyntax, Word } from '../syntax.js';
import { within } from '../walk.js';
import type { Signature } from './signature.js';

export function findConstructor(
  constructors: ReadonlyMap<string, Constructor>,
  name: Word,
  otherwise = '',
): Constructor {
  const ctor = constructors.get(name.text);
  if (ctor) return ctor;
  const hint = didYouMean(name.text, [...constructors.keys(), 'true', 'false']) || otherwise;
  throw new InputError(`unknown constructor \`${name.text}\`${hint}`, name);
}

export function wrongArity(name: string, wanted: readonly string[], given: number | string, place: Place): InputError {
  const shape = wanted.length > 0 ? ` (${wanted.join(', ')})` : '';
  return new InputError(`\`${name}\` takes ${count(wanted.length, 'argument')}${shape}, but is given ${given}`, place);
}

export function wrongSort(what: string, actual: string, expected: string, place: Place, hint = ''): InputError {
  return new InputError(`${what} has sort \`${actual}\`, but \`${expected}\` is expected here${hint}`, place);
}

export function repeatedKey(place: Place): InputError {
  return new InputError('this key is already in the map', place);
}

/** The same for terms that are written alike. A call has none, since it may read input. */
function shapeOf(term: TermSyntax): string | undefined {
  return within(term).some(({ kind }) => ['call', 'wildcard', 'update'].includes(kind)) ? undefined : termText(term);
}

export function refuseRepeatedKeys(keys: readonly TermSyntax[]): void {
  const shapes = keys.map(shapeOf);
  const repeated = shapes.findIndex((shape, i) => shape !== undefined && shapes.indexOf(shape) < i);
  if (repeated >= 0) throw repeatedKey(keys[repeated].place);
}

/** Papers leave out the constructor that puts one sort into another, and write substitution as an update. */
export function sortHint({ sorts }: Signature, term: TermSyntax, actual: string, expected: string): string {
  const constructors = sorts.get(expected)?.constructors ?? [];
  if (term.kind === 'update' && constructors.some((ctor) => ctor.variable))
    return '; substitution is `subst(term, name, replacement)`';
  const holds = (outer: string, inner: string): Constructor[] =>
    sorts.get(outer)?.constructors.filter(({ fields }) => fields.length === 1 && fields[0].sort.name === inner) ?? [];
  const [wrappers, unwrappers] = [holds(expected, actual), holds(actual, expected)];
  if (wrappers.length === 1) return `; did you mean \`${wrappers[0].name}(…)\`?`;
  if (constructors.some(({ name, fields }) => name === actual && fields.length === 0))
    return `; \`| ${actual}\` declares a constant, so give it a constructor, as in \`| C(${actual})\``;
  return term.kind === 'variable' && unwrappers.length === 1
    ? `; match it as \`${unwrappers[0].name}(${term.name})\``
    : '';
}
