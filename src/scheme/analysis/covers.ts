// Whether abstract values stand for a concrete one.
import { obtain } from '../../term/collections.js';
import { type Datum, Instance, Pair, Procedure } from '../data/datum.js';
import type { Made } from './domain.js';
import { Primitive } from '../primitives/primitive.js';
import { type Address, type Value, type Values, KINDS, kindOf } from './values.js';
import { writeDatum } from '../data/write.js';

const lambdaOf = (procedure: object): unknown => ('lambda' in procedure ? procedure.lambda : undefined);

function fits(value: Made, datum: Datum): boolean {
  if (!(value.mask & KINDS[kindOf(datum)])) return false;
  if (value.constant !== undefined) return writeDatum(value.constant) === writeDatum(datum);
  if (!(datum instanceof Procedure)) return true;
  return value.primitive === (datum instanceof Primitive ? datum : undefined) && lambdaOf(value) === lambdaOf(datum);
}

/** Data may be deep or cyclic, so this is a greatest fixed point: each pairing is assumed until one of its parts fails. */
export function covers(values: Values, root: Datum): boolean {
  interface Claim {
    alternatives: number;
    readonly supports: { holds: boolean; readonly claim: Claim }[];
  }
  const claims = new Map<Datum, Map<readonly Value[], Claim>>();
  const withUnknown = new Map<Address, Value[]>();
  const agenda: [readonly Value[], Datum, Claim][] = [];
  const claimOf = (candidates: readonly Value[], datum: Datum): Claim =>
    obtain(
      obtain(claims, datum, () => new Map()),
      candidates,
      () => {
        const claim = { alternatives: 0, supports: [] };
        agenda.push([candidates, datum, claim]);
        return claim;
      },
    );
  const first = claimOf(values.items, root);
  for (const [candidates, datum, claim] of agenda) {
    for (const value of candidates.filter((candidate) => fits(candidate, datum))) {
      claim.alternatives++;
      const pairing = { holds: true, claim };
      const needs = (address: Address, part: Datum): void => {
        const { items } = address.value;
        const held = value.kind === 'any' ? obtain(withUnknown, address, () => [value, ...items]) : items;
        claimOf(held, part).supports.push(pairing);
      };
      if (datum instanceof Pair) {
        needs(value.car as Address, datum.car);
        needs(value.cdr as Address, datum.cdr);
      } else if (datum instanceof Instance) needs(value.fields as Address, datum.fields);
      else if (Array.isArray(datum)) for (const element of datum) needs(value.elements as Address, element);
    }
  }
  const failed = agenda.map(([, , claim]) => claim).filter(({ alternatives }) => alternatives === 0);
  for (const { supports } of failed) {
    for (const pairing of supports) {
      if (pairing.holds && --pairing.claim.alternatives === 0) failed.push(pairing.claim);
      pairing.holds = false;
    }
  }
  return first.alternatives > 0;
}
