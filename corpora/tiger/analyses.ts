// Constant propagation for Tiger, for `stepcheck analyze`. A variable's key is its declaration, so shadowing is no concern.
import type { KnownValue, NodeTree, TransferFunctions } from 'stepcheck';
import { chr, ord, wrap } from './primitives.js';

interface Declaration {
  /** The `LetVar`, `For` or `Function` that makes it, or the `LetFunctions` for the name of a function. */
  readonly node: NodeTree;
  /** The function in whose body it stands, or the program. */
  readonly owner: NodeTree;
  assigned: boolean;
}

interface Scope {
  readonly name: string;
  readonly declaration: Declaration;
  readonly outer: Scope | undefined;
}

interface Facts {
  /** What each `Var`, `Assign` and `Call` refers to, and what each `LetVar` declares. A built-in function has no entry. */
  readonly declarations: Map<NodeTree, Declaration | undefined>;
  /** The variables that a nested function assigns. No call can change any other, since each activation has its own. */
  readonly shared: Set<Declaration>;
}

function lookUp(scope: Scope | undefined, name: string): Declaration | undefined {
  while (scope && scope.name !== name) scope = scope.outer;
  return scope?.declaration;
}

function resolve(program: NodeTree): Facts {
  const facts: Facts = { declarations: new Map(), shared: new Set() };
  const pending: { node: NodeTree; owner: NodeTree; scope?: Scope }[] = [{ node: program, owner: program }];
  for (const { node, scope, owner: around } of pending) {
    const owner = node.$ === 'Function' ? node : around;
    const names: string[] =
      node.$ === 'LetVar' || node.$ === 'For'
        ? [node.name]
        : (node.params ?? node.group?.map((member: NodeTree) => member.name) ?? []);
    let inner = scope;
    for (const name of names) inner = { name, declaration: { node, owner, assigned: false }, outer: inner };

    if (node.$ === 'LetVar') facts.declarations.set(node, inner?.declaration);
    if (node.$ === 'Var' || node.$ === 'Call') facts.declarations.set(node, lookUp(scope, node.name));
    const target = node.$ === 'Assign' ? lookUp(scope, node.target.name) : undefined;
    if (target) {
      facts.declarations.set(node, target);
      target.assigned = true;
      if (target.owner !== owner) facts.shared.add(target);
    }
    for (const [field, content] of Object.entries(node)) {
      for (const child of [content].flat() as NodeTree[])
        if (child.$) pending.push({ node: child, owner, scope: field === 'body' || field === 'group' ? inner : scope });
    }
  }
  return facts;
}

const literal = (value: NodeTree): KnownValue => value.int ?? value.string;
const bit = (truth: boolean): bigint => (truth ? 1n : 0n);

function arithmetic(operator: string, a: bigint, b: bigint): bigint | undefined {
  const results: Record<string, bigint | undefined> = {
    Plus: a + b,
    Minus: a - b,
    Times: a * b,
    Divide: b === 0n ? undefined : a / b,
    Less: bit(a < b),
    LessEq: bit(a <= b),
    Greater: bit(a > b),
    GreaterEq: bit(a >= b),
  };
  const result = results[operator];
  return result === undefined ? undefined : wrap(result);
}

function binary(operator: string, a: KnownValue, b: KnownValue): KnownValue {
  // Two constants may join to `plain`, a symbol, which is no constant either.
  if ([a, b].some((operand) => operand === undefined || typeof operand === 'symbol')) return undefined;
  if (operator === 'Equal' || operator === 'Unequal') return bit((a === b) === (operator === 'Equal'));
  return typeof a === 'bigint' && typeof b === 'bigint' ? arithmetic(operator, a, b) : undefined;
}

/** `concat` is left out: a few lines that double a string would make a constant of any size. */
function builtin(name: string, argument: KnownValue): KnownValue {
  if (typeof argument === 'bigint') {
    if (name === 'not') return bit(argument === 0n);
    if (name === 'chr') return chr(argument);
  } else if (typeof argument === 'string') {
    if (name === 'ord') return ord(argument);
    if (name === 'size') return BigInt([...argument].length);
  }
  return undefined;
}

export const analyses: TransferFunctions<Facts> = {
  prepare: resolve,

  literal,

  resume(node, child, { facts, set, value }) {
    if (node.$ === 'LetVar' && child === node.init) set(facts.declarations.get(node), value(child));
  },

  leave(node, { facts, get, set, forget, value }, signal) {
    // Only `break` lets the program go on after a signal, and it never comes out of a call.
    if (signal !== undefined) return undefined;
    const declaration = facts.declarations.get(node);
    switch (node.$) {
      case 'Var':
        if (!declaration) return undefined;
        // A body starts with nothing known, but a variable that is never assigned keeps its literal there too.
        if (declaration.node.$ !== 'LetVar' || declaration.assigned) return get(declaration);
        return get(declaration) ?? literal(declaration.node.init);
      case 'Assign':
        // A `for` sets its variable anew in each round, whatever an ill-typed body assigns to it.
        if (declaration && declaration.node.$ !== 'For') set(declaration, value(node.source));
        return undefined;
      case 'Call':
        if (!declaration) return node.args.length === 1 ? builtin(node.name, value(node.args[0])) : undefined;
        for (const variable of facts.shared) forget(variable);
        return undefined;
      case 'LetVar':
      case 'LetFunctions':
        return value(node.body);
      case 'Negate':
        return binary('Minus', 0n, value(node.operand));
      case 'Binary':
      case 'Divide':
        return binary(node.operator?.$ ?? node.$, value(node.left), value(node.right));
      // These make a result only when the left operand decides. Otherwise the right one is in tail position.
      case 'And':
        return 0n;
      case 'Or':
        return 1n;
    }
    return undefined;
  },

  reads: (node) => (node.$ === 'Var' ? node.name : undefined),
};
