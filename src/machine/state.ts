// Machine states and stacks (§3.4, §3.5). The same types serve as patterns, concrete states and abstract states.
import type { Config, Premise, Rule } from '../core/language.js';
import { partsOf, sameConfig, termsOf } from '../core/premises.js';
import { allEqual } from '../term/compare.js';
import type { Position } from '../term/position.js';
import { builtInConstructor, type Constructor, makeSort, VALUE } from '../term/sort.js';
import {
  isNode,
  isResult,
  isVariable,
  type Node,
  node,
  positionOf,
  type Term,
  type Variable,
  variable,
} from '../term/term.js';
import { replace, variablesOf } from '../term/walk.js';

export type { Live } from '../core/world.js';

export interface State extends Config {
  /** `EMPTY`, or a frame: a node whose first argument is the stack below it. */
  readonly stack: Term;
}

/** The rest of `rule`, waiting for `awaits`. Its fields are the stack below and then the `captured` variables. */
export interface FrameConstructor extends Constructor {
  readonly after: 'step' | 'call';
  readonly rule: Rule;
  readonly captured: readonly Variable[];
  readonly awaits: Config;
  readonly rest: readonly Premise[];
  /** The premises that held when it was pushed. */
  readonly facts: readonly Premise[];
}

export interface Frame extends Node {
  readonly ctor: FrameConstructor;
}

export const STACK = makeSort('internal', 'stack');
export const EMPTY = node(builtInConstructor('nil', 'empty', STACK));

/** The stack below, in a rule or a pattern. */
export const K = variable('k', STACK, VALUE);

export function isFrame(stack: Term): stack is Frame {
  return isNode(stack) && stack.ctor.role === 'frame';
}

/** Under a frame that a call pushed, only that frame's own continuation applies. */
export function inCall({ stack }: State): boolean {
  return isFrame(stack) && stack.ctor.after === 'call';
}

/** A stack's frames, top first. */
export function framesOf(stack: Term): Frame[] {
  const frames: Frame[] = [];
  for (let rest = stack; isFrame(rest); rest = rest.args[0]) frames.push(rest);
  return frames;
}

export function heightOf({ stack }: State): number {
  return framesOf(stack).length;
}

export function stateParts(state: State): Term[] {
  return [state.term, ...state.store, state.stack];
}

export function mapState(state: State, change: (term: Term) => Term): State {
  return { term: change(state.term), store: state.store.map((part) => change(part)), stack: change(state.stack) };
}

/** The position of the term that the next step rewrites, which is the top frame's if the focus is done. */
export function ownerOf(state: State): Position | undefined {
  return positionOf(isResult(state.term) || inCall(state) ? state.stack : state.term);
}

/** What a frame will do, with its bound variables numbered, so that frames compare up to their names. */
function meaningOf({ ctor, args }: Frame): Term[] {
  const terms = [...partsOf(ctor.awaits), ...ctor.rest.flatMap(termsOf), ...partsOf(ctor.rule.to)];
  const bound = variablesOf(terms).filter((variable) => !ctor.captured.includes(variable));
  const fill = (variable: Variable): Term =>
    bound.includes(variable)
      ? Symbol.for(` ${bound.indexOf(variable)} ${variable.matchType}`)
      : args[ctor.captured.indexOf(variable) + 1];
  const kinds = ctor.rest.map((premise) =>
    premise.kind === 'step' ? premise.kind : `${premise.callee.kind} ${premise.callee.name}`,
  );
  return [
    ctor.after,
    ...kinds,
    ...terms.map((term) => replace(term, (part) => (isVariable(part) ? fill(part) : undefined))),
  ];
}

export function sameStack(left: Term, right: Term): boolean {
  let [a, b] = [left, right];
  for (; a !== b && isFrame(a) && isFrame(b); [a, b] = [a.args[0], b.args[0]]) {
    const alike = a.ctor === b.ctor && allEqual(a.args.slice(1), b.args.slice(1));
    if (!alike && !allEqual(meaningOf(a), meaningOf(b))) return false;
  }
  return allEqual([a], [b]);
}

export function sameState(a: State, b: State): boolean {
  return sameConfig(a, b) && sameStack(a.stack, b.stack);
}
