import { coversState } from '../../abstract/order.js';
import { isSkipped } from '../../abstract/skip.js';
import type { StateGraph } from '../../cfg/graph/interpreted.js';
import { type State, EMPTY, heightOf, isFrame } from '../../machine/state.js';
import { type Term, isResult, node } from '../../term/term.js';
import type { Follower } from './follow.js';

/** The top `height` frames of a stack, as a stack of their own. */
function topOf(stack: Term, height: number): Term {
  const frames = [];
  for (let rest = stack; frames.length < height && isFrame(rest); rest = rest.args[0]) frames.push(rest);
  return frames.reduceRight<Term>((below, { ctor, args, at }) => node(ctor, args.with(0, below), at), EMPTY);
}

/** Follows a run through an interpreted graph: each step takes an edge, or stays within a computation that a node skips. */
export class GraphFollower implements Follower {
  skipsAbove = Infinity;
  maySkip = false;
  private nodes: readonly number[] | undefined;

  constructor(private readonly graph: StateGraph) {}

  advance(whole: State, height: number): boolean {
    const { states, edgesFrom } = this.graph;
    const state = { ...whole, stack: topOf(whole.stack, height) };
    const skips = (index: number): boolean => isSkipped(states[index].term);
    const covering = (indices: readonly number[]): number[] =>
      indices.filter((index) => coversState(states[index], state));
    const onward = (index: number): number[] => covering(edgesFrom(index).map(({ to }) => to));

    const stepped = this.nodes?.flatMap((index) => (skips(index) ? [index] : onward(index))) ?? covering([0]);
    const returns = (index: number): boolean =>
      skips(index) && isResult(state.term) && height === heightOf(states[index]);
    this.nodes = [...new Set(stepped.flatMap((index) => (returns(index) ? onward(index) : [index])))];
    this.skipsAbove = Math.max(...this.nodes.map((index) => (skips(index) ? heightOf(states[index]) : Infinity)));
    this.maySkip = this.nodes.some(skips);
    return this.nodes.length > 0;
  }
}
