// A language under construction, and random terms over what it has so far.
import type { Random } from '../../../src/generate/random.js';
import type { Declaration } from './sketch.js';

/** A constructor or a signal, with the sorts of its fields. */
export interface Form {
  readonly name: string;
  readonly fields: readonly string[];
}

/** The variables that a rule has bound so far. */
export type Scope = readonly { readonly name: string; readonly sort: string; readonly isValue?: boolean }[];

export const apply = (name: string, args: readonly string[]): string =>
  args.length > 0 ? `${name}(${args.join(', ')})` : name;

export const rule = (from: string, to: string, premises: readonly string[] = []): string =>
  [...premises, ...(premises.length > 0 ? ['---'] : []), `${from} --> ${to}`].map((line) => `  ${line}`).join('\n');

/** The rule that steps `e` where `around` puts it. */
export const congruence = (around: (child: string) => string): string => rule(around('e'), around("e'"), ["e --> e'"]);

export const OPERATORS = ['OpA', 'OpB', 'OpC'];

const CONSTANTS: Partial<Record<string, readonly string[]>> = {
  Int: ['0', '1', '2', '-1'],
  Bool: ['true', 'false'],
  Name: ['"x"', '"y"'],
  String: ['""', '"a"'],
  Op: OPERATORS,
};

/** Each has a result for all arguments. */
const FUNCTIONS: Partial<Record<string, readonly (readonly string[])[]>> = {
  Int: [
    ['add', 'Int', 'Int'],
    ['sub', 'Int', 'Int'],
    ['neg', 'Int'],
  ],
  Bool: [
    ['not', 'Bool'],
    ['less', 'Int', 'Int'],
    ['and', 'Bool', 'Bool'],
  ],
  String: [['show', 'Int']],
};

export class Builder {
  readonly parts: Declaration[] = [];
  /** The sorts that step, each with the constructor of its plain values. */
  readonly values = new Map<string, Form>();
  /** The constructors that later rules may build. */
  readonly forms: (Form & { readonly sort: string })[] = [];
  readonly signals: Form[] = [];
  /** A component holds one `sort`, or a map from names to it. */
  readonly state: { readonly name: string; readonly sort: string; readonly isMap: boolean }[] = [];
  private names = 0;

  constructor(readonly random: Random) {}

  fresh(stem: string): string {
    return `${stem}${++this.names}`;
  }

  has(name: string): boolean {
    return this.parts.some((part) => part.name === name);
  }

  anySort(): string {
    return this.random.pick([...this.values.keys()]);
  }

  define(sort: string, name: string, declaration: string, rules: readonly string[], partial = false): void {
    this.parts.push({ kind: 'constructor', name, sort, declaration, rules, partial });
  }

  /** Declares a constructor that later rules may build. */
  offer(sort: string, form: Form, rules: readonly string[]): void {
    this.define(sort, form.name, apply(form.name, form.fields), rules);
    this.forms.push({ ...form, sort });
  }

  /** A pattern for any plain value of `sort`, and what it binds. */
  valuePattern(sort: string): { pattern: string; scope: Scope } {
    return this.patternOf(this.values.get(sort) as Form);
  }

  patternOf({ name, fields }: Form): { pattern: string; scope: Scope } {
    const scope = fields.map((sort) => ({ name: this.fresh('x'), sort }));
    const names = scope.map((variable) => variable.name);
    return { pattern: apply(name, names), scope };
  }

  /** Data, or a value of a sort that steps. */
  value(sort: string, scope: Scope, depth = 1): string {
    const { random } = this;
    const form = this.values.get(sort);
    const bound = scope.filter((variable) => variable.sort === sort && (!form || variable.isValue));
    const build = (name: string, fields: readonly string[], below: number): string =>
      apply(
        name,
        fields.map((field) => this.value(field, scope, below)),
      );
    const functions = FUNCTIONS[sort];
    if (functions && depth > 0 && scope.length > 0 && random.chance(0.35)) {
      const [name, ...fields] = random.pick(functions);
      return build(name, fields, depth - 1);
    }
    if (bound.length > 0 && random.chance(0.8)) return random.pick(bound).name;
    return form ? build(form.name, form.fields, depth) : random.pick(CONSTANTS[sort] as string[]);
  }

  term(sort: string, scope: Scope, depth: number): string {
    const { random } = this;
    if (!this.values.has(sort)) return this.value(sort, scope);
    const build = ({ name, fields }: Form): string =>
      apply(
        name,
        fields.map((field) => this.term(field, scope, depth - 1)),
      );
    const forms = this.forms.filter((form) => form.sort === sort);
    const bound = scope.filter((variable) => variable.sort === sort);
    if (depth > 0 && this.signals.length > 0 && random.chance(0.15)) return build(random.pick(this.signals));
    if (depth > 0 && forms.length > 0 && random.chance(0.4)) return build(random.pick(forms));
    return bound.length > 0 && random.chance(0.75) ? random.pick(bound).name : this.value(sort, scope);
  }

  /** A term that runs `first`, drops its value and goes on as `next`. */
  sequence(first: Scope[number], next: string, sort: string): string {
    const name = `Then${first.sort}${sort}`;
    if (!this.has(name)) {
      const rules = [congruence((e) => `${name}(${e}, next)`), rule(`${name}(v, next)`, 'next')];
      this.offer(sort, { name, fields: [first.sort, sort] }, rules);
    }
    return `${name}(${first.name}, ${next})`;
  }
}
