import { InputError } from '../term/errors.js';
import type { Place } from '../term/position.js';
import { type Constructor, type Sort, SIGNAL } from '../term/sort.js';
import { type Builtin, type SortScheme, BUILTINS, SUBST } from './builtins.js';
import type { CompanionNative, DefinedFunction } from './language.js';
import { type Signature, refuseRepeats } from './signature.js';
import { type Guess, agree, describe, hole, settle } from './sort-guess.js';
import { count, didYouMean } from './suggest.js';
import type { Application, ConfigSyntax, PremiseSyntax, TermSyntax, Word } from './syntax.js';

/** A `key` stands in a map pattern: it is built, but in the midst of matching. */
type Use = 'pattern' | 'term' | 'key';

export function findConstructor(constructors: ReadonlyMap<string, Constructor>, name: Word): Constructor {
  const ctor = constructors.get(name.text);
  if (ctor) return ctor;
  const hint = didYouMean(name.text, [...constructors.keys(), 'true', 'false']);
  throw new InputError(`unknown constructor \`${name.text}\`${hint}`, name);
}

export function wrongArity(name: string, wanted: readonly string[], given: number | string, place: Place): InputError {
  const shape = wanted.length > 0 ? ` (${wanted.join(', ')})` : '';
  return new InputError(`\`${name}\` takes ${count(wanted.length, 'argument')}${shape}, but is given ${given}`, place);
}

export function wrongSort(what: string, actual: string, expected: string, place: Place): InputError {
  return new InputError(`${what} has sort \`${actual}\`, but \`${expected}\` is expected here`, place);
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
    const known = [
      ...functions.keys(),
      ...BUILTINS.map((builtin) => builtin.name),
      ...this.signature.constructors.keys(),
    ];
    throw new InputError(`unknown function \`${name.text}\`${didYouMean(name.text, known)}`, name);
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
      const hint = didYouMean(
        name.text,
        declared.map((candidate) => candidate.name),
      );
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
      if (!agree(actual, expected)) throw wrongSort(what, describe(actual), describe(expected), term.place);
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
        const { name, sort, fields, matchType } = findConstructor(this.signature.constructors, term.name);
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

  private variable(name: string, expected: Guess, use: Use, place: Place): Guess {
    const known = this.variables.get(name);
    if (known) return known;
    if (use !== 'pattern' && this.within === 'property') this.quantified.push(name);
    else if (use !== 'pattern') {
      const why =
        use === 'key'
          ? 'the key of a map pattern must be a constant or bound further left'
          : 'no pattern before it binds it';
      const hint = didYouMean(name, [...this.variables.keys(), ...this.signature.constructors.keys()]);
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
