import { type Abstraction, expressionIrrelevance, valueIrrelevance } from '../abstract/abstraction.js';
import type { Machines } from '../machine/machines.js';
import { type Branches, branchesOf } from './branches.js';
import { obtain } from './net.js';
import { type Patterns, graphPatterns } from './pattern.js';
import { Transitions } from './transitions.js';

/** What a language and an abstraction give, before there is any program. */
export class Derived {
  readonly transitions: Transitions;
  readonly branches: Branches;
  private known?: Patterns;

  constructor(machines: Machines, abstraction: Abstraction) {
    this.transitions = new Transitions(machines, abstraction);
    this.branches = branchesOf(machines.language);
  }

  get patterns(): Patterns {
    return (this.known ??= graphPatterns(this.transitions));
  }
}

const cache = new WeakMap<Machines, Map<boolean, Derived>>();

/** For one of the two built-in levels, derived once. */
export function derivedFor(machines: Machines, level: 'expression' | 'statement'): Derived {
  const hides = level === 'statement' && machines.language.expressions.length > 0;
  const levels = cache.get(machines) ?? new Map<boolean, Derived>();
  cache.set(machines, levels);
  return obtain(
    levels,
    hides,
    () => new Derived(machines, (hides ? expressionIrrelevance : valueIrrelevance)(machines.language)),
  );
}
