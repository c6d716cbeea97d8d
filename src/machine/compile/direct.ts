// The abstract machine in direct style, for long runs. Each constructor and each frame is a small JavaScript function, and
// pushing a frame is a call, so that few frames and few of the terms between two steps are ever made. After some hundred
// steps all those calls return, each leaving its frame on the machine's own stack.
import { type Calls, Emitter, Module } from '../../core/compile/emitter.js';
import type { DefinedFunction, Language } from '../../core/language.js';
import { hasEffects, reachedFrom, isCall, termsOf } from '../../core/premises.js';
import type { World } from '../../core/world.js';
import { checkMemory } from '../../term/limits.js';
import { type Constructor, NON_VALUE } from '../../term/sort.js';
import { type Term, isNode } from '../../term/term.js';
import { allSubterms } from '../../term/walk.js';
import { type MachineRule, type RuleTable, usedBy } from '../rule.js';
import { EMPTY, framesOf, isFrame } from '../state.js';
import { PackedEmitter, type Packer, packedFunctions, packingOf } from './packed/emitter.js';
import type { Packing } from './packed/packing.js';
import { Allowance, Runtime } from './packed/runtime.js';
import { unshared } from './sharing.js';

/** A state. Its terms are packed if the language's are, but its frames are always plain nodes. */
export interface Registers {
  term: unknown;
  stack: Term;
  readonly store: unknown[];
  world: World;
}

/** Takes up to `most` steps, and says how many. It stops after one that prints. */
type Direct = (registers: Registers, most: number, owner: object) => number;

export interface DirectMachine {
  readonly direct: Direct;
  readonly packing: Packing | undefined;
  /** Whether the last step that it tried was more than packed code may do. */
  readonly hasGivenWay: () => boolean;
}

/** How much of JavaScript's stack the steps may take, in words, and how many calls of recursive functions they may make. */
const STACK_WORDS = 40_000;
const MAX_STEPS = 500;
export const MAX_CALLS = 100_000;

const baseOf = (stack: Term): Term => framesOf(stack).at(-1)?.args[0] ?? stack;

/** Whether a rule sees no more of the stack than the frame that it pops. Any other is left to the plain loop. */
function isLocal({ from, conditions, to }: MachineRule): boolean {
  const [popped, pushed] = [framesOf(from.stack), framesOf(to.stack)];
  const others = [
    from.term,
    to.term,
    ...to.store,
    ...conditions.flatMap(termsOf),
    ...pushed.flatMap(({ args }) => args.slice(1)),
  ];
  const base = baseOf(from.stack);
  return popped.length <= 1 && !isNode(base) && base === baseOf(to.stack) && !allSubterms(others).includes(base);
}

class Writer {
  private readonly module = new Module();
  readonly allowance = new Allowance();
  private readonly packer: Packer | undefined;
  private readonly inPlace: readonly boolean[];

  constructor(
    private readonly language: Language,
    private readonly am: RuleTable,
    private readonly calls: Calls,
    packing: Packing | undefined,
  ) {
    this.inPlace = unshared(language, am.rules);
    this.packer = packing && { packing, runtime: new Runtime(packing, this.allowance), functions: functionsOf(am) };
  }

  link(): Direct {
    const { module, packer } = this;
    const constructors = [...this.language.constructors.values()].filter(({ matchType }) => matchType & NON_VALUE);
    const frames = [
      ...new Set(
        this.am.rules.flatMap(({ from, to }) =>
          [from, to].flatMap(({ stack }) => framesOf(stack).map(({ ctor }) => ctor)),
        ),
      ),
    ];
    const steps = [...constructors, ...frames].map((ctor) => this.stepsFrom(ctor));
    const words = Math.max(0, ...steps.map((text) => text.split(/\b(?:const|let) /).length));
    const entries = constructors.map((ctor) => {
      const emitter = this.emitter();
      const args = ['term.at', ...emitter.fieldsOf('term', ctor)];
      return `case ${ctor.index}: { ${emitter.lines.join(' ')} term = k${ctor.index}(${args.join(', ')}); break; }`;
    });
    const resumptions = frames.map(
      ({ index, fields }) =>
        `case ${index}: return f${index}(${['at', 'term', ...fields.map((_, i) => `args[${i}]`).slice(1)].join(', ')});`,
    );
    const components = (line: (i: number) => string): string => this.inPlace.map((_, i) => line(i)).join('\n');
    const emitter = this.emitter();
    const matchType = emitter.matchTypeOf('term');
    // The store is made anew for each round of steps, since to point from an old object to a new one costs the collector more.
    return module.link(`
      const allowance = ${module.constant(this.allowance)};
      const frames = [];
      var focus, committed, owner, store;
      ${packer ? packedFunctions(module, packer).join('\n') : ''}
      ${steps.join('\n')}
      const run = (term) => {
        while (term !== undefined) {
          ${emitter.lines.join('\n')}
          if (!((${matchType}) & ${NON_VALUE})) break;
          switch (${emitter.indexOf('term')}) {
            ${entries.join('\n')}
          }
        }
        return term;
      };
      const resume = (term, { ctor, args, at }) => {
        switch (ctor.index) {
          ${resumptions.join('\n')}
        }
      };
      return (registers, most, itsOwner) => {
        let { term, stack } = registers;
        [committed, owner] = [registers.world, itsOwner];
        store = { ${components((i) => `s${i}: registers.store[${i}],`)} };
        let [steps, taken, result] = [0, 1];
        try {
          while (steps < most && taken > 0 && result === undefined && committed.output === registers.world.output) {
            const fuel = Math.min(most - steps, ${Math.max(1, Math.min(MAX_STEPS, Math.floor(STACK_WORDS / (words + 20))))}) | 0;
            store = { ${components((i) => `s${i}: store.s${i},`)} };
            allowance.fuel = fuel;
            allowance.unspent = 0;
            allowance.calls = ${MAX_CALLS};
            result = run(term);
            for (; result !== undefined && stack !== ${module.constant(EMPTY)}; stack = stack.args[0]) result = run(resume(result, stack));
            term = result ?? focus;
            for (; frames.length > 0; stack = frames.pop()) frames[frames.length - 1].args[0] = stack;
            steps += taken = fuel - allowance.fuel - allowance.unspent;
            ${module.constant(checkMemory)}('the run', 1 + ((taken + ${MAX_CALLS} - allowance.calls) >> 4));
          }
          Object.assign(registers, { term, stack, world: committed });
          ${components((i) => `registers.store[${i}] = store.s${i};`)}
          return steps;
        } finally {
          frames.length = 0;
          store = focus = committed = owner = undefined;
        }
      };`);
  }

  private emitter(): Emitter {
    const { module, packer } = this;
    return packer ? new PackedEmitter(module, packer, 'break rule') : new Emitter(module, this.calls, 'break rule');
  }

  /** The function for a constructor in focus, or for a frame that gets a result. It gives the term to go on with, or else stops. */
  private stepsFrom(ctor: Constructor): string {
    const isFrame = ctor.role === 'frame';
    const fields = ctor.fields.map((_, i) => (isFrame && i === 0 ? 'result' : `a${i}`));
    const rules = this.am.filedUnder(ctor);
    const local = rules.slice(0, rules.every(isLocal) ? undefined : rules.findIndex((rule) => !isLocal(rule)));
    const stop = isFrame
      ? `focus = result; ${this.leave(ctor, fields.slice(1))}`
      : `focus = ${this.emitter().node(ctor, fields, 'at')};`;
    return `const ${isFrame ? 'f' : 'k'}${ctor.index} = (${['at', ...fields].join(', ')}) => {
      rules: {
        ${local.map((rule) => this.step(rule, fields)).join('\n')}
      }
      ${stop}
    };`;
  }

  private leave(frame: Constructor, captured: readonly string[]): string {
    return `frames.push({ kind: 'node', ctor: ${this.module.constant(frame)}, args: [undefined, ${captured.join(', ')}], at });`;
  }

  private step(rule: MachineRule, fields: readonly string[]): string {
    const { from, conditions, to } = rule;
    const emitter = this.emitter();
    const patterns = isFrame(from.stack) ? from.stack.args.with(0, from.term) : isNode(from.term) ? from.term.args : [];
    patterns.forEach((pattern, i) => emitter.match(pattern, fields[i]));
    from.store.forEach((pattern, i) => usedBy(rule)[i] && emitter.match(pattern, `store.s${i}`));
    emitter.conditions(conditions, () => {
      const commit = this.commit(rule, emitter);
      const pushed = framesOf(to.stack).map(({ ctor, args }) => ({
        ctor,
        captured: args.slice(1).map((arg) => emitter.let(emitter.build(arg))),
      }));
      const leaveFrom = (i: number): string =>
        pushed
          .slice(i)
          .map(({ ctor, captured }) => this.leave(ctor, captured))
          .join('\n');
      const returns = pushed.map(
        ({ ctor, captured }, i) =>
          `next = run(next);\nif (next === undefined) { ${leaveFrom(i)} return; }\nnext = f${ctor.index}(${['at', 'next', ...captured].join(', ')});`,
      );
      const next = this.evaluate(to.term, emitter);
      return `if (allowance.fuel === 0) break rules;
        allowance.fuel--;
        ${commit}
        ${hasEffects(conditions) ? 'if (world.output !== committed.output) allowance.pause();\ncommitted = world;' : ''}
        ${returns.length > 0 ? `let next = ${next};\n${returns.join('\n')}\nreturn next;` : `return ${next};`}`;
    });
    // What has been printed must be written out before a later step waits for input, or throws.
    const first =
      conditions.length > 0 && (hasEffects(conditions) || !this.packer)
        ? 'if (allowance.fuel === 0) break rules;\nlet world = committed;'
        : '';
    return `rule: {\n${first}\n${emitter.lines.join('\n')}\n}`;
  }

  /** The code that sets the components, which is all that cannot be undone. */
  private commit({ from, to }: MachineRule, emitter: Emitter): string {
    const { packer, module } = this;
    const changed = [...to.store.keys()].filter((i) => to.store[i] !== from.store[i]);
    if (!packer) {
      const checked = `${module.constant(checkMemory)}('the run');`;
      return [
        checked,
        ...changed.map((i) => `store.s${i} = ${emitter.build(to.store[i], this.inPlace[i] ? 'owner' : undefined)};`),
      ].join('\n');
    }
    const isHeap = (i: number): boolean => packer.packing.heaps.has(this.language.components[i].sort);
    const values = changed.map((i) =>
      emitter.let(`${emitter.build(to.store[i])}${isHeap(i) ? `.apartFrom(store.s${i})` : ''}`),
    );
    return changed.map((i, n) => `store.s${i} = ${values[n]}${isHeap(i) ? '.commit()' : ''};`).join('\n');
  }

  /** An expression for the term that `template` builds, or for one that it steps to. */
  private evaluate(template: Term, emitter: Emitter): string {
    if (!isNode(template) || template.ctor.matchType !== NON_VALUE) return emitter.let(emitter.build(template));
    return `k${template.ctor.index}(${['at', ...template.args.map((arg) => emitter.let(emitter.build(arg)))].join(', ')})`;
  }
}

function functionsOf({ rules }: RuleTable): DefinedFunction[] {
  const calls = reachedFrom(rules.flatMap(({ conditions }) => conditions)).filter(isCall);
  return [...new Set(calls.flatMap(({ callee }) => (callee.kind === 'defined' ? callee : [])))];
}

export function compileDirect(language: Language, am: RuleTable, calls: Calls): DirectMachine {
  const packing = am.rules.every(isLocal) ? packingOf(language, am.rules, functionsOf(am)) : undefined;
  const writer = new Writer(language, am, calls, packing);
  const { allowance } = writer;
  return { direct: writer.link(), packing, hasGivenWay: () => allowance.calls < 0 };
}
