// The rules that carry signals outward, and which signals each sort can raise.
import { type Constructor, SIGNAL } from '../term/sort.js';
import { type Node, type Term, type Variable, isNode, isVariable, matchTypeOf, node, variable } from '../term/term.js';
import { substitute } from '../term/unify.js';
import { variablesOf } from '../term/walk.js';
import { builtTerms } from './builds.js';
import type { Language, Rule } from './language.js';
import { isStep, mapRule, partsOf, rootOf, sidesOf } from './premises.js';
import { fresh } from './straighten.js';

/** What `other` has at the places where `pattern` has `target`. */
function opposite(target: Term, pattern: Term, other: Term): Term[] {
  if (pattern === target) return [other];
  if (!isNode(pattern) || !isNode(other) || pattern.ctor !== other.ctor) return [];
  return pattern.args.flatMap((arg, i) => opposite(target, arg, other.args[i]));
}

/** The variable of its left side that `rule` steps, if it has one step premise and that is what it steps. */
export function steppedVariable(rule: Rule): Variable | undefined {
  const steps = rule.premises.filter(isStep);
  const source = steps.length === 1 ? steps[0].from.term : undefined;
  if (!isVariable(source)) return undefined;
  const inMaps = rule.premises.flatMap((premise) => (premise.kind === 'entry' ? sidesOf(premise).matches : []));
  return variablesOf([...partsOf(rule.from), ...inMaps]).includes(source) ? source : undefined;
}

/** The rules by which a signal, at the position that `rule` steps, replaces the whole term. */
export function propagationRules(rule: Rule, written: readonly Rule[], signals: readonly Constructor[]): Rule[] {
  const stepped = steppedVariable(rule);
  if (!stepped || signals.length === 0) return [];
  const handlers = written
    .filter((other) => rootOf(other) === rootOf(rule))
    .flatMap((other) => partsOf(rule.from).flatMap((part, i) => opposite(stepped, part, partsOf(other.from)[i])))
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
  const flows = builtTerms(language).flatMap(({ term, sort }) => {
    if (matchTypeOf(term) !== SIGNAL) return [];
    return [{ into: sort.signals, from: isVariable(term) ? term.sort.signals : new Set([(term as Node).ctor]) }];
  });
  for (let grew = true; grew;) {
    grew = false;
    for (const { from, into } of flows) {
      const before = into.size;
      for (const signal of from) into.add(signal);
      grew ||= into.size > before;
    }
  }
}
