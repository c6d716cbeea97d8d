// Concrete runs are paths in the very graphs that `cfg` returns (Theorems 5.6 and C.6, after the projections of §5.4).
import { type GraphPlan, programGraphs } from '../../cfg/build.js';
import type { Level, Mode, ProgramGraph } from '../../cfg/graph/graph.js';
import { Outline } from '../../cfg/graph/outline.js';
import { readTerm } from '../../syntax/notation.js';
import { once } from '../../term/once.js';
import { sourceOf } from '../../syntax/source.js';
import { briefTerm } from '../../term/brief.js';
import type { Visited } from '../../machine/run/trace.js';
import { obtain } from '../../term/collections.js';
import type { Source, Span } from '../../term/position.js';
import { printTerm } from '../../term/print.js';
import { type Node, type Term, isNode, isResult, positionOf } from '../../term/term.js';
import { subterms } from '../../term/walk.js';
import { type Follower, followRun, lostFault } from './follow.js';
import { sameAsGenerator } from './generated-graphs.js';
import { firstOffPath } from './paths.js';
import { type Unit, MAX_NODES, TOO_MANY_NODES } from '../program-graphs.js';
import { projectionsKeepPaths } from './projections.js';
import { type Fault, type Verdict, allOf, forAll, rows } from '../property.js';
import { type RunEvent, EventRecorder } from './run-events.js';
import { type Subject, type View, isFinite } from '../subject.js';
import type { Trial } from '../trial.js';

/** The case's program as a user would have it: read from a text, in which each piece has a span of its own. */
interface Written {
  readonly source: Source;
  readonly program: Term;
  /** The piece of the running program that has a span in that text. */
  readonly termAt: (span: Span) => Node | undefined;
}

const written = once((trial: Trial): Written => {
  const source = sourceOf('program.term', printTerm(trial.start.term));
  const program = readTerm(trial.language, source);
  const running = subterms(trial.start.term);
  const pieces = new Map(
    subterms(program).flatMap((part, i) =>
      isNode(part) && part.at ? [[part.at.column, running[i] as Node] as const] : [],
    ),
  );
  return { source, program, termAt: ({ column }) => pieces.get(column) };
});

/** All the graphs cost too much for each program, so generated ones take the abstractions and levels in turn. */
function levelsFor(view: View, { source: { salt } }: Trial, { views }: Subject): readonly Level[] {
  const kinds = views.flatMap((each) => each.levels.map((level) => ({ view: each, level })));
  const chosen = kinds[salt % kinds.length];
  return salt === 0 ? view.levels : chosen.view === view ? [chosen.level] : [];
}

function flagsOf({ mode, level, track, abstraction }: GraphPlan): string {
  const choice = track ? ` --track ${track.join()}` : '';
  return `\`cfg --mode ${mode} --level ${level}${choice}\`${abstraction ? ` under ${abstraction.name}` : ''}`;
}

function offPathFault(event: RunEvent, name: string, plan: GraphPlan, trial: Trial): Fault {
  const { term, side, state, rule } = event;
  const result = typeof side === 'object' ? `the signal ${side.name}` : 'a value';
  const what = !term
    ? `ends with ${result}`
    : side === 'in'
      ? `enters ${briefTerm(term)}`
      : `gets ${result} from ${briefTerm(term)}`;
  const explanation = rows(
    `the run is no path in the graph \`${name}\` of ${flagsOf(plan)}`,
    ['it has no way to where the run', what],
    ['in the state', trial.show(state)],
  );
  const step = trial.run.findIndex((visited) => visited.state === state);
  return { kind: `${plan.mode} path`, explanation, rules: rule?.origins ?? [], step };
}

/** A piece of the program that the run enters, though it is in neither the main graph nor a body that has one. */
function unplaced([main, ...bodies]: readonly ProgramGraph[], trial: Trial, { views }: Subject): Node | undefined {
  const { termAt } = written(trial);
  const spans = [
    ...main.graph.nodes.map(({ span }) => span),
    ...bodies.flatMap(({ root }) => subterms(root).map(positionOf)),
  ];
  const placed = new Set(spans.map((span) => span && termAt(span)?.at));
  const { sources } = new Outline(trial.start.term);
  const isAstray = ({ state: { term } }: Visited): boolean =>
    isNode(term) && !isResult(term) && !term.ctor.variable && sources.has(term.at) && !placed.has(term.at);
  // An infinite pattern does not say which children are bodies.
  return isFinite(views[0]) ? sources.get(positionOf(trial.run.find(isAstray)?.state.term ?? true)) : undefined;
}

function pathsIn(
  plan: GraphPlan,
  calls: ReadonlyMap<Term, readonly EventRecorder[]>,
  trial: Trial,
  subject: Subject,
): Verdict {
  const { source, program, termAt } = written(trial);
  const graphs = programGraphs(subject.machines, program, source, { ...plan, maxNodes: MAX_NODES });
  const rootOf = ({ root }: ProgramGraph): Term => termAt(root.at as Span) as Term;
  const missing = plan.level === 'expression' && !plan.abstraction && unplaced(graphs, trial, subject);
  return allOf(
    () =>
      forAll(graphs, (each) =>
        allOf(
          () =>
            forAll(calls.get(rootOf(each)) ?? [], ({ events }) => {
              const lost = firstOffPath(events, each.graph, plan.level, subject.language, termAt);
              return lost ? offPathFault(lost, each.graph.name, plan, trial) : 'discarded';
            }),
          () => (plan.level === 'block' ? 'discarded' : projectionsKeepPaths(each.graph, subject)),
          () =>
            plan.mode === 'compiled' && !plan.abstraction ? sameAsGenerator(each, plan.level, subject) : 'discarded',
        ),
      ),
    () =>
      missing
        ? { kind: 'body', explanation: `${flagsOf(plan)} has no graph for ${briefTerm(missing)}`, rules: [] }
        : 'discarded',
  );
}

/** Follows the run through the graphs of abstract states that `followerOf` walks, and then through what users get from them. */
export function followGraphs(
  view: View,
  mode: Mode,
  followerOf: (unit: Unit) => Follower | undefined,
  trial: Trial,
  subject: Subject,
): Verdict {
  const { term } = trial.start;
  const [{ sources }, calls] = [new Outline(term), new Map<Term, EventRecorder[]>()];
  const lost = followRun(subject.language, trial.run, trial.graphs(view), (unit) => {
    const inner = followerOf(unit);
    const recorder = inner && new EventRecorder(inner, sources);
    if (recorder) obtain(calls, unit.term, () => []).push(recorder);
    return recorder;
  });
  if (lost)
    return lostFault(`the run leaves its ${mode} graph under ${view.transitions.abstraction.name}`, lost, trial);
  // `cfg` refuses these.
  if (!isNode(term) || !term.ctor.sort.steps || (mode === 'compiled' && view.options.track)) return 'discarded';
  if (trial.graphs(view).units.some(({ graph }) => !graph.complete)) return trial.undecided(TOO_MANY_NODES);
  return forAll(levelsFor(view, trial, subject), (level) =>
    pathsIn({ ...view.options, mode, level }, calls, trial, subject),
  );
}
