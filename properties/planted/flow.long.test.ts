// Faults planted in the derived flow analysis, each of which one of its properties must catch.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Trial } from '../../src/check/trial.js';
import { judge } from '../../src/check/judge.js';
import { FLOW } from '../../src/check/properties/flow/flow.js';
import { Analysis } from '../../src/analysis/flow/derived/analysis.js';
import { Environments, environmentsOf } from '../../src/analysis/flow/derived/environments.js';
import { Connections } from '../../src/analysis/flow/derived/galois.js';
import { Natives } from '../../src/analysis/flow/derived/natives.js';
import { Slots } from '../../src/analysis/flow/derived/slots.js';
import { stateSpaceOf } from '../../src/analysis/flow/derived/state-space.js';
import { Storing } from '../../src/analysis/flow/derived/storing.js';
import { TermTable } from '../../src/analysis/flow/derived/terms.js';
import { Solver } from '../../src/analysis/flow/engine/fixpoint.js';
import { readTerm } from '../../src/syntax/notation.js';
import { sourceOf } from '../../src/syntax/source.js';
import { LimitError } from '../../src/term/errors.js';
import { plant } from '../support/faults.js';
import { bundled, expectCaught, resultOf, subjectAt } from '../support/subjects.js';

const OWN = ['threads', 'references'];
const subjectNamed = (name) => (OWN.includes(name) ? subjectAt(`properties/flow/${name}.sos`) : bundled(name));

function trialOf(subject, program) {
  const { language } = subject;
  const terms = [{ term: readTerm(language, sourceOf('', program)), sort: language.program }];
  return new Trial(subject, { terms, input: '', open: false, salt: 0 });
}

afterEach(() => vi.restoreAllMocks());

describe('a planted fault is caught:', () => {
  const dropsRest = function (go, ...args) {
    const map = go();
    return map.rest && args[1].length === 1 ? { ...map, rest: undefined } : map;
  };
  const firstOnly = ({ overlaps }) => overlaps.alternatives.clear();
  const neverLeft = ({ overlaps }) => overlaps.interruptions.clear();
  const lenient = (go) => ({ ...go(), covers: () => true });
  const strict = (go, sort) => (sort.kind === 'Int' ? { ...go(), below: (lower, upper) => lower === upper } : go());

  test.each([
    [
      'an update forgets the rest of its map',
      'imp',
      'flow-snipping',
      /parts from/,
      () => plant(TermTable, 'map', dropsRest),
    ],
    [
      'a stored constant is always 0',
      'imp',
      'flow-snipping',
      /parts from/,
      () =>
        plant(Storing, 'put', function (go, slot, address, { sort }) {
          return sort.kind === 'Int' ? Object.assign(address, { value: this.slots.constant(0n).terms }) : go();
        }),
    ],
    ['γ is everything', 'imp', 'flow-galois', /disagree/, () => plant(Connections, 'leaf', lenient)],
    ['a constant is not below a star', 'imp', 'flow-galois', /disagree/, () => plant(Connections, 'leaf', strict)],
    [
      'a state is never stepped again',
      'closures',
      'flow-simulation',
      /covers|not reported/,
      () => plant(Solver, 'wake', () => {}),
    ],
    [
      'an unknown test is always true',
      'imp',
      'flow-simulation',
      /covers|not reported/,
      () => plant(Slots, 'either', () => true),
    ],
    [
      'a native function cannot fail',
      'imp',
      'flow-simulation',
      /gets stuck/,
      () =>
        plant(Natives, 'call', function (go, { sort }) {
          return go() ?? this.slots.any(sort);
        }),
    ],
    [
      'every address is a new one',
      'imp',
      'flow-termination',
      /has not ended/,
      () =>
        plant(Storing, 'address', function () {
          return this.slots.table.address();
        }),
    ],
    ['only the first rule that applies is followed', 'threads', 'flow-simulation', /no abstract step/, firstOnly],
    ['the snipped machine follows only the first rule', 'threads', 'flow-snipping', /parts from/, firstOnly],
    ['a stuck subterm is never left', 'references', 'flow-simulation', /result|stuck/, neverLeft],
    ['no call is noted', 'closures', 'flow-simulation', /a call/, () => plant(Analysis, 'noteCall', () => false)],
    ['no signal is noted', 'jumps', 'flow-simulation', /a signal/, () => plant(Analysis, 'noteSignals', () => {})],
    ['no variable is noted', 'imp', 'flow-simulation', /a variable/, () => plant(Environments, 'updatedBy', () => {})],
    [
      'a variable is reported as its location',
      'references',
      'flow-simulation',
      /a variable/,
      (space) => (environmentsOf(space).dereferences = []),
    ],
  ])('%s', (_, name, property, message, planting) => {
    const subject = subjectNamed(name);
    planting(stateSpaceOf(subject.machines));
    expectCaught(subject, property, message);
  });

  // Only a race shows this one, and few generated programs have a race that decides their result.
  test('a subterm is never left for another thread', () => {
    const race = 'After(Par(Seq(Assign(x, Num(1)), Assign(x, Num(2))), Assign(y, Var(x))), Var(y))';
    const program = `After(Assign(x, Num(0)), ${race})`;
    const subject = subjectNamed('threads');
    const simulation = FLOW.find(({ name }) => name === 'flow-simulation');
    expect(judge(simulation, trialOf(subject, program), subject)).toBe('held');
    neverLeft(stateSpaceOf(subject.machines));
    expect(judge(simulation, trialOf(subject, program), subject).kind).toMatch(/result|stuck|variable/);
  });
});

test.each(OWN.flatMap((name) => FLOW.map((property) => [name, property.name])))('%s passes %s', (name, property) => {
  expect(resultOf(subjectNamed(name), property, 300).status).toBe('passed');
});

describe('a limit leaves a case undecided:', () => {
  function outcomesOf(program) {
    const subject = bundled('imp');
    const trial = trialOf(subject, program);
    return FLOW.map((property) => judge(property, trial, subject)).join(' ');
  }

  test('a run that goes on, but not one that comes back to a state', () => {
    const loop = (e) => `Seq(Assign(x, Num(0)), While(Flag(true), Assign(x, ${e})))`;
    expect(outcomesOf(loop('Add(Var(x), Num(1))'))).toBe('undecided held undecided held');
    expect(outcomesOf(loop('Var(x)'))).toBe('held held held held');
  });

  test.each([new LimitError('too much'), new RangeError('Maximum call stack size exceeded')])('%s', (error) => {
    vi.spyOn(Slots.prototype, 'explore').mockImplementation(() => {
      throw error;
    });
    expect(outcomesOf('Assign(x, Num(0))')).toBe('undecided undecided undecided undecided');
  });
});
