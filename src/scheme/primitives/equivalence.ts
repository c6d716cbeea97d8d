// Equivalence (R5RS §6.1) and booleans (§6.3.1).
import { obtain } from '../../term/collections.js';
import { checkMemory } from '../../term/limits.js';
import { type Datum, Pair, Str } from '../data/datum.js';
import { imagPart, isExact, isNumber, isReal, realPart, sameNumber } from '../data/tower.js';
import type { Primitive } from './primitive.js';
import { KINDS } from '../analysis/values.js';
import { ANY, booleans, chain, kindTest, primitive } from './signature.js';

/** Only a comparison that takes more steps than this pays for looking out for cycles. */
const UNWATCHED_STEPS = 1000;
const BOOLEAN = KINDS.false | KINDS.true;

export function eqv(a: Datum, b: Datum): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || a instanceof Pair || !isNumber(a) || !isNumber(b)) return false;
  if (isExact(a)) return isExact(b) && sameNumber(a, b);
  return !isReal(b) && eqv(realPart(a), realPart(b)) && eqv(imagPart(a), imagPart(b));
}

export function equal(left: Datum, right: Datum): boolean {
  const pending = [left, right];
  let assumed: Map<Datum, Set<Datum>> | undefined;
  for (let steps = 0; pending.length > 0; steps++) {
    const b = pending.pop() as Datum;
    const a = pending.pop() as Datum;
    if (eqv(a, b)) continue;
    if (steps > UNWATCHED_STEPS) {
      checkMemory('`equal?`');
      const partners = obtain((assumed ??= new Map<Datum, Set<Datum>>()), a, () => new Set<Datum>());
      if (partners.has(b)) continue;
      partners.add(b);
    }
    if (a instanceof Pair && b instanceof Pair) pending.push(a.cdr, b.cdr, a.car, b.car);
    else if (Array.isArray(a) && Array.isArray(b) && a.length === b.length) {
      steps += a.length;
      for (let i = 0; i < a.length; i++) pending.push(a[i], b[i]);
    } else if (!(a instanceof Str && b instanceof Str && a.text === b.text)) return false;
  }
  return true;
}

/** R5RS lets `eq?` be `eqv?`. */
export const EQUIVALENCE: readonly Primitive[] = [
  ...Object.entries({ 'eq?': eqv, 'eqv?': eqv, 'equal?': equal }).map(([name, same]) =>
    primitive(
      name,
      [ANY, ANY],
      ([a, b]) => same(a, b),
      ([a, b], heap) => booleans(heap, (a.mask & b.mask) !== 0, true),
    ),
  ),
  kindTest('not', 'false'),
  chain('boolean=?', { description: 'a boolean', mask: BOOLEAN, test: (x) => typeof x === 'boolean' }, Object.is),
  primitive(
    'boolean?',
    [ANY],
    ([x]) => typeof x === 'boolean',
    ([{ mask }], heap) => booleans(heap, (mask & BOOLEAN) !== 0, (mask & ~BOOLEAN) !== 0),
  ),
];
