import type { Abstraction } from '../abstract/abstraction.js';
import { type Rewriter, rewrite } from '../abstract/rewrite.js';
import { canTrack } from '../abstract/tracking.js';
import type { GraphPlan } from '../cfg/build.js';
import { Derived, derivedFor, derivedTracking, derivedWith } from '../cfg/derived.js';
import type { Fragment } from '../cfg/patterns/fragment.js';
import { type Level, LEVELS } from '../cfg/graph/graph.js';
import type { Digraph } from '../cfg/graph/digraph.js';
import { type Patterns, infinitePatterns } from '../cfg/patterns/pattern.js';
import { describeGrowth } from '../cfg/patterns/print.js';
import { type Projection, project } from '../cfg/graph/projection.js';
import { Transitions } from '../cfg/transitions.js';
import type { Language } from '../core/language.js';
import { describeRefusal } from '../machine/derive/invert.js';
import { graphObstacle, type Machines } from '../machine/machines.js';

/** One abstraction, and the graphs that are derived with it. */
export interface View {
  readonly transitions: Transitions;
  readonly patterns: Patterns;
  readonly compile: (root: Fragment) => Digraph;
  /** The levels and the options with which `cfg` uses it. */
  readonly levels: readonly Level[];
  readonly options: Pick<GraphPlan, 'track' | 'abstraction'>;
}

/** Everything that is derived from a language. The properties take it as given, so a test can hand them a faulty one. */
export interface Subject {
  readonly language: Language;
  readonly machines: Machines;
  readonly rewriter: Rewriter;
  /** None if there are no graphs. */
  readonly views: readonly View[];
  /** The user's own, by name. */
  readonly projections: ReadonlyMap<string, Projection>;
  readonly project: typeof project;
  /** Follows runs less far than `case-steps` would, as when a failure is shrunk. */
  readonly maxSteps?: number;
}

/** The names that generated programs use most. */
const TRACKED = ['x', 'y'];

function viewFrom(derived: Derived, levels: View['levels'], options: View['options'] = {}): View {
  const { transitions, patterns } = derived;
  return { transitions, patterns, compile: (root) => derived.compile(root), levels, options };
}

export function viewOf(machines: Machines, abstraction: Abstraction, rewriter?: Rewriter): View {
  const derived = rewriter
    ? new Derived(new Transitions(machines, abstraction, rewriter))
    : derivedWith(machines, abstraction);
  return viewFrom(derived, LEVELS, { abstraction });
}

/** Those that apply to the language. */
function builtInViews(machines: Machines): View[] {
  const { language } = machines;
  const [whole, statements] = [derivedFor(machines, 'expression'), derivedFor(machines, 'statement')];
  return [
    ...(whole === statements
      ? [viewFrom(whole, LEVELS)]
      : [viewFrom(whole, ['expression']), viewFrom(statements, ['statement', 'block'])]),
    ...(canTrack(language) ? [viewFrom(derivedTracking(machines, TRACKED), LEVELS, { track: TRACKED })] : []),
  ];
}

export function subjectOf(
  machines: Machines,
  custom: Iterable<Abstraction> = [],
  projections: Subject['projections'] = new Map(),
): Subject {
  const { language } = machines;
  return {
    language,
    machines,
    rewriter: rewrite,
    projections,
    project,
    views: graphObstacle(machines)
      ? []
      : [...builtInViews(machines), ...[...custom].map((own) => viewOf(machines, own))],
  };
}

export function isFinite({ patterns }: View): boolean {
  return infinitePatterns(patterns).length === 0;
}

/** A reason to skip the properties of the abstract machine. */
export function withoutAm({ machines: { refusals } }: Subject): string | undefined {
  return refusals.length > 0 ? describeRefusal(refusals[0]) : undefined;
}

/** A reason to skip the properties of abstract rewriting. */
export const withoutGraphs = ({ machines }: Subject): string | undefined => graphObstacle(machines)?.text;

/** A reason to skip the properties of graph patterns. */
export function withoutPatterns(subject: Subject): string | undefined {
  if (subject.views.length === 0 || subject.views.some(isFinite)) return withoutGraphs(subject);
  return describeGrowth(subject.language, infinitePatterns(subject.views[0].patterns)[0]);
}
