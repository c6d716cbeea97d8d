import { InputError } from '../term/errors.js';
import type { Place } from '../term/position.js';
import { type Constructor, type Sort, SIGNAL } from '../term/sort.js';
import { type Builtin, type SortScheme, BUILTINS, SUBST } from '../core/builtins.js';
import type { CompanionNative, DefinedFunction } from '../core/language.js';
import { type Signature, refuseRepeats } from './signature.js';
import { type Guess, agree, describe, hole, settle } from './sort-guess.js';
import { count, didYouMean } from '../core/suggest.js';
import type { Application, ConfigSyntax, PremiseSyntax, TermSyntax, Word } from './syntax.js';

/** A `key` stands in a map pattern: it is built, but in the midst of matching. */
type Use = 'pattern' | 'term' | 'key';

const OTHER_NAMES = new Map(
  Object.entries({
    plus: 'add',
    minus: 'sub',
    times: 'mul',
    lt: 'less',
    leq: 'lessEq',
    eq: 'equal',
    substitute: 'subst',
    append: 'concat',
    lookup: '_[k := a] = m',
  }),
);

export function findConstructor(
  constructors: ReadonlyMap<string, Constructor>,
  name: Word,
  otherwise = '',
): Constructor {
  const ctor = constructors.get(name.text);
  if (ctor) return ctor;
  const hint = didYouMean(name.text, [...constructors.keys(), 'true', 'false']) || otherwise;
  throw new InputError(`unknown constructor \`${name.text}\`${hint}`, name);
}

export function wrongArity(name: string, wanted: readonly string[], given: number | string, place: Place): InputError {
  const shape = wanted.length > 0 ? ` (${wanted.join(', ')})` : '';
  return new InputError(`\`${name}\` takes ${count(wanted.length, 'argument')}${shape}, but is given ${given}`, place);
}

export function wrongSort(what: string, actual: string, expected: string, place: Place, hint = ''): InputError {
  return new InputError(`${what} has sort \`${actual}\`, but \`${expected}\` is expected here${hint}`, place);
}

export function repeatedKey(place: Place): InputError {
  return new InputError('this key is already in the map', place);
}

/** The same for terms that are written alike. A call has none, since it may read input. */
function shapeOf(term: TermSyntax): string | undefined {
  const joined = (head: string, parts: readonly TermSyntax[]): string | undefined => {
    const shapes = parts.map(shapeOf);
    return shapes.includes(undefined) ? undefined : `${head}(${shapes.join()})`;
  };
  if (term.kind === 'constant') return typeof term.value === 'string' ? JSON.stringify(term.value) : `${term.value}`;
  if (term.kind === 'variable') return term.name;
  if (term.kind === 'constructor') return joined(term.name.text, term.args);
  if (term.kind === 'list') return term.tail ? joined('..', [...term.items, term.tail]) : joined('[]', term.items);
  return term.kind === 'map' ? joined('{}', term.entries.flat()) : undefined;
}

function refuseRepeatedKeys(keys: readonly TermSyntax[]): void {
  const shapes = keys.map(shapeOf);
  const repeated = shapes.findIndex((shape, i) => shape !== undefined && shapes.indexOf(shape) < i);
  if (repeated >= 0) throw repeatedKey(keys[repeated].place);
}

/** Checks the names, arities, scopes and sorts of one rule, clause or property, in the order in which it runs. */
export class SortChecker {
  /** The variables of a property that are used before a pattern binds them. */
  readonly quantified: string[] = [];
  private readonly variables = new Map<string, Guess>();
  private readonly guesses = new Map<TermSyntax, Guess>();
  /** Checks that must wait until all sorts are known. */
  private readonly deferred: (() => void)[] = [];

  constructor(
    private readonly signature: Signature,
    private readonly within: 'rule' | 'function' | 'property',
  ) {}

  sortOf(term: TermSyntax): Sort {
    return settle(this.guesses.get(term) as Guess, this.signature);
  }

  variableSort(name: string): Sort {
    return settle(this.variables.get(name) as Guess, this.signature);
  }

  /** The function that `name` refers to, or `stuck`, which only properties have. */
  callee(name: Word): DefinedFunction | CompanionNative | Builtin | 'stuck' {
    const { functions } = this.signature;
    const found = functions.get(name.text) ?? BUILTINS.find((builtin) => builtin.name === name.text);
    if (found) return found;
    if (name.text === 'stuck' && this.within === 'property') return 'stuck';
    if (name.text === 'stuck') throw new InputError('`stuck` can be used only in a property', name);
    if (this.variables.has(name.text)) {
      const hint = `look a key up with the premise \`_[k := a] = ${name.text}\``;
      throw new InputError(`\`${name.text}\` is a variable, not a function; ${hint}`, name);
    }
    const known = [
      ...functions.keys(),
      ...BUILTINS.map((builtin) => builtin.name),
      ...this.signature.constructors.keys(),
    ];
    const usual = OTHER_NAMES.get(name.text);
    const hint = usual ? `; did you mean \`${usual}\`?` : didYouMean(name.text, known);
    throw new InputError(`unknown function \`${name.text}\`${hint}`, name);
  }

  finish(): void {
    for (const check of this.deferred) check();
  }

  config({ term, components }: ConfigSyntax, sort: Guess, use: Use): void {
    this.term(term, sort, use);
    refuseRepeats(
      components.map(({ name }) => name),
      'a mention of',
    );
    for (const { name, term } of components) {
      const declared = this.signature.components;
      const component = declared.find((candidate) => candidate.name === name.text);
      const hint =
        didYouMean(
          name.text,
          declared.map((candidate) => candidate.name),
        ) || `; declare it with \`state ${name.text}: Sort = term\``;
      if (!component) throw new InputError(`unknown state component \`${name.text}\`${hint}`, name);
      this.term(term, component.sort, use);
    }
  }

  premise(premise: PremiseSyntax): void {
    const sort = hole();
    switch (premise.kind) {
      case 'test':
        return this.term(premise.call, this.signature.primitive('Bool'), 'term');
      case 'equation':
      case 'differ':
        this.term(premise.right, sort, 'term');
        return this.term(premise.left, sort, premise.kind === 'equation' ? 'pattern' : 'term');
      default:
        if (this.within === 'function') throw new InputError('a function cannot take a step', premise.place);
        if (premise.kind === 'run' && this.within === 'rule') {
          throw new InputError('`-->*` can be used only in a property; a rule takes one step', premise.place);
        }
        this.config(premise.from, sort, 'term');
        return this.config(premise.to, sort, 'pattern');
    }
  }

  term(term: TermSyntax, expected: Guess, use: Use): void {
    this.guesses.set(term, expected);
    const has = (what: string, actual: Guess): void => {
      if (agree(actual, expected)) return;
      const [found, wanted] = [describe(actual), describe(expected)];
      throw wrongSort(what, found, wanted, term.place, this.sortHint(term, found, wanted));
    };
    const [a, b] = [hole(), hole()];
    switch (term.kind) {
      case 'constant':
        if (typeof term.value === 'string') return has('this string', hole(true));
        return has(`\`${term.value}\``, this.signature.primitive(typeof term.value === 'bigint' ? 'Int' : 'Bool'));
      case 'wildcard':
        if (use !== 'pattern') throw new InputError('`_` can stand only in a pattern', term.place);
        return;
      case 'variable': {
        const sort = this.variable(term.name, expected, use, term.place);
        // A signal fits every sort, so a variable for signals does too.
        return this.signature.matchTypeOf(term.name) === SIGNAL ? undefined : has(`\`${term.name}\``, sort);
      }
      case 'constructor': {
        const { name, sort, fields, matchType } = findConstructor(
          this.signature.constructors,
          term.name,
          term.args.length === 0 ? '; a variable starts with a small letter' : '',
        );
        if (matchType !== SIGNAL) has(`\`${name}\``, sort);
        return this.args(
          term,
          fields.map((field) => field.sort),
          use,
        );
      }
      case 'call':
        if (use !== 'term') {
          const hint = didYouMean(term.name.text, this.signature.constructors.keys()) || '; use a premise `x = f(…)`';
          throw new InputError(`a call cannot stand in a pattern${hint}`, term.place);
        }
        return this.call(term, has);
      case 'list':
        has('this list', { kind: 'List', parameters: [a] });
        for (const item of term.items) this.term(item, a, use);
        return term.tail && this.term(term.tail, expected, use);
      case 'map':
        if (use === 'pattern')
          throw new InputError('`{…}` cannot be a pattern; match an entry with `m[k := a]`', term.place);
        has('this map', { kind: 'Map', parameters: [a, b] });
        refuseRepeatedKeys(term.entries.map(([key]) => key));
        for (const [key, value] of term.entries) {
          this.term(key, a, use);
          this.term(value, b, use);
        }
        return;
      case 'update':
        has('this map', { kind: 'Map', parameters: [a, b] });
        this.term(term.map, expected, use);
        this.term(term.key, a, use === 'pattern' ? 'key' : use);
        return this.term(term.value, b, use);
    }
  }

  args({ name, args, place }: Application, sorts: readonly Guess[], use: Use): void {
    if (args.length !== sorts.length) throw wrongArity(name.text, sorts.map(describe), args.length, place);
    args.forEach((arg, i) => this.term(arg, sorts[i], use));
  }

  /** Papers leave out the constructor that puts one sort into another, and write substitution as an update. */
  private sortHint(term: TermSyntax, actual: string, expected: string): string {
    const constructors = this.signature.sorts.get(expected)?.constructors ?? [];
    if (term.kind === 'update' && constructors.some((ctor) => ctor.variable))
      return '; substitution is `subst(term, name, replacement)`';
    const holds = (outer: string, inner: string): Constructor[] =>
      this.signature.sorts
        .get(outer)
        ?.constructors.filter(({ fields }) => fields.length === 1 && fields[0].sort.name === inner) ?? [];
    const [wrappers, unwrappers] = [holds(expected, actual), holds(actual, expected)];
    if (wrappers.length === 1) return `; did you mean \`${wrappers[0].name}(…)\`?`;
    if (constructors.some(({ name, fields }) => name === actual && fields.length === 0))
      return `; \`| ${actual}\` declares a constant, so give it a constructor, as in \`| C(${actual})\``;
    return term.kind === 'variable' && unwrappers.length === 1
      ? `; match it as \`${unwrappers[0].name}(${term.name})\``
      : '';
  }

  private variable(name: string, expected: Guess, use: Use, place: Place): Guess {
    const known = this.variables.get(name);
    if (known) return known;
    if (use !== 'pattern' && this.within === 'property') this.quantified.push(name);
    else if (use !== 'pattern') {
      const why =
        use === 'key'
          ? 'the key of a map pattern must be a constant or bound further left'
          : 'no pattern before it binds it';
      const hint = this.signature.components.some((component) => component.name === name)
        ? `; to read the state, match it on the left, as in \`<…, ${name}: ${name}>\``
        : didYouMean(name, [...this.variables.keys(), ...this.signature.constructors.keys()]);
      throw new InputError(`unbound variable \`${name}\`: ${why}${hint}`, place);
    }
    this.variables.set(name, expected);
    return expected;
  }

  private call(call: Application, has: (what: string, actual: Guess) => void): void {
    const callee = this.callee(call.name);
    const what = `the result of \`${call.name.text}\``;
    if (callee === 'stuck' || 'place' in callee) {
      has(what, callee === 'stuck' ? this.signature.primitive('Bool') : callee.result);
      return this.args(call, callee === 'stuck' ? [hole()] : callee.parameters, 'term');
    }
    const letters = { a: hole(), b: hole() };
    const instance = (scheme: SortScheme): Guess => {
      if (typeof scheme !== 'string') {
        const [kind, ...parameters] = scheme;
        return { kind, parameters: parameters.map(instance) };
      }
      return scheme === 'a' || scheme === 'b' ? letters[scheme] : this.signature.primitive(scheme);
    };
    this.args(call, callee.parameters.map(instance), 'term');
    has(what, instance(callee.result));
    this.deferred.push(() => {
      const [a, b] = [settle(letters.a, this.signature), settle(letters.b, this.signature)];
      if (callee.only && !callee.only.includes(a.kind)) {
        throw new InputError(
          `\`${callee.name}\` works on ${callee.only.join(' or ')}, not on \`${a.name}\``,
          call.place,
        );
      }
      if (callee === SUBST && !b.constructors.some((ctor) => ctor.variable)) {
        throw new InputError(`\`subst\` needs a constructor of \`${b.name}\` that is marked \`variable\``, call.place);
      }
    });
  }
}
