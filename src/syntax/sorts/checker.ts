import { InputError } from '../../term/errors.js';
import type { Place } from '../../term/position.js';
import { type Sort, SIGNAL } from '../../term/sort.js';
import { type Builtin, BUILTINS, type SortScheme, SUBST, SUBST_ALL } from '../../core/builtins.js';
import type { Context } from '../../core/contexts.js';
import type { CompanionNative, DefinedFunction, Judgment } from '../../core/language.js';
import { type Signature, refuseRepeats } from './signature.js';
import { agree, describe, type Guess, hole, isOpen, settle } from './guess.js';
import { didYouMean } from '../../core/suggest.js';
import { groupBy, reachable } from '../../term/collections.js';
import { termText } from '../print.js';
import { isLocal, sharedBy, writtenName } from '../scopes.js';
import type {
  Application,
  ConfigSyntax,
  JudgmentUse,
  NestedSyntax,
  PremiseSyntax,
  Quote,
  TermSyntax,
  Word,
} from '../syntax.js';
import { flattened, namesIn, occurrencesIn, type VariableSyntax, within } from '../walk.js';
import { findConstructor, refuseRepeatedKeys, sortHint, wrongArity, wrongSort } from './mistakes.js';

/** A `key` stands in a map pattern: it is built, but in the midst of matching. An `argument` of a judgment is unified. */
type Use = 'pattern' | 'term' | 'key' | 'argument';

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

/** Checks the names, arities, scopes and sorts of one rule, clause or property, in the order in which it runs. */
export class SortChecker {
  /** The variables of a property that are used before a pattern binds them. */
  readonly quantified: string[] = [];
  /** Those that first occur in a judgment, while `isAboveBar`. */
  readonly open: string[] = [];
  isAboveBar = false;
  private readonly variables = new Map<string, Guess>();
  private readonly uses = new Map<TermSyntax, Use>();
  /** For each variable for contexts, the sorts of its hole and of the whole. */
  private readonly plugged = new Map<string, readonly [Guess, Guess]>();
  private readonly guesses = new Map<TermSyntax, Guess>();
  private readonly quotes = new Map<Place, Guess>();
  /** Checks that must wait until all sorts are known. */
  private readonly deferred: (() => void)[] = [];

  constructor(
    private readonly signature: Signature,
    private readonly within: 'rule' | 'function' | 'property' | 'judgment',
  ) {}

  sortOf(term: TermSyntax): Sort {
    return settle(this.guesses.get(term) as Guess, this.signature);
  }

  guessOfQuote({ place }: Quote): Guess | undefined {
    return this.quotes.get(place);
  }

  guessOfVariable(name: string): Guess | undefined {
    return this.variables.get(name);
  }

  useOf(term: TermSyntax): Use {
    return this.uses.get(term) as Use;
  }

  variableSort(name: string): Sort {
    return settle(this.variables.get(name) as Guess, this.signature);
  }

  /** The function that `name` refers to, or `stuck`, which only properties have. */
  callee(name: Word): DefinedFunction | CompanionNative | Builtin | 'stuck' {
    const { functions } = this.signature;
    if (this.signature.judgments.has(name.text))
      throw new InputError(
        `\`${name.text}\` is a judgment, which has no result; write it as a premise of its own`,
        name,
      );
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
      ...this.signature.judgments.keys(),
      ...BUILTINS.map((builtin) => builtin.name),
      ...this.signature.constructors.keys(),
    ];
    const usual = OTHER_NAMES.get(name.text);
    const hint = usual ? `; did you mean \`${usual}\`?` : didYouMean(name.text, known);
    throw new InputError(`unknown function \`${name.text}\`${hint}`, name);
  }

  finish(): void {
    for (const [inner, whole] of this.plugged.values()) if (isOpen(inner)) agree(inner, whole);
    for (const check of this.deferred) check();
    const { listener } = this.signature;
    if (!listener) return;
    const occurrences = [...this.guesses.keys()].filter((term) => term.kind === 'variable');
    for (const [name, same] of groupBy(occurrences, ({ name }) => name))
      listener.onVariable(
        writtenName(name),
        same.map(({ place }) => place),
        describe(this.variables.get(name) as Guess),
      );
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
        return this.term(
          premise.left,
          sort,
          premise.kind === 'differ' || premise.left.kind === 'call' ? 'term' : 'pattern',
        );
      case 'judgment':
        return this.judgment(premise);
      case 'not':
      case 'each':
        return this.nested(premise);
      default:
        if (this.within === 'judgment')
          throw new InputError("a judgment's rule cannot take a step, since it cannot see the state", premise.place);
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
    this.uses.set(term, use);
    const has = (what: string, actual: Guess): void => {
      if (agree(actual, expected)) return;
      const [found, wanted] = [describe(actual), describe(expected)];
      throw wrongSort(what, found, wanted, term.place, sortHint(this.signature, term, found, wanted));
    };
    const [a, b] = [hole(), hole()];
    switch (term.kind) {
      case 'constant':
        if (typeof term.value === 'string') return has('this string', hole(true));
        return has(`\`${term.value}\``, this.signature.primitive(typeof term.value === 'bigint' ? 'Int' : 'Bool'));
      case 'quote':
        return void this.quotes.set(term.place, expected);
      case 'wildcard':
        if (use !== 'pattern' && use !== 'argument')
          throw new InputError("`_` can stand only in a pattern or a judgment's argument", term.place);
        return;
      case 'variable': {
        const sort = this.variable(term.name, expected, use, term.place);
        const context = this.signature.contextNamed(writtenName(term.name));
        if (context) has(`\`${writtenName(term.name)}\``, context.sort);
        if (this.signature.holdsValues(term.name))
          has(`\`${writtenName(term.name)}\`, a list of values,`, { kind: 'List', parameters: [a] });
        // A signal fits every sort, so a variable for signals does too.
        return this.signature.matchTypeOf(term.name) === SIGNAL
          ? undefined
          : has(`\`${writtenName(term.name)}\``, sort);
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
        if (use !== 'term' && use !== 'argument') {
          const hint = didYouMean(term.name.text, this.signature.constructors.keys()) || '; use a premise `x = f(…)`';
          throw new InputError(`a call cannot stand in a pattern${hint}`, term.place);
        }
        return this.call(term, has);
      case 'list':
        has('this list', { kind: 'List', parameters: [a] });
        for (const item of term.items) this.term(item, item.kind === 'spread' ? expected : a, use);
        return;
      case 'spread':
        return this.term(term.list, expected, use);
      case 'plug':
        return this.plug(term, has, use);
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

  private judgment({ name, closure, args, place }: JudgmentUse): void {
    const { parameters } = this.signature.judgments.get(name.text) as Judgment;
    if (closure && (parameters.length !== 2 || parameters[0] !== parameters[1]))
      throw new InputError(
        `only a judgment between two terms of one sort has a closure, and \`${name.text}\` is none`,
        place,
      );
    // A call waits for the variables that the rest of the goal gives it.
    for (const { name } of occurrencesIn(args, ({ kind }) => kind !== 'call' || this.isAboveBar)) this.solvedFor(name);
    this.args({ kind: 'call', name, args, place }, parameters, 'argument');
  }

  private solvedFor(name: string): void {
    if (this.variables.has(name)) return;
    this.variables.set(name, hole());
    if (this.isAboveBar && name === writtenName(name)) this.open.push(name);
  }

  /** The lists that are known give their items to the premises, and the premises give the items of the others. */
  private nested(premise: NestedSyntax): void {
    const { kind, lists, premises, place } = premise;
    const isKnown = (list: TermSyntax): boolean =>
      namesIn([list]).every((name) => this.variables.has(name)) &&
      within(list).every((part) => part.kind !== 'wildcard');
    const isSolved =
      this.within === 'judgment' || (this.isAboveBar && flattened(premises).some((each) => each.kind === 'judgment'));
    const known = isSolved ? [] : lists.filter(({ list }) => isKnown(list));
    if (!isSolved && known.length === 0) known.push(...lists.slice(0, 1));
    const check = (each: (typeof lists)[number], listUse: Use, itemUse: Use): void => {
      const item = hole();
      this.term(each.list, { kind: 'List', parameters: [item] }, listUse);
      this.term(each.item, item, itemUse);
    };
    if (kind === 'not') for (const name of sharedBy(premise)) this.variable(name, hole(), 'term', place);
    if (isSolved) for (const name of namesIn(lists.flatMap(({ list, item }) => [list, item]))) this.solvedFor(name);
    for (const each of known) check(each, 'term', 'pattern');
    for (const inner of premises) this.premise(inner);
    for (const each of lists.filter((each) => !known.includes(each))) {
      for (const { name } of occurrencesIn([each.item]))
        if (isLocal(name, premise)) this.variable(name, hole(), 'term', each.item.place);
      check(each, 'argument', 'argument');
    }
  }

  private plug(
    { context: variable, inner, place }: TermSyntax & { kind: 'plug' },
    has: (what: string, actual: Guess) => void,
    use: Use,
  ): void {
    const name = termText(variable);
    if (!this.signature.contextNamed(name)) {
      const hint =
        didYouMean(name, this.signature.contexts.keys()) || `; declare it with \`context ${name} ::= hole | …\``;
      throw new InputError(`unknown context \`${name}\`${hint}`, variable.place);
    }
    const { sort, frames } = this.signature.contextNamed(name) as Context;
    const { name: key } = variable as VariableSyntax;
    const [inside, outside] = this.plugged.get(key) ?? [hole(), hole()];
    this.plugged.set(key, [inside, outside]);
    has(`\`${name}[…]\``, outside);
    this.term(variable, sort, use);
    this.term(inner, inside, use);
    this.deferred.push(() => {
      const [from, to] = [settle(outside, this.signature), settle(inside, this.signature)];
      const reached = reachable([from], (outer) =>
        frames.filter((frame) => frame.sort === outer).map((frame) => frame.hole.sort),
      );
      if (!reached.has(to))
        throw new InputError(`no frames of \`${sort.name}\` lead from a \`${from.name}\` to a \`${to.name}\``, place);
    });
  }

  private variable(name: string, expected: Guess, use: Use, place: Place): Guess {
    const known = this.variables.get(name);
    if (known) return known;
    const binds = use === 'pattern' || use === 'argument' || this.within === 'judgment';
    if (!binds && this.within === 'property' && name === writtenName(name)) this.quantified.push(name);
    else if (!binds) {
      const why =
        use === 'key'
          ? 'the key of a map pattern must be a constant or bound further left'
          : 'no pattern before it binds it';
      const hint = this.signature.components.some((component) => component.name === name)
        ? `; to read the state, match it on the left, as in \`<…, ${name}: ${name}>\``
        : didYouMean(writtenName(name), [
            ...[...this.variables.keys()].map(writtenName),
            ...this.signature.constructors.keys(),
          ]);
      throw new InputError(`unbound variable \`${writtenName(name)}\`: ${why}${hint}`, place);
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
    const anySort = (arg: TermSyntax): Guess =>
      arg.kind === 'constant' && typeof arg.value === 'string' ? this.signature.primitive('Name') : hole();
    const letters = { a: hole(), b: hole() };
    const instance = (scheme: SortScheme): Guess => {
      if (typeof scheme !== 'string') {
        const [kind, ...parameters] = scheme;
        return { kind, parameters: parameters.map(instance) };
      }
      return scheme === 'a' || scheme === 'b' ? letters[scheme] : this.signature.primitive(scheme);
    };
    this.args(call, callee.variadic ? call.args.map(anySort) : callee.parameters.map(instance), 'term');
    has(what, instance(callee.result));
    this.deferred.push(() => {
      const [a, b] = [settle(letters.a, this.signature), settle(letters.b, this.signature)];
      if (callee.only && !callee.only.includes(a.kind)) {
        throw new InputError(
          `\`${callee.name}\` works on ${callee.only.join(' or ')}, not on \`${a.name}\``,
          call.place,
        );
      }
      if ((callee === SUBST || callee === SUBST_ALL) && !b.constructors.some((ctor) => ctor.variable)) {
        throw new InputError(
          `\`${callee.name}\` needs a constructor of \`${b.name}\` that is marked \`variable\``,
          call.place,
        );
      }
    });
  }
}
