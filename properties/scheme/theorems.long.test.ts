// Each theorem on random programs, and against faults that it must catch.
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { kcfa } from '../../src/scheme/analysis/aam/analysis.js';
import { Relation } from '../../src/scheme/analysis/aam/relation.js';
import { RUNGS } from '../../src/scheme/analysis/aam/rungs.js';
import { lastCalls } from '../../src/scheme/analysis/aam/states.js';
import { Dyck } from '../../src/analysis/flow/engine/dyck.js';
import { Solver } from '../../src/analysis/flow/engine/fixpoint.js';
import { pushdown } from '../../src/scheme/analysis/pushdown/analysis.js';
import { behaviours } from '../../src/scheme/analysis/pushdown/applications.js';
import { parseScheme } from '../../src/scheme/syntax/expand.js';
import { caseSeed } from '../../src/generate/random.js';
import { InputError, LimitError } from '../../src/term/errors.js';
import { replaceLimits } from '../../src/term/limits.js';
import { Programs, print } from './programs.js';
import * as theorems from './theorems.js';

const { CONSTRAINTS, FINITE, IDLE, PUSHDOWN, coversRun } = theorems;
const seed = caseSeed(process.env.STEPCHECK_SEED ?? 'stepcheck', 'scheme', 0);
const RUNS = Number(process.env.STEPCHECK_RUNS ?? 120);

// Per-state stores are exponential, and a program that shows it is counted as idle.
replaceLimits({ 'flow-states': 2000 });
afterEach(() => vi.restoreAllMocks());

/** The shrunk failure, if any, and the share of programs that met the hypothesis. */
function search(theorem, forms, numRuns = RUNS) {
  let [exercised, fault] = [0, undefined];
  const holds = (tree) => {
    let verdict;
    try {
      verdict = theorem(parseScheme({ file: 'random.scm', text: print(tree) }), tree);
    } catch (error) {
      if (error instanceof LimitError || (fault && error instanceof InputError)) return true;
      throw error;
    }
    if (verdict === undefined) exercised++;
    if (typeof verdict === 'string') fault = verdict;
    return verdict === undefined || verdict === IDLE;
  };
  const { failed, counterexample, errorInstance } = fc.check(fc.property(new Programs(...forms), holds), {
    seed,
    numRuns,
  });
  return {
    program: failed ? print(counterexample[0]) : undefined,
    fault: failed ? (fault ?? errorInstance.stack) : undefined,
    share: exercised / numRuns,
  };
}

const ALL = ['data', 'apply', 'call/cc'];

test.each([
  ['each rung covers each binding, call and result', coversRun(FINITE), ALL],
  ['so does pushdown CFA', coversRun(PUSHDOWN), ['data', 'apply']],
  ['so do the constraints', coversRun(CONSTRAINTS), ['data']],
  ['the complete rungs agree', theorems.rungsAgree(), ALL],
  ['the work list gives the naive Dyck graph', theorems.dyckGraphIsLeast, ['data']],
  ['pushdown is never less precise than finite-state', theorems.pushdownIsFiner(), ['data', 'apply']],
  ["Wand's theorem holds against big-step evaluation", theorems.wandIsSound, ['choose']],
  ['escapes and writes are all found', theorems.behavioursHold(), ['data']],
])('%s', (_, theorem, forms) => {
  const { program, fault, share } = search(theorem, forms);
  expect({ program, fault }).toEqual({});
  expect(share).toBeGreaterThan(0.7);
});

describe('a planted fault is caught, and shrunk:', () => {
  const altered = (name, alter) => (given) =>
    RUNGS[name]({
      ...given,
      relation: (machine, strategy) => given.relation({ ...machine, ...alter(machine) }, strategy),
    });
  const firstWriteWins = ({ read, write }) => ({
    write: (address, values) =>
      (read(address).items.length === 0 || values.items[0]?.kind === 'frame') && write(address, values),
  });
  const planting = (owner, method, change) => {
    const original = owner.prototype[method];
    vi.spyOn(owner.prototype, method).mockImplementation(function (...args) {
      return change(() => original.apply(this, args), ...args);
    });
  };
  const claiming =
    (change) =>
    (...args) =>
      new Map([...behaviours(...args)].map(([lambda, claim]) => [lambda, { ...claim, ...change }]));
  const zeroCfa = (rung) => coversRun({ planted: (program) => kcfa(program, lastCalls(0), rung) });

  test.each([
    ['an address keeps only its first value', () => zeroCfa(altered('lazy', firstWriteWins)), ALL, /misses/],
    [
      'a state is never stepped again',
      () => (planting(Solver, 'wake', () => {}), zeroCfa(RUNGS.dependencies)),
      ALL,
      /misses/,
    ],
    [
      'a primitive is not listed as a callee',
      () => (planting(Relation, 'record', (go, _, { primitive }) => primitive || go()), zeroCfa()),
      ALL,
      /a callee/,
    ],
    [
      'a log loses writes',
      () => theorems.rungsAgree({ ...RUNGS, deltas: altered('deltas', firstWriteWins) }),
      ALL,
      /deltas/,
    ],
    [
      'the imperative store loses writes',
      () => theorems.rungsAgree({ ...RUNGS, imperative: altered('imperative', firstWriteWins) }),
      ALL,
      /imperative/,
    ],
    [
      'a push is lost',
      () => (
        planting(Dyck, 'push', (go, from, frame) => (frame.point?.exp.bound.kind === 'if' ? undefined : go())),
        theorems.dyckGraphIsLeast
      ),
      ['data'],
      /edges/,
    ],
    [
      'a pop makes no ε-edge',
      () => (planting(Dyck, 'link', (go, from, to) => from.steps.has(to) && go()), theorems.dyckGraphIsLeast),
      ['data'],
      /edges/,
    ],
    [
      'a pushdown state misses a new frame',
      () => (planting(Solver, 'wake', () => {}), coversRun(PUSHDOWN)),
      ['data'],
      /misses/,
    ],
    [
      'pushdown ignores its allocator',
      () => theorems.pushdownIsFiner((program, _, store) => pushdown(program, lastCalls(0), store)),
      ['data'],
      /finite-state does not/,
    ],
    [
      'an inclusion is solved only once',
      () => (planting(Solver, 'wake', () => {}), theorems.wandIsSound),
      ['choose'],
      /misses/,
    ],
    ['nothing escapes', () => theorems.behavioursHold(claiming({ escapes: false })), ['data'], /escape/],
    ['nothing is written', () => theorems.behavioursHold(claiming({ writes: new Set() })), ['data'], /write/],
  ])('%s', (_, plant, forms, message) => {
    const { program, fault } = search(plant(), forms, 1000);
    expect(fault).toMatch(message);
    expect(program.length).toBeLessThan(160);
  });
});
