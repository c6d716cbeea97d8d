// The solutions of a goal, by the quickest way that gives them all: compiled code, the plain search, or the complete one.
import { GIVE_WAY, MAX_COUNT, compiledDepth } from '../core/compile/functions.js';
import type { Judgment } from '../core/language.js';
import { type World, budgetHint } from '../core/world.js';
import { digest } from '../term/hash.js';
import { LimitError } from '../term/errors.js';
import { howToRaise, limits } from '../term/limits.js';
import type { Position } from '../term/position.js';
import type { Node, Term } from '../term/term.js';
import { type Found, compiled, runDeeply } from './compile.js';
import { DepthFirstSearch } from './depth-first.js';
import { Allowance, Exhausted, effort } from './effort.js';
import { type Moded, inMode, isWellModed, mayMeetLoop } from './modes.js';
import { goalText } from './print.js';
import { type Search, type Setting, PROOF, rootGoal } from './search.js';
import { TabledSearch } from './tabled.js';
import { type Value, Unknown, asTerms, isKnown, renamed } from './values.js';
import { Variants } from './variants.js';

/** A large goal needs a long search even with no guess, so each of its nodes adds this many steps to the limit. */
const STEPS_PER_NODE = 20;
/** The first round allows derivations this much higher than the goal is large. */
const SPARE_HEIGHT = 64;
/** Keeping derivations costs more, and must not make a search give up that would not otherwise. */
const COST_OF_TRACING = 10;

/** A search cannot say whether there are more solutions. */
export class Undecided extends LimitError {}

export interface QueryOptions extends Pick<Setting, 'onFurthest'> {
  readonly at?: Position;
  /** Each solution then has its derivation after the arguments. */
  readonly traces?: boolean;
}

/** All the solutions by compiled code; or why there are not: `deep` if it ran out of stack, and `long` if out of steps. */
function resultsOf(moded: Moded, inputs: readonly Term[], world: World, at?: Position): Term[] | 'deep' | 'long' {
  const allowance = new Allowance(Math.min(world.budget, MAX_COUNT));
  let found: Found;
  try {
    const room = compiledDepth(limits['nested-calls']) / (1 + effort.nesting);
    found = allowance.spend(() => {
      try {
        return compiled(moded).run(at, world, room | 0, ...inputs);
      } catch (error) {
        if (error !== GIVE_WAY || effort.left < 0 || mayMeetLoop(moded)) throw error;
        return runDeeply(moded, at, world, inputs);
      }
    });
  } catch (error) {
    if (error !== GIVE_WAY && !(error instanceof LimitError)) throw error;
    return error === GIVE_WAY && allowance.left >= 0 ? 'deep' : 'long';
  }
  return found === undefined ? [] : Array.isArray(found) ? found : [found];
}

function byCompiledCode(moded: Moded, args: readonly Value[], world: World, at?: Position): Term[][] | 'deep' | 'long' {
  const found = resultsOf(moded, moded.inputs(args) as Term[], world, at);
  const isTuple = moded.outputs(args).length > 1;
  return typeof found === 'string'
    ? found
    : found.map((result) => {
        const outputs = isTuple ? [...(result as Node).args] : [result];
        return args.map((arg) => (isKnown(arg) ? arg : (outputs.shift() as Term)));
      });
}

/** The mode of a goal in which each argument is known or an unknown of its own, if that is a good one. */
function modeOf(judgment: Judgment, args: readonly Value[]): Moded | undefined {
  if (!args.every((arg, i) => isKnown(arg) || (arg instanceof Unknown && args.indexOf(arg) === i))) return undefined;
  const moded = inMode(judgment, args.map(isKnown));
  return isWellModed(moded) ? moded : undefined;
}

/** The results of a goal with one unknown argument at most, if compiled code gives them. */
export function quickAnswers(
  moded: Moded,
  inputs: readonly Term[],
  world: World,
  at?: Position,
): readonly Term[] | undefined {
  const found = isWellModed(moded) ? resultsOf(moded, inputs, world, at) : 'long';
  return typeof found === 'string' ? undefined : found;
}

/**
 * The distinct solutions of a goal, each as its arguments, with the variables `?1`, `?2`, … for what is left unknown.
 * After those that it finds, it throws `Undecided` if there may be more.
 */
export function* solutionsOf(
  judgment: Judgment,
  args: readonly Value[],
  world: World,
  options: QueryOptions = {},
): Generator<Term[]> {
  const { at, traces, onFurthest } = options;
  const moded = modeOf(judgment, args);
  const quick = moded && (traces ? 'deep' : byCompiledCode(moded, args, world, at));
  if (Array.isArray(quick)) return yield* quick;

  const seen = new Variants<true>();
  const scale = traces ? COST_OF_TRACING : 1;
  /** Answers whether it came to its end. */
  function* searched(search: Search, steps: number): Generator<Term[], boolean> {
    const goal = rootGoal(judgment, renamed(args), traces ? new Unknown(PROOF) : undefined);
    const [allowance, run] = [new Allowance(Math.min(scale * steps, MAX_COUNT)), search.run(goal)];
    const next = (): Term[] | undefined => {
      while (!run.next().done)
        if (seen.add(asTerms(goal.values), true)) return asTerms([...goal.values, ...(goal.proof ? [goal.proof] : [])]);
      return undefined;
    };
    try {
      for (let found = allowance.spend(next); found; found = allowance.spend(next)) yield found;
      return true;
    } catch (error) {
      if (error instanceof Exhausted) return false;
      throw error;
    }
  }

  const setting: Setting = {
    world,
    at,
    onFurthest,
    solutions: (inner, values) => solutionsOf(inner, values, world, { at }),
  };
  let search: Search = new DepthFirstSearch(setting);
  let limit: string | undefined;
  if (quick !== 'deep' || !(yield* searched(search, world.budget))) {
    const { weight } = digest(asTerms(args), limits['term-size'], false);
    const steps = Math.min(limits['search-steps'] + STEPS_PER_NODE * weight, world.budget);
    search = new TabledSearch(setting, weight + SPARE_HEIGHT);
    if (!(yield* searched(search, steps)))
      limit =
        steps === world.budget
          ? `${steps} steps${budgetHint(steps)}`
          : `${limits['search-steps']} steps; ${howToRaise('search-steps')}`;
  }
  const { gaveUp } = search;
  // The goal that was asked for says most, however deep the cause lay.
  if (gaveUp instanceof Undecided && effort.nesting > 0) throw gaveUp;
  const why =
    gaveUp instanceof LimitError
      ? gaveUp.message
      : limit
        ? `the search passed the limit of ${limit}`
        : gaveUp &&
          `only premises that wait for unknowns are left: ${gaveUp.map((goal) => `\`${goalText(goal)}\``).join(', ')}`;
  if (why) throw new Undecided(`\`${goalText(rootGoal(judgment, args))}\` is undecided: ${why}`);
}
