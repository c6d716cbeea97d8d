// Random solutions of a judgment, from random derivations (Fetscher et al., "Making Random Judgments").
import { ALL_VALUES, ENTRY, UPDATE } from '../../core/guards.js';
import type { Condition, DefinedFunction, Judgment, Language } from '../../core/language.js';
import { newWorld } from '../../core/world.js';
import { Allowance, Exhausted } from '../../logic/effort.js';
import { solutionsOf } from '../../logic/query.js';
import { type Appending, appendingIn } from '../../logic/relations.js';
import { type Goal, type Waiting, Search, rootGoal } from '../../logic/search.js';
import { type Template, mayFit, templateOfClause, templatesOf } from '../../logic/templates.js';
import {
  type Value,
  Unknown,
  asTerms,
  asValues,
  current,
  hasRoot,
  isKnown,
  listOf,
  mapIn,
  resolved,
  spineOf,
  unknownsIn,
  withEntry,
} from '../../logic/values.js';
import { LimitError } from '../../term/errors.js';
import { digest } from '../../term/hash.js';
import { asCase, limits } from '../../term/limits.js';
import { TermMap } from '../../term/map.js';
import { once } from '../../term/once.js';
import { ANY, SIGNAL, VALUE } from '../../term/sort.js';
import { type Term, type Variable, isNode, isVariable } from '../../term/term.js';
import { subterms } from '../../term/walk.js';
import { breadthOf, sourceGrammar } from '../grammar.js';
import type { Random } from '../random.js';
import { anyTerm, filledIn } from './unknowns.js';
import { CHANCE } from '../weights.js';

/** A search that has gone wrong is started again sooner than mended, each time for a smaller derivation. */
const RESTARTS = 12;
const STEPS = { least: 300, perRule: 80, perNode: 12 };
const LARGEST = 24;
const LARGEST_PART = 10;
/** How many levels a derivation may go on after its size is used up, since some goals have no rule without premises. */
const OVERDRAFT = 4;
/** How many terms are tried for the unknowns of a premise that waits. */
const GUESSES = 3;
const LONGEST = 3;
const MANY_RULES = 4;

/** A judgment whose first arguments are wanted. Those that are not `open` must be closed source terms. */
export interface Wanted {
  readonly goal: Judgment;
  readonly quantified: readonly Variable[];
  readonly open: readonly Variable[];
  /** Its last arguments. */
  readonly given?: readonly Term[];
}

const branchesOf = ({ sites }: Template): number =>
  sites.filter(({ isRecursive, condition }) => isRecursive || condition?.callee.kind === 'defined').length;

/** The places of the arguments of which a rule says nothing. */
const unconstrained = once(({ head, sites }: Template): number[] => {
  const all = [...head, ...sites.flatMap(({ terms }) => terms)].flatMap(subterms);
  return head.flatMap((term, i) => (isVariable(term) && all.indexOf(term) === all.lastIndexOf(term) ? [i] : []));
});

/** The `fuel` of a frame is how many rules its derivation should have. */
class RandomSearch extends Search {
  constructor(
    private readonly language: Language,
    private readonly random: Random,
    private readonly size: number,
    /** If most of the goal is known: its unknowns, for each of which a derivation has all of `size`. */
    private readonly gaps: readonly Unknown[] = [],
  ) {
    const world = newWorld('', limits['case-calls']);
    super({ world, solutions: (judgment, values) => solutionsOf(judgment, values, world) });
  }

  override ordered<Item>(items: Iterable<Item>): Iterable<Item> {
    return this.random.shuffled([...items]);
  }

  protected call(goal: Goal, judgment: Judgment): boolean {
    // A rule cannot be chosen for the result of a call, since the call would hardly ever give it.
    const awaited = this.stillWaiting().find(
      ({ goal: { site, values } }) =>
        site.condition?.callee.kind === 'native' &&
        current(values[values.length - 1]) instanceof Unknown &&
        goal.values.some((value) => current(value) === current(values[values.length - 1])),
    );
    if (awaited) return (this.then(() => this.call(goal, judgment)), this.guess(awaited.goal));
    const { site, values } = goal;
    if (values.every((value) => isKnown(resolved(value)))) this.keepFirst();
    const isLed =
      site.descents.some((i) => !(current(values[i]) instanceof Unknown)) &&
      site.descents.every((i) => isKnown(resolved(values[i])));
    // A rule such as that of `abort`, which has any type, would fill every gap that is hard to fill.
    const isWayOut = (template: Template): boolean =>
      unconstrained(template).some((i) => current(values[i]) instanceof Unknown) &&
      template.head.some((term, i) => isNode(term) && current(values[i]) instanceof Unknown);
    const avoids = this.gaps.length > 0 && !this.random.chance(CHANCE.wayOut);
    const fitting = templatesOf(judgment).filter(
      (template) => mayFit(template, values) && !(avoids && isWayOut(template)),
    );
    return this.unfold(
      fitting,
      goal,
      isLed ? Math.max(this.shareOf(goal), 0) : this.shareOf(goal),
      judgment.role !== 'declared',
    );
  }

  protected override wait(goal: Goal, unknowns: readonly Unknown[]): boolean {
    super.wait(goal, unknowns);
    const [{ callee }, values] = [goal.site.condition as Condition, goal.values.map(current)];
    const [first, second] = values;
    const builtIn = callee.kind === 'native' && !('place' in callee) ? callee.name : undefined;
    const appending = appendingIn(goal.site.condition as Condition, values);
    if (appending) return this.lengthen(appending);
    if (callee === UPDATE || callee === ENTRY || builtIn === 'get' || (builtIn === 'has' && values[2] === true))
      return this.keyed(goal, callee === UPDATE);
    if (callee.kind === 'guard' && callee.context && first instanceof Unknown) return this.guessing([first], goal);
    if ((builtIn === 'equal' || builtIn === 'alphaEqual') && values[2] === true)
      return this.unifier.unify(first, second);
    if (builtIn === 'add' || builtIn === 'sub') return this.inverted(builtIn, values);
    const says = (value: Value): boolean => hasRoot(value) || !!mapIn(value) || value === true;
    return callee.kind === 'defined' && values.some(says) && !this.narrowed.has(goal)
      ? this.narrow(goal, callee)
      : true;
  }

  protected override flounder(left: readonly Waiting[]): boolean {
    // A test is of most use once the other premises have said what they can.
    const { goal } =
      left.findLast(({ goal }) => !('isTest' in (goal.site.condition as Condition).callee)) ?? left[left.length - 1];
    const { callee } = goal.site.condition as Condition;
    return callee.kind === 'defined' && !this.narrowed.has(goal) ? this.narrow(goal, callee) : this.guess(goal);
  }

  private readonly narrowed = new Set<Goal>();

  private shareOf({ frame, site, values }: Goal): number {
    if (this.gaps.length > 0 && (frame?.fuel ?? Infinity) === Infinity) {
      const open = unknownsIn(this.gaps);
      return values.some((value) => open.includes(current(value) as Unknown)) ? this.size : Infinity;
    }
    if (!frame) return this.size;
    const { template, fuel } = frame;
    if (template.rule?.judgment.role === 'auxiliary')
      return frame.caller.frame
        ? fuel > 0
          ? Math.floor((fuel * 2) / 3)
          : fuel - Number(site.judgment === template.rule.judgment)
        : fuel;
    const share = (fuel - 1) / Math.max(branchesOf(template), 1);
    return share <= 0
      ? Math.min(fuel - 1, 0)
      : Math.min(fuel - 1, Math.round((share * this.random.between(4, 16)) / 10));
  }

  /** Tries `templates` in a random order: with fuel, mostly those that lead further first, and without, those that do not. */
  private unfold(templates: readonly Template[], goal: Goal, fuel: number, isPlain = false): boolean {
    const weightOf = (template: Template): number => {
      const branches = branchesOf(template);
      if (branches === 0) return 1;
      return fuel <= 0 ? 0.05 / branches ** 2 : isPlain ? 2 : Math.min(fuel / branches, 6);
    };
    const ranked = templates
      .filter((template) => fuel > -OVERDRAFT || branchesOf(template) === 0)
      .map((template) => ({ template, rank: -Math.log(this.random.between(1, 9999) / 10_000) / weightOf(template) }))
      .sort((a, b) => a.rank - b.rank);
    return this.choose(ranked, ({ template }) => {
      // If what follows a gap does not fit, another rule is more likely to help than another derivation by this one.
      if (this.gaps.length > 0 && fuel < Infinity && templates.length > MANY_RULES) this.keepFirst();
      return this.apply(template, goal, fuel);
    });
  }

  /** Unifies a call with one of its function's clauses. The call waits on, so an earlier clause still has its say. */
  private narrow(goal: Goal, { clauses }: DefinedFunction): boolean {
    this.narrowed.add(goal);
    this.unifier.onUndo(() => this.narrowed.delete(goal));
    const templates = clauses.map(templateOfClause).filter((template) => mayFit(template, goal.values.map(current)));
    const isLed = goal.values.slice(0, -1).some((value) => hasRoot(current(value)));
    return this.unfold(templates, goal, isLed ? Math.max(this.shareOf(goal), 1) : this.shareOf(goal), true);
  }

  private lengthen({ sort, front, whole }: Appending): boolean {
    const { items, rests } = spineOf(front);
    const lengths = Array.from(
      { length: Math.max(spineOf(whole).items.length - items.length, 0) + LONGEST },
      (_, i) => i,
    );
    const fresh = (length: number): Value =>
      listOf(
        sort,
        Array.from({ length }, () => new Unknown(sort.parameters[0])),
      );
    const extend = (length: number): boolean => {
      if (!this.unifier.unify(rests[items.length], fresh(length))) return false;
      // Nothing waits for the front of a suffix, so the whole is given its items here.
      return this.unifier.unify(whole, listOf(sort, spineOf(front).items, new Unknown(sort)));
    };
    return this.choose(this.random.shuffled(lengths), extend);
  }

  /** A look-up or an update, whose map or key is unknown. */
  private keyed(goal: Goal, isUpdate: boolean): boolean {
    const [map, key] = goal.values.map(current);
    const { random, unifier } = this;
    if (map instanceof Unknown) {
      const [keys, values] = map.sort.parameters;
      const entries = Array.from({ length: random.between(isUpdate ? 0 : 1, LONGEST) }, () =>
        this.any(new Unknown(keys), goal),
      );
      const all = isKnown(key) && !isUpdate ? [...entries.slice(1), key] : entries;
      return unifier.unify(
        map,
        all.reduce<Value>((rest, each) => withEntry(rest as Term, each, new Unknown(values)), TermMap.of(map.sort)),
      );
    }
    const keys = random.shuffled(
      mapIn(map)
        ?.entries()
        .map(([each]) => each) ?? [],
    );
    if (!isUpdate) return this.choose(keys, (each) => unifier.unify(key, each));
    if (!(key instanceof Unknown) || key.sort.kind !== 'Name') return this.guessing(unknownsIn([key]), goal);
    const unused = ['x', 'y', 'z', 'u', 'w'].map((text) => Symbol.for(text)).filter((each) => !keys.includes(each));
    return unifier.unify(
      key,
      keys.length > 0 && (unused.length === 0 || random.chance(CHANCE.knownKey))
        ? keys[0]
        : random.pick(unused.slice(0, 2)),
    );
  }

  private inverted(name: 'add' | 'sub', [a, b, result]: readonly Value[]): boolean {
    if (typeof result !== 'bigint') return true;
    if (typeof b === 'bigint') return this.unifier.unify(a, name === 'add' ? result - b : result + b);
    return typeof a !== 'bigint' || this.unifier.unify(b, name === 'add' ? result - a : a - result);
  }

  private guess(goal: Goal): boolean {
    const unknowns = unknownsIn(goal.values.slice(0, -1));
    return this.guessing(unknowns.length > 0 ? unknowns : unknownsIn(goal.values), goal);
  }

  /** Names come first, since the other terms may use them. */
  private guessing(unknowns: readonly Unknown[], goal: Goal): boolean {
    const ordered = unknowns.toSorted((a, b) => Number(b.sort.kind === 'Name') - Number(a.sort.kind === 'Name'));
    const attempt = (): boolean => ordered.every((unknown) => this.unifier.unify(unknown, this.any(unknown, goal)));
    return unknowns.length > 0 && this.choose(Array.from({ length: GUESSES }), attempt);
  }

  private any({ sort }: Unknown, { site, values }: Goal): Term {
    const callee = site.condition?.callee;
    const tested = callee?.kind === 'guard' ? callee.matchType : undefined;
    const near = asTerms(values);
    if (callee === ALL_VALUES && sort.kind === 'List') {
      const items = Array.from({ length: this.random.between(0, LONGEST - 1) }, () =>
        anyTerm(this.language, { sort: sort.parameters[0], matchType: VALUE }, near, this.random),
      );
      return listOf(sort, items) as Term;
    }
    return anyTerm(
      this.language,
      { sort, matchType: tested === SIGNAL && sort.signals.size === 0 ? ANY : (tested ?? ANY) },
      near,
      this.random,
    );
  }
}

/** The goal's arguments, with unknowns where neither `first` nor what is given says. */
export function argumentsFor({ goal: { parameters }, given = [] }: Wanted, first: readonly Value[]): Value[] {
  return [
    ...first,
    ...parameters.slice(first.length, parameters.length - given.length).map((sort) => new Unknown(sort)),
    ...given,
  ];
}

/** `first` may have variables, which are then all that is chosen. */
function attempt(
  wanted: Wanted,
  language: Language,
  random: Random,
  size: number,
  first: readonly Term[] = [],
): Term[] | undefined {
  const { goal, quantified } = wanted;
  const given = asValues(first);
  const values = argumentsFor(wanted, given);
  const steps = STEPS.least + STEPS.perRule * size + STEPS.perNode * digest(first).weight;
  try {
    const run = new RandomSearch(language, random, size, unknownsIn(given)).run(rootGoal(goal, values));
    if (new Allowance(steps).spend(() => run.next().done)) return undefined;
    const terms = filledIn(asTerms(values.slice(0, quantified.length)), language, random);
    return terms.slice(wanted.open.length).every((term) => sourceGrammar(language).isSource(term)) ? terms : undefined;
  } catch (error) {
    if (error instanceof Exhausted || error instanceof LimitError) return undefined;
    throw error;
  }
}

/** A solution that is an instance of `terms`, if one is found at the first try. */
export function randomInstance(
  wanted: Wanted,
  terms: readonly Term[],
  language: Language,
  random: Random,
): Term[] | undefined {
  return asCase(() => attempt(wanted, language, random, random.between(1, LARGEST_PART), terms));
}

/** Terms for the wanted variables. Derivations grow with `index`. */
export function randomSolution(
  wanted: Wanted,
  language: Language,
  random: Random,
  index = Infinity,
): Term[] | undefined {
  const draw = (): number => random.between(1, Math.min(LARGEST, 4 + index / 3) | 0);
  let size = Math.min(draw(), draw()) * breadthOf(language);
  for (let left = RESTARTS; left > 0; left--, size = Math.ceil(size * 0.85)) {
    const terms = asCase(() => attempt(wanted, language, random, size));
    if (terms) return terms;
  }
  return undefined;
}
