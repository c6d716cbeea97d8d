// Soundness of a language's transfer functions: each constant that the analysis claims holds in the concrete run.
import { type Claim, findClaims } from '../../analysis/dataflow/constants.js';
import { type Supplied, transferFunctions } from '../../analysis/dataflow/supplied.js';
import { printConstant } from '../../analysis/dataflow/value.js';
import { type NodeTree, toTree } from '../../core/tree.js';
import { heightOf } from '../../machine/state.js';
import type { Visited } from '../../machine/run/trace.js';
import { InputError } from '../../term/errors.js';
import { showTerm } from '../../term/print.js';
import { VALUE } from '../../term/sort.js';
import { type Term, isNode, isResult, matchTypeOf, positionOf } from '../../term/term.js';
import { type Property, type Verdict, forAll, rows } from '../property.js';
import { withoutPatterns } from '../subject.js';

/** A claimed node that has run, and the value that it returned at step `step`. */
export interface Observation {
  readonly claim: Claim;
  readonly value: Term;
  readonly step: number;
}

/** A node has returned when a result is next in focus on the stack that it began with. */
export function observe(claims: readonly Claim[], run: readonly Visited[]): Observation[] {
  const claimed = new Map(claims.map((claim) => [claim.site.term.at, claim]));
  const observations: Observation[] = [];
  let running: { claim: Claim; height: number }[] = [];
  run.forEach(({ state }, step) => {
    const { term } = state;
    const height = heightOf(state);
    for (const { claim } of matchTypeOf(term) === VALUE ? running.filter((read) => read.height === height) : []) {
      // Nothing is claimed of a result that an operator passes on from a child, which keeps the child's position.
      if (claim.name !== undefined || positionOf(term) === claim.site.term.at)
        observations.push({ claim, value: term, step });
    }
    running = running.filter((read) => read.height < height || (read.height === height && !isResult(term)));
    const claim = isNode(term) ? claimed.get(term.at) : undefined;
    // What a rule builds has the position of what it rewrote, so the constructor must agree too.
    if (claim && isNode(term) && term.ctor === claim.site.term.ctor) running.push({ claim, height });
  });
  return observations;
}

function compare({ claim, value, step }: Observation, functions: Supplied): Verdict {
  const failed = (kind: string, heading: string): Verdict => {
    const explanation = rows(
      heading,
      [claim.name === undefined ? 'node' : 'read', showTerm(claim.site.term)],
      ['claimed', printConstant(claim.value)],
      ['returned', showTerm(value)],
    );
    return { kind, explanation, rules: [], step };
  };
  try {
    if (Object.is(functions.literal(toTree(value) as NodeTree), claim.value)) return 'held';
  } catch (error) {
    return failed(
      'literal',
      `the transfer function \`analyses.literal\` failed on a value of the run: ${String(error)}`,
    );
  }
  return failed(
    'claim',
    `the analysis claims a constant for \`${claim.name ?? claim.site.term.ctor.name}\` that the run does not give`,
  );
}

export const constants: Property = {
  name: 'constants',
  skip: withoutPatterns,
  check(trial, { language, machines }) {
    try {
      const functions = transferFunctions(language, 'constants');
      const source = { file: 'program', text: '' };
      const claims = findClaims({ machines, functions, program: trial.start.term, source, track: [] });
      return claims.length === 0 ? 'discarded' : forAll(observe(claims, trial.run), (seen) => compare(seen, functions));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { kind: 'transfer', explanation: error.reason, rules: [] };
    }
  },
};
