// Follows a concrete run through a program's graph, and each call of a body through that body's.
import { covers } from '../../abstract/order.js';
import { unknownOccurrences } from '../../cfg/variables.js';
import type { Language } from '../../core/language.js';
import type { MachineRule } from '../../machine/rule.js';
import { type State, framesOf, ownerOf } from '../../machine/state.js';
import type { Visited } from '../../machine/run/trace.js';
import { ANY } from '../../term/sort.js';
import { type Term, isNode, isResult, positionOf, star } from '../../term/term.js';
import { replace } from '../../term/walk.js';
import { type Fault, rows } from '../property.js';
import type { Trial } from '../trial.js';

/** Keeps track of where in one graph a run may be. Heights count frames from where that graph was entered. */
export interface Follower {
  /** Moves on to `state`, the first time from the entry. False if the graph has no way to get there. */
  advance(state: State, height: number, rule?: MachineRule): boolean;
  /** The run is within a computation that the graph skips, as long as its stack is higher than this. */
  readonly skipsAbove: number;
  /** Whether the state may lie within such a computation. */
  readonly maySkip: boolean;
}

export interface Lost {
  readonly step: number;
  readonly state: State;
  readonly before: State | undefined;
  readonly rule: Visited['rule'];
}

/** Where the run leaves the graphs, if it does. */
export function followRun<Body extends { readonly term: Term }>(
  language: Language,
  run: Iterable<Visited>,
  graphs: { readonly main: Body; readonly bodies: readonly Body[] },
  followerOf: (unit: Body) => Follower | undefined,
): Lost | undefined {
  const unknown = unknownOccurrences(language);
  const asCalled = (body: Term): Term =>
    unknown.size === 0
      ? body
      : replace(body, (part) => (isNode(part) && unknown.has(part.ctor) ? star(part.ctor.sort, ANY) : undefined));
  const bodies = new Map(graphs.bodies.map((body) => [positionOf(body.term), { body, text: asCalled(body.term) }]));

  const active: { follower: Follower; base: number }[] = [];
  let [step, height, before] = [0, 0, undefined as State | undefined];
  for (const { rule, state } of run) {
    if (rule) height += framesOf(rule.to.stack).length - framesOf(rule.from.stack).length;
    const called =
      isResult(state.term) || (before && ownerOf(before) === ownerOf(state)) ? undefined : bodies.get(ownerOf(state));
    const entered = step === 0 ? graphs.main : called && covers(called.text, state.term) ? called.body : undefined;
    const follower = entered && followerOf(entered);
    if (follower) active.push({ follower, base: height });
    for (let i = active.length - 1; i >= 0; i--) {
      const { follower, base } = active[i];
      if (height - base > follower.skipsAbove) break;
      if (!follower.advance(state, height - base, rule)) return { step, state, before, rule };
      if (height === base && isResult(state.term)) active.splice(i, 1);
    }
    [step, before] = [step + 1, state];
  }
  return undefined;
}

export function lostFault(heading: string, { step, state, before, rule }: Lost, trial: Trial): Fault {
  const explanation = rows(
    heading,
    ['from', before ? trial.show(before) : 'the entry'],
    ['it has no way to', trial.show(state)],
  );
  return { kind: heading, explanation, rules: rule?.origins ?? [], step };
}
