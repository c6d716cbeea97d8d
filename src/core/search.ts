// What the searches for one step share.
import { LimitError } from '../term/errors.js';
import { checkMemory, howToRaise, limits } from '../term/limits.js';
import type { Rule } from './language.js';
import { budgetHint } from './world.js';

/** Ends the search for one step when `rule`'s premises lead on and on. */
export function checkEffort(rule: Rule, tried: number, depth: number, budget: number): void {
  checkMemory('one step');
  if (tried <= budget && depth <= limits['nested-premises']) return;
  const limit = tried > budget ? `${budget} rules tried` : `${limits['nested-premises']} nested premises`;
  const hint = tried > budget ? budgetHint(budget) : `; ${howToRaise('nested-premises')}`;
  throw new LimitError(
    `one step passed the limit of ${limit}, in rule \`${rule.name}\` (${rule.place.source.file}:${rule.place.line})${hint}`,
  );
}

/** A list that grows at its end and shares its beginning, as the branches of a search do. */
export type Trail<Item> = { readonly last: Item; readonly before: Trail<Item> } | undefined;

export function itemsOf<Item>(trail: Trail<Item>): Item[] {
  const items: Item[] = [];
  for (let rest = trail; rest; rest = rest.before) items.push(rest.last);
  return items.reverse();
}
