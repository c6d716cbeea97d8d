// Changes to a case that are blind to its premises, but often keep them true: they reuse what met the premises elsewhere.
import type { Placed } from '../../core/builds.js';
import { Module } from '../../core/compile/emitter.js';
import { compiledCalls } from '../../core/compile/functions.js';
import type { DefinedFunction, Language } from '../../core/language.js';
import { isPure } from '../../core/premises.js';
import { type World, newWorld } from '../../core/world.js';
import { obtain, reachable } from '../../term/collections.js';
import { equal } from '../../term/compare.js';
import { OutOfMemory, asCase } from '../../term/limits.js';
import type { Sort } from '../../term/sort.js';
import { type Node, type Term, isNode, node } from '../../term/term.js';
import type { Random } from '../random.js';
import { type Site, replaceAt, sitesOf } from '../sites.js';
import { FUZZ, MUTATION } from '../weights.js';
import type { Filler, Parts } from './parts.js';
import { shapesOf } from './shapes.js';

/** For one call of the language's own functions. */
const BUDGET = 200;

/** A term that is about to be changed many times. */
export class Parent {
  readonly sites: readonly Site[];
  /** Those that hold a constructor. */
  readonly nodes: readonly Site[];
  readonly bySort = new Map<Sort, Term[]>();

  constructor(readonly root: Placed) {
    this.sites = sitesOf(root);
    this.nodes = this.sites.filter(({ term }) => isNode(term));
    for (const { term, sort } of this.sites) obtain(this.bySort, sort, () => []).push(term);
  }
}

type Call = (world: World, args: readonly Term[]) => Term | undefined;

function compiled(callee: DefinedFunction, language: Language): Call {
  const module = new Module();
  const args = callee.parameters.map((_, i) => `args[${i}]`);
  return module.link(
    `const at = undefined; return (world, args) => ${compiledCalls(language.functions)(callee, args, module)};`,
  );
}

/** `term`, with `change` applied to each outermost part for which it gives a term. */
function changed(term: Term, change: (part: Term) => Term | undefined): Term {
  const other = change(term);
  if (other !== undefined || !isNode(term) || term.args.length === 0) return other ?? term;
  return node(
    term.ctor,
    term.args.map((arg) => changed(arg, change)),
  );
}

/** Some node within `term`, the nearer the likelier. */
function within(term: Term, random: Random): Term {
  const child = isNode(term) && term.args.length > 0 ? random.pick(term.args) : undefined;
  if (!isNode(child)) return term;
  return random.chance(0.5) ? child : within(child, random);
}

type Kind = keyof typeof MUTATION;

/** One way to mutate, with how well it has done. */
interface Arm {
  readonly kind: Kind;
  /** For a `call`. */
  readonly callee?: DefinedFunction;
  readonly atRoot?: boolean;
  readonly weight: number;
  tried: number;
  rewarded: number;
}

/** How many mutations are drawn before the weights are worked out again. */
const DRAWS = 2048;
const WHEEL = 500;
/** The rate of success that an arm counts as having at least. */
const LEAST_RATE = 0.003;

export class Mutations {
  private readonly world = newWorld('', BUDGET);
  private readonly calls = new Map<DefinedFunction, Call>();
  private readonly arms: Arm[];
  /** Each arm as often as it is to be drawn. */
  private wheel: Arm[] = [];
  private drawn = 0;
  private last: Arm | undefined;

  constructor(
    private readonly parts: Parts,
    private readonly random: Random,
    sorts: readonly Sort[],
    /** What the premises give for a term, such as its type. */
    private readonly resultsFor: (term: Node) => readonly Term[],
  ) {
    const { grammar } = parts;
    const held = reachable(sorts, (sort) =>
      sort.constructors.flatMap(({ fields }) => fields.map((field) => field.sort)),
    );
    const callees = grammar.language.functions.filter(
      (each) =>
        held.has(each.result) &&
        each.parameters.includes(each.result) &&
        each.parameters.every((sort) => grammar.smallest(sort, []) < Infinity) &&
        isPure(each),
    );
    const calls = callees.flatMap((callee) =>
      [false, true].map((atRoot) => ({
        kind: 'call' as const,
        callee,
        atRoot,
        weight: Math.min(MUTATION.call / callees.length, 1),
      })),
    );
    const others = (Object.keys(MUTATION) as Kind[]).filter((kind) => kind !== 'call');
    this.arms = [...others.map((kind) => ({ kind, weight: MUTATION[kind] })), ...calls].map((arm) => ({
      callee: undefined,
      atRoot: false,
      ...arm,
      tried: 1,
      rewarded: 0,
    }));
  }

  /** The parent's term with one change, unless the change that is drawn does not fit the place that is. */
  mutated(parent: Parent): Term | undefined {
    const { random } = this;
    if (this.drawn++ % DRAWS === 0) this.weigh();
    const arm = (this.last = random.pick(this.wheel));
    const { kind, callee, atRoot } = arm;
    arm.tried++;
    const isAnywhere = kind === 'replace' || kind === 'everywhere' || parent.nodes.length === 0;
    const site =
      atRoot || random.chance(FUZZ.atRoot) ? parent.sites[0] : random.pick(isAnywhere ? parent.sites : parent.nodes);
    if (kind === 'everywhere') {
      const other = this.parts.any(site.sort, site.scope, 1);
      return changed(parent.root.term, (part) => (equal(part, site.term) ? other : undefined));
    }
    if (kind !== 'replace' && !isNode(site.term)) return undefined;
    const replacement = kind === 'call' ? this.call(site, callee as DefinedFunction) : this[kind](site);
    return replacement === undefined ? undefined : replaceAt(site, replacement);
  }

  reward(): void {
    if (this.last) this.last.rewarded++;
  }

  /** Mutations that often keep the premises true are drawn more often. The root keeps the dull ones from taking over. */
  private weigh(): void {
    const weights = this.arms.map(({ weight, tried, rewarded }) => weight * Math.sqrt(LEAST_RATE + rewarded / tried));
    const total = weights.reduce((sum, weight) => sum + weight);
    this.wheel = this.arms.flatMap((arm, i) => Array<Arm>(Math.ceil((WHEEL * weights[i]) / total)).fill(arm));
  }

  private replace({ sort, scope }: Site): Term {
    return this.parts.any(sort, scope, this.random.between(0, 2));
  }

  /** Gives `term` for the first place of its sort, or for a later one. */
  private placing(term: Term, sort: Sort, places: number): Filler {
    let left = this.random.between(0, places - 1);
    return (wanted) => (wanted === sort && left-- === 0 ? term : undefined);
  }

  /** Another constructor around the term. */
  private wrap({ term, sort, scope }: Site): Term | undefined {
    const { wrappers } = this.parts.stockOf(sort);
    if (wrappers.length === 0) return undefined;
    const ctor = this.random.pick(wrappers);
    const places = ctor.fields.filter((field) => field.sort === sort).length;
    return this.parts.over(ctor, scope, this.random.between(0, 1), this.placing(term, sort, places));
  }

  /** One of its parts in its place. */
  private unwrap({ term, sort, scope }: Site): Term | undefined {
    const part = within(term, this.random) as Node;
    return part !== term && part.ctor.sort === sort ? this.parts.closed(part, scope) : undefined;
  }

  /** Another constructor, or the same, over its children in any order. */
  private regroup({ term, sort, scope }: Site): Term | undefined {
    const { ctor, args } = term as Node;
    const { constructors } = this.parts.stockOf(sort);
    if (constructors.length === 0) return undefined;
    const order = [...args.keys()];
    const unused = this.random.chance(0.5) ? order : this.random.shuffled(order);
    return this.parts.over(this.random.pick(constructors), scope, 0, (wanted, inner) => {
      const place = unused.findIndex((i) => ctor.fields[i].sort === wanted);
      return place < 0 ? undefined : this.parts.closed(args[unused.splice(place, 1)[0]], inner);
    });
  }

  /** A part of another case around the term, which stands where a part of that one did. */
  private graft({ term, sort, scope }: Site): Term | undefined {
    const donated = this.parts.donated(sort);
    const hole = donated === undefined ? undefined : (within(donated, this.random) as Node);
    if (donated === undefined || hole === donated || hole?.ctor.sort !== sort) return undefined;
    return this.parts.closed(
      changed(donated, (part) => (part === hole ? term : undefined)),
      scope,
    );
  }

  private shapeFor(sort: Sort, kind: 'nested' | 'binding'): Node | undefined {
    const shapes = shapesOf(this.parts.grammar.language)[kind].get(sort);
    return shapes && this.random.pick(shapes);
  }

  /** An instance of a left side, mostly with the term in it. */
  private shape({ term, sort, scope }: Site): Term | undefined {
    const shape = this.shapeFor(sort, 'nested');
    return shape && this.parts.instance(shape, scope, this.placing(term, sort, 3));
  }

  /** A substitution run backwards: a part becomes a variable, and stands outside the binder of some left side. */
  private abstract({ term, sort, scope }: Site): Term | undefined {
    const { parts, random } = this;
    const part = random.chance(0.2) ? (term as Node) : (within(term, random) as Node);
    const [shape, { variable }] = [this.shapeFor(sort, 'binding'), parts.stockOf(part.ctor.sort)];
    if (!shape || !variable) return undefined;
    const name = parts.any(variable.fields[0].sort, scope, 0);
    const [isAll, use] = [random.chance(0.5), node(variable, [name])];
    let body = changed(term, (other) => ((isAll ? equal(other, part) : other === part) ? use : undefined));
    const { wrappers } = parts.stockOf(sort);
    if (wrappers.length > 0 && random.chance(FUZZ.usedTwice)) {
      const unused = random.chance(0.5) ? [body, use] : [use, body];
      const isFor = (wanted: Sort): boolean => wanted === (unused[0] === use ? variable.sort : sort);
      body = parts.over(random.pick(wrappers), scope, 0, (wanted) => (isFor(wanted) ? unused.shift() : undefined));
    }
    let results: readonly Term[] | undefined;
    return parts.instance(shape, scope, (wanted, inner, isBound) => {
      if (isBound) return wanted.kind === 'Name' ? name : undefined;
      if (inner !== scope) return wanted === sort ? body : undefined;
      if (wanted === part.ctor.sort) return parts.closed(part, scope);
      results ??= random.chance(0.8) ? this.resultsFor(part) : [];
      return results.find((result) => isNode(result) && result.ctor.sort === wanted);
    });
  }

  /** The integers from some bound up grow by one, which makes room for a key or for a de Bruijn index. */
  private renumber({ term, scope }: Site): Term | undefined {
    const sort = [...this.parts.own.keys()].find(({ kind }) => kind === 'Int');
    if (!sort) return undefined;
    const [bound, by] = [this.parts.any(sort, scope, 0) as bigint, this.random.pick([1n, 1n, 2n, -1n])];
    return changed(term, (part) => (typeof part === 'bigint' && part >= bound ? part + by : undefined));
  }

  /** What one of the language's own functions makes of the term. They mostly keep its invariants. */
  private call({ term, sort, scope }: Site, callee: DefinedFunction): Term | undefined {
    if (callee.result !== sort) return undefined;
    const fill = this.placing(term, sort, callee.parameters.filter((each) => each === sort).length);
    const call = obtain(this.calls, callee, () => compiled(callee, this.parts.grammar.language));
    const args = callee.parameters.map((each) => fill(each, scope, false) ?? this.parts.any(each, scope, 0));
    try {
      return asCase(() => call(this.world, args));
    } catch (error) {
      if (error instanceof OutOfMemory) throw error;
      return undefined;
    }
  }
}
