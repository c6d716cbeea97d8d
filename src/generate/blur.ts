// Random abstract terms, states and stacks.
import { placedChildren } from '../core/builds.js';
import type { Language } from '../core/language.js';
import { isStep, rootOf } from '../core/premises.js';
import { valueListsIn } from '../machine/derive/lists.js';
import type { MachineRule } from '../machine/rule.js';
import { type FrameConstructor, type State, EMPTY, STACK, isFrame } from '../machine/state.js';
import { TermMap } from '../term/map.js';
import type { Bindings } from '../term/match.js';
import { type Sort, SIGNAL, runMatchType } from '../term/sort.js';
import { type Term, type Variable, isMap, isNode, matchTypeOf, node, star, variable } from '../term/term.js';
import { fold, withChildren } from '../term/walk.js';
import type { Random } from './random.js';
import type { TermGenerator } from './terms.js';
import { BLUR_RATES, CHANCE } from './weights.js';

/** Hides random subterms behind stars; or, given `hidden`, behind variables, whose terms are noted there. */
export function blur(root: Term, sort: Sort, random: Random, hidden?: Bindings): Term {
  const rate = random.pick(BLUR_RATES);
  return fold<{ term: Term; sort: Sort }, Term>({ term: root, sort }, (placed) => {
    const { term } = placed;
    if (random.chance(rate)) {
      const sort = isNode(term) && term.ctor.matchType !== SIGNAL ? term.ctor.sort : placed.sort;
      const matchType = matchTypeOf(term) | (random.chance(CHANCE.widerStar) ? runMatchType(sort) : 0);
      if (!hidden) return { result: star(sort, matchType) };
      const unknown = variable(`x${hidden.size}`, sort, matchType);
      hidden.set(unknown, term);
      return { result: unknown };
    }
    if (!isMap(term)) return { parts: placedChildren(placed), combine: (children) => withChildren(term, children) };
    // Keys stay ground, but entries may be forgotten.
    const open = !hidden && random.chance(rate);
    const entries = term.entries().filter(() => !open || random.chance(CHANCE.keptEntry));
    const parts = hidden ? [] : entries.map(([, value]) => ({ term: value, sort: term.sort.parameters[1] }));
    const combine = (values: Term[]): Term =>
      TermMap.of(
        term.sort,
        entries.map(([key, value], i) => [key, values[i] ?? value]),
        open || term.open,
      );
    return { parts, combine };
  });
}

export function blurState(state: State, language: Language, random: Random, hidden?: Bindings): State {
  return {
    term: blur(state.term, language.program, random, hidden),
    store: state.store.map((part, i) => blur(part, language.components[i].sort, random, hidden)),
    stack: blur(state.stack, STACK, random, hidden),
  };
}

/** A few of the frames that `rules` push for a step, filled with random terms, that can stand under a term of `sort`. */
export function randomStack(rules: readonly MachineRule[], sort: Sort, terms: TermGenerator, random: Random): Term {
  const canFill = ({ sort, matchType }: Variable): boolean => matchType !== SIGNAL || sort.signals.size > 0;
  const pushed = rules.flatMap(({ to: { stack } }) =>
    isFrame(stack) && stack.ctor.after === 'step' ? [stack.ctor] : [],
  );
  const frames: FrameConstructor[] = [];
  for (let [height, hole] = [random.between(1, 3), sort]; height > 0; height--) {
    const fitting = pushed.filter(
      ({ rule, captured }) => rule.premises.find(isStep)?.sort === hole && captured.every(canFill),
    );
    if (fitting.length === 0) break;
    frames.push(random.pick(fitting));
    hole = rootOf(frames[frames.length - 1].rule).sort;
  }
  const filling = (variable: Variable, { facts }: FrameConstructor): Term =>
    valueListsIn(facts).includes(variable)
      ? terms.values(variable.sort)
      : terms.rooted(variable.sort, variable.matchType, random.between(1, 3));
  return frames.reduceRight<Term>(
    (below, ctor) => node(ctor, [below, ...ctor.captured.map((each) => filling(each, ctor))]),
    EMPTY,
  );
}
