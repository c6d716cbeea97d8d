import type { Rule } from '../../core/language.js';
import { budgetHint } from '../../core/world.js';
import { LimitError } from '../../term/errors.js';
import { checkMemory, howToRaise, isChanged, limits } from '../../term/limits.js';
import type { Term } from '../../term/term.js';
import { isFrame } from '../state.js';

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

const depths = new WeakMap<object, number>();

/** How many step premises wait on `stack`. Stacks share their tails, so each frame is counted once. */
function depthOf(stack: Term): number {
  const uncounted = [];
  let rest = stack;
  for (; isFrame(rest) && !depths.has(rest); rest = rest.args[0]) uncounted.push(rest);
  let depth = isFrame(rest) ? (depths.get(rest) as number) : 0;
  for (const frame of uncounted.reverse()) depths.set(frame, (depth += frame.ctor.after === 'step' ? 1 : 0));
  return depth;
}

/** A machine's frames are its nested premises. They cost a step nothing, so only a limit that the user sets bounds them. */
export function checkStack(stack: Term): Term {
  if (isChanged('nested-premises') && isFrame(stack)) checkEffort(stack.ctor.rule, 0, depthOf(stack), Infinity);
  return stack;
}

/** A list that grows at its end and shares its beginning, as the branches of a search do. */
export type Trail<Item> = { readonly last: Item; readonly before: Trail<Item> } | undefined;

export function itemsOf<Item>(trail: Trail<Item>): Item[] {
  const items: Item[] = [];
  for (let rest = trail; rest; rest = rest.before) items.push(rest.last);
  return items.reverse();
}
