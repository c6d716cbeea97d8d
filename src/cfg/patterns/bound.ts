// How many nodes an interpreted graph can have, going by the patterns and the program (Theorem C.7).
import { builtTerms } from '../../core/builds.js';
import { type Sort, VALUE } from '../../term/sort.js';
import { type Term, isStar } from '../../term/term.js';
import { subterms } from '../../term/walk.js';
import { type Fragment, type Fragments, childAt } from './fragment.js';
import type { Point } from './instance.js';
import type { Transitions } from '../transitions.js';
import { unknownOccurrences } from '../variables.js';

/**
 * Each interpreted node is an instance of a point of a fragment, on top of the points that led there. A point can have
 * several instances: it has stars for what a signal carries or the abstraction keeps, or a substitution had a choice.
 */
export function nodeBounds(
  { language, abstraction }: Transitions,
  program: Term,
  fragments: Fragments,
): Map<Fragment, number> {
  const carried = new Set<Sort>(language.signals.flatMap(({ fields }) => fields.map(({ sort }) => sort)));
  const isCarried = (term: Term): boolean =>
    isStar(term) &&
    carried.has(term.sort) &&
    (term.sort.steps ? term.matchType !== VALUE : ['Name', 'declared'].includes(term.sort.kind));
  const choices = carried.size === 0 ? 1 : subterms(program).length + builtTerms(language).length;
  const substitutions = [...unknownOccurrences(language).values()].some((matchType) => matchType !== VALUE) ? 3 : 1;
  const { values = 1, states = 1 } = abstraction.variety ?? {};
  const instances = ({ state }: Point): number =>
    [state.term, state.stack]
      .flatMap(subterms)
      .filter(isStar)
      .reduce(
        (product, part) => product * (isCarried(part) ? choices : part.sort.kind === 'Map' ? states : values),
        substitutions,
      );

  const bounds = new Map<Fragment, number>();
  for (const fragment of fragments.values()) {
    const nodes = fragment.flow.points.map((point) => {
      const child = childAt(fragment, point);
      return instances(point) * (child ? (bounds.get(child) as number) : 1);
    });
    bounds.set(
      fragment,
      nodes.reduce((sum, count) => sum + count, 0),
    );
  }
  return new Map([...bounds].map(([fragment, bound]) => [fragment, bound * states]));
}
