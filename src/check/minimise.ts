import { type Case, CaseArbitrary, shrinkCase } from '../generate/cases.js';
import { take, termsUpTo } from '../generate/enumerate.js';
import type { Grammar } from '../generate/grammar.js';
import { detours, shrinkTerm } from '../generate/shrink.js';
import { judge } from './judge.js';
import type { Fault, Property } from './property.js';
import { type Term, isNode } from '../term/term.js';
import { size, subterms } from '../term/walk.js';
import type { Subject } from './subject.js';
import { Trial, openGrammar } from './trial.js';

/** A count, not a time, so that a seed gives the same counterexample on any machine. */
const MAX_ATTEMPTS = 40_000;
const MAX_ENUMERATED = 10_000;
const MAX_DETOURS = 12;
const MAX_AFTER_DETOUR = 1000;
const SPARE_INPUT = '0\n'.repeat(12);

export interface Failure {
  readonly source: Case;
  readonly fault: Fault;
  /** Every smaller term was tried. */
  readonly smallest?: true;
}

/** One wrong rule may show in several ways, so a fault also counts as the same if it blames all that the other does. */
function isSameFault(a: Fault, b: Fault): boolean {
  const covers = (more: Fault, fewer: Fault): boolean =>
    fewer.rules.length > 0 && fewer.rules.every((rule) => more.rules.includes(rule));
  return a.kind === b.kind || covers(a, b) || covers(b, a);
}

/** The terms in the run of `start` that are smaller than it and could be written as source, the latest first. */
function laterPrograms(trial: Trial, start: Term, grammar: Grammar): Term[] {
  if (!isNode(start)) return [];
  const isSource = (term: Term): boolean =>
    grammar.isClosed(term) && subterms(term).every((part) => !isNode(part) || !part.ctor.runtime);
  return trial.trace.steps
    .map(({ from }) => from.term)
    .filter((term) => size(term) < size(start) && isSource(term))
    .reverse();
}

/** Shrinks a failing case. Only the same fault counts as progress. */
export function minimise(property: Property, found: Failure, subject: Subject, grammar: Grammar): Failure {
  let [smallest, attempts] = [found, 0];
  const faultOf = (source: Case): Fault | undefined => {
    if (attempts++ > MAX_ATTEMPTS || property.isSpent?.()) return undefined;
    const verdict = judge(property, new Trial(subject, source), subject);
    return typeof verdict !== 'string' && isSameFault(verdict, found.fault) ? verdict : undefined;
  };
  const passes = (source: Case): boolean => {
    const fault = faultOf(source);
    if (fault) smallest = { source, fault };
    return !fault;
  };
  // A smaller program may read more than this one does, so it starts with input to spare.
  if (grammar.readsInput && passes({ ...found.source, input: SPARE_INPUT })) {
    passes({ ...found.source, input: found.source.input + SPARE_INPUT });
  }
  const cases = new CaseArbitrary(found.source.open ? openGrammar(subject.language) : grammar, () => found.source);
  const shrink = (): void => shrinkCase(cases, smallest.source, (simpler) => !passes(simpler));
  const { input } = smallest.source;
  shrink();
  if (smallest.source.open || smallest.source.terms.length !== 1) return smallest;

  // The first steps of a run often only set the scene, and a step changes many places at once, as no edit does.
  const failsLater = (): boolean => {
    const { source } = smallest;
    const [placed] = source.terms;
    return laterPrograms(new Trial(subject, source), placed.term, grammar).some(
      (term) => !passes({ ...source, terms: [{ ...placed, term }] }),
    );
  };
  // A case that throws may have no run to look at.
  while (found.fault.kind !== 'throws' && failsLater()) shrink();

  // Shrinking stops at a local minimum. The first failure in order of size is a global one.
  const [{ term, sort }] = smallest.source.terms;
  const caseOf = (other: Term): Case => ({ ...smallest.source, terms: [{ term: other, sort }], input });
  // Where there are too many smaller terms to try, the way down may lead through a larger one.
  const byDetour = (): Failure => {
    for (const grown of take(detours(grammar, { term, sort }), MAX_DETOURS)) {
      if (!faultOf(caseOf(grown))) continue;
      for (const next of take(shrinkTerm(grammar, { term: grown, sort }), MAX_AFTER_DETOUR)) {
        if (size(next) >= size(term) || passes(caseOf(next))) continue;
        shrink();
        return smallest;
      }
    }
    return smallest;
  };
  attempts = 0;
  for (const smaller of termsUpTo(grammar, sort, size(term) - 1)) {
    if (attempts >= MAX_ENUMERATED || property.isSpent?.()) return byDetour();
    if (passes(caseOf(smaller))) continue;
    shrink();
    break;
  }
  return { ...smallest, smallest: true };
}
