// Faults planted in the derived flow analysis, each of which one of its properties must catch.
import { afterEach, describe, test, vi } from 'vitest';
import { Connections } from '../src/flow/derived/galois.js';
import { Natives } from '../src/flow/derived/natives.js';
import { Slots } from '../src/flow/derived/slots.js';
import { Storing } from '../src/flow/derived/storing.js';
import { Universe } from '../src/flow/derived/terms.js';
import { Solver } from '../src/flow/engine/fixpoint.js';
import { bundled, expectCaught } from './support.js';

afterEach(() => vi.restoreAllMocks());

describe('a planted fault is caught:', () => {
  function plant(owner, method, change) {
    const original = owner.prototype[method];
    vi.spyOn(owner.prototype, method).mockImplementation(function (...args) {
      return change.call(this, () => original.apply(this, args), ...args);
    });
  }
  const dropsRest = function (go, ...args) {
    const map = go();
    return map.rest && args[1].length === 1 ? { ...map, rest: undefined } : map;
  };
  const lenient = (go) => ({ ...go(), covers: () => true });
  const strict = (go, sort) => (sort.kind === 'Int' ? { ...go(), below: (lower, upper) => lower === upper } : go());

  test.each([
    [
      'an update forgets the rest of its map',
      'imp',
      'flow-snipping',
      /parts from/,
      () => plant(Universe, 'map', dropsRest),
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
          return this.slots.universe.address();
        }),
    ],
  ])('%s', (_, name, property, message, planting) => {
    planting();
    expectCaught(bundled(name), property, message);
  });
});
