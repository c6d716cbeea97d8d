import { once } from '../term/once.js';
import type { Language, Rule } from '../core/language.js';
import { isGuard } from '../core/premises.js';
import { SEEK, valueListsIn } from '../machine/derive/lists.js';
import { redexRules } from '../machine/derive/refocus.js';
import type { FrameConstructor } from '../machine/state.js';
import { type Constructor, type Field, VALUE } from '../term/sort.js';
import { type Node, type Term, isNode, isVariable, matchTypeOf } from '../term/term.js';
import { subterms, variablesOf } from '../term/walk.js';

/** How deep `target` stands in `term`, or -1. */
function depthOf(target: Term, term: Term): number {
  if (term === target) return 0;
  const inner = isNode(term) ? Math.max(-1, ...term.args.map((arg) => depthOf(target, arg))) : -1;
  return inner < 0 ? -1 : inner + 1;
}

/** Data and values only, as far as a rule shows: forgetting it loses no control flow. */
function holdsNoCode(term: Term): boolean {
  if (isVariable(term)) return !term.sort.steps || term.matchType === VALUE;
  return !isNode(term) || (term.ctor.sort.steps ? matchTypeOf(term) === VALUE : term.args.every(holdsNoCode));
}

/** The data fields of the constructors in `term` that step, each with what stands in it. */
function dataFields(term: Term): { field: Field; content: Term }[] {
  return subterms(term)
    .filter((part): part is Node => isNode(part) && part.ctor.sort.steps)
    .flatMap(({ ctor, args }) => ctor.fields.map((field, i) => ({ field, content: args[i] })))
    .filter(({ field }) => !field.sort.steps);
}

function grownBy(rule: Rule): Field[] {
  const before = dataFields(rule.from.term);
  return dataFields(rule.to.term)
    .filter(({ field, content }) => {
      const sinks = (seed: Term): boolean =>
        before.some(
          (old) =>
            old.field === field &&
            depthOf(seed, old.content) >= 0 &&
            depthOf(seed, old.content) < depthOf(seed, content),
        );
      return holdsNoCode(content) && variablesOf([content]).some(sinks);
    })
    .map(({ field }) => field);
}

/**
 * The data fields that a rule makes longer, such as `done` in `Args(done, [v, ..rest]) --> Args([v, ..done], rest)`.
 * They hold results of the run rather than program text, and a pattern that kept them would grow without end.
 */
export const findAccumulators = once((language: Language): Set<Field> => {
  return new Set(redexRules(language).flatMap(grownBy));
});

const doneIn = once(({ facts, captured }: FrameConstructor): boolean[] => {
  const done = valueListsIn(facts.filter((fact) => isGuard(fact, SEEK)));
  return [false, ...captured.map((each) => done.includes(each))];
});

/** Whether a field is that of a frame in a list which holds the items that are done. It grows too. */
export const holdsDone = (ctor: Constructor, field: number): boolean =>
  ctor.role === 'frame' && doneIn(ctor as FrameConstructor)[field];
