import { type Abstraction, expressionIrrelevance, valueIrrelevance } from '../abstract/abstraction.js';
import { type Rewriter, rewrite } from '../abstract/rewrite.js';
import { booleanTracking, canTrack } from '../abstract/tracking.js';
import { Derived } from '../cfg/derived.js';
import type { Fragment } from '../cfg/fragment.js';
import type { Net } from '../cfg/net.js';
import { type Patterns, infinitePatterns } from '../cfg/pattern.js';
import { describeGrowth } from '../cfg/print-pattern.js';
import { type Projection, project } from '../cfg/projection.js';
import type { Transitions } from '../cfg/transitions.js';
import type { Language } from '../language/language.js';
import { describeRefusal } from '../machine/invert.js';
import type { Machines } from '../machine/machines.js';

/** One abstraction, and the graphs that are derived with it. */
export interface View {
  readonly transitions: Transitions;
  readonly patterns: Patterns;
  readonly compile: (root: Fragment) => Net;
}

/** Everything that is derived from a language. The properties take it as given, so a test can hand them a faulty one. */
export interface Subject {
  readonly language: Language;
  readonly machines: Machines;
  readonly rewriter: Rewriter;
  /** None if there is no abstract machine. */
  readonly views: readonly View[];
  /** The user's own, by name. */
  readonly projections: ReadonlyMap<string, Projection>;
  readonly project: typeof project;
}

export function viewOf(machines: Machines, abstraction: Abstraction, rewriter?: Rewriter): View {
  const derived = new Derived(machines, abstraction, rewriter);
  return { transitions: derived.transitions, patterns: derived.patterns, compile: (root) => derived.compile(root) };
}

/** Those that apply to the language. The tracked names are the ones that generated programs use most. */
function builtInAbstractions(language: Language): Abstraction[] {
  return [
    valueIrrelevance(language),
    ...(language.expressions.length > 0 ? [expressionIrrelevance(language)] : []),
    ...(canTrack(language) ? [booleanTracking(language, ['x', 'y'])] : []),
  ];
}

export function subjectOf(
  machines: Machines,
  custom: Iterable<Abstraction> = [],
  projections: Subject['projections'] = new Map(),
): Subject {
  const { language, refusals } = machines;
  const abstractions = refusals.length > 0 ? [] : [...builtInAbstractions(language), ...custom];
  return {
    language,
    machines,
    rewriter: rewrite,
    projections,
    project,
    views: abstractions.map((abstraction) => viewOf(machines, abstraction)),
  };
}

export function isFinite({ patterns }: View): boolean {
  return infinitePatterns(patterns).length === 0;
}

/** A reason to skip the properties of the abstract machine. */
export function withoutAm({ machines: { refusals } }: Subject): string | undefined {
  return refusals.length > 0 ? describeRefusal(refusals[0]) : undefined;
}

/** A reason to skip the properties of graph patterns. */
export function withoutPatterns(subject: Subject): string | undefined {
  if (subject.views.length === 0 || subject.views.some(isFinite)) return withoutAm(subject);
  return describeGrowth(subject.language, infinitePatterns(subject.views[0].patterns)[0]);
}
