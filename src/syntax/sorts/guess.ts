// Sorts that are only partly known, and their unification.
import type { Sort } from '../../term/sort.js';
import type { Signature } from './signature.js';

/** A sort yet to be found. That of a string constant is `textual`: a `String` or a `Name`. */
interface Hole {
  readonly kind: 'hole';
  textual: boolean;
  filled?: Guess;
}

export type Guess = Sort | Hole | { readonly kind: 'List' | 'Map'; readonly parameters: readonly Guess[] };

export function hole(textual = false): Guess {
  return { kind: 'hole', textual };
}

function current(guess: Guess): Guess {
  return guess.kind === 'hole' && guess.filled ? current(guess.filled) : guess;
}

export const isOpen = (guess: Guess): boolean => current(guess).kind === 'hole';

function occurs(target: Hole, guess: Guess): boolean {
  const known = current(guess);
  return known.kind === 'hole' ? known === target : known.parameters.some((parameter) => occurs(target, parameter));
}

function fill(target: Hole, guess: Guess): boolean {
  if (guess.kind === 'hole') guess.textual ||= target.textual;
  else if (occurs(target, guess) || (target.textual && guess.kind !== 'String' && guess.kind !== 'Name')) return false;
  target.filled = guess;
  return true;
}

/** Makes two guesses the same sort, if they can be. */
export function agree(left: Guess, right: Guess): boolean {
  const [a, b] = [current(left), current(right)];
  if (a === b) return true;
  if (a.kind === 'hole') return fill(a, b);
  if (b.kind === 'hole') return fill(b, a);
  return a.kind === b.kind && a.parameters.length > 0 && a.parameters.every((part, i) => agree(part, b.parameters[i]));
}

export function describe(guess: Guess): string {
  const known = current(guess);
  if (known.kind === 'hole') return known.textual ? 'String' : '…';
  return 'name' in known ? known.name : `${known.kind}(${known.parameters.map(describe).join(', ')})`;
}

/** The sort that a guess has come to. What nothing decides is the sort of programs. */
export function settle(guess: Guess, signature: Signature): Sort {
  const known = current(guess);
  if (known.kind === 'hole') return known.textual ? signature.primitive('String') : signature.program;
  return 'name' in known ? known : signature.collection(known.parameters.map((part) => settle(part, signature)));
}
