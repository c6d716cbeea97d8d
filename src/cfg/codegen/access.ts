// How generated code reaches the part of a term that a pattern's variable stands for.
import type { Assumption } from '../../abstract/matching.js';
import { type Constructor, type MatchType, type Sort, NON_VALUE } from '../../term/sort.js';
import { isNode, isVariable, nameText } from '../../term/term.js';
import { type Guard, type Test, OTHER, lengthTest, printGuard } from './guards.js';
import { member } from './names.js';

/** A pattern that no short piece of code can stand for. */
export class NoProjection extends Error {}

/** `for (const [index, item] of list.entries())`. */
export interface Loop {
  readonly list: Access;
  readonly index: string;
  readonly item: string;
}

export interface Access {
  /** The expression; for the rest of a list, that of the whole list. */
  readonly text: string;
  readonly sort: Sort;
  /** What must hold for the expression to be defined. */
  readonly needs: Guard;
  /** The innermost loop that the expression depends on. */
  readonly loop?: Loop;
  /** For the rest of a list: it starts `offset` items after the current item of `base`, or after the list's start. */
  readonly rest?: { readonly base: Loop | undefined; readonly offset: number };
  /** Why code cannot look at it, if so. */
  readonly hidden?: string;
}

export type Environment = ReadonlyMap<string, Access>;

export function indexOf({ rest }: Access): string {
  const { base, offset = 0 } = rest ?? {};
  return !base ? String(offset) : offset === 0 ? base.index : `${base.index} + ${offset}`;
}

/** Two constructors may have a field of the same name, so the expression alone does not tell accesses apart. */
export function keyOf(access: Access): string {
  return `${access.text}@${indexOf(access)} if ${printGuard(access.needs)}`;
}

export function loopsAround(loop: Loop | undefined): Loop[] {
  return loop ? [...loopsAround(loop.list.loop), loop] : [];
}

/** The innermost loop that any of `accesses` depends on. */
export function scopeOf(accesses: Iterable<Access>): Loop | undefined {
  const loops = [...accesses].flatMap(({ loop, rest }) => rest?.base ?? loop ?? []);
  const [innermost] = loops.toSorted((a, b) => loopsAround(b).length - loopsAround(a).length);
  if (loops.some((loop) => !loopsAround(innermost).includes(loop)))
    throw new NoProjection('it walks two lists at once');
  return innermost;
}

export function visible(access: Access): Access {
  if (access.hidden) throw new NoProjection(access.hidden);
  return access;
}

/** Turns what narrowing assumed into tests, and adds the parts that it names to `environment`. */
export class Assumptions {
  constructor(
    private readonly unknown: ReadonlyMap<Constructor, MatchType>,
    /** The names that the pattern mentions. */
    private readonly names: readonly string[],
  ) {}

  testsFor({ variable, shape, differs }: Assumption, environment: Map<string, Access>): Guard {
    if (isVariable(shape) && shape.matchType === NON_VALUE) return [];
    const whole = visible(environment.get(variable.name) as Access);
    const define = (parts: readonly Access[]): void =>
      parts.forEach(
        (part, i) => isNode(shape) && isVariable(shape.args[i]) && environment.set(shape.args[i].name, part),
      );

    if (typeof shape === 'symbol') {
      const table = [...this.names, OTHER];
      return [
        ...whole.needs,
        { subject: whole.text, table, allowed: table.filter((name) => (name === nameText(shape)) !== !!differs) },
      ];
    }
    if (isNode(shape) && shape.ctor.role === 'reverse') {
      if (whole.rest) throw new NoProjection('it walks the rest of a list from its end');
      define([{ ...whole, text: `[...${whole.text}].reverse()` }]);
      return whole.needs;
    }
    if (isNode(shape) && whole.sort.kind === 'List') {
      const isCons = shape.ctor.role === 'cons';
      const test = lengthTest(indexOf(whole), whole.text, isCons);
      if (isCons) define(this.headAndTail(whole, test));
      return [...whole.needs, test];
    }
    const fits = (ctor: Constructor): boolean =>
      isNode(shape)
        ? (ctor === shape.ctor) !== !!differs
        : isVariable(shape) && (ctor.matchType & shape.matchType) !== 0;
    const roots = whole.sort.constructors.filter((ctor) => !ctor.runtime);
    const among = (allowed: readonly Constructor[]): Test => ({
      subject: `${whole.text}.$`,
      table: roots.map(({ name }) => name),
      allowed: allowed.map(({ name }) => name),
    });
    const test = among(roots.filter((ctor) => fits(ctor) || this.unknown.has(ctor)));
    if (isNode(shape) && !differs) {
      const hidden = roots.some((ctor) => this.unknown.has(ctor))
        ? 'it looks inside a child that substitution may replace'
        : undefined;
      const needs = hidden || roots.length === 1 ? whole.needs : [...whole.needs, test];
      define(shape.ctor.fields.map(({ name, sort }) => ({
        text: member(whole.text, name),
        sort,
        needs,
        loop: whole.loop,
        hidden,
      })));
    }
    return [...whole.needs, test];
  }

  private headAndTail(list: Access, exists: Test): Access[] {
    const { base, offset = 0 } = list.rest ?? {};
    const sort = list.sort.parameters[0];
    const head: Access =
      base && offset === 0
        ? { text: base.item, sort, needs: [], loop: base }
        : {
            text: `${list.text}[${indexOf(list)}]`,
            sort,
            needs: [...list.needs, exists],
            loop: base ?? list.loop,
            hidden: base && 'it looks ahead at a later item of a list',
          };
    return [head, { ...list, rest: { base, offset: offset + 1 } }];
  }
}
