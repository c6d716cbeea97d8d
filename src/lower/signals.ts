// The rules that carry signals outward, and which signals each sort can raise.
import { type Constructor, type Sort, SIGNAL } from '../term/sort.js';
import {
  isNode,
  isResult,
  isVariable,
  matchTypeOf,
  type Node,
  node,
  type Term,
  type Variable,
  variable,
} from '../term/term.js';
import { substitute, unify } from '../term/unify.js';
import { variablesOf } from '../term/walk.js';
import { builtTerms } from '../core/builds.js';
import { ENTRY } from '../core/guards.js';
import type { Condition, Language, Rule } from '../core/language.js';
import { isStep, mapRule, partsOf, rootOf } from '../core/premises.js';
import { fresh } from './straighten.js';

/** The map, list and context patterns of a rule's left side. They come first: those of a premise follow that premise. */
function leftEntries({ premises }: Rule): Condition[] {
  const end = premises.findIndex((premise) => !(premise.kind === 'condition' && 'inPattern' in premise.callee));
  return premises.slice(0, end < 0 ? undefined : end) as Condition[];
}

/** What the left side of `other` has at the places where that of `rule` has `target`. */
function opposite(target: Term, rule: Rule, other: Rule): Term[] {
  const inRows = (ours: readonly Term[], theirs: readonly Term[], entries: readonly Condition[]): Term[] =>
    ours.flatMap((term, i) => inTerms(term, theirs[i], entries));
  const inTerms = (ours: Term, theirs: Term, entries: readonly Condition[]): Term[] => {
    if (ours === target) return [theirs];
    if (isNode(ours)) return isNode(theirs) && ours.ctor === theirs.ctor ? inRows(ours.args, theirs.args, entries) : [];
    return entries.flatMap((entry) => {
      // Each entry is entered once, since `m[k := C(m)]` leads back to itself.
      const rest = entries.filter((unused) => unused !== entry);
      return leftEntries(other)
        .filter(({ callee, args }) => callee.name === entry.callee.name && entry.args[0] === ours && args[0] === theirs)
        .filter(({ callee, args }) => callee !== ENTRY || unify([entry.args[1]], [args[1]]))
        .flatMap(({ result }) => inTerms(entry.result, result, rest));
    });
  };
  return inRows(partsOf(rule.from), partsOf(other.from), leftEntries(rule));
}

/** The variable of its left side that `rule` steps, if it has one step premise and that is what it steps. */
function steppedVariable(rule: Rule): Variable | undefined {
  const steps = rule.premises.filter(isStep);
  const source = steps.length === 1 ? steps[0].from.term : undefined;
  if (!isVariable(source)) return undefined;
  const inMaps = leftEntries(rule).map(({ result }) => result);
  return variablesOf([...partsOf(rule.from), ...inMaps]).includes(source) ? source : undefined;
}

/** `rules` with each frame just before the first rule that needs a result in its hole, where an author would write it. */
export function inReadingOrder(rules: readonly Rule[]): Rule[] {
  const others = rules.filter(({ frame }) => !frame);
  const placeOf = (rule: Rule): number => {
    if (!rule.frame) return others.indexOf(rule);
    const needsResult = (other: Rule): boolean =>
      rootOf(other) === rootOf(rule) && opposite(steppedVariable(rule) as Variable, rule, other).some(isResult);
    const next = others.findIndex(needsResult);
    return (next < 0 ? others.findIndex((other) => rootOf(other) === rootOf(rule)) : next) - 0.5;
  };
  const places = new Map(rules.map((rule) => [rule, placeOf(rule)]));
  return rules.toSorted((a, b) => (places.get(a) as number) - (places.get(b) as number));
}

/** The rules by which a signal, at the position that `rule` steps, replaces the whole term. */
export function propagationRules(rule: Rule, written: readonly Rule[], signals: readonly Constructor[]): Rule[] {
  const stepped = steppedVariable(rule);
  if (!stepped || rule.whole || signals.length === 0) return [];
  const handlers = written
    .filter((other) => rootOf(other) === rootOf(rule))
    .flatMap((other) => opposite(stepped, rule, other))
    .filter((term) => matchTypeOf(term) === SIGNAL);
  if (handlers.some(isVariable)) return [];

  const premises = rule.premises.slice(0, rule.premises.findIndex(isStep));
  const propagate = (suffix: string, signal: Term): Rule =>
    mapRule(
      {
        ...rule,
        name: `${rule.name}.${suffix}`,
        written: false,
        premises,
        to: { term: stepped, store: rule.from.store },
      },
      (term) => substitute(term, new Map([[stepped, signal]])),
    );
  if (handlers.length === 0) return [propagate('signal', variable('g', stepped.sort, SIGNAL))];
  return signals
    .filter((signal) => !handlers.some((handler) => isNode(handler) && handler.ctor === signal))
    .map((signal) =>
      propagate(
        signal.name,
        node(
          signal,
          signal.fields.map(({ name, sort }) => fresh(name, sort)),
        ),
      ),
    );
}

/**
 * Fills in each sort's `signals`, as a least fixed point: a sort has the signals that are built where it is
 * expected, and those that a signal variable brings there from another sort.
 */
export function findRaisedSignals(language: Language): void {
  // A propagation rule for one signal builds it only if the subterm can raise it. It follows the rule that steps that.
  const passedOn = new Map<Term, Sort>();
  let stepped: Sort | undefined;
  for (const { written, premises, to } of language.rules) {
    const step = premises.find(isStep);
    if (step) stepped = step.sort;
    else if (!written && stepped) passedOn.set(to.term, stepped);
  }
  const flows = builtTerms(language).filter(({ term }) => matchTypeOf(term) === SIGNAL);
  const raisedBy = (term: Term): Iterable<Constructor> => {
    if (isVariable(term)) return term.sort.signals;
    const { ctor } = term as Node;
    return passedOn.get(term)?.signals.has(ctor) === false ? [] : [ctor];
  };
  for (let grew = true; grew;) {
    grew = false;
    for (const { term, sort } of flows) {
      const before = sort.signals.size;
      for (const signal of raisedBy(term)) sort.signals.add(signal);
      grew ||= sort.signals.size > before;
    }
  }
}
