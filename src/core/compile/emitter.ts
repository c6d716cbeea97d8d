// Writes the JavaScript that matches patterns, builds terms and runs conditions. No name or string of a user's file
// becomes part of that text: the code reaches each through a numbered constant.
import { BUILTINS, EQUAL, freshKey, lengthOf } from '../builtins.js';
import type { Call, Condition, DefinedFunction } from '../language.js';
import { invoke } from '../evaluate.js';
import { type Domain, solve } from '../domain.js';
import { type Guard, DIFFER, ENTRY, MATCH } from '../guards.js';
import { isPure } from '../premises.js';
import { equal } from '../../term/compare.js';
import { weighed } from '../../term/limits.js';
import { update } from '../../term/match.js';
import { type Constructor, type MatchType, type Sort, ANY, NON_VALUE, VALUE } from '../../term/sort.js';
import { type Term, type Variable, isNode, isVariable, matchTypeOf, node } from '../../term/term.js';

/** Built-in functions that are one operator, where their arguments are certainly no signals. */
const OPERATORS: Record<string, (a: string, b: string) => string> = {
  'add Int': (a, b) => `${a} + ${b}`,
  'sub Int': (a, b) => `${a} - ${b}`,
  'div Int': (a, b) => `${b} === 0n ? undefined : ${a} / ${b}`,
  'mod Int': (a, b) => `${b} === 0n ? undefined : ${a} % ${b}`,
  'neg Int': (a) => `-${a}`,
  'less Int': (a, b) => `${a} < ${b}`,
  'lessEq Int': (a, b) => `${a} <= ${b}`,
  'equal Int': (a, b) => `${a} === ${b}`,
  'equal Name': (a, b) => `${a} === ${b}`,
  'equal String': (a, b) => `${a} === ${b}`,
  'show Int': (a) => `String(${a})`,
  'not Bool': (a) => `!${a}`,
  'and Bool': (a, b) => `${a} && ${b}`,
  'or Bool': (a, b) => `${a} || ${b}`,
  'get Map': (a, b) => `${a}.get(${b})`,
  'has Map': (a, b) => `${a}.get(${b}) !== undefined`,
  'remove Map': (a, b) => `${a}.remove(${b})`,
};

export const isPrimitive = ({ kind, signals }: Sort): boolean =>
  ['Int', 'Bool', 'String', 'Name'].includes(kind) && signals.size === 0;

/** The guards that have one result at most. Any other gets a loop over its results. */
const GUARDS = new Map<Guard, (args: readonly string[], module: Module, sort: Sort | undefined) => string>([
  [MATCH, ([term]) => term],
  [ENTRY, ([map, key]) => `(${map}).get?.(${key})`],
  [
    DIFFER,
    ([left, right], module, sort) =>
      sort && isPrimitive(sort) ? `${left} !== ${right}` : `!${module.constant(equal)}(${left}, ${right})`,
  ],
]);

/** Those that are one call of a function of ours, on the same condition. */
const FUNCTIONS: Record<string, ((...args: never[]) => Term | undefined) | undefined> = {
  'length List': lengthOf,
  'length String': lengthOf,
  'fresh Map': freshKey,
};

/** A piece of generated code, with the values that it refers to. */
export class Module {
  private readonly constants = new Map<unknown, string>();
  private temporaries = 0;

  constant(value: unknown): string {
    if (typeof value === 'boolean') return String(value);
    const name = this.constants.get(value) ?? `c${this.constants.size}`;
    this.constants.set(value, name);
    return name;
  }

  temporary(): string {
    return `x${this.temporaries++}`;
  }

  /** Runs `body`, and gives what it returns. */
  link<Result>(body: string): Result {
    const declarations = [...this.constants.values()].map((name, i) => `const ${name} = constants[${i}];\n`);
    return new Function('constants', `'use strict';\n${declarations.join('')}${body}`)([
      ...this.constants.keys(),
    ]) as Result;
  }
}

/** The code for a call of a pure defined function. */
export type Calls = (callee: DefinedFunction, args: readonly string[], module: Module) => string;

/** The code of one rule or clause. It runs `fail` if that does not apply, and expects `at` and a mutable `world` in scope. */
export class Emitter {
  readonly lines: string[] = [];
  private readonly bound = new Map<Variable, string>();

  constructor(
    protected readonly module: Module,
    protected readonly calls: Calls,
    public fail: string,
    /** Code for the results of a guard, if there is better than the guard's own: a term, an array of terms, or `undefined`. */
    private readonly relations: (condition: Condition, args: readonly string[]) => string | undefined = () => undefined,
  ) {}

  binds(variable: Variable): boolean {
    return this.bound.has(variable);
  }

  let(expression: string): string {
    return /^\w+$/.test(expression) ? expression : this.copy(expression);
  }

  /** A register may be overwritten while what it held is still needed. */
  protected copy(expression: string): string {
    const name = this.module.temporary();
    this.lines.push(`const ${name} = ${expression};`);
    return name;
  }

  /** With `dispatched`, the root of the term is known to be the pattern's. */
  match(pattern: Term, expression: string, dispatched = false): void {
    const earlier = isVariable(pattern) ? this.bound.get(pattern) : undefined;
    const term = this.copy(expression);
    if (earlier) this.unless(`${earlier} === ${term} || ${this.equal(earlier, term)}`);
    else if (isVariable(pattern)) {
      this.bound.set(pattern, term);
      if (possible(pattern) & ~pattern.matchType) this.unless(`(${this.matchTypeOf(term)}) & ${pattern.matchType}`);
    } else if (isNode(pattern)) {
      if (!dispatched) this.unless(this.hasRoot(term, pattern.ctor));
      this.fieldsOf(term, pattern.ctor).forEach((field, i) => this.match(pattern.args[i], field));
    } else this.unless(`${term} === ${this.constant(pattern)}`);
  }

  /** An expression for `template`. With an `owner`, the map that it updates outermost is changed in place. */
  build(template: Term, owner?: string): string {
    if (isVariable(template)) return this.bound.get(template) ?? this.module.constant(template);
    if (!isNode(template) || template.ctor.role === 'nil') return this.constant(template);
    const { ctor } = template;
    const args = template.args.map((arg, i) => this.build(arg, ctor.role === 'update' && i === 0 ? owner : undefined));
    if (ctor.role === 'update') return this.update(ctor.sort, args, owner);
    return this.node(ctor, args, ctor.role === 'declared' || ctor.role === 'frame' ? 'at' : 'undefined');
  }

  // These are all that depends on how terms are laid out in memory.

  node(ctor: Constructor, args: readonly string[], at: string): string {
    return `{ kind: 'node', ctor: ${this.module.constant(ctor)}, args: [${args.join(', ')}], at: ${at} }`;
  }

  fieldsOf(term: string, { fields }: Constructor): string[] {
    const args = fields.length > 0 ? this.let(`${term}.args`) : '';
    return fields.map((_, i) => `${args}[${i}]`);
  }

  matchTypeOf(term: string): string {
    const type = this.let(`${term}.ctor?.matchType ?? ${VALUE}`);
    return `${type} === ${VALUE | NON_VALUE} ? ${this.module.constant(matchTypeOf)}(${term}) : ${type}`;
  }

  indexOf(term: string): string {
    return `${term}.ctor.index`;
  }

  protected hasRoot(term: string, ctor: Constructor): string {
    return `${term}.ctor === ${this.module.constant(ctor)}`;
  }

  protected constant(term: Term): string {
    return this.module.constant(term);
  }

  protected equal(a: string, b: string): string {
    return `${this.module.constant(equal)}(${a}, ${b})`;
  }

  protected update(sort: Sort, args: readonly string[], owner: string | undefined): string {
    const { module } = this;
    return sort.signals.size === 0
      ? `${args[0]}.set(${args[1]}, ${args[2]}, ${owner})`
      : `${module.constant(update)}(${module.constant(node)}(${module.constant(sort.constructors[0])}, [${args.join(', ')}]))`;
  }

  /** The result of a condition that has one at most, or `undefined` if it has none. Nothing, for any other. */
  protected resultOf(condition: Condition, args: readonly string[]): string | undefined {
    const { callee, sorts } = condition;
    if (callee.kind === 'guard') return GUARDS.get(callee)?.(args, this.module, sorts[0]);
    return this.call(
      condition as Call,
      args.map((arg) => this.let(arg)),
    );
  }

  /** Writes `conditions`, and then the code that `rest` gives, which runs once for each of their solutions. */
  conditions(conditions: readonly Condition[], rest: () => string): void {
    const domain: Domain<string, undefined> = {
      build: (template) => this.build(template),
      match: (pattern, code, _, next) => (this.match(pattern, code), next(undefined)),
      call: (condition, args, _, next) => this.results(condition, args, (result) => next(result, undefined)),
    };
    solve(domain, [[], []], conditions, undefined, () => {
      this.lines.push(rest());
      return false;
    });
  }

  private results(condition: Condition, args: readonly string[], next: (result: string) => boolean): boolean {
    const { module } = this;
    const { callee } = condition;
    const only = this.resultOf(condition, args);
    if (only !== undefined) {
      const result = this.let(only);
      this.unless(`${result} !== undefined`);
      return next(result);
    }
    const [result, index] = [module.temporary(), module.temporary()];
    const code = this.relations(condition, args);
    if (code === undefined && callee.kind === 'guard' && callee.terms) {
      // What one solution has read and printed is nothing to the next.
      this.lines.push(
        `const ${index} = world;`,
        `for (const ${result} of ${module.constant(callee.terms)}([${args.join(', ')}])) {`,
        `let world = ${index};`,
        `if (${result} === undefined) continue;`,
      );
    } else if (code === undefined) {
      this.lines.push(
        `for (const ${index} of ${module.constant(callee)}.results([${args.join(', ')}], world, at)) {`,
        `let world = ${index}.world;`,
        `const ${result} = ${index}.term;`,
      );
    } else {
      const all = this.copy(code);
      const count = this.copy(`${all} === undefined ? 0 : Array.isArray(${all}) ? ${all}.length : 1`);
      this.lines.push(
        `for (let ${index} = 0; ${index} < ${count}; ${index}++) {`,
        `const ${result} = ${count} === 1 ? ${all} : ${all}[${index}];`,
      );
    }
    this.fail = 'continue';
    next(result);
    this.lines.push('}');
    return false;
  }

  private unless(test: string): void {
    this.lines.push(`if (!(${test})) ${this.fail};`);
  }

  private call(call: Call, args: readonly string[]): string {
    const { module } = this;
    const { callee, sorts } = call;
    if (callee.kind === 'defined' && isPure(callee)) return this.calls(callee, args, module);
    const plain = BUILTINS.some((builtin) => builtin === callee) && sorts.every(({ signals }) => signals.size === 0);
    const operator = plain ? OPERATORS[`${callee.name} ${sorts[0]?.kind}`] : undefined;
    if (operator) return operator(args[0], args[1]);
    const direct = plain ? FUNCTIONS[`${callee.name} ${sorts[0]?.kind}`] : undefined;
    if (direct) return `${module.constant(direct)}(${args.join(', ')})`;
    if (callee === EQUAL) return `${module.constant(equal)}(${args.join(', ')})`;
    const returned = this.let(
      callee.kind === 'defined'
        ? `${module.constant(invoke)}(${module.constant(callee)}, [${args.join(', ')}], world, at)`
        : `${module.constant(callee.apply)}([${args.join(', ')}], world, ${module.constant(call)})`,
    );
    if (!isPure(callee)) this.lines.push(`world = ${returned}?.world;`);
    return `${module.constant(weighed)}(${returned}?.term)`;
  }
}

/** What can stand where `variable` does. A frame that a check makes up may sit under a term of any sort that steps. */
function possible({ sort }: Variable): MatchType {
  return sort.steps ? ANY : sort.signals.size > 0 ? ANY & ~NON_VALUE : VALUE;
}
