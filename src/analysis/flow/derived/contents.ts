// What each place of a machine's state may hold, found by following the variables of its rules.
// A sort alone would say that any `Exp` can hold another. Program text is finite, so only what the rules build counts.
import { ENTRY, MATCH } from '../../../core/guards.js';
import type { Callee, Condition, Language } from '../../../core/language.js';
import type { MachineRule } from '../../../machine/rule.js';
import { obtain, reachable } from '../../../term/collections.js';
import { once } from '../../../term/once.js';
import { type Constructor, type Field, type Sort, NON_VALUE, SIGNAL } from '../../../term/sort.js';
import { type Term, type Variable, isMap, isNode, isVariable } from '../../../term/term.js';
import { childrenOf } from '../../../term/walk.js';

/** A piece of the program that has something to evaluate in it. */
export const CODE = Symbol('code');
export const FOCUS = Symbol('focus');

/** A constructor that a rule applies. That of a map is its update. */
export type Content = Constructor | typeof CODE;
/** A field, a component's number, a variable, or a function's parameter or result. */
type Place = Field | typeof FOCUS | number | Variable | `${string} ${number}`;

/** Whether a term of `sort` in a program may have a non-value in it. */
export const mayHoldCode = once((sort: Sort): boolean => {
  const parts = (each: Sort): Sort[] =>
    each.constructors.flatMap((ctor) => (ctor.runtime ? [] : ctor.fields.map((field) => field.sort)));
  return [...reachable([sort], parts)].some(({ steps }) => steps);
});

export class Contents {
  private readonly held = new Map<Place, Set<Content>>();
  private grew = true;

  constructor(language: Language, rules: readonly MachineRule[]) {
    this.add(FOCUS, [CODE]);
    language.components.forEach(({ initial }, i) => this.add(i, this.built(initial)));
    while (this.grew) {
      this.grew = false;
      for (const { from, conditions, to } of rules) {
        this.bind(from.term, this.of(FOCUS));
        this.bind(from.stack, new Set());
        from.store.forEach((part, i) => this.bind(part, this.of(i)));
        for (const condition of conditions) this.meet(condition);
        this.add(FOCUS, this.built(to.term));
        this.built(to.stack);
        to.store.forEach((part, i) => this.add(i, this.built(part)));
      }
      for (const callee of language.functions) {
        for (const { patterns, conditions, result } of callee.clauses) {
          patterns.forEach((pattern, i) => this.bind(pattern, this.ofCallee(callee, i)));
          for (const condition of conditions) this.meet(condition);
          this.add(`${callee.name} -1`, this.built(result));
        }
      }
    }
  }

  of(place: Place): ReadonlySet<Content> {
    return obtain(this.held, place, () => new Set());
  }

  /** Of a parameter, or with -1, of the result. */
  ofCallee({ name }: Callee, index: number): ReadonlySet<Content> {
    return this.of(`${name} ${index}`);
  }

  private add(place: Place, contents: Iterable<Content>): void {
    const held = this.of(place) as Set<Content>;
    const { size } = held;
    for (const content of contents) held.add(content);
    this.grew ||= held.size > size;
  }

  private bind(pattern: Term, contents: ReadonlySet<Content>): void {
    if (isVariable(pattern)) {
      const { sort, matchType } = pattern;
      const isCode = ({ runtime, fields, matchType: own }: Constructor): boolean =>
        !runtime && (own & matchType) !== 0 && (own === NON_VALUE || fields.some((field) => mayHoldCode(field.sort)));
      const fits = (content: Content): boolean =>
        content === CODE
          ? sort.constructors.some(isCode)
          : (content.matchType & matchType) !== 0 && (content.sort === sort || content.matchType === SIGNAL);
      this.add(pattern, [...contents].filter(fits));
    } else if (isNode(pattern)) {
      const { fields, runtime } = pattern.ctor;
      const text: Content[] = contents.has(CODE) && !runtime ? [CODE] : [];
      pattern.args.forEach((arg, i) => this.bind(arg, new Set([...this.of(fields[i]), ...text])));
    }
  }

  private built(template: Term): ReadonlySet<Content> {
    if (isVariable(template)) return this.of(template);
    if (isMap(template)) {
      const [update] = template.sort.constructors;
      childrenOf(template).forEach((part, i) => this.add(update.fields[1 + (i % 2)], this.built(part)));
      return new Set([update]);
    }
    if (!isNode(template)) return new Set();
    const { ctor, args } = template;
    args.forEach((arg, i) => this.add(ctor.fields[i], this.built(arg)));
    // A map of the program's text keeps its entries when it is updated.
    if (ctor.role === 'update' && this.of(ctor.fields[0]).has(CODE)) this.add(ctor.fields[2], [CODE]);
    return new Set([ctor]);
  }

  private meet(condition: Condition): void {
    const { callee, args, result, sort, sorts } = condition;
    if (callee === MATCH) this.bind(result, this.built(args[0]));
    else if (callee === ENTRY) {
      const text = [...this.built(args[0])].filter((content) => content === CODE);
      this.bind(result, new Set([...this.of(sorts[0].constructors[0].fields[2]), ...text]));
    } else if (callee.kind !== 'guard') {
      const given = args.map((arg) => this.built(arg));
      if (callee.kind === 'defined') {
        given.forEach((contents, i) => this.add(`${callee.name} ${i}`, contents));
        return this.bind(result, this.ofCallee(callee, -1));
      }
      // `concat`, `keys` and `remove` make a list or a map of what they are given.
      const made = new Set<Content>(
        sort.parameters.length > 0
          ? [...sort.constructors, ...given.flatMap((each) => [...each].filter((content) => content === CODE))]
          : [],
      );
      if (sort.kind === 'List')
        for (const field of sort.constructors[1].fields)
          this.add(
            field,
            [...made].filter((content) => content === CODE || field.sort === sort),
          );
      this.bind(result, made);
    }
  }
}
