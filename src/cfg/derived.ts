import { type Abstraction, expressionIrrelevance, valueIrrelevance } from '../abstract/abstraction.js';
import { booleanTracking } from '../abstract/tracking.js';
import { once } from '../term/once.js';
import type { Machines } from '../machine/machines.js';
import { obtain } from '../term/collections.js';
import type { Constructor } from '../term/sort.js';
import { type Branches, branchesOf } from './branches.js';
import { compiledDigraph } from './graph/compiled.js';
import type { Fragment } from './patterns/fragment.js';
import type { Digraph } from './graph/digraph.js';
import { type Patterns, graphPatterns } from './patterns/pattern.js';
import { compoundStatements } from './graph/statements.js';
import { TabledTransitions } from './tabled.js';
import { Transitions } from './transitions.js';

/** What a language and an abstraction give, before there is any program. */
export class Derived {
  readonly branches: Branches;
  private readonly compounds: ReadonlySet<Constructor>;
  private known?: Patterns;

  constructor(readonly transitions: Transitions) {
    this.compounds = compoundStatements(transitions.language);
    this.branches = branchesOf(transitions.language);
  }

  compile(root: Fragment): Digraph {
    return compiledDigraph(root, this.branches, (ctor) => this.compounds.has(ctor));
  }

  get patterns(): Patterns {
    return (this.known ??= graphPatterns(this.transitions));
  }
}

const builtIn = once<Machines, Map<string, Derived>>(() => new Map());

/** For one of the two built-in levels, derived once. */
export function derivedFor(machines: Machines, level: 'expression' | 'statement'): Derived {
  const abstraction =
    level === 'statement' && machines.language.expressions.length > 0 ? expressionIrrelevance : valueIrrelevance;
  return obtain(
    builtIn(machines),
    abstraction.name,
    () => new Derived(new TabledTransitions(machines, abstraction(machines.language))),
  );
}

const custom = new WeakMap<Abstraction, Derived>();

export function derivedWith(machines: Machines, abstraction: Abstraction): Derived {
  const known = custom.get(abstraction);
  const derived =
    known?.transitions.machines === machines ? known : new Derived(new Transitions(machines, abstraction));
  custom.set(abstraction, derived);
  return derived;
}

export function derivedTracking(machines: Machines, tracked: readonly string[]): Derived {
  return obtain(
    builtIn(machines),
    JSON.stringify(tracked),
    () => new Derived(new Transitions(machines, booleanTracking(machines.language, tracked))),
  );
}
