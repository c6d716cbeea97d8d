import { bodiesIn } from '../cfg/patterns/bodies.js';
import { nodeBounds } from '../cfg/patterns/bound.js';
import { type Fragment, instantiate } from '../cfg/patterns/fragment.js';
import { type StateGraph, bodyStart, interpretedGraph, programStart } from '../cfg/graph/interpreted.js';
import { type Term, isNode, isStar } from '../term/term.js';
import { size } from '../term/walk.js';
import { type View, isFinite } from './subject.js';

/** No graph is explored further than this while checking. */
export const MAX_NODES = 20_000;
export const TOO_MANY_NODES = 'an interpreted graph was too large to explore';

/** The program, or a body in it. */
export interface Unit {
  readonly term: Term;
  /** None if a pattern is infinite. */
  readonly fragment: Fragment | undefined;
  /** The most nodes that the patterns allow its interpreted graph. */
  readonly bound: number;
  readonly graph: StateGraph;
}

/** The graphs of one program under one abstraction. */
export class ProgramGraphs {
  readonly main: Unit;
  /** Those that the abstraction does not hide whole. */
  readonly bodies: readonly Unit[];

  constructor(view: View, program: Term) {
    const { transitions, patterns } = view;
    const fragments = isFinite(view) ? instantiate(transitions, patterns, program) : new Map<never, never>();
    const bounds = nodeBounds(transitions, program, fragments);
    const unit = (term: Term, fragment: Fragment | undefined, start: typeof bodyStart): Unit => {
      const bound = (fragment && bounds.get(fragment)) ?? Infinity;
      const ample = 200 + 20 * size(term);
      const limit = Math.max(ample, fragment ? Math.min(bound, MAX_NODES) : 0);
      return { term, fragment, bound, graph: interpretedGraph(transitions, start(transitions, term), limit) };
    };
    this.main = unit(program, isNode(program) ? fragments.get(program) : undefined, programStart);
    this.bodies = bodiesIn(fragments)
      .filter(({ body }) => !isStar(transitions.abstraction.term(body.term, body.term.ctor.sort)))
      .map(({ body }) => unit(body.term, body, bodyStart));
  }

  get units(): Unit[] {
    return [this.main, ...this.bodies];
  }
}
