// The components in which a key made by `fresh` can stand for its allocation site.
import type { Call, Rule } from '../../../core/language.js';
import { once } from '../../../term/once.js';
import { isCall, isStep } from '../../../core/premises.js';
import type { Machines } from '../../../machine/machines.js';
import { type Term, isNode, isVariable } from '../../../term/term.js';

function updatesOf(term: Term): { base: Term; keys: Term[] } {
  const keys: Term[] = [];
  let base = term;
  for (; isNode(base) && base.ctor.role === 'update'; base = base.args[0]) keys.push(base.args[1]);
  return { base, keys };
}

/** Each state that a rule hands on has the entries of the one that it was last given. */
function onlyGrows({ from, premises, to }: Rule, i: number): boolean {
  const steps = premises.filter(isStep);
  const given = [from, ...steps.map((step) => step.to)];
  const handed = [...steps.map((step) => step.from), to];
  return handed.every(
    ({ store }, n) => isVariable(given[n].store[i]) && updatesOf(store[i]).base === given[n].store[i],
  );
}

/**
 * The component of each call of `fresh` whose key is put in at once, in a map that never loses one. No two such keys
 * are equal. Elsewhere `fresh` may give the same key twice, so it is only an unknown integer.
 */
export const allocators = once(({ language: { rules, components }, am }: Machines): ReadonlyMap<Call, number> => {
  const grows = components.map((_, i) => rules.every((rule) => onlyGrows(rule, i)));
  return new Map(
    am.rules.flatMap(({ conditions, from, to }) => {
      const calls = conditions
        .filter(isCall)
        .filter(({ callee }) => callee.name === 'fresh' && callee.kind === 'native');
      return calls.flatMap((call) => {
        const i = from.store.indexOf(call.args[0]);
        const isAlone = calls.filter(({ args }) => args[0] === call.args[0]).length === 1;
        return grows[i] && isAlone && updatesOf(to.store[i]).keys.includes(call.result) ? [[call, i] as const] : [];
      });
    }),
  );
});
