// Random terms of any sort.
import { type Placed, placedChildren } from '../core/builds.js';
import { type Context, type ContextFrame, filled } from '../core/contexts.js';
import { ALL_VALUES, SUFFIX_AFTER_VALUES } from '../core/guards.js';
import type { Condition } from '../core/language.js';
import { obtain } from '../term/collections.js';
import { contextRoot, holeOf } from '../term/context.js';
import { TermMap } from '../term/map.js';
import { type Constructor, type MatchType, type Sort, NON_VALUE, SIGNAL, VALUE } from '../term/sort.js';
import {
  type Constant,
  isNode,
  list,
  matchTypeOf,
  matchTypeOfAll,
  node,
  type Term,
  unlist,
  type Variable,
} from '../term/term.js';
import { fold, variablesOf, withChildren } from '../term/walk.js';
import { AWKWARD_STRINGS, WORD_EDGES, ofSort } from './constants.js';
import type { Grammar } from './grammar.js';
import { neighbourOf, wideInteger, wideString } from './literals.js';
import type { Random } from './random.js';
import { type Scope, scopeOfChild } from './scope.js';
import { CHANCE } from './weights.js';

const MAX_ITEMS = { usual: 4, ofConstants: 2, long: 24 };
const MAX_FRAMES = 3;
const [INT, STRING] = [{ kind: 'Int' }, { kind: 'String' }] as const;

export class TermGenerator {
  /** Which constructors are favoured, as far as that has been drawn, if some are. */
  private swarm: Map<Constructor, boolean> | undefined;

  constructor(
    private readonly grammar: Grammar,
    private readonly random: Random,
    /** Constants to favour, such as names that the program already has, and that are likely to be defined. */
    readonly hints: readonly Constant[] = [],
    /** Whether literals and the lengths of lists come from their whole range. */
    private readonly isWide = random.chance(CHANCE.wideGenerator),
  ) {}

  /** From now on a few constructors come far more often, and so come nested (Groce et al., "Swarm Testing"). */
  swarming(): this {
    this.swarm = new Map();
    return this;
  }

  /** A term of about `size` constructors. `sort` must have one in `scope`. */
  term(sort: Sort, size: number, scope: Scope = []): Term {
    const { grammar, random } = this;
    if (grammar.signals && sort.signals.size > 0 && size > 0 && random.chance(CHANCE.signal)) {
      return this.node(random.pick([...sort.signals]), Math.min(size - 1, 2), scope);
    }
    switch (sort.kind) {
      case 'declared':
        return this.node(this.constructorFor(sort, size, scope), size, scope);
      case 'List':
        return list(sort, this.rows(sort, size, scope).flat());
      case 'Map':
        return TermMap.of(sort, this.rows(sort, size, scope) as [Term, Term][]);
      case 'context':
        return this.context(sort, size, scope);
      default:
        return this.constant(sort);
    }
  }

  /** A stack of random frames, from a term of sort `outer` down. */
  context(sort: Sort, size: number, scope: Scope = [], outer = this.grammar.language.program): Term {
    const { frames } = this.grammar.language.contexts.find((context) => context.sort === sort) as Context;
    const chosen: ContextFrame[] = [];
    let inner = outer;
    for (let left = this.random.between(0, Math.min(Math.max(size, 0), MAX_FRAMES)); left > 0; left--) {
      const fitting = frames.filter((frame) => frame.sort === inner);
      if (fitting.length > 0) inner = chosen[chosen.push(this.random.pick(fitting)) - 1].hole.sort;
    }
    const part = (variable: Variable, { matched }: ContextFrame): Term => {
      const isValues =
        matched.conditions.some(({ callee, args }) => callee === ALL_VALUES && args[0] === variable) ||
        isBeforeValues(matched.conditions, variable);
      if (!isValues)
        return variable.sort.kind === 'context'
          ? this.context(variable.sort, 0)
          : this.rooted(variable.sort, variable.matchType, 1, scope);
      return this.values(variable.sort, scope);
    };
    const term = chosen.reduceRight<Term>((hole, frame) => {
      const variables = variablesOf([frame.built.template, ...frame.built.conditions.flatMap(({ args }) => args)]);
      const made = frame.built.conditions.map(({ result }) => result);
      return filled(
        frame,
        new Map(
          variables
            .filter((each) => !made.includes(each))
            .map((each) => [each, each === frame.hole ? hole : part(each, frame)]),
        ),
      );
    }, holeOf(inner));
    return node(contextRoot(sort, outer), [term]);
  }

  /** A short list of values. */
  values(sort: Sort, scope: Scope = []): Term {
    const items = Array.from({ length: this.random.between(0, 2) }, () =>
      this.rooted(sort.parameters[0], VALUE, 1, scope),
    );
    return list(
      sort,
      items.filter((item) => matchTypeOfAll(item) === VALUE),
    );
  }

  /** A term of the given match type, if the sort has one. */
  rooted(sort: Sort, matchType: MatchType, size: number, scope: Scope = []): Term {
    if (matchType === SIGNAL) return this.node(this.random.pick([...sort.signals]), size, []);
    const roots = this.grammar.constructors(sort, scope).filter((ctor) => ctor.matchType & matchType);
    if (matchType !== VALUE || !sort.steps || roots.length === 0) return this.term(sort, size, scope);
    const plain = roots.filter(({ when }) => !when);
    const term = this.node(this.random.pick(size > 0 || plain.length === 0 ? roots : plain), size, scope);
    if (!isNode(term) || !term.ctor.when || size < -MAX_FRAMES) return term;
    const asValue = (part: Term, sort: Sort): Term => {
      if (sort.kind === 'List')
        return list(
          sort,
          unlist(part).items.map((item) => asValue(item, sort.parameters[0])),
        );
      return matchTypeOf(part) === VALUE ? part : this.rooted(sort, VALUE, Math.min(size >> 1, size - 1), scope);
    };
    return node(
      term.ctor,
      term.args.map((arg, i) => (term.ctor.when?.includes(i) ? asValue(arg, term.ctor.fields[i].sort) : arg)),
    );
  }

  /** A term that may take a step, if the sort has one, even if that needs more than `size` constructors. */
  nonValue(sort: Sort, size: number, scope: Scope): Term {
    const roots = this.grammar.constructors(sort, scope).filter((ctor) => ctor.matchType === NON_VALUE);
    const term = this.term(sort, size, scope);
    return matchTypeOf(term) === NON_VALUE || roots.length === 0
      ? term
      : this.node(this.random.pick(roots), size, scope);
  }

  /** `root` with many of its numbers, strings and truths drawn again. */
  withOtherConstants(root: Placed): Term {
    return fold<Placed, Term>(root, (placed) => {
      const { term, sort } = placed;
      if (typeof term === 'object')
        return { parts: placedChildren(placed), combine: (parts) => withChildren(term, parts) };
      return { result: sort.kind !== 'Name' && this.random.chance(CHANCE.redrawn) ? this.constant(sort) : term };
    });
  }

  /** Lines of input: mostly numbers, since those get furthest. */
  input(): string {
    const { grammar, random } = this;
    if (!grammar.readsInput) return '';
    const line = (): string => {
      if (this.isWide && random.chance(CHANCE.wideLine)) return this.wideLine();
      return random.chance(CHANCE.numericLine) ? String(random.between(-1, 3)) : random.pick(['', 'a', '1 2']);
    };
    return Array.from(
      { length: random.chance(CHANCE.shortInput) ? random.between(0, 2) : 12 },
      () => `${line()}\n`,
    ).join('');
  }

  private wideLine(): string {
    return String(this.constant(this.random.pick([INT, INT, STRING]))).replace(/[\r\n]/g, '');
  }

  private constant(sort: Pick<Sort, 'kind'>): Term {
    const { grammar, random } = this;
    if (this.isWide && random.chance(CHANCE.wideLiteral)) {
      if (sort.kind === 'Int') return wideInteger(random);
      if (sort.kind === 'String') return wideString(random, this.integers());
    }
    const [hinted, written] = [ofSort(this.hints, sort), grammar.constants(sort, 'written')];
    const favoured =
      hinted.length > 0 && random.chance(CHANCE.hinted) ? hinted : random.chance(CHANCE.written) ? written : [];
    if (favoured.length > 0) {
      const near = random.pick(favoured);
      const strays = (sort.kind === 'Int' || this.isWide) && random.chance(CHANCE.neighbour);
      return strays ? neighbourOf(near, random) : near;
    }
    if (sort.kind === 'Int' && random.chance(CHANCE.wordEdge)) return random.pick(WORD_EDGES);
    if (sort.kind === 'String' && random.chance(CHANCE.awkwardString)) return random.pick(AWKWARD_STRINGS);
    // The smaller of two draws favours the first few, so that names meet and numbers are equal.
    const plain = grammar.constants(sort, 'plain');
    const draw = (): number => random.between(0, plain.length - 1);
    return plain[sort.kind === 'Bool' ? draw() : Math.min(draw(), draw())];
  }

  private integers(): bigint[] {
    const hinted = ofSort(this.hints, INT);
    return (
      hinted.length > 0 && this.random.chance(CHANCE.hinted) ? hinted : this.grammar.constants(INT, 'written')
    ) as bigint[];
  }

  /** The items of a list, or the entries of a map. */
  private rows(sort: Sort, size: number, scope: Scope): Term[][] {
    const least = sort.parameters.reduce((sum, part) => sum + this.grammar.smallest(part, scope), 0);
    const usual =
      least === 0 ? MAX_ITEMS.ofConstants : Math.min(MAX_ITEMS.usual, Math.floor(Math.max(size, 0) / least));
    // Items that have a size need room, or lists within lists would grow without end.
    const mayBeLong = this.isWide && (least === 0 ? !sort.parameters.some(isNested) : size > least);
    const most =
      size < 0
        ? 0
        : mayBeLong && this.random.chance(CHANCE.longList)
          ? this.random.between(usual, MAX_ITEMS.long)
          : usual;
    const length = this.random.between(size > 3 * least ? Math.min(most, Math.sign(least)) : 0, most);
    return this.random
      .shares(Math.max(size - length * least, 0), length)
      .map((share) =>
        sort.parameters.map((part) => this.term(part, this.grammar.smallest(part, scope) + share, scope)),
      );
  }

  private constructorFor(sort: Sort, size: number, scope: Scope): Constructor {
    const { grammar, random } = this;
    const room = Math.max(size, grammar.smallest(sort, scope));
    const fitting = grammar.constructors(sort, scope).filter((ctor) => grammar.smallestWith(ctor, scope) <= room);
    const growing = fitting.filter((ctor) => ctor.fields.some((field) => canGrow(field.sort)));
    const choices = growing.length > 0 && size > 2 && random.chance(CHANCE.growing) ? growing : fitting;
    const { swarm } = this;
    const favoured = swarm ? choices.filter((ctor) => obtain(swarm, ctor, () => random.chance(CHANCE.inSwarm))) : [];
    return random.pick(favoured.length > 0 ? favoured : choices);
  }

  private node(ctor: Constructor, size: number, scope: Scope): Term {
    const { grammar, random } = this;
    const names = grammar.namesInScope(ctor, scope);
    if (names) return node(ctor, [random.pick(names)]);
    const spare = Math.max(size - grammar.smallestWith(ctor, scope), 0);
    const shares = random.shares(spare, ctor.fields.filter((field) => canGrow(field.sort)).length);
    // Bound names come first, since the other fields may use them.
    const args = ctor.fields.map(({ sort }, i) =>
      ctor.binders.some((binder) => binder.names === i)
        ? this.term(sort, sort.declares ? this.random.between(1, 4) : 0, scope)
        : undefined,
    );
    const binding = node(ctor, args as Term[]);
    return node(
      ctor,
      ctor.fields.map(({ sort }, i) => {
        const inner = scopeOfChild(binding, i, scope);
        return (
          args[i] ?? this.term(sort, grammar.smallest(sort, inner) + (canGrow(sort) ? (shares.pop() ?? 0) : 0), inner)
        );
      }),
    );
  }
}

/** Whether a list pattern has `variable` before its hole, for values only. */
function isBeforeValues(conditions: readonly Condition[], variable: Variable): boolean {
  return conditions.some(({ result }, i) => result === variable && conditions[i - 1]?.callee === SUFFIX_AFTER_VALUES);
}

const isNested = ({ parameters }: Sort): boolean => parameters.length > 0;

function canGrow(sort: Sort): boolean {
  return sort.kind === 'declared'
    ? sort.constructors.some((ctor) => ctor.fields.length > 0)
    : sort.parameters.some((part) => part.kind === 'declared' || canGrow(part));
}
