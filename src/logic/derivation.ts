// Derivation trees, and the attempt at one that got furthest.
import type { Condition, Inference, Judgment } from '../core/language.js';
import type { World } from '../core/world.js';
import { allEqual } from '../term/compare.js';
import { LimitError } from '../term/errors.js';
import { type Term, isNode } from '../term/term.js';
import { fold } from '../term/walk.js';
import { conditionText } from './print.js';
import { solutionsOf } from './query.js';
import type { Frame, Goal, ProofRoot } from './search.js';
import { type Value, asTerms } from './values.js';

/** Its premises are those that are judgments, with one for each item under an `each`, and one for each step of `a ⇒* b`. */
export interface Derivation {
  readonly rule: Inference;
  readonly args: readonly Term[];
  readonly premises: readonly Derivation[];
}

/** The derivations that stand in `proof`. Those of auxiliary judgments give way to their premises. */
function derivationsIn(proof: Term): Derivation[] {
  const found: Derivation[] = [];
  const pending = [{ proof, into: found, closure: undefined as Judgment | undefined }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (!isNode(next.proof)) continue;
    const [{ rule }, { args }] = [next.proof.ctor as ProofRoot, next.proof];
    const { judgment, conclusion } = rule;
    let { into } = next;
    if (judgment.role !== 'auxiliary' && judgment !== next.closure)
      next.into.push({ rule, args: args.slice(0, conclusion.length), premises: (into = []) });
    const closure = judgment.role === 'closure' ? judgment : undefined;
    for (const premise of args.slice(conclusion.length).reverse()) pending.push({ proof: premise, into, closure });
  }
  return found;
}

/** The derivations of the first solution of a goal, or of `solution`. An auxiliary judgment may have any number. */
export function derivationsOf(
  judgment: Judgment,
  args: readonly Value[],
  world: World,
  solution?: readonly Term[],
): Derivation[] {
  for (const found of solutionsOf(judgment, args, world, { traces: true }))
    if (!solution || allEqual(found.slice(0, -1), solution)) return derivationsIn(found[args.length]);
  throw new Error(`a solution of ${judgment.name} was not found again`);
}

export function rulesIn(derivations: readonly Derivation[]): Inference[] {
  const rules = new Set<Inference>();
  for (const root of derivations)
    fold<Derivation, unknown>(
      root,
      ({ rule, premises }) => (rules.add(rule), { parts: premises, combine: () => undefined }),
    );
  return [...rules].filter(({ judgment }) => judgment.role === 'declared');
}

/** A rule that was being applied, with the derivations of its earlier premises. */
export interface Attempt {
  readonly rule: Inference;
  readonly args: readonly Term[];
  readonly derived: readonly Derivation[];
}

/** Where a search got furthest: the rules on the way there, from the root, and the premise that failed. */
export interface Furthest {
  readonly attempts: readonly Attempt[];
  readonly judgment: Judgment | undefined;
  readonly condition: Condition | undefined;
  readonly terms: readonly Term[];
}

export function failedText({ judgment, condition, terms }: Furthest, show: (term: Term) => string): string {
  return judgment
    ? judgment.written(terms.map((term) => show(term)))
    : conditionText(condition as Condition, terms, show);
}

function snapshotOf(failed: Goal): Furthest {
  const path: { frame: Frame; proofs: Value[] }[] = [];
  for (let goal = failed; goal.frame; goal = goal.frame.caller) {
    const { template, proofs = [] } = goal.frame;
    path.push({
      frame: goal.frame,
      proofs: proofs.slice(0, template.sites.indexOf(goal.site)).filter((each) => !!each),
    });
  }
  // One pass names the unknowns, so that each has one name throughout.
  const terms = asTerms([
    ...path.reverse().flatMap(({ frame, proofs }) => [...frame.caller.values, ...proofs]),
    ...failed.values,
  ]).reverse();
  const take = ({ length }: readonly unknown[]): Term[] => terms.splice(terms.length - length).reverse();
  const attempts = path.map(({ frame: { template, caller }, proofs }) => ({
    rule: template.rule as Inference,
    args: take(caller.values),
    derived: take(proofs).flatMap(derivationsIn),
  }));
  const { judgment, condition } = failed.site;
  return { attempts, judgment, condition, terms: take(failed.values) };
}

/** For a goal that has no solution. Only at its end does a search know what was furthest, so it is made twice. */
export function furthestAttempt(judgment: Judgment, args: readonly Value[], world: World): Furthest | undefined {
  let [most, furthest] = [0, undefined as Furthest | undefined];
  const search = (onFurthest: (goal: Goal, progress: number) => void): unknown =>
    solutionsOf(judgment, args, world, { traces: true, onFurthest }).next();
  try {
    search((_, progress) => (most = Math.max(most, progress)));
    search((goal, progress) => progress === most && (furthest ??= snapshotOf(goal)));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
  return furthest;
}
