// Runs a language's own rules and functions on slots. The same code serves the exact machine and the abstract one.
import { type Domain, solve } from '../../../core/domain.js';
import { DIFFER, ENTRY, MATCH } from '../../../core/guards.js';
import type { Call, Condition, DefinedFunction } from '../../../core/language.js';
import { once } from '../../../term/once.js';
import { isPure } from '../../../core/premises.js';
import type { Position } from '../../../term/position.js';
import { type Constructor, runMatchType } from '../../../term/sort.js';
import { type Term, type Variable, isMap, isNode, isVariable } from '../../../term/term.js';
import type { Extent } from './addresses/extents.js';
import type { Seek, Slot, Slots } from './slots.js';

export const isPureCallee = once(isPure);

/** The guards that have a meaning on slots. */
export const GUARDS = [MATCH, ENTRY, DIFFER];

export type Bound = Map<Variable, Slot>;

/** Where the two machines differ. */
export interface Semantics {
  /** A native function's result, or a recursive one's if it is not to be unfolded. */
  call(call: Call, args: readonly Slot[], at: Position | undefined): Slot | undefined;
  unfolds(callee: DefinedFunction, args: readonly Slot[]): boolean;
  equal(a: Slot, b: Slot): boolean;
  readonly seek: Seek;
  /** The fields of a constructor that are an address, and the number of those that follow it. */
  readonly extents?: ReadonlyMap<Constructor, Extent>;
  /** Tries a rule or a clause, and undoes its input and output if it does not apply. */
  attempt<Result>(action: () => Result | undefined): Result | undefined;
}

export class Interpreter {
  constructor(
    private readonly slots: Slots,
    private readonly semantics: Semantics,
  ) {}

  match(pattern: Term, slot: Slot, bound: Bound): boolean {
    const { slots } = this;
    if (typeof pattern !== 'object') return slots.is(slot, pattern);
    if (isNode(pattern)) {
      const fields = slots.fields(slot, pattern.ctor);
      const extent = this.semantics.extents?.get(pattern.ctor);
      if (fields && extent) fields[extent[0]].extent = fields[extent[1]];
      return fields !== undefined && this.matchAll(pattern.args, fields, bound);
    }
    if (!isVariable(pattern) || bound.has(pattern))
      return this.semantics.equal(slot, this.build(pattern, bound, undefined));
    bound.set(pattern, slot);
    // A variable that takes whatever can be there does not look, so the step does not depend on it.
    const { sort, matchType } = pattern;
    return (
      (sort.signals.size === 0 && !sort.steps && matchType === runMatchType(sort) && !slot.terms) ||
      slots.hasMatchType(slot, matchType)
    );
  }

  matchAll(patterns: readonly Term[], slots: readonly Slot[], bound: Bound): boolean {
    return patterns.every((pattern, i) => this.match(pattern, slots[i], bound));
  }

  build(template: Term, bound: Bound, at: Position | undefined): Slot {
    if (isVariable(template)) return bound.get(template) as Slot;
    if (typeof template !== 'object' || isMap(template)) return this.slots.of(this.slots.table.verbatim(template));
    const { ctor, args } = template as Extract<Term, { kind: 'node' }>;
    const placed = ctor.role === 'declared' || ctor.role === 'frame' ? at : undefined;
    return { built: { ctor, args: args.map((arg) => this.build(arg, bound, at)), at: placed, origin: template } };
  }

  meetAll(conditions: readonly Condition[], bound: Bound, at: Position | undefined): boolean {
    // A slot forks by itself, so the walk sees one result at a time.
    const domain: Domain<Slot, Bound> = {
      build: (template) => this.build(template, bound, at),
      match: (pattern, slot, _, next) => this.match(pattern, slot, bound) && next(bound),
      call: (condition, args, _, next) => {
        const result = this.resultOf(condition, args, at);
        return result !== undefined && next(result, bound);
      },
    };
    return conditions.length === 0 || solve(domain, [[], []], conditions, bound, () => true);
  }

  /** The result of the first clause that applies. */
  unfold({ clauses }: DefinedFunction, args: readonly Slot[], at: Position | undefined): Slot | undefined {
    for (const { patterns, conditions, result } of clauses) {
      const bound: Bound = new Map();
      const applies = (): true | undefined =>
        (this.matchAll(patterns, args, bound) && this.meetAll(conditions, bound, at)) || undefined;
      if (this.semantics.attempt(applies)) return this.build(result, bound, at);
    }
    return undefined;
  }

  private resultOf(condition: Condition, args: readonly Slot[], at: Position | undefined): Slot | undefined {
    const { slots, semantics } = this;
    if (condition.callee === MATCH) return args[0];
    if (condition.callee === ENTRY) return slots.lookUp(args[0], args[1], semantics.seek);
    if (condition.callee === DIFFER) return slots.constant(!semantics.equal(args[0], args[1]));
    return this.call(condition as Call, args, at);
  }

  private call(call: Call, args: readonly Slot[], at: Position | undefined): Slot | undefined {
    const { slots, semantics } = this;
    const { callee, sort } = call;
    if (callee.kind === 'native' && !('place' in callee)) {
      if (callee.name === 'equal') return slots.constant(semantics.equal(args[0], args[1]));
      if (callee.name === 'has') return slots.constant(slots.lookUp(args[0], args[1], semantics.seek) !== undefined);
      if (callee.name === 'remove') return { built: { ctor: sort.constructors[0], args, at: undefined, origin: call } };
    }
    const result = (): Slot | undefined =>
      callee.kind === 'defined' && semantics.unfolds(callee, args)
        ? this.unfold(callee, args, at)
        : semantics.call(call, args, at);
    return isPureCallee(callee) ? slots.remember(callee, args, result) : result();
  }
}
