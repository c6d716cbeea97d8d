// The guard for a `not` or an `each` whose premises take steps, read or print.
import { solutionsOf, type Solution } from '../core/evaluate.js';
import type { Guard } from '../core/guards.js';
import type { Claim, Condition, Returned, Rule } from '../core/language.js';
import { type Nested, nestedResults } from '../core/nested.js';
import { buildConfig, isStep, matchConfig } from '../core/premises.js';
import { Sos } from '../core/sos.js';
import type { World } from '../core/world.js';
import type { Signature } from '../syntax/sorts/signature.js';
import { LimitError } from '../term/errors.js';
import { once } from '../term/once.js';
import type { Position } from '../term/position.js';
import type { Term } from '../term/term.js';

/** Each level takes a dozen frames of JavaScript's stack. */
const MAX_NESTING = 400;
let nesting = 0;

/** The language's step rules, once they are lowered. A rule's own premises may need them. */
export const stepRulesOf = once<Signature, Rule[]>(() => []);
const sosOf = once((signature: Signature) => new Sos(stepRulesOf(signature)));

function* solutions(
  [claim, ...rest]: readonly Claim[],
  known: Solution,
  signature: Signature,
  at?: Position,
): Generator<Solution> {
  if (!claim) return yield known;
  if (!isStep(claim)) {
    for (const found of solutionsOf(claim as Condition, new Map(known.bindings), known.world, at))
      yield* solutions(rest, found, signature, at);
    return;
  }
  if (nesting === MAX_NESTING)
    throw new LimitError(`step premises within \`not\` and \`each\` are nested more than ${MAX_NESTING} deep`);
  let steps;
  try {
    nesting++;
    steps = sosOf(signature).steps(
      { ...buildConfig(claim.from, known.bindings, at), world: known.world },
      Infinity,
      true,
    );
  } finally {
    nesting--;
  }
  for (const { config } of steps) {
    const bindings = new Map(known.bindings);
    if (matchConfig(claim.to, config, bindings))
      yield* solutions(rest, { bindings, world: config.world }, signature, at);
  }
}

export function nestedGuard(nested: Nested, written: Guard['written'], signature: Signature): Guard {
  const results = (args: readonly Term[], world: World, at?: Position): Iterable<Returned> =>
    nestedResults(nested, args, world, (claims, known) => solutions(claims, known, signature, at));
  return {
    kind: 'guard',
    name: nested.each ? 'each' : 'not',
    results,
    written,
    nested,
    ...(nested.each ? {} : { isTest: true }),
  };
}
