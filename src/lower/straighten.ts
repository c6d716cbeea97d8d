// Turns sort-checked syntax into straightened form (§3.3): threads the state, and hoists calls and map patterns.
import { GET } from '../core/builtins.js';
import { TermMap } from '../term/map.js';
import { InputError } from '../term/errors.js';
import { type Constructor, type MatchType, type Sort, ANY, NON_VALUE, tupleOf } from '../term/sort.js';
import { type Term, type Variable, list, name, node, variable } from '../term/term.js';
import { type Context, plugging, splitting } from '../core/contexts.js';
import { ALL_VALUES, APPEND, DIFFER, ENTRY, MATCH, PREFIX, SUFFIX, SUFFIX_AFTER_VALUES } from '../core/guards.js';
import type { Claim, Condition, Config } from '../core/language.js';
import { query } from '../logic/guards.js';
import { termText } from '../syntax/print.js';
import { sharedBy, writtenName } from '../syntax/scopes.js';
import type { Signature } from '../syntax/sorts/signature.js';
import type { SortChecker } from '../syntax/sorts/checker.js';
import type { Application, ConfigSyntax, NestedSyntax, PremiseSyntax, TermSyntax } from '../syntax/syntax.js';
import { isNested, namesIn, termsIn } from '../syntax/walk.js';
import { isPurePremise, refuseEffects } from './effects.js';
import { nestedGuard } from './nested.js';
import { Relator, TRUTH, condition, writing } from './relations.js';

/** The variables of `premises` that are not local to a `not` or an `each` among them. */
export const outerNames = (premises: readonly PremiseSyntax[]): string[] => [
  ...new Set(
    premises.flatMap((premise) => [
      ...namesIn(termsIn([premise], true)),
      ...(isNested(premise) ? sharedBy(premise) : []),
    ]),
  ),
];

/** Straightens one rule, clause or property. Its premises pile up in `claims`, in the order in which they run. */
export class Straightener {
  claims: Claim[] = [];
  readonly variables = new Map<string, Variable>();

  constructor(
    private readonly signature: Signature,
    private readonly checked: SortChecker,
    /** The current state. */
    private store: readonly Term[] = [],
    /** The variables that a rule steps. */
    private readonly stepped: ReadonlySet<string> = new Set(),
  ) {}

  /** With `isTested`, a new variable for lists of values is known to get one. */
  variable(text: string, isTested = false): Variable {
    const known = this.variables.get(text);
    if (known) return known;
    const matchType = this.stepped.has(text) ? NON_VALUE : this.signature.matchTypeOf(text);
    const made = fresh(writtenName(text), this.checked.variableSort(text), matchType);
    this.variables.set(text, made);
    if (this.signature.holdsValues(text) && !isTested) this.claims.push(condition(ALL_VALUES, [made], [made.sort]));
    return made;
  }

  /** Matches a configuration, whose state becomes the current one. `emit` comes before its map patterns. */
  matchConfig(syntax: ConfigSyntax, emit: (pattern: Config) => Claim[] = () => []): Config {
    const unmentioned = this.signature.components.map(({ name, sort }) => fresh(name, sort));
    const pattern = this.matching(() => this.config(syntax, unmentioned, (part) => this.pattern(part)), emit);
    this.store = pattern.store;
    return pattern;
  }

  buildConfig(syntax: ConfigSyntax): Config {
    return this.config(syntax, this.store, (part) => this.term(part));
  }

  /** `wanted` are the variables that are used after them. */
  premises(all: readonly PremiseSyntax[], wanted: readonly string[]): void {
    for (let rest = all; rest.length > 0;) {
      const count = this.solvedTogether(rest);
      if (count === 0) this.premise(rest[0]);
      else this.query(rest.slice(0, count), [...outerNames(rest.slice(count)), ...wanted]);
      rest = rest.slice(count || 1);
    }
  }

  /** A judgment may leave a variable partly unknown, and the premises after it that use the variable may settle it. */
  private solvedTogether(premises: readonly PremiseSyntax[]): number {
    const [first] = premises;
    if (first.kind === 'judgment') refuseEffects(first, this.signature);
    else if (!isNested(first)) return 0;
    const solved = new Set<string>();
    let count = 0;
    for (const [i, premise] of premises.entries()) {
      if (!isPurePremise(premise, this.signature)) break;
      const names = outerNames([premise]).filter((text) => !this.variables.has(text));
      if (i === 0 || names.some((text) => solved.has(text))) {
        count = i + 1;
        for (const text of outerNames(premises.slice(0, count))) solved.add(text);
      }
    }
    return count;
  }

  private query(premises: readonly PremiseSyntax[], wanted: readonly string[]): void {
    const names = outerNames(premises);
    const [given, own] = [
      names.filter((text) => this.variables.has(text)),
      names.filter((text) => !this.variables.has(text)),
    ];
    const outputs = own.filter((text) => wanted.includes(text));
    const relator = new Relator(this.signature, this.checked);
    const tuple = tupleOf(outputs.map((text) => this.checked.variableSort(text)));
    const sort = outputs.length > 0 ? tuple.sort : TRUTH;
    const result = (of: (text: string) => Term): Term => outputs.length === 0 || node(tuple, outputs.map(of));
    const judgment = relator.auxiliary(premises, given, own, premises[0].place, [
      result((text) => relator.variable(text)),
      sort,
    ]);
    const args = given.map((text) => this.variable(text));
    this.claims.push(
      condition(
        query(judgment),
        args,
        judgment.parameters.slice(0, -1),
        result((text) => this.variable(text, true)),
        sort,
      ),
    );
  }

  private nested(syntax: NestedSyntax): void {
    const { signature, checked } = this;
    const names = sharedBy(syntax);
    const unknown = names.find((text) => !this.variables.has(text));
    if (unknown)
      throw new InputError(
        `\`${writtenName(unknown)}\` must be known before an \`each\` that takes steps, reads or prints`,
        syntax.place,
      );
    const known = syntax.lists.filter(({ list }) => checked.useOf(list) === 'term');
    const built = syntax.lists.filter((each) => !known.includes(each));
    if (syntax.kind === 'each' && known.length === 0)
      throw new InputError('an `each` that takes steps, reads or prints needs a list that is known', syntax.place);

    const state = this.store.map((_, i) => fresh(signature.components[i].name, signature.components[i].sort));
    const inner = new Straightener(signature, checked, state);
    for (const text of names) inner.variables.set(text, this.variable(text));
    const items = known.map(({ item }) => {
      const whole = fresh('item', checked.sortOf(item));
      inner.matching(
        () => inner.pattern(item),
        (pattern) => [inner.condition(MATCH, [item], [whole], pattern, whole.sort)],
      );
      return whole;
    });
    inner.premises(syntax.premises, namesIn(built.map(({ item }) => item)));
    const gives = [...inner.store, ...built.map(({ item }) => inner.term(item))];
    const result = tupleOf([...state.map(({ sort }) => sort), ...built.map(({ list }) => checked.sortOf(list))]);
    const shared = names.map((text) => this.variable(text));
    const nested = {
      shared,
      state,
      claims: inner.claims,
      each: syntax.kind === 'each' ? { items, gives, result } : undefined,
    };
    const guard = nestedGuard(nested, writing([syntax], names, signature), signature);
    const args = [...shared, ...this.store, ...known.map(({ list }) => this.term(list))];
    const sorts = [...[...shared, ...state].map(({ sort }) => sort), ...known.map(({ list }) => checked.sortOf(list))];
    if (!nested.each) return void this.claims.push(condition(guard, args, sorts));
    const after = state.map(({ name, sort }) => fresh(name, sort));
    this.matching(
      () => node(result, [...after, ...built.map(({ list }) => this.pattern(list))]),
      (pattern) => [condition(guard, args, sorts, pattern, result.sort)],
    );
    this.store = after;
  }

  private premise(syntax: PremiseSyntax): void {
    switch (syntax.kind) {
      case 'not':
      case 'each':
        return this.nested(syntax);
      case 'judgment':
        throw new Error('a judgment is solved by a query');
      case 'test':
        return this.equation(() => true, syntax.call);
      case 'equation': {
        // The result of a call on the left is known by then, so to match it is to compare with it.
        const called = syntax.left.kind === 'call' ? this.term(syntax.left) : undefined;
        return this.equation(() => called ?? this.pattern(syntax.left), syntax.right);
      }
      case 'differ':
        this.claims.push(
          this.condition(
            DIFFER,
            [syntax.left, syntax.right],
            [this.term(syntax.left), this.term(syntax.right)],
            true,
            TRUTH,
          ),
        );
        return;
      default: {
        const from = this.buildConfig(syntax.from);
        this.matchConfig(syntax.to, (to) => [
          { kind: syntax.kind, from, to, sort: this.checked.sortOf(syntax.from.term) },
        ]);
      }
    }
  }

  pattern(syntax: TermSyntax): Term {
    if (syntax.kind === 'call')
      throw new InputError('a call cannot stand in a pattern; use a premise `x = f(…)`', syntax.place);
    if (syntax.kind === 'list') return this.listPattern(syntax.items, this.checked.sortOf(syntax));
    if (syntax.kind === 'plug') {
      const whole = fresh('whole', this.checked.sortOf(syntax));
      const parts = (): Term[] => [this.pattern(syntax.context), this.pattern(syntax.inner)];
      this.matching(parts, (patterns) => [
        splitting(this.contextOf(syntax), patterns, whole, [this.checked.sortOf(syntax.inner), whole.sort]),
      ]);
      return whole;
    }
    if (syntax.kind !== 'update') return this.structure(syntax, (part) => this.pattern(part));
    const map = this.pattern(syntax.map);
    const key = this.term(syntax.key);
    const sort = this.checked.sortOf(syntax.value);
    this.matching(
      () => this.pattern(syntax.value),
      (pattern) => [this.condition(ENTRY, [syntax.map, syntax.key], [map, key], pattern, sort)],
    );
    return map;
  }

  term(syntax: TermSyntax): Term {
    if (syntax.kind === 'list') return this.listTerm(syntax.items, this.checked.sortOf(syntax));
    if (syntax.kind === 'plug') {
      const [parts, whole] = [
        [this.term(syntax.context), this.term(syntax.inner)],
        fresh('whole', this.checked.sortOf(syntax)),
      ];
      this.claims.push(plugging(this.contextOf(syntax), parts, whole, [this.checked.sortOf(syntax.inner), whole.sort]));
      return whole;
    }
    if (syntax.kind !== 'call') return this.structure(syntax, (part) => this.term(part));
    const result = fresh('r', this.checked.sortOf(syntax));
    this.equation(() => result, syntax);
    return result;
  }

  private contextOf({ context }: TermSyntax & { kind: 'plug' }): Context {
    return this.signature.contextNamed(termText(context)) as Context;
  }

  private listPattern(items: readonly TermSyntax[], sort: Sort): Term {
    const index = items.findIndex(({ kind }) => kind === 'spread');
    const before = items.slice(0, index < 0 ? undefined : index).map((item) => this.pattern(item));
    const spread = items.at(index);
    if (spread?.kind !== 'spread') return list(sort, before);
    if (index === items.length - 1) return list(sort, before, this.pattern(spread.list));
    const [front, whole] = [spread.list, fresh('items', sort)];
    const values = front.kind === 'variable' && this.signature.holdsValues(front.name) ? front.name : undefined;
    this.matching(
      () => [
        values ? this.variable(values, true) : this.pattern(front),
        this.listPattern(items.slice(index + 1), sort),
      ],
      ([first, rest]) => [
        condition(values ? SUFFIX_AFTER_VALUES : SUFFIX, [whole], [sort], rest, sort),
        ...(front.kind === 'wildcard' ? [] : [condition(PREFIX, [whole, rest], [sort, sort], first, sort)]),
      ],
    );
    return list(sort, before, whole);
  }

  private listTerm(items: readonly TermSyntax[], sort: Sort): Term {
    const parts = items.map((item) => this.term(item.kind === 'spread' ? item.list : item));
    return parts.reduceRight<Term>(
      (rest, part, i) => {
        if (items[i].kind !== 'spread') return list(sort, [part], rest);
        if (i === items.length - 1) return part;
        const whole = fresh('items', sort);
        this.claims.push(condition(APPEND, [part, rest], [sort, sort], whole, sort));
        return whole;
      },
      list(sort, []),
    );
  }

  /** Makes a pattern, and puts the premise that matches it before the premises that look into its maps. */
  private matching<Pattern>(make: () => Pattern, emit: (pattern: Pattern) => Claim[]): Pattern {
    const start = this.claims.length;
    const pattern = make();
    this.claims.splice(start, 0, ...emit(pattern));
    return pattern;
  }

  private equation(left: () => Term, right: TermSyntax): void {
    const sort = this.checked.sortOf(right);
    if (right.kind === 'call') {
      const args = right.args.map((arg) => this.term(arg));
      this.matching(left, (result) => [this.call(right, args, result, sort)]);
    } else {
      const term = this.term(right);
      this.matching(left, (pattern) => [this.condition(MATCH, [right], [term], pattern, sort)]);
    }
  }

  private call(syntax: Application, args: readonly Term[], result: Term, sort: Sort): Claim {
    const callee = this.checked.callee(syntax.name);
    if (callee === 'stuck') return { kind: 'stuck', config: { term: args[0], store: this.store }, result };
    // Every pass knows a map pattern, and this is one.
    return this.condition(callee === GET ? ENTRY : callee, syntax.args, args, result, sort);
  }

  private condition(
    callee: Condition['callee'],
    written: readonly TermSyntax[],
    args: readonly Term[],
    result: Term,
    sort: Sort,
  ): Condition {
    return condition(
      callee,
      args,
      written.map((arg) => this.checked.sortOf(arg)),
      result,
      sort,
    );
  }

  private config(syntax: ConfigSyntax, unmentioned: readonly Term[], convert: (part: TermSyntax) => Term): Config {
    const term = convert(syntax.term);
    const given = new Map(syntax.components.map((component) => [component.name.text, convert(component.term)]));
    return { term, store: this.signature.components.map(({ name }, i) => given.get(name) ?? unmentioned[i]) };
  }

  private structure(syntax: Exclude<TermSyntax, { kind: 'list' | 'plug' }>, convert: (part: TermSyntax) => Term): Term {
    const sort = this.checked.sortOf(syntax);
    const set = (map: Term, key: TermSyntax, value: TermSyntax): Term =>
      node(sort.constructors[0], [map, convert(key), convert(value)]);
    switch (syntax.kind) {
      case 'constant':
        return sort.kind === 'Name' ? name(syntax.value as string) : syntax.value;
      case 'wildcard':
        return fresh('_', sort);
      case 'variable':
        return this.variable(syntax.name);
      case 'spread':
        return convert(syntax.list);
      case 'map':
        return syntax.entries.reduce<Term>((map, [key, value]) => set(map, key, value), TermMap.of(sort));
      case 'update':
        return set(convert(syntax.map), syntax.key, syntax.value);
      case 'quote':
        throw new Error('a quote was not replaced');
      default:
        return node(this.signature.constructors.get(syntax.name.text) as Constructor, syntax.args.map(convert));
    }
  }
}

export function fresh(text: string, sort: Sort, matchType: MatchType = ANY): Variable {
  return variable(text, sort, sort.steps ? matchType : matchType & ~NON_VALUE);
}
