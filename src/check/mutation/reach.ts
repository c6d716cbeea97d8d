// What the run of a program can come to, read off the rules. A change to anything else leaves that run as it is.
import type { Claim, CompanionNative, Language } from '../../core/language.js';
import { isCall, judgmentsIn, partsOf, sidesOf, withInner } from '../../core/premises.js';
import { reachable } from '../../term/collections.js';
import { once } from '../../term/once.js';
import type { Sort } from '../../term/sort.js';
import { type Term, isNode } from '../../term/term.js';
import { subterms } from '../../term/walk.js';

/** A rule or a clause, by the names of constructors, functions and judgments: all those it needs, and those it leads to. */
interface Implication {
  readonly needs: readonly string[];
  readonly gives: readonly string[];
}

function declaredIn(terms: readonly Term[], { constructors }: Language): string[] {
  const names = terms.flatMap(subterms).flatMap((term) => (isNode(term) ? term.ctor.name : []));
  return [...new Set(names)].filter((name) => constructors.has(name));
}

/** A native function may build any term of its result's sort. */
function constructorsWithin(result: Sort): string[] {
  const parts = ({ parameters, constructors }: Sort): Sort[] => [
    ...parameters,
    ...constructors.flatMap(({ fields }) => fields.map(({ sort }) => sort)),
  ];
  return [...reachable([result], parts)].flatMap(({ constructors }) => constructors.map(({ name }) => name));
}

const implicationsOf = once((language: Language): Implication[] => {
  const gives = (premises: readonly Claim[], results: readonly Term[]): string[] => {
    const claims = withInner(premises);
    const [judgments, callees] = [judgmentsIn(claims), claims.filter(isCall).map(({ callee }) => callee)];
    // In a judgment's rule, what looks like a pattern may build a term too.
    const unified = judgments.flatMap(({ rules }) => rules.flatMap(({ conclusion }) => conclusion));
    if (judgments.length > 0) unified.push(...claims.flatMap((claim) => sidesOf(claim).matches));
    return [
      ...declaredIn([...results, ...unified, ...claims.flatMap((claim) => sidesOf(claim).builds)], language),
      ...[...judgments, ...callees].map(({ name }) => name),
      ...callees.flatMap((callee) =>
        callee.kind === 'native' && 'place' in callee ? constructorsWithin((callee as CompanionNative).result) : [],
      ),
    ];
  };
  return [
    ...language.rules.map(({ from, premises, to }) => ({
      needs: declaredIn(partsOf(from), language),
      gives: gives(premises, partsOf(to)),
    })),
    ...language.functions.flatMap(({ name, clauses }) =>
      clauses.map(({ patterns, conditions, result }) => ({
        needs: [name, ...declaredIn(patterns, language)],
        gives: gives(conditions, [result]),
      })),
    ),
  ];
});

/** The names of all the constructors that a run of `program` may hold, and the functions and judgments that it may use. */
export function reachOf(language: Language, program: Term): Set<string> {
  const reached = new Set(declaredIn([program, ...language.components.map(({ initial }) => initial)], language));
  const waiting = new Set(implicationsOf(language));
  for (let before = Infinity; waiting.size < before;) {
    before = waiting.size;
    for (const implication of waiting) {
      if (!implication.needs.every((name) => reached.has(name))) continue;
      waiting.delete(implication);
      for (const name of implication.gives) reached.add(name);
    }
  }
  return reached;
}
