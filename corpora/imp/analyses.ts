// IMP's transfer functions, for `stepcheck analyze`.
import type { TransferFunctions } from 'stepcheck';

export const analyses: TransferFunctions<void> = {
  // Reading a variable that has no value sticks, so until it is assigned it prints no parentheses.
  prepare(_, { nodes, set, plain }) {
    for (const node of nodes) if (node.$ === 'Var') set(node.name, plain);
  },

  literal: (value) => value.int ?? value.bool ?? value.string,

  leave(node, { get, set, value, plain }) {
    switch (node.$) {
      case 'Var':
        return get(node.name);
      case 'Assign':
        set(node.target, value(node.source));
        return undefined;
      case 'Read':
        return plain;
      case 'Add':
      case 'Less': {
        const [a, b] = [value(node.left), value(node.right)];
        if (typeof a !== 'bigint' || typeof b !== 'bigint') return plain;
        return node.$ === 'Add' ? a + b : a < b;
      }
    }
    return undefined;
  },

  reads: (node) => (node.$ === 'Var' ? node.name : undefined),

  prints: (node, { value }) => (node.$ === 'Write' ? value(node.exp) : ''),
};
