// Turns sort-checked syntax into straightened form (§3.3): threads the state, and hoists calls and map patterns.
import { TermMap } from '../term/map.js';
import { type Constructor, type MatchType, type Sort, ANY, NON_VALUE, makeSort } from '../term/sort.js';
import { type Term, type Variable, list, name, node, variable } from '../term/term.js';
import { DIFFER, ENTRY, MATCH } from '../core/guards.js';
import type { Claim, Condition, Config } from '../core/language.js';
import type { Signature } from '../syntax/signature.js';
import type { SortChecker } from '../syntax/sort-checker.js';
import type { Application, ConfigSyntax, PremiseSyntax, TermSyntax } from '../syntax/syntax.js';

/** The sort of a test's result, which never becomes part of a term. */
const TRUTH = makeSort('Bool', 'Bool');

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

  variable(text: string): Variable {
    const known = this.variables.get(text);
    if (known) return known;
    const matchType = this.stepped.has(text) ? NON_VALUE : this.signature.matchTypeOf(text);
    const made = fresh(text, this.checked.variableSort(text), matchType);
    this.variables.set(text, made);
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

  premise(syntax: PremiseSyntax): void {
    switch (syntax.kind) {
      case 'test':
        return this.equation(() => true, syntax.call);
      case 'equation':
        return this.equation(() => this.pattern(syntax.left), syntax.right);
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
    if (syntax.kind !== 'call') return this.structure(syntax, (part) => this.term(part));
    const result = fresh('r', this.checked.sortOf(syntax));
    this.equation(() => result, syntax);
    return result;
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
    return this.condition(callee, syntax.args, args, result, sort);
  }

  private condition(
    callee: Condition['callee'],
    written: readonly TermSyntax[],
    args: readonly Term[],
    result: Term,
    sort: Sort,
  ): Condition {
    return { kind: 'condition', callee, args, result, sorts: written.map((arg) => this.checked.sortOf(arg)), sort };
  }

  private config(syntax: ConfigSyntax, unmentioned: readonly Term[], convert: (part: TermSyntax) => Term): Config {
    const term = convert(syntax.term);
    const given = new Map(syntax.components.map((component) => [component.name.text, convert(component.term)]));
    return { term, store: this.signature.components.map(({ name }, i) => given.get(name) ?? unmentioned[i]) };
  }

  private structure(syntax: TermSyntax, convert: (part: TermSyntax) => Term): Term {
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
      case 'list':
        return list(sort, syntax.items.map(convert), syntax.tail && convert(syntax.tail));
      case 'map':
        return syntax.entries.reduce<Term>((map, [key, value]) => set(map, key, value), TermMap.of(sort));
      case 'update':
        return set(convert(syntax.map), syntax.key, syntax.value);
      default:
        return node(this.signature.constructors.get(syntax.name.text) as Constructor, syntax.args.map(convert));
    }
  }
}

export function fresh(text: string, sort: Sort, matchType: MatchType = ANY): Variable {
  return variable(text, sort, sort.steps ? matchType : matchType & ~NON_VALUE);
}
