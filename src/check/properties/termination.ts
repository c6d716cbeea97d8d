// Theorems 6.1 and C.7: if all patterns are finite, so is every interpreted graph.
import { TOO_MANY_NODES } from '../program-graphs.js';
import { type Property, forAll, rows } from '../property.js';
import { isFinite, withoutPatterns } from '../subject.js';

export const termination: Property = {
  name: 'termination',
  skip: withoutPatterns,
  check: (trial, { views }) =>
    forAll(views.filter(isFinite), (view) =>
      forAll(trial.graphs(view).units, ({ graph: { states, edgesFrom, complete }, bound }) => {
        if (states.length <= bound)
          return !complete ? trial.undecided(TOO_MANY_NODES) : states.length > 1 ? 'held' : 'discarded';
        const { name } = view.transitions.abstraction;
        const explanation = rows(
          `under ${name}, the interpreted graph has more than the ${bound} nodes that its patterns allow; the abstraction must leave a program finitely many states`,
          [`node ${bound + 1}`, trial.show(states[bound])],
        );
        const rule = states.flatMap((_, index) => edgesFrom(index)).find(({ to }) => to === bound)?.rule;
        return { kind: name, explanation, rules: rule?.origins ?? [] };
      }),
    ),
};
