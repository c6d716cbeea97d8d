import { Fuzzer } from '../generate/fuzz/fuzzer.js';
import { CaseMutator } from '../generate/fuzz/mutator.js';
import { Screen } from '../generate/fuzz/screen.js';
import { nearbyCases, smallerSuspects } from '../generate/fuzz/smaller.js';
import { Random } from '../generate/random.js';
import type { StatedProperty } from '../core/language.js';
import { type Case, CaseArbitrary, shrinkCase, sizeOfCase, termsOfCase, withTerms } from '../generate/cases.js';
import { take, termsUpTo } from '../generate/enumerate.js';
import { type Grammar, solutionGrammar } from '../generate/grammar.js';
import { detours, shrinkTerm } from '../generate/shrink.js';
import { judge } from './judge.js';
import type { Fault, Property, Work } from './property.js';
import { finished } from '../term/collections.js';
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

/** A search for a smaller case with the same fault. It may be left at any pause, and `smallest` is then the best so far. */
export class Shrinker {
  smallest: Failure;
  private attempts = 0;
  /** Spares the check most cases that do not fail, if it sees this fault. */
  private readonly screen: Screen | undefined;

  constructor(
    private readonly property: Property,
    private readonly found: Failure,
    private readonly subject: Subject,
    private readonly grammar: Grammar,
  ) {
    this.smallest = found;
    const screen = property.stated && new Screen(subject.machines, property.stated);
    this.screen = screen?.screen(termsOfCase(found.source), found.source.input) === 'suspect' ? screen : undefined;
  }

  *work(): Work {
    const { found, grammar } = this;
    // A smaller program may read more than this one does, so it starts with input to spare.
    if (grammar.readsInput && !(yield* this.keeps({ ...found.source, input: SPARE_INPUT })))
      yield* this.keeps({ ...found.source, input: found.source.input + SPARE_INPUT });
    const { input } = this.smallest.source;
    yield* this.shrink();
    if (found.source.open || found.source.terms.length === 0) return;
    if (found.source.terms.length === 1) {
      // A case that throws may have no run to look at.
      while (found.fault.kind !== 'throws' && (yield* this.keepsLater())) yield* this.shrink();
      yield* this.enumerate(input);
    }
    if (this.smallest.smallest) return;
    this.attempts = 0;
    const { source } = this.smallest;
    yield* this.screen ? this.fuzz() : this.wander();
    if (this.smallest.source !== source) yield* this.shrink();
  }

  private readonly size = (): number => sizeOfCase(this.smallest.source);

  private *fuzz(): Work {
    const { source } = this.smallest;
    const random = Random.salted(source.salt);
    const fuzzer = new Fuzzer(this.subject.machines, this.grammar, this.property.stated as StatedProperty, random);
    for (const found of smallerSuspects(
      fuzzer,
      { terms: termsOfCase(source), input: source.input },
      this.size,
      random,
    )) {
      if (found) yield* this.keeps(withTerms(this.smallest.source, found.terms));
      else yield 'shrinking';
    }
  }

  private *wander(): Work {
    const { source } = this.smallest;
    const [random, sorts] = [Random.salted(source.salt), source.terms.map(({ sort }) => sort)];
    const mutator = new CaseMutator(this.grammar, sorts, this.property.stated?.open.length ?? 0, random);
    const cases = nearbyCases(mutator, termsOfCase(source), this.size, random);
    for (let next = cases.next(); !next.done && !this.property.isSpent?.();) {
      const other = withTerms(this.smallest.source, next.value.terms);
      next = cases.next(next.value.size < this.size() ? yield* this.keeps(other) : !!(yield* this.faultOf(other)));
    }
  }

  private *faultOf(source: Case): Work<Fault | undefined> {
    const { property, subject } = this;
    yield 'shrinking';
    if (this.attempts++ > MAX_ATTEMPTS || property.isSpent?.()) return undefined;
    const screened = this.screen?.screen(termsOfCase(source), source.input);
    if (screened === 'held' || screened === 'discarded') return undefined;
    const verdict = judge(property, new Trial(subject, source), subject);
    if (typeof verdict === 'string' || !isSameFault(verdict, this.found.fault)) return undefined;
    yield 'doubt';
    return verdict;
  }

  /** Takes `source` as the smallest, if it shows the fault. */
  private *keeps(source: Case): Work<boolean> {
    const fault = yield* this.faultOf(source);
    if (fault) this.smallest = { source, fault };
    return fault !== undefined;
  }

  private shrink(): Work {
    const { source } = this.smallest;
    const { stated } = this.property;
    const wanted = stated?.goal && { ...stated, goal: stated.goal };
    const cases = new CaseArbitrary(
      source.open ? openGrammar(this.subject.language) : this.grammar,
      () => source,
      wanted,
    );
    return shrinkCase(cases, source, (simpler) => this.keeps(simpler));
  }

  /** The first steps of a run often only set the scene, and a step changes many places at once, as no edit does. */
  private *keepsLater(): Work<boolean> {
    const { source } = this.smallest;
    const [placed] = source.terms;
    for (const term of laterPrograms(new Trial(this.subject, source), placed.term, this.grammar))
      if (yield* this.keeps({ ...source, terms: [{ ...placed, term }] })) return true;
    return false;
  }

  /** Shrinking stops at a local minimum. The first failure in order of size is a global one. */
  private *enumerate(input: string): Work {
    const { source } = this.smallest;
    const [{ term, sort }] = source.terms;
    const caseOf = (other: Term): Case => ({ ...source, terms: [{ term: other, sort }], input });
    this.attempts = 0;
    for (const smaller of termsUpTo(
      this.property.stated?.open.length ? solutionGrammar(this.subject.language) : this.grammar,
      sort,
      size(term) - 1,
    )) {
      if (this.attempts >= MAX_ENUMERATED || this.property.isSpent?.()) return yield* this.detour(caseOf);
      if (!(yield* this.keeps(caseOf(smaller)))) continue;
      yield* this.shrink();
      break;
    }
    this.smallest = { ...this.smallest, smallest: true };
  }

  /** Where there are too many smaller terms to try, the way down may lead through a larger one. */
  private *detour(caseOf: (term: Term) => Case): Work {
    const [{ term, sort }] = this.smallest.source.terms;
    for (const grown of take(detours(this.grammar, { term, sort }), MAX_DETOURS)) {
      if (!(yield* this.faultOf(caseOf(grown)))) continue;
      for (const next of take(shrinkTerm(this.grammar, { term: grown, sort }), MAX_AFTER_DETOUR))
        if (size(next) < size(term) && (yield* this.keeps(caseOf(next)))) return yield* this.shrink();
    }
  }
}

export function minimise(...args: ConstructorParameters<typeof Shrinker>): Failure {
  const shrinker = new Shrinker(...args);
  finished(shrinker.work());
  return shrinker.smallest;
}
