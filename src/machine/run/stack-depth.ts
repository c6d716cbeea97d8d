import { checkEffort } from '../../core/search.js';
import { isChanged } from '../../term/limits.js';
import type { Term } from '../../term/term.js';
import { isFrame } from '../state.js';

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
