// Writes the JavaScript that works on packed terms.
import { BUILTINS } from '../../../core/builtins.js';
import { Emitter, type Module, isPrimitive } from '../../../core/compile/emitter.js';
import { MAX_DEPTH } from '../../../core/compile/functions.js';
import { DIFFER, ENTRY, MATCH } from '../../../core/guards.js';
import type { Call, Condition, DefinedFunction, Language } from '../../../core/language.js';
import { isPure, isRecursive } from '../../../core/premises.js';
import { compareStrings } from '../../../term/compare.js';
import type { Constructor, Sort } from '../../../term/sort.js';
import type { Term } from '../../../term/term.js';
import type { MachineRule } from '../../rule.js';
import { heldSorts } from '../sharing.js';
import { Packing } from './packing.js';
import * as rows from './rows.js';
import { BIG, MAX_WAITING, type Runtime } from './runtime.js';
import { TAG_BITS } from './values.js';

/** The built-in functions that take or give more than leaves. */
const ON_TERMS = ['equal', 'concat', 'length', 'reverse', 'has', 'remove', 'keys', 'fresh'];
const SAFE = Number.MAX_SAFE_INTEGER;

const builtInName = ({ callee }: Condition): string | undefined =>
  BUILTINS.some((builtin) => builtin === callee) ? callee.name : undefined;

function hasPackedForm(condition: Condition): boolean {
  const { callee, sorts, sort } = condition;
  if (callee.kind === 'guard') return [MATCH, ENTRY, DIFFER].includes(callee);
  if (callee.kind === 'defined') return isPure(callee);
  return ON_TERMS.includes(builtInName(condition) ?? '') || [...sorts, sort].every(isPrimitive);
}

/** The layout for a language, unless its machine needs what is written for plain terms only, such as `subst` or a judgment. */
export function packingOf(
  language: Language,
  rules: readonly MachineRule[],
  functions: readonly DefinedFunction[],
): Packing | undefined {
  const conditions = [...rules, ...functions.flatMap(({ clauses }) => clauses)].flatMap((each) => each.conditions);
  const sorts = [...language.sorts, ...conditions.flatMap((each) => [...each.sorts, each.sort])];
  const isPlain = ({ kind, signals, parameters }: Sort): boolean =>
    (kind === 'declared' || signals.size === 0) && (kind !== 'Map' || isPrimitive(parameters[0]));
  const declared = [...language.constructors.values()];
  if (!conditions.every(hasPackedForm) || !sorts.every(isPlain) || declared.some(({ when }) => when)) return undefined;
  const held = heldSorts(language, rules);
  const heaps = language.components.flatMap(({ sort }) =>
    sort.kind === 'Map' && sort.parameters[0].kind === 'Int' && !held.has(sort) ? sort : [],
  );
  const widths = [...declared, ...sorts.flatMap(({ constructors }) => constructors)].map(({ fields }) => fields.length);
  return new Packing(declared, new Set(heaps), Math.max(...widths));
}

/** What the code of one language shares. It expects `allowance` in scope, and in a function also `room`. */
export interface Packer {
  readonly packing: Packing;
  readonly runtime: Runtime;
  readonly functions: readonly DefinedFunction[];
}

export class PackedEmitter extends Emitter {
  private readonly runtime: string;

  constructor(
    module: Module,
    private readonly packer: Packer,
    fail: string,
    room = `${MAX_DEPTH}`,
  ) {
    super(module, (callee, args) => `g${packer.functions.indexOf(callee)}(${['at', room, ...args].join(', ')})`, fail);
    this.runtime = module.constant(packer.runtime);
  }

  override node(ctor: Constructor, args: readonly string[], at: string): string {
    const { packing } = this.packer;
    return packing.literal(`${packing.tagOf(ctor)}`, at, args);
  }

  override fieldsOf(term: string, { fields }: Constructor): string[] {
    return fields.map((_, i) => `${term}.f${i}`);
  }

  override matchTypeOf(term: string): string {
    return `${term}.tag`;
  }

  override indexOf(term: string): string {
    return `${term}.tag >> ${TAG_BITS}`;
  }

  /** Only components are ever assigned to. Short code matters, since engines copy only short functions into their callers. */
  protected override copy(expression: string): string {
    return /^\w+(\.f\d+)?$/.test(expression) ? expression : super.copy(expression);
  }

  protected override hasRoot(term: string, ctor: Constructor): string {
    return `${term}.tag === ${this.packer.packing.tagOf(ctor)}`;
  }

  protected override constant(term: Term): string {
    const packed = this.packer.packing.packer()(term);
    return typeof packed === 'number' ? (packed < 0 ? `(${packed})` : `${packed}`) : this.module.constant(packed);
  }

  protected override equal(a: string, b: string): string {
    return `${this.runtime}.equal(${a}, ${b})`;
  }

  protected override update(sort: Sort, [map, key, value]: readonly string[]): string {
    if (!this.isHeap(sort)) return `${this.module.constant(rows.set)}(${map}, ${key}, ${value})`;
    const heap = this.let(map);
    return `(${heap}.depth < ${MAX_WAITING} ? ${heap}.set(${key}, ${value}) : (allowance.giveWay(), ${heap}))`;
  }

  protected override resultOf(condition: Condition, given: readonly string[]): string {
    const { callee, sorts } = condition;
    const args = given.map((arg) => this.let(arg));
    const [a, b] = args;
    if (callee === MATCH) return a;
    if (callee === ENTRY) return this.entry(sorts[0], a, b);
    if (callee === DIFFER) return `!${this.same(sorts[0], a, b)}`;
    if (callee.kind === 'defined') return this.calls(callee, args, this.module);
    const inLine = this.builtIn(builtInName(condition), condition, a, b);
    if (inLine) return inLine;
    const { pure } = callee as Extract<Call['callee'], { kind: 'native' }>;
    const returned = this.let(
      `${this.runtime}.native(${this.module.constant(condition)}, [${args.join(', ')}], ${pure ? 'committed' : 'world'})`,
    );
    if (!pure) this.lines.push(`world = ${returned}?.world;`);
    return `${returned}?.value`;
  }

  private builtIn(
    name: string | undefined,
    { sorts: [sort], sort: result }: Condition,
    a: string,
    b: string,
  ): string | undefined {
    const { module, runtime } = this;
    if (name === 'equal') return this.same(sort, a, b);
    switch (`${name} ${sort?.kind}`) {
      case 'add Int':
        return this.exactly(`${a} + ${b}`, [a, b], `${module.constant(BIG.add)}(${a}, ${b})`);
      case 'sub Int':
        return this.exactly(`${a} - ${b}`, [a, b], `${module.constant(BIG.sub)}(${a}, ${b})`);
      // Adding 0 makes 0 of -0.
      case 'mul Int':
        return this.exactly(`${a} * ${b} + 0`, [a, b], `${runtime}.product(${a}, ${b})`);
      case 'div Int':
        return `${b} === 0 ? undefined : ${this.exactly(`(${a} - ${a} % ${b}) / ${b} + 0`, [a, b], `${module.constant(BIG.div)}(${a}, ${b})`)}`;
      case 'mod Int':
        return `${b} === 0 ? undefined : ${this.exactly(`${a} % ${b} + 0`, [a, b], `${module.constant(BIG.mod)}(${a}, ${b})`)}`;
      case 'neg Int':
        return `typeof ${a} === 'number' ? 0 - ${a} : -${a}`;
      case 'less Int':
        return `${a} < ${b}`;
      case 'lessEq Int':
        return `${a} <= ${b}`;
      case 'less String':
        return `${module.constant(compareStrings)}(${a}, ${b}) < 0`;
      case 'lessEq String':
        return `${module.constant(compareStrings)}(${a}, ${b}) <= 0`;
      case 'show Int':
        return `'' + ${a}`;
      case 'not Bool':
        return `!${a}`;
      case 'and Bool':
        return `${a} && ${b}`;
      case 'or Bool':
        return `${a} || ${b}`;
      case 'concat String':
        return `${runtime}.join(${a}, ${b})`;
      case 'length String':
        return `${runtime}.lengthOfText(${a})`;
      case 'length List':
        return this.lengthOf(sort, a);
      case 'concat List':
      case 'reverse List':
      case 'keys Map':
        return `${runtime}.${name}(${module.constant(result)}, ${a}, ${b})`;
      case 'has Map':
        return `${this.entry(sort, a, b)} !== undefined`;
      case 'remove Map':
        if (this.isHeap(sort)) return this.update(sort, [a, b, 'undefined']);
        return `${module.constant(rows.remove)}(${a}, ${b}, ${module.constant(this.packer.packing.emptyRow(sort))})`;
      case 'fresh Map': {
        const largest = this.let(
          `${this.isHeap(sort) ? `${a}.largestKey()` : `${module.constant(rows.largestKey)}(${a})`} ?? -1`,
        );
        return this.exactly(`${largest} + 1`, [largest], `${module.constant(BIG.add)}(${largest}, 1)`);
      }
    }
    return undefined;
  }

  /** `quick`, if its operands are numbers and it is exact; and otherwise `slow`. */
  private exactly(quick: string, operands: readonly string[], slow: string): string {
    const result = this.module.temporary();
    this.lines.push(`let ${result};`);
    const numbers = operands.map((operand) => `typeof ${operand} === 'number'`).join(' && ');
    return `(${numbers} && (${result} = ${quick}) <= ${SAFE} && ${result} >= ${-SAFE} ? ${result} : ${slow})`;
  }

  private lengthOf({ constructors: [, cons] }: Sort, list: string): string {
    const length = this.module.temporary();
    this.lines.push(
      `let ${length} = 0;`,
      `for (let rest = ${list}; ${this.hasRoot('rest', cons)}; rest = rest.f1) ${length}++;`,
    );
    return length;
  }

  private same(sort: Sort, a: string, b: string): string {
    if (isPrimitive(sort)) return `(${a} === ${b})`;
    return `(${a} === ${b} || (${a}.tag === ${b}.tag && ${this.equal(a, b)}))`;
  }

  private entry(sort: Sort, map: string, key: string): string {
    return this.isHeap(sort) ? `${map}.get(${key})` : `${this.module.constant(rows.get)}(${map}, ${key})`;
  }

  private isHeap(sort: Sort): boolean {
    return this.packer.packing.heaps.has(sort);
  }
}

/** The declarations of a language's functions. */
export function packedFunctions(module: Module, packer: Packer): string[] {
  return packer.functions.map((defined, index) => {
    const parameters = defined.parameters.map((_, i) => `a${i}`);
    const clauses = defined.clauses.map(({ patterns, conditions, result }) => {
      const emitter = new PackedEmitter(module, packer, 'break clause', 'room - 1');
      patterns.forEach((pattern, i) => emitter.match(pattern, parameters[i]));
      emitter.conditions(conditions, () => `return ${emitter.build(result)};`);
      return `clause: {\n${emitter.lines.join('\n')}\n}`;
    });
    const guard = isRecursive(defined) ? 'if (room < 0 || --allowance.calls < 0) return allowance.giveWay();' : '';
    return `const g${index} = (${['at', 'room', ...parameters].join(', ')}) => {\n${guard}\n${clauses.join('\n')}\n};`;
  });
}
