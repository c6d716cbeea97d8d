// The guards by which a machine's rule looks at its stack as a context.
import type { Context } from '../../core/contexts.js';
import { firstSolution } from '../../core/evaluate.js';
import { TEST, pureGuard } from '../../core/guards.js';
import type { Condition, Rule } from '../../core/language.js';
import { rootOf } from '../../core/premises.js';
import { newWorld } from '../../core/world.js';
import { condition } from '../../lower/relations.js';
import { contextRoot, holeOf } from '../../term/context.js';
import { build } from '../../term/match.js';
import { type Sort, tupleOf } from '../../term/sort.js';
import { type Node, type Term, type Variable, node } from '../../term/term.js';
import { type Frame, K, STACK, framesOf, isFrame } from '../state.js';

type Frames = ReadonlySet<Rule | undefined>;

const WORLD = newWorld();

/** `inner` in the hole of a congruence rule's frame. */
function plugged(inner: Term, { ctor, args, at }: Frame): Term {
  const { captured, awaits, rest, rule } = ctor;
  const known = new Map([...captured.map((each, i) => [each, args[i + 1]] as const), [awaits.term as Variable, inner]]);
  const solution = rest.length > 0 ? firstSolution(rest as Condition[], { bindings: known, world: WORLD }) : undefined;
  return build(rule.to.term, solution?.bindings ?? known, at);
}

/** That `stack` has only `frames`. Stacks share their tails, so each frame is looked at once. */
export function within(frames: Frames, what: string, stack: Term): Condition {
  const known = new WeakMap<Frame, boolean>();
  const test = ([whole]: readonly Term[]): Term[] => {
    const unseen: Frame[] = [];
    let rest = whole;
    for (; isFrame(rest) && !known.has(rest); rest = rest.args[0]) unseen.push(rest);
    let holds = !isFrame(rest) || (known.get(rest) as boolean);
    for (const frame of unseen.reverse()) known.set(frame, (holds &&= frames.has(frame.ctor.rule)));
    return [holds];
  };
  return condition(
    pureGuard('within', test, ([text]) => `${text} is in ${what}`, TEST),
    [stack],
    [STACK],
  );
}

/** `around` is all of `stack`, as a context. */
export function capturing({ sort }: Context, stack: Term, around: Term, [inside, outside]: readonly Sort[]): Condition {
  const capture = ([whole]: readonly Term[]): Term[] => [
    node(contextRoot(sort, outside), [framesOf(whole).reduce(plugged, holeOf(inside) as Term)]),
  ];
  return condition(
    pureGuard('capture', capture, ([text], result) => `${result} = context(${text})`),
    [stack],
    [STACK],
    around,
    sort,
  );
}

/** `results` are a context of `frames` from the top of the stack, the term around that by one of `delimiters`, and the stack below. */
export function capturingUpTo(
  { sort }: Context,
  frames: Frames,
  delimiters: Frames,
  results: readonly Term[],
  inside: Sort,
): Condition {
  const triple = tupleOf([sort, (results[1] as Node).ctor.sort, STACK]);
  function* captures([stack]: readonly Term[]): Generator<Term> {
    let [inner, outside]: [Term, Sort] = [holeOf(inside), inside];
    for (let rest = stack; isFrame(rest); rest = rest.args[0]) {
      const { rule } = rest.ctor;
      if (delimiters.has(rule))
        yield node(triple, [node(contextRoot(sort, outside), [inner]), plugged(holeOf(outside), rest), rest.args[0]]);
      if (!frames.has(rule)) return;
      [inner, outside] = [plugged(inner, rest), rootOf(rule).sort];
    }
  }
  return condition(
    pureGuard('capture', captures, ([text], result) => `${result} = upToDelimiter(${text})`),
    [K],
    [STACK],
    node(triple, results),
    triple.sort,
  );
}
