// Derivation trees about a program: of its first step, or of a judgment.
import { solutionsOf as solutionsOfCondition, type Solution } from '../core/evaluate.js';
import type { Config, Judgment, Language, Premise } from '../core/language.js';
import { buildConfig, matchConfig } from '../core/premises.js';
import { startConfig } from '../core/sos.js';
import { type Live, newWorld } from '../core/world.js';
import { derivationsOf, furthestAttempt } from '../logic/derivation.js';
import { type ShownDerivation, furthestLines, shownDerivations } from '../logic/explain.js';
import { solutionsOf } from '../logic/query.js';
import { type Value, Unknown } from '../logic/values.js';
import { printState } from '../machine/explain/print.js';
import { machinesOf } from '../machine/machines.js';
import { TermMap } from '../term/map.js';
import type { Bindings } from '../term/match.js';
import { type Term, isResult, list } from '../term/term.js';
import type { Shown } from './messages.js';

interface Stepped {
  readonly tree: ShownDerivation;
  readonly to: Live<Config>;
}

function* solved(
  language: Language,
  [premise, ...rest]: readonly Premise[],
  known: Solution,
  trees: readonly ShownDerivation[],
): Generator<[Solution, readonly ShownDerivation[]]> {
  if (!premise) return yield [known, trees];
  if (premise.kind === 'condition') {
    for (const next of solutionsOfCondition(premise, known.bindings, known.world))
      yield* solved(language, rest, next, trees);
    return;
  }
  for (const { tree, to } of stepsOf(
    language,
    { ...buildConfig(premise.from, known.bindings), world: known.world },
    true,
  )) {
    const bindings = new Map(known.bindings);
    if (matchConfig(premise.to, to, bindings))
      yield* solved(language, rest, { bindings, world: to.world }, [...trees, tree]);
  }
}

/** The steppers give only the names of a step's rules, so this follows the rules again for what each concludes. */
function* stepsOf(language: Language, from: Live<Config>, isPart: boolean): Generator<Stepped> {
  for (const rule of isResult(from.term) ? [] : machinesOf(language).sos.rulesFor(from.term)) {
    const bindings: Bindings = new Map();
    if ((isPart && rule.whole) || !matchConfig(rule.from, from, bindings)) continue;
    for (const [solution, premises] of solved(language, rule.premises, { bindings, world: from.world }, [])) {
      const to = { ...buildConfig(rule.to, solution.bindings), world: solution.world };
      yield {
        to,
        tree: { rule: rule.name, premises, conclusion: `${printState(language, from)} ⟶ ${printState(language, to)}` },
      };
    }
  }
}

export function firstStep(language: Language, program: Term): Shown {
  const [first] = stepsOf(language, startConfig(language, program, newWorld()), false);
  return first ? { kind: 'tree', tree: first.tree } : { kind: 'note', text: 'The program takes no step.' };
}

export const judgmentsAbout = ({ judgments, program }: Language): Judgment[] =>
  judgments.filter(({ role, parameters }) => role === 'declared' && parameters.includes(program));

/** The program is the first argument of its sort. A map or a list before it is empty, and all else is solved for. */
export function derivationAbout(language: Language, judgment: Judgment, program: Term): Shown {
  const place = judgment.parameters.indexOf(language.program);
  const args = (): Value[] =>
    judgment.parameters.map((sort, i) => {
      if (i === place) return program;
      return i < place && sort.kind === 'Map'
        ? TermMap.of(sort)
        : i < place && sort.kind === 'List'
          ? list(sort, [])
          : new Unknown(sort);
    });
  const [solution] = solutionsOf(judgment, args(), newWorld());
  if (!solution) {
    const furthest = furthestAttempt(judgment, args(), newWorld());
    return {
      kind: 'note',
      text: [
        'There is no derivation.',
        ...(furthest ? ['The attempt that got furthest:', ...furthestLines(furthest, 1)] : []),
      ].join('\n'),
    };
  }
  const [tree] = shownDerivations(derivationsOf(judgment, args(), newWorld(), solution));
  return tree
    ? { kind: 'tree', tree }
    : { kind: 'note', text: 'There is a derivation, but it has too many rules to draw.' };
}
