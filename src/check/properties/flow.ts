// The derived flow analysis, against the machine that it is derived from ("Abstract Interpreters for Free").
import { type AbstractState, Analysis } from '../../flow/derived/analysis.js';
import { Connections } from '../../flow/derived/galois.js';
import { SnippedMachine } from '../../flow/derived/snipped.js';
import { type Snips, automaticSnips, cycleIn, isKey, namedSnips } from '../../flow/derived/snips.js';
import { type Edge, type StateSpace, isLeaf, obstacleIn, stateSpaceOf } from '../../flow/derived/state-space.js';
import { type Part, itemsOf, positionIn } from '../../flow/derived/terms.js';
import type { Dice } from '../../generate/random.js';
import { once } from '../../language/once.js';
import { sameWorld } from '../../language/world.js';
import { advance } from '../../machine/am.js';
import { type State, STACK, isFrame, ownerOf, sameState, stateParts } from '../../machine/state.js';
import { LimitError } from '../../term/errors.js';
import { printTerm } from '../../term/print.js';
import { type Term, isResult, positionOf } from '../../term/term.js';
import { size, subterms } from '../../term/walk.js';
import { type Fault, type Property, type Verdict, forAll, rows } from '../property.js';
import type { Subject } from '../subject.js';
import type { Trial } from '../trial.js';

/** An analysis costs about as much as all the other properties together, so one generated program in this many gets one. */
const SPACING = 5;
/** How many ways steps may be tried, for each constructor of a small program. The bundled languages need under 20. */
const WORK = 1000;
/** Fewer snips than the automatic ones may make states exponentially many, which is no fault. */
const WORK_WITH_OTHER_SNIPS = 200;
const PAIRS_ORDERED = 6;
const DEEP = 500;

const automatic = once(automaticSnips);

interface Choice {
  readonly snips: Snips;
  readonly k: number;
  readonly pushdown: boolean;
  /** As flags of `stepcheck flow`. */
  readonly text: string;
}

/** The automatic snips less some that no cycle needs, and with some of the optional ones of §6. */
function otherSnips(space: StateSpace, dice: Dice): string[] {
  const isOptional = (edge: Edge): boolean =>
    edge === space.term || (isKey(edge) && isLeaf(edge.sort) && edge.sort.kind !== 'Bool');
  const chosen = new Set(
    space.edges.filter((edge) => automatic(space).has(edge) || (isOptional(edge) && dice.chance(0.3))),
  );
  for (const edge of dice.shuffled([...chosen]).slice(0, dice.between(0, 12)))
    if (chosen.delete(edge) && cycleIn(space, chosen)) chosen.add(edge);
  return [...chosen].map(({ name }) => name);
}

const choices = new WeakMap<Trial, Choice>();

function choose(trial: Trial, space: StateSpace): Choice {
  const known = choices.get(trial);
  if (known) return known;
  const dice = trial.dice();
  const [k, pushdown, names] = [
    dice.between(0, 1),
    dice.chance(0.4),
    dice.chance(0.3) ? otherSnips(space, dice) : undefined,
  ];
  const flags = [
    `--analysis ${pushdown ? 'pushdown' : 'kcfa'} --k ${k}`,
    ...(names ?? []).map((name) => `--snip '${name}'`),
  ];
  const choice = { snips: names ? namedSnips(space, names) : automatic(space), k, pushdown, text: flags.join(' ') };
  choices.set(trial, choice);
  return choice;
}

class TooLong extends LimitError {}

interface Analysed {
  readonly analysis: Analysis;
  readonly connections: Connections;
}

const analyses = new WeakMap<Trial, Analysed | undefined>();

/** Nothing, if it does not end in time. */
function analysed(trial: Trial, space: StateSpace, choice: Choice): Analysed | undefined {
  if (analyses.has(trial)) return analyses.get(trial);
  const n = Math.max(1, size(trial.start.term));
  let left = n * (choice.snips === automatic(space) ? WORK + n : WORK_WITH_OTHER_SNIPS);
  const onWork = (): void => {
    if (--left < 0) throw new TooLong();
  };
  try {
    const analysis = new Analysis(space, trial.start.term, { ...choice, onWork });
    analyses.set(trial, { analysis, connections: new Connections(space, choice.snips, analysis.universe) });
  } catch (error) {
    if (!(error instanceof TooLong)) throw error;
    analyses.set(trial, undefined);
  }
  return analyses.get(trial);
}

/** The connections recurse on terms, so a run that holds a very large one may be beyond them. */
function withinStack({ run }: Trial, check: () => Verdict): Verdict {
  try {
    return check();
  } catch (error) {
    const isLarge = (term: Term): boolean => subterms(term).length > DEEP;
    if (error instanceof RangeError && run.some(({ state }) => stateParts(state).some(isLarge))) return 'discarded';
    throw error;
  }
}

function flowProperty(name: string, check: (trial: Trial, space: StateSpace, choice: Choice) => Verdict): Property {
  return {
    name,
    skip: ({ machines }: Subject) => obstacleIn(machines),
    check: (trial, { machines }) => {
      if (trial.source.salt % SPACING !== 0) return 'discarded';
      const space = stateSpaceOf(machines);
      const choice = choose(trial, space);
      const verdict = withinStack(trial, () => check(trial, space, choice));
      return typeof verdict === 'string'
        ? verdict
        : { ...verdict, explanation: `${verdict.explanation}\n  with ${choice.text}` };
    },
  };
}

function fault(kind: string, trial: Trial, step: number, ...more: [string, string][]): Fault {
  const { rule, state } = trial.run[step];
  return { kind, explanation: rows(kind, ['the state', trial.show(state)], ...more), rules: rule?.origins ?? [], step };
}

/** Whether the last state of the run is one that takes no step. */
function hasEnded({ run }: Trial, { machines }: StateSpace): boolean {
  return advance(machines.am, run[run.length - 1].state).length === 0;
}

const snipping = flowProperty('flow-snipping', (trial, space, { snips }) => {
  const { run } = trial;
  const machine = new SnippedMachine(space, snips, run[0].state);
  const verdict = forAll(run.slice(1), ({ state }, i) => {
    const reached = machine.step() ? machine.state : undefined;
    if (reached && sameState(reached, state) && sameWorld(reached.world, state.world)) return 'held';
    return fault('the snipped machine parts from the original', trial, i + 1, [
      'the snipped machine',
      reached ? trial.show(reached) : 'takes no step',
    ]);
  });
  if (typeof verdict !== 'string' || !hasEnded(trial, space) || !machine.step()) return verdict;
  return fault('the snipped machine goes on where the original ends', trial, run.length - 1);
});

const galois = flowProperty('flow-galois', (trial, space, choice) => {
  const { analysis, connections } = analysed(trial, space, choice) ?? {};
  if (!analysis || !connections) return 'discarded';
  const [dice, states] = [trial.dice(), [...analysis.states.values()]];
  const sorts = [space.term, ...space.components].map(({ sort }) => connections.of(sort));
  const partsOf = ({ term, store }: { term: Term | Part; store: readonly (Term | Part)[] }): unknown[] => [
    term,
    ...store,
  ];
  const steps = Array.from({ length: PAIRS_ORDERED }, () => dice.between(0, trial.run.length - 1));
  return forAll(steps, (step) =>
    forAll(sorts, ({ abstract, covers, below }, i) => {
      const term = partsOf(trial.run[step].state)[i] as Term;
      const image = abstract(term);
      const broken = (law: string): Fault => fault(law, trial, step, ['its part t', printTerm(term)]);
      if (!covers(image, term) || !below(image, image)) return broken('t is not in γ(α(t))');
      const others = [
        ...Array.from({ length: PAIRS_ORDERED }, () => partsOf(dice.pick(states))[i] as Part),
        ...steps.map((other) => abstract(partsOf(trial.run[other].state)[i] as Term)),
      ];
      return others.every((upper) => below(image, upper) === covers(upper, term))
        ? 'held'
        : broken('α(t) ⊑ a and t ∈ γ(a) disagree');
    }),
  );
});

function coversStack(part: Part, stack: Term, { analysis, connections }: Analysed): boolean {
  // Only the top frame: each other has been on top, and its place below is tested when the run returns to it.
  return itemsOf(part).some((frame) =>
    isFrame(stack)
      ? frame.kind === 'node' &&
        frame.ctor === stack.ctor &&
        stack.ctor.fields.every(
          ({ sort }, i) => sort === STACK || connections.of(sort).covers(frame.args[i], stack.args[i]),
        )
      : frame === analysis.universe.verbatim(stack),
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

const simulation = flowProperty('flow-simulation', (trial, space, choice) => {
  const found = analysed(trial, space, choice);
  if (!found) return 'discarded';
  const { analysis, connections } = found;
  let candidates = [analysis.start];
  for (const [step, { state }] of trial.run.entries()) {
    const covering = candidates.filter((upper) => coversState(upper, state, found, space));
    if (covering.length === 0) return fault('no abstract step covers a step of the run', trial, step);
    candidates = [...new Set(covering.flatMap(({ next }) => [...next]))];
  }
  const last = trial.run.length - 1;
  const { state } = trial.run[last];
  if (!hasEnded(trial, space)) return 'held';
  if (isResult(state.term) && !isFrame(state.stack))
    return connections.of(space.term.sort).covers(analysis.results, state.term)
      ? 'held'
      : fault("the run's result is not reported", trial, last);
  return analysis.stuck.has(ownerOf(state))
    ? 'held'
    : fault('the run gets stuck at a place that is not reported', trial, last);
});

const termination = flowProperty('flow-termination', (trial, space, choice) => {
  if (choice.snips !== automatic(space)) return 'discarded';
  const explanation = `the analysis has not ended after trying over ${WORK} steps for each constructor of the program`;
  return analysed(trial, space, choice) ? 'held' : { kind: 'endless', explanation, rules: [] };
});

export const FLOW = [snipping, galois, simulation, termination];
