// Derivations, and attempts at them, as lines of text.
import type { Judgment } from '../core/language.js';
import type { World } from '../core/world.js';
import { briefTerm } from '../term/brief.js';
import { LimitError } from '../term/errors.js';
import type { Term } from '../term/term.js';
import { isGround } from '../term/walk.js';
import { type Attempt, type Derivation, type Furthest, failedText } from './derivation.js';
import { isDirected } from './directed.js';
import { solutionsOf } from './query.js';
import { Unknown } from './values.js';

/** A derivation repeats its terms at each level, so long ones are cut, and so is the indentation. */
const MAX_TERM_LENGTH = 200;
const MAX_INDENT = 40;
const MAX_DRAWN = 100;

const show = (term: Term): string => briefTerm(term, MAX_TERM_LENGTH);
const indent = (depth: number): string => '  '.repeat(Math.min(depth, MAX_INDENT));
const goalOf = ({ rule, args }: Derivation | Attempt): string => rule.judgment.written(args.map(show));

/** Each conclusion with its rule, and under it its premises. */
export function derivationLines(derivations: readonly Derivation[], start = 0): string[] {
  const lines: string[] = [];
  const pending = derivations.toReversed().map((derivation) => ({ derivation, depth: start }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { derivation, depth } = next;
    lines.push(`${indent(depth)}${goalOf(derivation)}   by ${derivation.rule.name}`);
    for (const premise of derivation.premises.toReversed()) pending.push({ derivation: premise, depth: depth + 1 });
  }
  return lines;
}

/** A derivation for people to read. */
export interface ShownDerivation {
  readonly rule: string;
  readonly conclusion: string;
  readonly premises: readonly ShownDerivation[];
}

/** None, if they have too many rules to be drawn as trees. */
export function shownDerivations(derivations: readonly Derivation[]): ShownDerivation[] {
  const all = [...derivations];
  for (const { premises } of all) if (all.push(...premises) > MAX_DRAWN) return [];
  const tree = (each: Derivation): ShownDerivation => ({
    rule: each.rule.name,
    conclusion: goalOf(each),
    premises: each.premises.map(tree),
  });
  return derivations.map(tree);
}

export function furthestLines(furthest: Furthest, start = 0): string[] {
  let depth = start;
  const lines = furthest.attempts.flatMap((attempt) => [
    ...(attempt.rule.judgment.role === 'auxiliary'
      ? []
      : [`${indent(depth++)}${goalOf(attempt)}   trying ${attempt.rule.name}`]),
    ...derivationLines(attempt.derived, depth),
  ]);
  return [
    ...lines,
    `${indent(depth)}${failedText(furthest, show)}   ${furthest.judgment ? 'has no rule that fits' : 'does not hold'}`,
  ];
}

/** The outermost goal of `furthest` that is written so, and what holds instead with another last argument, if anything does. */
export function failedGoal(furthest: Furthest, world: World): { text: string; instead?: string } {
  const [, first] = furthest.attempts;
  const [judgment, args] = first ? [first.rule.judgment, first.args] : [furthest.judgment, furthest.terms];
  const text = first ? goalOf(first) : failedText(furthest, show);
  return { text, instead: judgment?.role === 'declared' ? withOtherResult(judgment, args, world) : undefined };
}

function withOtherResult(judgment: Judgment, args: readonly Term[], world: World): string | undefined {
  const inputs = args.slice(0, -1);
  if (
    !inputs.every(isGround) ||
    !isDirected(
      judgment,
      args.map((_, i) => i < inputs.length),
    )
  )
    return undefined;
  try {
    const [other] = solutionsOf(judgment, [...inputs, new Unknown(judgment.parameters[inputs.length])], world);
    return other && judgment.written(other.map(show));
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
