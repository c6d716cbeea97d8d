// The transfer functions of jumps, for `stepcheck analyze`. The jumps themselves need none: they are in the graph.
import type { KnownValue, TransferFunctions } from 'stepcheck';

/** The key for the value on its way to a `catch`. It has no name, so no variable can clash with it. */
const thrown = Symbol('thrown');

const isConstant = (value: KnownValue): boolean => value !== undefined && typeof value !== 'symbol';

export const analyses: TransferFunctions<void> = {
  // Reading a variable that has no value sticks, so until it is assigned it prints no parentheses.
  prepare(_, { nodes, set, plain }) {
    for (const node of nodes) if (node.$ === 'Var') set(node.name, plain);
  },

  literal: (value) => value.int ?? value.bool ?? value.string,

  resume(node, child, { get, set }, signal) {
    if (signal !== 'Throwing' || child !== node.body) return;
    if (node.$ === 'TryCatch') set(node.caught, get(thrown));
    // The cleanup may throw and catch something else in the meantime.
    if (node.$ === 'TryFinally') set(node, get(thrown));
  },

  leave(node, { get, set, value, plain }, signal) {
    switch (node.$) {
      case 'Var':
        return get(node.name);
      case 'Assign':
        set(node.target, value(node.source));
        return undefined;
      case 'Throw':
        set(thrown, value(node.exp));
        return undefined;
      case 'TryFinally':
        if (signal === 'Throwing') set(thrown, get(node));
        return undefined;
      case 'Add':
      case 'Less': {
        const [a, b] = [value(node.left), value(node.right)];
        if (typeof a !== 'bigint' || typeof b !== 'bigint') return plain;
        return node.$ === 'Add' ? a + b : a < b;
      }
      case 'Equal': {
        const [a, b] = [value(node.left), value(node.right)];
        return isConstant(a) && isConstant(b) ? a === b : plain;
      }
      case 'Not': {
        const a = value(node.exp);
        return typeof a === 'boolean' ? !a : plain;
      }
      // These make a result only when the left operand decides. Otherwise the right one is in tail position.
      case 'And':
        return false;
      case 'Or':
        return true;
    }
    return undefined;
  },

  reads: (node) => (node.$ === 'Var' ? node.name : undefined),

  prints: (node, { value }) => (node.$ === 'Print' ? value(node.exp) : ''),
};
