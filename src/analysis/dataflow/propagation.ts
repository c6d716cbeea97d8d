// What is known of variables and results at each step of a program. Both analyses read their answers off this.
import { programGraphs } from '../../cfg/build.js';
import { describeThrown } from '../../core/companion.js';
import type { NodeTree } from '../../core/tree.js';
import type { Machines } from '../../machine/machines.js';
import { InputError } from '../../term/errors.js';
import { Numbering } from '../../term/intern.js';
import type { Source } from '../../term/position.js';
import type { Term } from '../../term/term.js';
import { type Site, type Sites, contains, sitesOf } from './sites.js';
import { type Lattice, type Solution, solve } from './solver.js';
import { type Flow, type Step, flowOf } from './steps.js';
import { type Supplied, checkedValue } from './supplied.js';
import { type Table, joinTables, lookUp, updated } from './table.js';
import { refine } from './tracked.js';
import type { AnalysisContext, AnalysisVariables, KnownValue } from './transfer.js';
import { PLAIN, joinValues } from './value.js';

export interface Knowledge {
  readonly variables: Table;
  /** The values of the children that have been evaluated, by their `open`. */
  readonly operands: Table;
  /** The value of the node that has just left. */
  readonly result: KnownValue;
}

const NOTHING: Knowledge = { variables: undefined, operands: undefined, result: undefined };

const KNOWLEDGE: Lattice<Knowledge> = {
  join(a, b) {
    const variables = joinTables(a.variables, b.variables);
    const operands = joinTables(a.operands, b.operands);
    const result = joinValues(a.result, b.result);
    const same = variables === a.variables && operands === a.operands && Object.is(result, a.result);
    return same ? a : { variables, operands, result };
  },
};

export interface Problem {
  readonly machines: Machines;
  readonly functions: Supplied;
  readonly program: Term;
  readonly source: Source;
  readonly track: readonly string[];
}

function flowsOf({ machines, program, source, track }: Problem, sites: Sites): Flow[] {
  const graphs = programGraphs(machines, program, source, { mode: 'compiled', level: 'expression' });
  if (track.length === 0) return graphs.map((graph) => flowOf(graph, sites));
  const options = { mode: 'interpreted', level: 'expression', track: [...track] } as const;
  const tracked = new Map(programGraphs(machines, program, source, options).map((graph) => [graph.root.at, graph]));
  return graphs.map((graph) => {
    const [flow, partner] = [flowOf(graph, sites), tracked.get(graph.root.at)];
    return partner ? refine(flow, partner, sites) : flow;
  });
}

export class Propagation {
  /** The program, then each body. */
  readonly solved: readonly (Flow & Solution<Knowledge>)[];
  private readonly sites: Sites;
  private readonly keys = new Numbering<unknown>();
  private readonly facts: unknown;

  constructor(private readonly problem: Problem) {
    this.sites = sitesOf(problem.program);
    const flows = flowsOf(problem, this.sites);
    const all = [...this.sites.values()];
    const start = { ...NOTHING };
    const context = { ...this.variablesIn(start), nodes: all.map(({ tree }) => tree) };
    this.facts = this.call('prepare', all[0], () => problem.functions.prepare?.(all[0].tree, context));
    this.solved = flows.map((flow, i) => ({
      ...flow,
      ...solve(flow.steps, KNOWLEDGE, i === 0 ? start : NOTHING, (n, fact) => this.transfer(flow, flow.steps[n], fact)),
    }));
  }

  /** The variable that `site` reads, if any. */
  reads(site: Site): string | undefined {
    const name = this.call('reads', site, () => this.problem.functions.reads?.(site.tree));
    return typeof name === 'string' ? name : undefined;
  }

  /** What a step prints, given what is known before it. */
  prints(flow: Flow, { kind, site, signal }: Step, before: Knowledge): KnownValue {
    if (kind !== 'leave' || site.literal) return '';
    const context = this.contextAt(flow, site, { ...before });
    return this.call('prints', site, () => checkedValue(this.problem.functions.prints?.(site.tree, context, signal)));
  }

  private transfer(flow: Flow, { kind, site, child, signal }: Step, before: Knowledge): Knowledge {
    if (kind === 'start' || kind === 'exit') return before;
    const { functions } = this.problem;
    const now = { ...before, result: undefined as KnownValue };
    if (site.literal) return kind === 'leave' ? { ...now, result: this.literal(site) } : now;
    const context = this.contextAt(flow, site, now);
    if (child) {
      now.operands = updated(now.operands, child.open, before.result);
      this.call('resume', site, () => functions.resume?.(site.tree, child.tree, context, signal));
      return now;
    }
    if (kind === 'leave') {
      const value = this.call('leave', site, () => checkedValue(functions.leave(site.tree, context, signal)));
      if (signal === undefined) now.result = value;
    }
    // No value of an earlier round outlives this.
    for (const { open } of [site, ...(flow.children.get(site) ?? [])])
      now.operands = updated(now.operands, open, undefined);
    if (kind === 'enter') this.call('enter', site, () => functions.enter?.(site.tree, context));
    return now;
  }

  private literal(site: Site): KnownValue {
    return this.call('literal', site, () => checkedValue(this.problem.functions.literal(site.tree)));
  }

  private variablesIn(now: { variables: Table }): AnalysisVariables {
    const set = (key: unknown, value?: KnownValue): void => {
      now.variables = updated(now.variables, this.keys.of(key), checkedValue(value));
    };
    return { plain: PLAIN, get: (key) => lookUp(now.variables, this.keys.of(key)), set, forget: (key) => set(key) };
  }

  private contextAt(flow: Flow, site: Site, now: { variables: Table; operands: Table }): AnalysisContext<unknown> {
    const value = (tree: NodeTree): KnownValue => {
      const child = this.sites.get(tree?.$span);
      if (!child) throw new TypeError('`context.value` takes a node of the program');
      const owner = flow.owners.get(child);
      // A rule may use a literal without evaluating it.
      if (!owner) return child.literal ? this.literal(child) : undefined;
      return contains(owner, site) ? lookUp(now.operands, child.open) : undefined;
    };
    const { plain, get, set, forget } = this.variablesIn(now);
    return { plain, get, set, forget, value, facts: this.facts };
  }

  /** Runs a transfer function, and names it if it throws. */
  private call<Result>(name: keyof Supplied, { tree, span }: Site, action: () => Result): Result {
    try {
      const result = action();
      if (result instanceof Promise) throw new TypeError('it returned a promise, which nothing waits for');
      return result;
    } catch (error) {
      if (error instanceof InputError && error.reason.startsWith('the transfer function')) throw error;
      const { machines, source } = this.problem;
      const cause = error instanceof Error ? error.message : describeThrown(error);
      throw new InputError(
        `the transfer function \`analyses.${name}\` of ${machines.language.name} failed on \`${tree.$}\`: ${cause}`,
        source.text === '' ? undefined : { ...span, source },
      );
    }
  }
}
