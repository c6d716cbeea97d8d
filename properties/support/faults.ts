// Ways to plant a fault in what is derived from a language.
import { afterEach, describe, test, vi } from 'vitest';
import * as order from '../../src/abstract/order.js';
import { rewrite } from '../../src/abstract/rewrite.js';
import { viewOf } from '../../src/check/subject.js';
import { Pam } from '../../src/machine/run/pam.js';
import { isNode, isStar } from '../../src/term/term.js';
import { replace } from '../../src/term/walk.js';
import { altering, expectCaught } from './subjects.js';

export const withMachines = (subject, parts) => ({ ...subject, machines: { ...subject.machines, ...parts } });

export const withPam = (subject, rule, change) =>
  withMachines(subject, { pam: new Pam(altering(subject.machines.pam.rules, rule, change)) });

export const leadingTo = (rule, parts) => ({ ...rule, to: { ...rule.to, ...parts } });

export const keepsInnerState = (rule) => leadingTo(rule, { store: rule.from.store });

export const abstractionOf = (subject) => subject.views[0].transitions.abstraction;

export const withAbstraction = (subject, parts, rewriter = rewrite) => ({
  ...subject,
  views: [viewOf(subject.machines, { ...abstractionOf(subject), ...parts }, rewriter)],
});

/** The usual abstraction, and then `change` on its outermost matches. */
export const thenReplacing = (subject, change) =>
  withAbstraction(subject, { term: (term, sort) => replace(abstractionOf(subject).term(term, sort), change) });

export const is = (term, name) => isNode(term) && term.ctor.name === name;

/** Declares the tests that `property` catches a wrong order on abstract states. */
export function testWrongOrders(subject, property) {
  describe(`${property} catches an order`, () => {
    const { coversState } = order;
    afterEach(() => vi.restoreAllMocks());

    test('that is always true', () => {
      vi.spyOn(order, 'coversState').mockReturnValue(true);
      vi.spyOn(order, 'covers').mockReturnValue(true);
      expectCaught(subject, property, /says that a state is covered when it is not/);
    });

    test('in which any star in focus covers any term', () => {
      vi.spyOn(order, 'coversState').mockImplementation((upper, lower) =>
        coversState(isStar(upper.term) ? { ...upper, term: lower.term } : upper, lower),
      );
      expectCaught(subject, property, /says that a state is covered when it is not/);
    });
  });
}

/** Replaces a method until mocks are restored. `change` gets a call of the original, and then the arguments. */
export function plant(owner, method, change) {
  const original = owner.prototype[method];
  vi.spyOn(owner.prototype, method).mockImplementation(function (...args) {
    return change.call(this, () => original.apply(this, args), ...args);
  });
}
