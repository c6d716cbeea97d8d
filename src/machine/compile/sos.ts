// The written rules as JavaScript. A step premise passes each of its results to a continuation, so that all derivations are found.
import type { Condition, Config, Language, Premise, Rule } from '../../core/language.js';
import { isStep } from '../../core/premises.js';
import type { World } from '../../core/world.js';
import { checkMemory, limits } from '../../term/limits.js';
import type { Node, Term } from '../../term/term.js';
import { type Trail, itemsOf } from '../../core/search.js';
import { type Derivation, Sos } from '../../core/sos.js';
import type { Live } from '../state.js';
import { type Calls, Emitter, Module } from '../../core/compile/emitter.js';
import { GIVE_WAY, MAX_COUNT, compiledDepth, gaveWay } from '../../core/compile/functions.js';

/** Answers whether the search is over. */
type Continuation = (term: Term, store: readonly Term[], world: World, used: Trail<Rule>) => boolean;
type Stepper = (
  term: Node,
  store: readonly Term[],
  world: World,
  used: Trail<Rule>,
  depth: number,
  next: Continuation,
) => boolean;

/** The twin of the reference stepper, which it falls back on for very deep terms. */
export class CompiledSos extends Sos {
  private readonly steppers: (Stepper | undefined)[];
  private premisesLeft = 0;
  private deepest = 0;

  constructor(
    language: Language,
    private readonly calls: Calls,
  ) {
    super(language.rules);
    this.steppers = Array.from({ length: language.constructors.size });
  }

  override steps(start: Live<Config>, most = Infinity, isPart = false): Derivation[] {
    checkMemory('the run');
    const found: Derivation[] = [];
    this.premisesLeft = Math.min(start.world.budget, MAX_COUNT);
    this.deepest = compiledDepth(limits['nested-premises']);
    try {
      this.step(start.term as Node, start.store, start.world, undefined, Number(isPart), (term, store, world, used) => {
        return found.push({ config: { term, store, world }, rules: itemsOf(used) }) >= most;
      });
      return found;
    } catch (error) {
      if (error !== GIVE_WAY) throw error;
      gaveWay.times++;
      return super.steps(start, most, isPart);
    }
  }

  private readonly step: Stepper = (term, store, world, used, depth, next) => {
    if (depth > this.deepest || --this.premisesLeft < 0) throw GIVE_WAY;
    if (term.ctor?.role !== 'declared') return false;
    return (this.steppers[term.ctor.index] ??= this.compile(term))(term, store, world, used, depth, next);
  };

  private compile(term: Node): Stepper {
    const module = new Module();
    const blocks = this.rulesFor(term).map((rule) => `rule: {\n${this.emit(rule, module)}\n}`);
    return module.link(`return (term, store, outer, before, depth, next) => {
      const { at } = term;
      ${blocks.join('\n')}
      return false;
    };`);
  }

  private emit(rule: Rule, module: Module): string {
    const emitter = new Emitter(module, this.calls, 'break rule');
    const matching = (pattern: Config, term: string, store: string): void => {
      emitter.match(pattern.term, term, pattern === rule.from);
      pattern.store.forEach((part, i) => emitter.match(part, `${store}[${i}]`));
    };
    // A state that a rule does not change is passed on as it is.
    let current = { patterns: rule.from.store, text: 'store' };
    const built = ({ term, store }: Config): string => {
      const same = store.every(
        (part, i) => part === current.patterns[i] && typeof part === 'object' && part.kind === 'variable',
      );
      return `${emitter.build(term)}, ${same ? current.text : `[${store.map((part) => emitter.build(part)).join(', ')}]`}, world, used`;
    };

    if (rule.whole) emitter.lines.push('if (depth > 0) break rule;');
    matching(rule.from, 'term', 'store');
    emitter.lines.push(`let world = outer;`, `const used = { last: ${module.constant(rule)}, before };`);
    const emitFrom = (premises: readonly Premise[], depth: number): void => {
      const step = premises.find(isStep);
      const end = step ? premises.indexOf(step) : premises.length;
      emitter.conditions(premises.slice(0, end) as Condition[], () => {
        if (!step) return `if (next(${built(rule.to)})) return true;`;
        const [result, store] = [module.temporary(), module.temporary()];
        emitter.lines.push(
          `if (${module.constant(this.step)}(${built(step.from)}, depth + ${depth}, (${result}, ${store}, world, used) => {`,
        );
        emitter.fail = 'return false';
        current = { patterns: step.to.store, text: store };
        matching(step.to, result, store);
        emitFrom(premises.slice(end + 1), depth + 1);
        return 'return false;\n})) return true;';
      });
    };
    emitFrom(rule.premises, 1);
    return emitter.lines.join('\n');
  }
}
