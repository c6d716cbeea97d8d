// The transfer functions of MITScript, for constant propagation.
//
// Within one body a name always means the same variable, so names serve as keys. No function can assign a local of
// another, so a call changes only the globals that some function both declares `global` and assigns.
import type { KnownValue, NodeTree, TransferFunctions } from 'stepcheck';

interface Facts {
  /** For each function's body, the locals that start as None. */
  readonly blank: Map<NodeTree, string[]>;
  /** For each call, the names whose variables it may change. */
  readonly changed: Map<NodeTree, string[]>;
}

/** The nodes of a body, without those of the functions in it. */
function ownNodes(body: NodeTree): NodeTree[] {
  const nodes = [body];
  for (const node of nodes) {
    if (node.$ === 'Fun') continue;
    for (const child of Object.values(node).flat() as NodeTree[]) if (child?.$) nodes.push(child);
  }
  return nodes;
}

/** What `declare` in variables.sos finds, and the calls. `owner` is a function or the program. */
function scopeOf(owner: NodeTree) {
  const nodes = ownNodes(owner.body);
  const globals = new Set<string>(nodes.flatMap((node) => (node.$ === 'Global' ? node.name : [])));
  const assigned = [...new Set<string>(nodes.flatMap((node) => (node.$ === 'Assign' ? node.target : [])))];
  const isFunction = owner.$ === 'Fun';
  return {
    body: owner.body,
    calls: nodes.filter((node) => node.$ === 'Call' || node.$ === 'Do'),
    blank: isFunction ? assigned.filter((name) => !globals.has(name) && !owner.params.includes(name)) : [],
    /** The globals that it assigns, which are the only ones whose values it can know. */
    written: isFunction ? assigned.filter((name) => globals.has(name)) : assigned,
    isFunction,
  };
}

function literal(value: NodeTree): KnownValue {
  if (value.$ === 'Found') return literal(value.exp);
  return value.$ === 'None' ? null : (value.int ?? value.bool ?? value.string);
}

const isConstant = (value: KnownValue): boolean => value !== undefined && typeof value !== 'symbol';
const str = (value: KnownValue): string => (value === null ? 'None' : String(value));
const wrap = (n: bigint): bigint => BigInt.asIntN(32, n);

/** Longer strings count as unknown, or a few lines that each double one would use up the memory. */
const MAX_TEXT = 10_000;

const ON_INTEGERS: Record<string, (m: bigint, n: bigint) => KnownValue> = {
  Add: (m, n) => wrap(m + n),
  Minus: (m, n) => wrap(m - n),
  Times: (m, n) => wrap(m * n),
  Over: (m, n) => (n === 0n ? undefined : wrap(m / n)),
  Less: (m, n) => m < n,
  LessEq: (m, n) => m <= n,
  Greater: (m, n) => m > n,
  GreaterEq: (m, n) => m >= n,
};

function operate(operator: string, a: KnownValue, b: KnownValue): KnownValue {
  if (!isConstant(a) || !isConstant(b)) return undefined;
  if (operator === 'Equal') return a === b;
  if (typeof a === 'bigint' && typeof b === 'bigint') return ON_INTEGERS[operator]?.(a, b);
  if (typeof a === 'boolean' && typeof b === 'boolean') return { And: a && b, Or: a || b }[operator];
  if (operator !== 'Add' || (typeof a !== 'string' && typeof b !== 'string')) return undefined;
  const text = str(a) + str(b);
  return text.length <= MAX_TEXT ? text : undefined;
}

export const analyses: TransferFunctions<Facts> = {
  prepare(_, { nodes }) {
    const scopes = nodes.filter((node) => node.$ === 'Main' || node.$ === 'Fun').map(scopeOf);
    const shared = new Set(scopes.flatMap(({ isFunction, written }) => (isFunction ? written : [])));
    const changed = scopes.flatMap(({ calls, written }) => {
      const names = written.filter((name) => shared.has(name));
      return calls.map((call) => [call, names] as const);
    });
    return { blank: new Map(scopes.map(({ body, blank }) => [body, blank])), changed: new Map(changed) };
  },

  literal,

  enter(node, { facts, set }) {
    for (const name of facts.blank.get(node) ?? []) set(name, null);
  },

  leave(node, { facts, get, set, forget, value }, signal) {
    // Nothing runs after an error, and nothing in this body after a `return`.
    if (signal !== undefined) return undefined;
    switch (node.$) {
      case 'Var':
      case 'Named':
        return get(node.name);
      case 'Assign':
        set(node.target, value(node.source));
        return undefined;
      case 'Call':
      case 'Do':
        for (const name of facts.changed.get(node) ?? []) forget(name);
        return undefined;
      case 'Add':
      case 'Equal':
      case 'Binary':
        return operate((node.operator ?? node).$, value(node.left), value(node.right));
      case 'Negate':
        return operate('Minus', 0n, value(node.exp));
      case 'Not': {
        const operand = value(node.exp);
        return typeof operand === 'boolean' ? !operand : undefined;
      }
    }
    return undefined;
  },

  reads: (node) => (node.$ === 'Var' || node.$ === 'Named' ? node.name : undefined),
};
