// Constant propagation: the variable reads that give the same value whenever they run.
import { type Problem, Propagation } from './propagation.js';
import type { Site } from './sites.js';
import type { KnownValue } from './transfer.js';
import { isConstant, joinValues } from './value.js';

export interface Claim {
  readonly site: Site;
  /** The variable, if the node is a read. */
  readonly name: string | undefined;
  readonly value: KnownValue;
}

/** The reads among the claims. */
export function findConstants(problem: Problem): (Claim & { readonly name: string })[] {
  return findClaims(problem).flatMap(({ name, ...claim }) => (name === undefined ? [] : [{ ...claim, name }]));
}

/** The nodes that always make one constant, in the order of the text. One that no path reaches is left out. */
export function findClaims(problem: Problem): Claim[] {
  const propagation = new Propagation(problem);
  const values = new Map<Site, KnownValue>();
  for (const { steps, after } of propagation.solved) {
    steps.forEach(({ kind, site, signal }, i) => {
      const known = after[i];
      if (kind !== 'leave' || signal !== undefined || site.literal || !known) return;
      values.set(site, values.has(site) ? joinValues(values.get(site), known.result) : known.result);
    });
  }
  return [...values]
    .flatMap(([site, value]) => (isConstant(value) ? [{ site, name: propagation.reads(site), value }] : []))
    .sort((a, b) => a.site.open - b.site.open);
}
