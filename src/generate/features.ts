// What a run shows that another may not: the measure by which the corpus keeps programs.
import type { Rule } from '../language/language.js';
import type { Sos } from '../machine/sos.js';
import { innermostStuck } from '../machine/stuck.js';
import type { Trace } from '../machine/trace.js';
import { type Constructor, NON_VALUE, VALUE } from '../term/sort.js';
import { type Term, isNode, matchTypeOf } from '../term/term.js';
import { subterms } from '../term/walk.js';

export interface Features {
  readonly rules: readonly string[];
  /** Each reduction within a rule, and after another; and what the state holds while it is made. */
  readonly pairs: readonly string[];
  /** The values and data that the state comes to hold. */
  readonly held: ReadonlySet<Constructor>;
}

/** The constructors of the values and data in `terms`. */
export function contentsOf(terms: readonly Term[]): Constructor[] {
  const isHeld = ({ role, matchType }: Constructor): boolean => role === 'declared' && matchType === VALUE;
  const ctors = terms.flatMap(subterms).flatMap((term) => (isNode(term) && isHeld(term.ctor) ? [term.ctor] : []));
  return [...new Set(ctors)];
}

/** `given` is what the first state holds already. */
export function featuresOf({ steps }: Trace, given: readonly Constructor[]): Features {
  const [rules, pairs, held] = [[] as string[], [] as string[], new Set<Constructor>()];
  let [store, previous] = [steps.at(0)?.from.store ?? [], ''];
  for (const { from, derivations } of steps) {
    for (const ctor of contentsOf(from.store.filter((part, i) => part !== store[i])))
      if (!given.includes(ctor)) held.add(ctor);
    // Literals are in nearly every state, so they would only multiply the pairs.
    const rare = [...held].filter(({ runtime, sort }) => runtime || !sort.steps);
    for (const names of derivations.map((derivation) => derivation.rules.map(({ name }) => name))) {
      const reduction = names[names.length - 1];
      rules.push(...names);
      pairs.push(
        `${names.at(-2)} ${reduction}`,
        `${previous};${reduction}`,
        ...rare.map(({ name }) => `${name}:${reduction}`),
      );
      previous = reduction;
    }
    store = from.store;
  }
  return { rules, pairs, held };
}

/** A term that is stuck though a child is yet to be evaluated may be a gap in the rules. */
function gapIn(sos: Sos, { status, last }: Trace): string[] {
  const { term } = status === 'stuck' ? innermostStuck(sos, last) : last;
  const unfinished = status === 'stuck' && isNode(term) && term.args.some((arg) => matchTypeOf(arg) !== VALUE);
  const shapeOf = (arg: Term): string =>
    isNode(arg) && matchTypeOf(arg) !== NON_VALUE ? arg.ctor.name : String(matchTypeOf(arg));
  return unfinished ? [`stuck ${term.ctor.name} ${term.args.map(shapeOf).join()}`] : [];
}

/** The signs of a fault in a run, each of which is worth a case: a function that runs away, a gap, two derivations of one step, and a step under a `refused` rule. */
export function signsIn(sos: Sos, trace: Trace, refused: ReadonlySet<Rule>): string[] {
  const signs = trace.steps.flatMap(({ derivations }) => {
    const reductions = derivations.map(({ rules }) => rules[rules.length - 1].name).join();
    const under = derivations[0].rules.filter((rule) => refused.has(rule)).map(({ name }) => `${name} ${reductions}`);
    return derivations.length > 1 ? [`overlap ${reductions}`] : under;
  });
  return [...signs, ...(trace.runaway ? [trace.runaway] : gapIn(sos, trace))];
}
