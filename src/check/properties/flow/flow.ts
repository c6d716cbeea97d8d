// The derived flow analysis, against the machine that it is derived from ("Abstract Interpreters for Free").
import { type AbstractState, type Analysis, analyse } from '../../../analysis/flow/derived/analysis.js';
import { findingsOf } from '../../../analysis/flow/derived/describe.js';
import { Connections } from '../../../analysis/flow/derived/galois.js';
import { type SnippedState, SnippedMachine } from '../../../analysis/flow/derived/snipped.js';
import { type Snips, automaticSnips, cycleIn, isKey, namedSnips } from '../../../analysis/flow/derived/snips.js';
import {
  type Edge,
  type StateSpace,
  isLeaf,
  obstacleIn,
  stateSpaceOf,
} from '../../../analysis/flow/derived/state-space.js';
import { type AbstractField, itemsOf, positionIn } from '../../../analysis/flow/derived/terms.js';
import type { Findings } from '../../../analysis/flow/findings.js';
import type { Case } from '../../../generate/cases.js';
import { Random } from '../../../generate/random.js';
import { countingClauses } from '../../../core/clauses.js';
import { once } from '../../../term/once.js';
import { sameWorld } from '../../../core/world.js';
import type { MachineRule } from '../../../machine/rule.js';
import { type Live, type State, EMPTY, STACK, isFrame, ownerOf, sameState } from '../../../machine/state.js';
import { findStuck } from '../../../machine/explain/stuck.js';
import { LimitError } from '../../../term/errors.js';
import { asCase } from '../../../term/limits.js';
import { printTerm } from '../../../term/print.js';
import { type Term, isResult, positionOf } from '../../../term/term.js';
import { size } from '../../../term/walk.js';
import { omittedCall, omittedResult, omittedSignal, omittedStuck, omittedValue } from './omissions.js';
import { type Move, type Reached, type Runs, placed, runsFrom } from './runs.js';
import { type Fault, type Property, type Verdict, forAll, rows } from '../../property.js';
import type { Subject } from '../../subject.js';
import type { Trial } from '../../trial.js';
import { Usage } from '../../usage.js';

/** An analysis costs about as much as all the other properties together, so one generated program in this many gets one. */
const SPACING = 5;
/** How many ways steps may be tried, for each constructor of a small program. The bundled languages need under 20. */
const WORK = 1000;
/** Fewer snips than the automatic ones may make states exponentially many, which is no fault. */
const WORK_WITH_OTHER_SNIPS = 200;
/** The shares of the analyses that have other snips than the automatic ones, and that keep the stack. */
const OTHER_SNIPS = 0.3;
const PUSHDOWN = 0.4;
/** In those, how likely each optional snip is, and how many of the others may go. */
const OPTIONAL_SNIP = 0.3;
const MAX_UNSNIPPED = 12;
const PAIRS_ORDERED = 6;

const automatic = once(automaticSnips);

interface Choice {
  readonly snips: Snips;
  readonly k: number;
  readonly pushdown: boolean;
  /** As flags of `stepcheck flow`. */
  readonly text: string;
}

/** The automatic snips less some that no cycle needs, and with some of the optional ones of §6. */
function otherSnips(space: StateSpace, random: Random): string[] {
  const isOptional = (edge: Edge): boolean =>
    edge === space.term || (isKey(edge) && isLeaf(edge.sort) && edge.sort.kind !== 'Bool');
  const chosen = new Set(
    space.edges.filter((edge) => automatic(space).has(edge) || (isOptional(edge) && random.chance(OPTIONAL_SNIP))),
  );
  for (const edge of random.shuffled([...chosen]).slice(0, random.between(0, MAX_UNSNIPPED)))
    if (chosen.delete(edge) && cycleIn(space, chosen)) chosen.add(edge);
  return [...chosen].map(({ name }) => name);
}

/** An example has no salt, and gets what `stepcheck flow` does by default. */
function hasOtherSnips({ salt }: Case): boolean {
  return salt !== 0 && Random.salted(salt + 1).chance(OTHER_SNIPS);
}

function choose(trial: Trial, space: StateSpace): Choice {
  const random = trial.random();
  const isExample = trial.source.salt === 0;
  const names = hasOtherSnips(trial.source) ? otherSnips(space, random) : undefined;
  const [k, pushdown] = isExample ? [0, false] : [random.between(0, 1), random.chance(PUSHDOWN)];
  const flags = [
    `--analysis ${pushdown ? 'pushdown' : 'kcfa'} --k ${k}`,
    ...(names ?? []).map((name) => `--snip '${name}'`),
  ];
  return { snips: names ? namedSnips(space, names) : automatic(space), k, pushdown, text: flags.join(' ') };
}

class TooLong extends LimitError {}

interface Analysed {
  readonly analysis: Analysis;
  readonly connections: Connections;
}

/** What the four properties share of one case. */
class Shared {
  readonly choice: Choice;
  readonly start: Live<State>;
  private amRuns?: Runs;
  private readonly usage = new Usage();
  private found?: Analysed | TooLong;

  constructor(
    readonly trial: Trial,
    readonly space: StateSpace,
  ) {
    this.choice = choose(trial, space);
    this.start = placed(trial.start);
  }

  /** On the abstract machine. */
  get runs(): Runs {
    if (!this.amRuns) {
      const { usage, space } = this;
      this.amRuns = countingClauses(usage.clauses, () =>
        runsFrom(this.start, (state) => space.machines.am.moves(state)),
      );
      for (const { rule } of this.amRuns.states.flatMap(({ moves = [] }) => moves)) usage.addMove(rule as MachineRule);
    }
    this.trial.use(this.usage);
    return this.amRuns;
  }

  get result(): Analysed | TooLong {
    return (this.found ??= this.analyse());
  }

  /** Throws the limit, if the analysis does not end in time. */
  get analysed(): Analysed {
    if (this.result instanceof TooLong) throw this.result;
    return this.result;
  }

  fault(kind: string, { state, rule }: Move, ...more: [string, string][]): Fault {
    return {
      kind,
      explanation: rows(kind, ['the state', this.trial.show(state)], ...more),
      rules: rule?.origins ?? [],
    };
  }

  /** Judges each state whose steps are known. A case holds only if that is all of them. */
  follow({ states, limit }: Runs, judge: (reached: Required<Reached>) => Fault | undefined): Verdict {
    const verdict = forAll(states, (reached) => (reached.moves && judge(reached as Required<Reached>)) ?? 'held');
    return verdict === 'held' && limit !== undefined ? this.trial.undecided(limit) : verdict;
  }

  private analyse(): Analysed | TooLong {
    const { space, choice, start } = this;
    const n = Math.max(1, size(start.term));
    const isAutomatic = choice.snips === automatic(space);
    let left = n * (isAutomatic ? WORK + n : WORK_WITH_OTHER_SNIPS);
    const onWork = (): void => {
      if (--left >= 0) return;
      const most = isAutomatic ? WORK : WORK_WITH_OTHER_SNIPS;
      throw new TooLong(
        `the analysis has not ended after trying over ${most} steps for each constructor of the program`,
      );
    };
    try {
      const analysis = analyse(space, start.term, { ...choice, onWork });
      return { analysis, connections: new Connections(space, choice.snips, analysis.table) };
    } catch (error) {
      if (error instanceof TooLong) return error;
      throw error;
    }
  }
}

const shares = new WeakMap<Trial, Shared>();

function flowProperty(
  name: string,
  check: (shared: Shared) => Verdict,
  leavesOut?: (source: Case) => boolean,
): Property {
  return {
    name,
    skip: ({ machines }: Subject) => obstacleIn(machines),
    takes: (source) => source.salt % SPACING === 0 && !leavesOut?.(source),
    check: (trial, { machines }) => {
      const shared = shares.get(trial) ?? new Shared(trial, stateSpaceOf(machines));
      shares.set(trial, shared);
      try {
        const verdict = check(shared);
        return typeof verdict === 'string'
          ? verdict
          : { ...verdict, explanation: `${verdict.explanation}\n  with ${shared.choice.text}` };
      } catch (error) {
        // The connections recurse on terms, and the snipped machine on calls.
        const overflows = error instanceof RangeError && error.message.includes('call stack');
        if (overflows) return trial.undecided("a term or a chain of calls is too deep for JavaScript's stack");
        throw error;
      }
    },
  };
}

const same = (a: Live<State>, b: Live<State>): boolean => sameState(a, b) && sameWorld(a.world, b.world);

const snipping = flowProperty('flow-snipping', (shared) => {
  const { trial, space, choice, start, runs } = shared;
  const machine = new SnippedMachine(space, choice.snips, start);
  const twins = new Map([[runs.states[0], machine.start]]);
  return shared.follow(runs, (reached) => {
    const successors = asCase(() => machine.successors(twins.get(reached) as SnippedState));
    const states = successors.map((successor) => machine.original(successor));
    for (const move of reached.moves) {
      const i = states.findIndex((state) => same(state, move.state));
      const shown = (): string => states.map((state) => trial.show(state)).join(' or ') || 'takes no step';
      if (i < 0)
        return shared.fault('the snipped machine parts from the original', move, ['the snipped machine', shown()]);
      if (!twins.has(move.to)) twins.set(move.to, successors[i]);
    }
    const extra = states.find((state) => !reached.moves.some((move) => same(state, move.state)));
    return (
      extra &&
      shared.fault('the snipped machine takes a step that the original cannot', reached, ['to', trial.show(extra)])
    );
  });
});

const galois = flowProperty('flow-galois', (shared) => {
  const { trial, space, runs } = shared;
  const { analysis, connections } = shared.analysed;
  const [random, states] = [trial.random(), [...analysis.states.values()]];
  const sorts = [space.term, ...space.components].map(({ sort }) => connections.of(sort));
  const partsOf = ({
    term,
    store,
  }: {
    term: Term | AbstractField;
    store: readonly (Term | AbstractField)[];
  }): unknown[] => [term, ...store];
  // A state that has not been followed may be vast.
  const followed = runs.states.filter(({ moves, depth }) => moves ?? depth === 0);
  const samples = Array.from({ length: PAIRS_ORDERED }, () => random.pick(followed));
  return forAll(samples, (sample) =>
    forAll(sorts, ({ abstract, covers, below }, i) => {
      const term = partsOf(sample.state)[i] as Term;
      const image = abstract(term);
      const broken = (law: string): Fault => shared.fault(law, sample, ['its part t', printTerm(term)]);
      if (!covers(image, term) || !below(image, image)) return broken('t is not in γ(α(t))');
      const others = [
        ...Array.from({ length: PAIRS_ORDERED }, () => partsOf(random.pick(states))[i] as AbstractField),
        ...samples.map((other) => abstract(partsOf(other.state)[i] as Term)),
      ];
      return others.every((upper) => below(image, upper) === covers(upper, term))
        ? 'held'
        : broken('α(t) ⊑ a and t ∈ γ(a) disagree');
    }),
  );
});

function coversStack(part: AbstractField, stack: Term, { analysis, connections }: Analysed): boolean {
  // Only the top frame: each other has been on top, and its place below is tested when the run returns to it.
  return itemsOf(part).some((frame) =>
    isFrame(stack)
      ? frame.kind === 'node' &&
        frame.ctor === stack.ctor &&
        stack.ctor.fields.every(
          ({ sort }, i) => sort === STACK || connections.of(sort).covers(frame.args[i], stack.args[i]),
        )
      : frame === analysis.table.verbatim(stack),
  );
}

function coversState(upper: AbstractState, { term, store, stack }: State, found: Analysed, space: StateSpace): boolean {
  const { connections } = found;
  return (
    upper.isResult === isResult(term) &&
    (upper.isResult || upper.term.kind === 'address' || positionIn(upper.term) === positionOf(term)) &&
    connections.of(space.term.sort).covers(upper.term, term) &&
    space.components.every(({ sort }, i) => connections.of(sort).covers(upper.store[i], store[i])) &&
    (!upper.stack || coversStack(upper.stack, stack, found))
  );
}

/** Each step of the abstract machine has an abstract step over it, and what it shows is among the findings. */
function simulates(shared: Shared, findings: Findings): Verdict {
  const { space, runs, analysed } = shared;
  const { analysis } = analysed;
  const over = (state: State, uppers: Iterable<AbstractState>): AbstractState[] =>
    [...new Set(uppers)].filter((upper) => coversState(upper, state, analysed, space));
  const covering = new Map([[runs.states[0], over(shared.start, [analysis.start])]]);
  return shared.follow(runs, (reached) => {
    const { state, moves } = reached;
    const uppers = covering.get(reached) as AbstractState[];
    if (uppers.length === 0) return shared.fault('no abstract state covers the start of the run', reached);
    for (const move of moves) {
      const next = over(
        move.state,
        uppers.flatMap((upper) => [...upper.next]),
      );
      const wrong =
        next.length === 0
          ? 'no abstract step covers a step of a run'
          : (omittedCall(findings, state, move.rule as MachineRule, move.state, analysis.table.text) ??
            omittedValue(findings, state, move.state, space.language) ??
            omittedSignal(findings, state, move.state));
      if (wrong) return shared.fault(wrong, { ...move, state }, ['steps to', shared.trial.show(move.state)]);
      if (!covering.has(move.to)) covering.set(move.to, next);
    }
    if (moves.length > 0) return undefined;
    const isDone = isResult(state.term) && !isFrame(state.stack);
    const wrong = isDone ? omittedResult(findings, state.term) : omittedStuck(findings, ownerOf(state));
    return wrong === undefined ? undefined : shared.fault(wrong, reached);
  });
}

/** The SOS has runs that the abstract machine lacks, where a rule further out applies before a subterm is done. */
function coversEndings(shared: Shared, findings: Findings): Verdict {
  const { space, start } = shared;
  const { sos } = space.machines;
  const { analysis, connections } = shared.analysed;
  const runs = runsFrom(start, (from) => sos.steps(from).map(({ config }) => ({ state: { ...config, stack: EMPTY } })));
  return shared.follow(runs, (reached) => {
    const { state, moves } = reached;
    if (moves.length > 0) return undefined;
    const wrong = !isResult(state.term)
      ? omittedStuck(findings, positionOf(findStuck(sos, state).config.term))
      : connections.of(space.term.sort).covers(analysis.results, state.term)
        ? omittedResult(findings, state.term)
        : "no abstract result covers a run's result";
    return wrong === undefined ? undefined : shared.fault(wrong, reached);
  });
}

const simulation = flowProperty('flow-simulation', (shared) => {
  const findings = findingsOf(shared.analysed.analysis);
  return forAll([simulates, coversEndings], (judge) => judge(shared, findings));
});

function ends({ result }: Shared): Verdict {
  return result instanceof TooLong ? { kind: 'endless', explanation: result.message, rules: [] } : 'held';
}

const termination = flowProperty('flow-termination', ends, hasOtherSnips);

export const FLOW = [snipping, galois, simulation, termination];
