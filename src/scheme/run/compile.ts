// Scheme to JavaScript, in direct style. The source has none of the user's text: it names variables and constants by number.
import { obtain } from '../../term/collections.js';
import { checkMemory, limits } from '../../term/limits.js';
import { type Datum, Pair, Procedure, SchemeError, listOf } from '../data/datum.js';
import type { Io } from './io.js';
import { APPLY, CALL_CC, Primitive } from '../primitives/primitive.js';
import { eqv } from '../primitives/equivalence.js';
import { walk } from '../primitives/structures.js';
import type { Atom, Binding, Call, Exp, Lambda, SchemeProgram } from '../syntax/syntax.js';
import { atomsOf, expressionsOf } from '../syntax/walk.js';

export class CompiledClosure extends Procedure {
  constructor(
    readonly lambda: Lambda,
    /** How many arguments it takes, or -1 with a rest parameter, which `run` gets as a list. */
    readonly arity: number,
    readonly run: (...args: Datum[]) => Datum,
  ) {
    super();
  }

  get name(): string | undefined {
    return this.lambda.name;
  }
}

const CELLS_PER_LOOK = 256;

function stop(): never {
  throw new SchemeError('only the CESK machine can go on');
}

/** What the source may name, besides its own variables. */
function runtime(io: Io): Record<string, unknown> {
  let cells = 0;
  const counted = <Made>(made: Made): Made => {
    if ((cells = (cells + 1) % CELLS_PER_LOOK) === 0) checkMemory('the run', CELLS_PER_LOOK);
    return made;
  };
  const invoke = (callee: Datum, args: Datum[]): Datum => {
    counted(args);
    if (callee instanceof CompiledClosure) {
      const { length } = callee.lambda.params;
      if (callee.lambda.rest ? args.length < length : args.length !== length) stop();
      return callee.run(...args.slice(0, length), listOf(args.slice(length)));
    }
    if (!(callee instanceof Primitive) || callee === CALL_CC) stop();
    if (args.length < callee.least || args.length > callee.most) stop();
    if (callee !== APPLY) return callee.concrete(args, io);
    const [list, all] = [args[args.length - 1], args.slice(1, -1)];
    if (walk(list, () => false) !== null) stop();
    for (let rest = list; rest instanceof Pair; rest = rest.cdr) all.push(rest.car);
    return invoke(args[0], all);
  };
  const high = 1n << BigInt(Math.min(limits['integer-bits'] - 1, 62));
  return { Pair, CompiledClosure, eqv, stop, counted, invoke, high, low: -high };
}

const integers = (...args: string[]): string => args.map((arg) => `typeof ${arg}==='bigint'`).join('&&');

type Shortcut = (...args: string[]) => readonly [value: string, guard?: string];

const arithmetic =
  (operator: string): Shortcut =>
  (a, b) => ['n', `${integers(a, b)}&&(n=${a}${operator}${b})<high&&n>low`];
const comparison =
  (operator: string): Shortcut =>
  (a, b) => [`${a}${operator}${b}`, integers(a, b)];

function selector(...fields: string[]): Shortcut {
  return (a) => {
    const path = (length: number): string => [a, ...fields.slice(0, length)].join('.');
    return [path(fields.length), fields.map((_, i) => `${path(i)} instanceof Pair`).join('&&')];
  };
}

/** Each is for as many operands as it has parameters. Where its guard fails, the table of primitives decides. */
const SHORTCUTS = new Map<string, Shortcut>(
  Object.entries<Shortcut>({
    car: selector('car'),
    cdr: selector('cdr'),
    cadr: selector('cdr', 'car'),
    cddr: selector('cdr', 'cdr'),
    caar: selector('car', 'car'),
    cdar: selector('car', 'cdr'),
    caddr: selector('cdr', 'cdr', 'car'),
    cons: (a, b) => [`counted(new Pair(${a},${b}))`],
    'pair?': (a) => [`${a} instanceof Pair`],
    'null?': (a) => [`${a}===null`],
    not: (a) => [`${a}===false`],
    'eq?': (a, b) => [`eqv(${a},${b})`],
    'zero?': (a) => [`${a}===0n`, integers(a)],
    'vector-ref': (a, i) => [`${a}[n]`, `Array.isArray(${a})&&${integers(i)}&&(n=Number(${i}))>=0&&n<${a}.length`],
    '+': arithmetic('+'),
    '-': arithmetic('-'),
    '*': arithmetic('*'),
    '=': comparison('==='),
    '<': comparison('<'),
    '>': comparison('>'),
    '<=': comparison('<='),
    '>=': comparison('>='),
  }),
);

interface Usage {
  /** As an operator, with this many operands each time. */
  readonly calls: number[];
  /** As anything else. */
  reads: number;
  readonly assigned: Atom[];
  declared: boolean;
}

function usagesOf({ body, bindings, lambdas }: SchemeProgram): Usage[] {
  const usages = bindings.map((): Usage => ({ calls: [], reads: 0, assigned: [], declared: false }));
  for (const exp of [body, ...lambdas.map((lambda) => lambda.body)].flatMap(expressionsOf)) {
    if (exp.kind === 'set') usages[exp.binding.id].assigned.push(exp.value);
    if (exp.kind === 'declare') for (const { id } of exp.bindings) usages[id].declared = true;
    for (const [i, atom] of atomsOf(exp).entries()) {
      if (atom.kind !== 'variable') continue;
      if (exp.kind === 'call' && i === 0) usages[atom.binding.id].calls.push(exp.args.length);
      else usages[atom.binding.id].reads++;
    }
  }
  return usages;
}

/** The variable that gets a value, or the lambda whose function returns it. */
type Destination = string | Lambda | undefined;

const takes = ({ params, rest }: Lambda, count: number): boolean => !rest && params.length === count;

/** Variable 7 is `v7`. If it always holds one lambda, `f7` is its bare function, and `v7` is made only if it is needed. */
function translate(program: SchemeProgram): { source: string; constants: unknown[] } {
  const usages = usagesOf(program);
  const constants = new Map<unknown, number>();
  const pool: unknown[] = [];
  const [known, inlined, looping] = [new Map<Binding, Lambda>(), new Map<Binding, Lambda>(), new Set<Lambda>()];

  // A map takes -0.0 for 0.0, so a literal is known by its node.
  const constant = (value: unknown, key = value): string => `k${obtain(constants, key, () => pool.push(value) - 1)}`;
  const closure = (lambda: Lambda, code: string): string =>
    `counted(new CompiledClosure(${constant(lambda)},${lambda.rest ? -1 : lambda.params.length},${code}))`;
  const checked = ({ id }: Binding, name: string): string =>
    usages[id].declared ? `(${name}===undefined?stop():${name})` : name;

  function procedure(lambda: Lambda): string {
    const ids = [...lambda.params, ...(lambda.rest ? [lambda.rest] : [])].map(({ id }) => id);
    const body = statements(lambda.body, lambda);
    if (!looping.has(lambda)) return `((${ids.map((id) => `v${id}`)})=>{let n;${body}})`;
    // Each round has variables of its own, so a closure may keep them.
    return `((${ids.map((id) => `p${id}`)})=>{let n;for(;;){${ids.map((id) => `let v${id}=p${id};`).join('')}${body}}})`;
  }

  function value(atom: Atom): string {
    if (atom.kind === 'lambda') return closure(atom, procedure(atom));
    if (atom.kind === 'variable') return checked(atom.binding, `v${atom.binding.id}`);
    if (atom.kind === 'primitive') return constant(atom.primitive);
    return typeof atom.datum === 'boolean' || atom.datum === null ? `(${atom.datum})` : constant(atom.datum, atom);
  }

  function define({ id }: Binding, lambda: Lambda): string {
    const { reads, calls } = usages[id];
    const bare = reads === 0 && calls.every((count) => takes(lambda, count));
    return `f${id}=${procedure(lambda)};${bare ? '' : `v${id}=${closure(lambda, `f${id}`)};`}`;
  }

  function bind(binding: Binding, atom: Atom): string {
    const { id } = binding;
    const { reads, calls, assigned } = usages[id];
    if (assigned.length > 0) return `let v${id}=${value(atom)};`;
    const mayFail = atom.kind === 'variable' && usages[atom.binding.id].declared;
    if (reads + calls.length === 0 && !mayFail) return '';
    if (atom.kind !== 'lambda') return `let v${id}=${value(atom)};`;
    const once = reads === 0 && calls.length === 1 && takes(atom, calls[0]);
    (once ? inlined : known).set(binding, atom);
    return once ? '' : `let f${id},v${id};${define(binding, atom)}`;
  }

  function give(code: string, to: Destination): string {
    return typeof to === 'string' ? `${to}=${code};` : `return ${code};`;
  }

  function call({ callee, args }: Call, to: Destination): string {
    const binding = callee.kind === 'variable' ? callee.binding : undefined;
    const open = callee.kind === 'lambda' ? callee : binding && inlined.get(binding);
    if (open && takes(open, args.length))
      return open.params.map((param, i) => bind(param, args[i])).join('') + statements(open.body, to);
    const operands = args.map(value);
    const lambda = binding && known.get(binding);
    if (lambda && takes(lambda, args.length)) {
      if (lambda !== to) return give(`${checked(binding, `f${binding.id}`)}(${operands})`, to);
      looping.add(lambda);
      return `${lambda.params.map(({ id }, i) => `p${id}=${operands[i]};`).join('')}continue;`;
    }
    // The code below names an operand twice, which must not copy a lambda.
    let before = '';
    for (const [i, arg] of args.entries()) {
      if (arg.kind !== 'lambda') continue;
      before += `const c${arg.id}=${operands[i]};`;
      operands[i] = `c${arg.id}`;
    }
    const operator = value(callee);
    const general = `invoke(${operator},[${operands}])`;
    if (binding)
      return before + give(`${operator}?.arity===${args.length}?${operator}.run(${operands}):${general}`, to);
    const shortcut = callee.kind === 'primitive' ? SHORTCUTS.get(callee.primitive.name) : undefined;
    if (shortcut?.length !== args.length) return before + give(general, to);
    const [result, guard] = shortcut(...operands);
    return before + give(guard ? `${guard}?${result}:${general}` : result, to);
  }

  function statements(start: Exp, to: Destination): string {
    let [code, exp] = ['', start];
    for (; 'body' in exp; exp = exp.body) {
      checkMemory('the run');
      if (exp.kind === 'declare') {
        for (const binding of exp.bindings) {
          const { assigned } = usages[binding.id];
          if (assigned.length === 1 && assigned[0].kind === 'lambda') known.set(binding, assigned[0]);
          code += `let v${binding.id},f${binding.id};`;
        }
        continue;
      }
      const name = `v${exp.binding.id}`;
      if (exp.kind === 'set') {
        const lambda = known.get(exp.binding);
        code += lambda ? define(exp.binding, lambda) : give(value(exp.value), name);
      } else if (exp.bound.kind === 'return') code += bind(exp.binding, exp.bound.atom);
      else code += `let ${name};${statements(exp.bound, name)}`;
    }
    if (exp.kind === 'call') return code + call(exp, to);
    if (exp.kind === 'return') return code + give(value(exp.atom), to);
    return `${code}if(${value(exp.test)}!==false){${statements(exp.then, to)}}else{${statements(exp.else, to)}}`;
  }

  const body = statements(program.body, undefined);
  const head = pool.map((_, i) => `const k${i}=constants[${i}];`).join('');
  return { source: `'use strict';let n;${head}${body}`, constants: pool };
}

/** The program's value, or undefined if only the CESK machine can tell how the run ends. */
export function runCompiled(program: SchemeProgram, io: Io): Datum | undefined {
  let started = false;
  try {
    const { source, constants } = translate(program);
    const names = { ...runtime(io), constants };
    const run = new Function(...Object.keys(names), source) as (...values: unknown[]) => Datum;
    started = true;
    return run(...Object.values(names));
  } catch (error) {
    // A full stack is a RangeError. The engine may also refuse a source for its size, or refuse all of them.
    const refused = !started && (error instanceof SyntaxError || error instanceof EvalError);
    if (refused || error instanceof SchemeError || error instanceof RangeError) return undefined;
    throw error;
  }
}
