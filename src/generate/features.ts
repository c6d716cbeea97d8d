// What a run shows that another may not: the measure by which the corpus keeps programs.
import type { Rule } from '../core/language.js';
import type { Machines } from '../machine/machines.js';
import { innermostStuck } from '../machine/explain/stuck.js';
import type { Trace } from '../machine/run/trace.js';
import { type Constructor, NON_VALUE, VALUE } from '../term/sort.js';
import { type Term, isNode, matchTypeOf } from '../term/term.js';
import { allSubterms } from '../term/walk.js';

export interface Features {
  readonly rules: ReadonlySet<Rule>;
  /** Each reduction within a rule, and after another; and what the state holds while it is made. */
  readonly pairs: readonly string[];
  /** The values and data that each component of the state comes to hold. */
  readonly held: readonly ReadonlySet<Constructor>[];
}

/** The constructors of the values and data in `terms`. */
export function contentsOf(terms: readonly Term[]): Constructor[] {
  const found = new Set<Constructor>();
  for (const term of allSubterms(terms))
    if (isNode(term) && term.ctor.role === 'declared' && term.ctor.matchType === VALUE) found.add(term.ctor);
  return [...found];
}

/** `given` is what the first state holds already. */
export function featuresOf({ steps }: Trace, given: readonly Constructor[]): Features {
  const [rules, pairs, rare] = [new Set<Rule>(), [] as string[], new Set<string>()];
  let [store, previous] = [steps.at(0)?.from.store ?? [], ''];
  const held = store.map(() => new Set<Constructor>());
  for (const { from, derivations } of steps) {
    from.store.forEach((part, i) => {
      for (const ctor of part === store[i] ? [] : contentsOf([part]).filter((ctor) => !given.includes(ctor))) {
        held[i].add(ctor);
        // Literals are in nearly every state, so they would only multiply the pairs.
        if (ctor.runtime || !ctor.sort.steps) rare.add(`${i} ${ctor.name}`);
      }
    });
    for (const derivation of derivations) {
      const names = derivation.rules.map(({ name }) => name);
      const reduction = names[names.length - 1];
      for (const rule of derivation.rules) rules.add(rule);
      pairs.push(
        `${names.at(-2)} ${reduction}`,
        `${previous};${reduction}`,
        ...[...rare].map((content) => `${content}:${reduction}`),
      );
      previous = reduction;
    }
    store = from.store;
  }
  return { rules, pairs, held };
}

/** A term that is stuck though a child is yet to be evaluated may be a gap in the rules. In a `total` language any stuck term is. */
function gapIn({ bySubterms, language }: Machines, { status, last }: Trace): string[] {
  const { term } = status === 'stuck' ? innermostStuck(bySubterms, last) : last;
  const unfinished =
    status === 'stuck' && isNode(term) && (language.total || term.args.some((arg) => matchTypeOf(arg) !== VALUE));
  const shapeOf = (arg: Term): string =>
    isNode(arg) && matchTypeOf(arg) !== NON_VALUE ? arg.ctor.name : String(matchTypeOf(arg));
  return unfinished ? [`stuck ${term.ctor.name} ${term.args.map(shapeOf).join()}`] : [];
}

/** The signs of a fault in a run, each of which is worth a case: a function that runs away, a gap, two derivations of one step, and a step under a `refused` rule. */
export function signsIn(machines: Machines, trace: Trace, refused: ReadonlySet<Rule>): string[] {
  const signs = trace.steps.flatMap(({ derivations }) => {
    const reductions = derivations.map(({ rules }) => rules[rules.length - 1].name).join();
    const under = derivations[0].rules.filter((rule) => refused.has(rule)).map(({ name }) => `${name} ${reductions}`);
    return derivations.length > 1 ? [`overlap ${reductions}`] : under;
  });
  return [...signs, ...(trace.runaway ? [trace.runaway] : gapIn(machines, trace))];
}
