// Each analysis of Scheme, from text to findings.
import type { Graph } from '../cfg/graph/graph.js';
import { joinStrings } from '../core/builtins.js';
import { InputError, LimitError } from '../term/errors.js';
import type { Source, Span } from '../term/position.js';
import { kcfa } from './analysis/aam/analysis.js';
import { type RungName, RUNGS } from './analysis/aam/rungs.js';
import { type State, lastCalls, splitting } from './analysis/aam/states.js';
import { lastSites, solveConstraints } from './analysis/constraints/analysis.js';
import {
  type Findings,
  type FlowProcedure,
  type Link,
  byPlace,
  excerpts,
  graphOf,
  placeOf,
} from '../analysis/flow/findings.js';
import { type PushdownFlow, type STORES, pushdown, pushdownIfCheap } from './analysis/pushdown/analysis.js';
import { behaviours } from './analysis/pushdown/applications.js';
import { callGraph, findingsOf } from './analysis/describe.js';
import { parseScheme } from './syntax/expand.js';
import type { Flow } from './analysis/flow.js';
import { observe } from './run/observe.js';
import type { Binding, SchemeProgram } from './syntax/syntax.js';
import { writeDatum } from './data/write.js';

export interface SchemePlan {
  readonly analysis: 'concrete' | 'kcfa' | 'pushdown' | 'constraints';
  readonly k: number;
  readonly splitting?: boolean;
  readonly rung?: RungName;
  readonly store?: (typeof STORES)[number];
  readonly graph?: 'calls' | 'states';
  readonly maxSteps?: number;
  readonly read: () => string | undefined;
  readonly onOutput?: (text: string) => void;
}

function proceduresOf(program: SchemeProgram, flow: PushdownFlow): FlowProcedure[] {
  const shown = (resources: ReadonlySet<Binding | Span>): FlowProcedure['reads'] =>
    [...resources]
      .map((each) => ('depth' in each ? { name: each.name, ...placeOf(each.at as Span) } : placeOf(each)))
      .sort(byPlace);
  return [...behaviours(program, flow)]
    .map(([{ at, name }, { escapes, reads, writes }]) => ({
      ...placeOf(at),
      ...(name && { name }),
      escapes,
      reads: shown(reads),
      writes: shown(writes),
    }))
    .sort(byPlace);
}

/** States that differ only in their stores are drawn as one. */
function stateGraph({ source, body }: SchemeProgram, moves: readonly Link<State>[]): Graph {
  const excerpt = excerpts(source);
  if (moves.length === 0) return graphOf('states', body, [], ({ at }) => ({ label: excerpt(at), span: at }));
  return graphOf('states', moves[0].from, moves, (state) => {
    if (state.kind === 'halt') return { label: 'end', isExit: true };
    const { exp, environment } = state.kind === 'evaluate' ? state : state.point;
    const sites = environment.context.sites.map(({ at }) => ` ← ${at.line}:${at.column}`).join('');
    return { label: `${state.kind === 'evaluate' ? '' : `${state.kind} `}${excerpt(exp.at)}${sites}`, span: exp.at };
  });
}

function concretely(program: SchemeProgram, { read, onOutput, maxSteps }: SchemePlan): [Flow, Partial<Findings>] {
  let output = '';
  const flow = observe(
    program,
    { read, write: onOutput ?? ((text) => (output = joinStrings(output, text))) },
    maxSteps,
  );
  const { run } = flow;
  if (run.status === 'limit')
    throw new LimitError(`the run passed the limit of ${maxSteps} steps; --max-steps raises it`);
  const seen = { output, ...(flow.partial && { partial: true as const }) };
  if (run.status === 'error') return [flow, { ...seen, error: { message: run.message, ...placeOf(run.at) } }];
  const [value] = findingsOf(program, flow).result;
  return [flow, { ...seen, result: [value.kind === 'procedure' ? value : { ...value, value: writeDatum(run.value) }] }];
}

export function analyseScheme(source: Source, plan: SchemePlan): Findings {
  const { analysis, k, graph } = plan;
  if (graph === 'states' && (analysis === 'concrete' || analysis === 'constraints'))
    throw new InputError('only the analyses kcfa and pushdown have a state graph');
  const program = parseScheme(source);
  const allocator = plan.splitting ? splitting : lastCalls(k);
  const moves: Link<State>[] = [];
  const onMove =
    graph === 'states'
      ? (from: State, to: State, label?: string): unknown => moves.push({ from, to, label })
      : undefined;
  const analysed = (): [Flow, Partial<Findings>?] => {
    if (analysis === 'concrete') return concretely(program, plan);
    if (analysis === 'constraints') return [solveConstraints(program, lastSites(k))];
    if (analysis === 'kcfa') return [kcfa(program, allocator, RUNGS[plan.rung ?? 'dependencies'], onMove)];
    const asked = plan.store
      ? pushdown(program, allocator, plan.store, onMove)
      : pushdownIfCheap(program, allocator, onMove);
    if (asked) return [asked, { procedures: proceduresOf(program, asked) }];
    moves.length = 0;
    const flow = pushdown(program, allocator, 'global', onMove);
    return [flow, { procedures: proceduresOf(program, flow), widened: true }];
  };
  const [flow, more] = analysed();
  const drawn = graph && { graph: graph === 'calls' ? callGraph(program, flow) : stateGraph(program, moves) };
  return { ...findingsOf(program, flow), ...more, ...drawn };
}
