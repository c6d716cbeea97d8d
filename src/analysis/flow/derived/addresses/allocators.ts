// Where a language's addresses come from, and which of them may be given out again. All of this is read off its rules.
import { freshKey } from '../../../../core/builtins.js';
import type { Call, Premise, Rule } from '../../../../core/language.js';
import { isStep } from '../../../../core/premises.js';
import { reachable } from '../../../../term/collections.js';
import type { TermMap } from '../../../../term/map.js';
import { once } from '../../../../term/once.js';
import { NON_VALUE } from '../../../../term/sort.js';
import { type Term, isResult, isVariable } from '../../../../term/term.js';
import { variablesOf } from '../../../../term/walk.js';
import { CODE } from '../contents.js';
import type { Edge, StateSpace } from '../state-space.js';
import { isHeap } from '../storing.js';
import { allocationIn, handovers, passesOn, removals, sourceOf, updatedKeys } from './heaps.js';
import { type Scope, isBalanced, scopesOf } from './scopes.js';

/** A heap whose keys come from `fresh`, or a counter: an integer that rules move past the addresses that they take. */
export interface Allocator {
  readonly component: number;
  /** No address is lower. */
  readonly least: bigint | undefined;
  /** The rules that give addresses back, each of which closes a scope. */
  readonly releases: ReadonlySet<Rule>;
}

/** Whether `term` is worked out from `source`. */
function dependsOn(term: Term, source: Term, premises: readonly Premise[]): boolean {
  const sources = (each: Term): Term[] => variablesOf(sourceOf(each, premises)?.args ?? []);
  return reachable([term], sources).has(source);
}

export class Allocators {
  /** The rules that the abstract machine is made from. */
  readonly rules: readonly Rule[];
  /** That each rule only moves one upward is left to the analysis, which sees it of each step that a program takes. */
  readonly counters: readonly Allocator[];
  /** By the call of `fresh` in a rule of the abstract machine. `isReleased` is whether that very key may be removed. */
  readonly fresh = new Map<Call, { readonly allocator: Allocator; readonly isReleased: boolean }>();
  /** The heaps that lose no key, but those that their own allocator has released. */
  readonly steady = new Map<number, Allocator>();
  private readonly scopes: ReadonlyMap<Rule, Scope>;

  constructor(private readonly space: StateSpace) {
    const { language, overlaps, machines } = space;
    this.rules = [...new Set(space.rules.flatMap(({ origins }) => origins))];
    this.scopes = overlaps.interruptions.size === 0 ? scopesOf(language, this.rules) : new Map();
    const hasHeap = language.sorts.some(isHeap);
    this.counters = language.components.flatMap(
      ({ sort }, i) => (hasHeap && sort.kind === 'Int' && this.counterAt(i)) || [],
    );
    for (const [component, { sort }] of language.components.entries()) {
      const allocator = isHeap(sort) && this.heapAt(component);
      if (!allocator) continue;
      this.steady.set(component, allocator);
      const openers = [...allocator.releases].flatMap((closer) => (this.scopes.get(closer) as Scope).openers);
      for (const { from, conditions, to, origins } of machines.am.rules) {
        const call = allocationIn(from, conditions, to, component);
        if (call) this.fresh.set(call, { allocator, isReleased: origins.some((rule) => openers.includes(rule)) });
      }
    }
  }

  /** The maps of the state that are written only at the next address of `counter`. An entry goes no later than the addresses in it. */
  indexedBy({ component: counter }: Allocator): number[] {
    const isIndexed = (rule: Rule, heap: number): boolean =>
      handovers(rule, heap).every(([given, handed]) => {
        const { base, keys } = updatedKeys(handed);
        return base === given && keys.every((key) => key === rule.from.store[counter] && !rule.premises.some(isStep));
      });
    return [...this.steady.keys()].filter((heap) => this.rules.every((rule) => isIndexed(rule, heap)));
  }

  /**
   * The edges along which an address may outlive its scope: all that a result leads to, or a component that is not put back
   * when the address is released. Frames and other terms that are yet to run end with the scope, or are older than it.
   */
  outliving({ releases }: Allocator, exempt: readonly number[]): Set<Edge> {
    const { components, result, edges } = this.space;
    const isRestored = (i: number): boolean =>
      [...releases].every((closer) => this.scopes.get(closer)?.restores(closer, i));
    const roots = [result, ...components.filter((_, i) => !isRestored(i) && !exempt.includes(i))];
    return reachable(roots, ({ to }) => edges.filter(({ from }) => typeof from !== 'string' && to.includes(from)));
  }

  /** Whether a rule that releases addresses goes on with nothing but a result or the program's text. */
  private leavesNothing({ to: { term } }: Rule): boolean {
    const isText = (): boolean =>
      isVariable(term) &&
      term.sort.steps &&
      [...this.space.contents.of(term)].every((content) => content === CODE || content.matchType !== NON_VALUE);
    return isResult(term) || isText();
  }

  private counterAt(component: number): Allocator | undefined {
    const changing = this.rules.filter((rule) => !passesOn(rule, component));
    const releases = changing.filter(
      (rule) => this.scopes.get(rule)?.restores(rule, component) && this.leavesNothing(rule),
    );
    const advances = changing.filter(
      (rule) =>
        !releases.includes(rule) &&
        handovers(rule, component).every(([given, handed]) => dependsOn(handed, given, rule.premises)),
    );
    if (advances.length === 0 || advances.length + releases.length < changing.length) return undefined;
    return {
      component,
      least: this.space.language.components[component].initial as bigint,
      releases: new Set(releases),
    };
  }

  /** Unless a key may go at any other time than the end of the scope that took it from `fresh`. */
  private heapAt(component: number): Allocator | undefined {
    const releases = new Set<Rule>();
    for (const rule of this.rules) {
      const removed = removals(rule, component);
      if (!removed?.every((key) => key !== undefined && this.isOwnKey(rule, key, component))) return undefined;
      if (removed.length > 0) releases.add(rule);
    }
    const initial = this.space.language.components[component].initial as TermMap;
    return { component, least: initial.entries().length > 0 ? freshKey(initial) : undefined, releases };
  }

  /** Whether `closer` finds in `key` what `fresh` gave when its scope was opened: in a field, or still in a component. */
  private isOwnKey(closer: Rule, key: Term, heap: number): boolean {
    const scope = this.scopes.get(closer);
    if (!scope || !this.leavesNothing(closer)) return false;
    const taken = ({ from, premises, to }: Rule): Term | undefined => allocationIn(from, premises, to, heap)?.result;
    const holder = isVariable(key) ? closer.from.store.indexOf(key) : -1;
    return holder < 0
      ? scope.holds(closer, key, taken)
      : isBalanced(holder, this.rules, this.scopes) &&
          scope.openers.every((opener) => opener.to.store[holder] === taken(opener));
  }
}

export const allocatorsOf = once((space: StateSpace): Allocators => new Allocators(space));
