// Boolean tracking (§5.3), which gives path-sensitive graphs.
import type { Language } from '../core/language.js';
import { TermMap } from '../term/map.js';
import { type Constructor, type Sort, VALUE } from '../term/sort.js';
import { type Term, isMap, isNode, name, node } from '../term/term.js';
import { type Abstraction, forgetting, topStore } from './abstraction.js';
import { defaultBeta } from './beta.js';

function wrapsTruth({ matchType, fields }: Constructor): boolean {
  return matchType === VALUE && fields.length === 1 && fields[0].sort.kind === 'Bool';
}

/** The truth that `term` is or wraps, if it is known. */
export function truthOf(term: Term): boolean | undefined {
  const inner = isNode(term) && wrapsTruth(term.ctor) ? term.args[0] : term;
  return typeof inner === 'boolean' ? inner : undefined;
}

function holdsVariables({ kind, parameters: [key, value] }: Sort): boolean {
  return (
    kind === 'Map' &&
    (key.kind === 'Name' || key.kind === 'String') &&
    (value.kind === 'Bool' || value.constructors.some(wrapsTruth))
  );
}

/** Whether some component of the state maps names to what can be a truth value. */
export function canTrack(language: Language): boolean {
  return language.components.some(({ sort }) => holdsVariables(sort));
}

/** Keeps truth values, in the term and in the `tracked` variables. A function that gives a `Bool` gives both. */
export function booleanTracking(language: Language, tracked: readonly string[]): Abstraction {
  const keeps = (value: Term, sort: Sort): Term | undefined => {
    if (!isMap(value))
      return truthOf(value) === undefined ? undefined : isNode(value) ? node(value.ctor, value.args) : value;
    if (!holdsVariables(sort)) return undefined;
    const entries = tracked.flatMap((variable) => {
      const key = sort.parameters[0].kind === 'Name' ? name(variable) : variable;
      const entry = value.get(key);
      const kept = entry === undefined ? undefined : keeps(entry, sort.parameters[1]);
      return kept === undefined ? [] : [[key, kept] as const];
    });
    return entries.length > 0 ? TermMap.of(sort, entries, true) : undefined;
  };
  const top = topStore(language);
  const maps = language.components.filter(({ sort }) => holdsVariables(sort)).length;
  return {
    name: 'boolean tracking',
    term: forgetting(language, { keeps }),
    store: (store) => store.map((part, i) => (isMap(part) ? keeps(part, part.sort) : undefined) ?? top[i]),
    beta: (call, args) => (call.sort.kind === 'Bool' ? [true, false] : defaultBeta(call, args)),
    variety: {
      values: 1 + 2 * Math.max(1, [...language.constructors.values()].filter(wrapsTruth).length),
      states: 3 ** (tracked.length * maps),
    },
  };
}
