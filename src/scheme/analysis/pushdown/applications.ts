// Escape analysis and dependence analysis, which need to know the stack (§10).
import { groupBy, reachable } from '../../../term/collections.js';
import type { Span } from '../../../term/position.js';
import type { Configuration } from '../aam/stores.js';
import type { Binding, Lambda, SchemeProgram } from '../../syntax/syntax.js';
import { mutableVariables } from '../../syntax/walk.js';
import type { Notes, PushdownFlow } from './analysis.js';

export interface Behaviour {
  /** A closure over it may be called after the frame in which it was made has been popped. */
  readonly escapes: boolean;
  /** The variables that change, and the places that make the pairs and vectors, that a call of it may use. */
  readonly reads: ReadonlySet<Binding | Span>;
  readonly writes: ReadonlySet<Binding | Span>;
}

export function behaviours(program: SchemeProgram, { graph, notes, sites }: PushdownFlow): Map<Lambda, Behaviour> {
  const outgoing = groupBy(graph.edges, ({ from }) => from);
  const after = (state: Configuration, action?: string): Configuration[] =>
    (outgoing.get(state) ?? []).flatMap((edge) => (action === undefined || edge.action === action ? [edge.to] : []));
  const notesOf = (state: Configuration): Notes => notes.get(state) as Notes;
  const bodies = groupBy(graph.states, ({ state }) => (state.kind === 'evaluate' ? state.exp : undefined));
  const mutable = mutableVariables(program);

  // The paper asks only whether a call lies outside the states that need no pop. One state may be reached both ways.
  const escapes = (lambda: Lambda): boolean => {
    const makers = graph.states.filter((state) => notesOf(state).makes.has(lambda));
    const popped = [...reachable(makers, (state) => graph.levelWith(state))].flatMap((state) => after(state, 'pop'));
    return [...reachable(popped, (state) => after(state))].some((state) => notesOf(state).calls.has(lambda));
  };
  const behaviourOf = (lambda: Lambda): Behaviour => {
    const during = reachable(bodies.get(lambda.body) ?? [], (state) => [
      ...graph.levelWith(state),
      ...after(state, 'push'),
    ]);
    const used = (how: 'reads' | 'writes'): Set<Binding | Span> => {
      const resources = new Set([...during].flatMap((state) => [...notesOf(state)[how]]));
      return new Set(
        [...resources].flatMap((each): (Binding | Span)[] => {
          const shown = 'depth' in each ? mutable.has(each) && each : sites.get(each);
          return shown ? [shown] : [];
        }),
      );
    };
    return { escapes: escapes(lambda), reads: used('reads'), writes: used('writes') };
  };
  const written = program.lambdas.filter(({ library }) => library === undefined);
  return new Map(written.map((lambda) => [lambda, behaviourOf(lambda)]));
}
