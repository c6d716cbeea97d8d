// Resolves the declarations of sorts, constructors, components and functions.
import { InputError } from '../term/errors.js';
import type { Place } from '../term/position.js';
import {
  type Binder,
  type Constructor,
  type Field,
  type MatchType,
  type Sort,
  ANY,
  NON_VALUE,
  SIGNAL,
  VALUE,
  listSort,
  makeSort,
  mapSort,
} from '../term/sort.js';
import type { Companion } from '../core/companion.js';
import type { CompanionNative, DefinedFunction } from '../core/language.js';
import { nativeFunction } from './native.js';
import { count, didYouMean } from '../core/suggest.js';
import type { ConstructorSyntax, LanguageSyntax, SortSyntax, Word } from './syntax.js';

const PRIMITIVES = ['Int', 'Bool', 'String', 'Name'] as const;
const ARITIES = new Map([
  ['List', 1],
  ['Map', 2],
]);
const OTHER_SPELLINGS = new Map([
  ['Integer', 'Int'],
  ['Nat', 'Int'],
  ['Number', 'Int'],
  ['Boolean', 'Bool'],
  ['Id', 'Name'],
  ['Ident', 'Name'],
  ['Identifier', 'Name'],
  ['Var', 'Name'],
  ['Variable', 'Name'],
  ['Symbol', 'Name'],
  ['Str', 'String'],
]);

export function refuseRepeats(names: readonly Word[], what: string): void {
  const seen = new Map<string, Word>();
  for (const word of names) {
    const first = seen.get(word.text);
    if (first) {
      const file = first.source === word.source ? '' : ` of ${first.source.file}`;
      throw new InputError(`there is already ${what} \`${word.text}\`, on line ${first.line}${file}`, word);
    }
    seen.set(word.text, word);
  }
}

function isMarked(syntax: ConstructorSyntax, mark: string): boolean {
  return syntax.marks.some(({ text }) => text === mark);
}

/** Everything that a language declares, against which its rules are checked. */
export class Signature {
  readonly sorts = new Map<string, Sort>(PRIMITIVES.map((kind) => [kind, makeSort(kind, kind)]));
  readonly constructors = new Map<string, Constructor>();
  readonly places = new Map<Constructor, Place>();
  readonly functions = new Map<string, DefinedFunction | CompanionNative>();
  readonly signalSort = makeSort('internal', 'signal');
  readonly components: readonly Field[];
  readonly program: Sort;

  constructor(
    private readonly syntax: LanguageSyntax,
    companion?: Companion,
  ) {
    const { sorts, signals, components, functions, program } = syntax;
    if (sorts.length === 0) throw new InputError('a language needs at least one `syntax` declaration', syntax.name);
    if (program.length > 1) throw new InputError('the sort of a program is already declared', program[1]);
    refuseRepeats(
      sorts.map(({ name }) => name),
      'a sort',
    );
    refuseRepeats(
      [...sorts.flatMap((sort) => sort.constructors), ...signals].map(({ name }) => name),
      'a constructor',
    );
    refuseRepeats(
      components.map(({ name }) => name),
      'a state component',
    );
    refuseRepeats(
      functions.map(({ name }) => name),
      'a function',
    );
    refuseRepeats([...syntax.valueNames, ...syntax.signalNames], 'a name for values or signals');

    for (const { name } of sorts) {
      if (this.sorts.has(name.text) || ARITIES.has(name.text))
        throw new InputError(`\`${name.text}\` is a built-in sort`, name);
      this.sorts.set(name.text, makeSort('declared', name.text));
    }
    this.program = this.declaredSort(program.at(0) ?? sorts[0].name);
    const stepped = new Set(
      syntax.rules.flatMap(({ conclusion }) => {
        const root = conclusion.kind === 'step' ? conclusion.from.term : undefined;
        return root?.kind === 'constructor' ? [root.name.text] : [];
      }),
    );
    for (const { name, constructors } of sorts) {
      const sort = this.declaredSort(name);
      sort.steps = constructors.some((ctor) => stepped.has(ctor.name.text));
      for (const ctor of constructors)
        this.declare(ctor, sort, sort.steps && !isMarked(ctor, 'value') ? NON_VALUE : VALUE);
    }
    for (const signal of signals) this.declare(signal, this.signalSort, SIGNAL);
    this.components = components.map(({ name, sort }) => ({ name: name.text, sort: this.resolve(sort) }));
    for (const { name, parameters, result, native } of functions) {
      const sorts = { parameters: parameters.map((sort) => this.resolve(sort)), result: this.resolve(result) };
      const declared = { name: name.text, place: name, ...sorts };
      this.functions.set(
        name.text,
        native ? nativeFunction(declared, companion, this) : { kind: 'defined', ...declared, clauses: [] },
      );
    }
  }

  primitive(kind: (typeof PRIMITIVES)[number]): Sort {
    return this.sorts.get(kind) as Sort;
  }

  /** The one `List` or `Map` sort with these parameters. */
  collection(parameters: readonly Sort[]): Sort {
    const sort = parameters.length === 1 ? listSort(parameters[0]) : mapSort(parameters[0], parameters[1]);
    if (!this.sorts.has(sort.name)) this.sorts.set(sort.name, sort);
    return this.sorts.get(sort.name) as Sort;
  }

  declaredSort(name: Word): Sort {
    const sort = this.resolve({ name, parameters: [] });
    if (sort.kind !== 'declared')
      throw new InputError(`\`${sort.name}\` is built in; name a sort declared by \`syntax\``, name);
    return sort;
  }

  /** What a variable matches, going by its name and the `values` and `signals` declarations. */
  matchTypeOf(name: string): MatchType {
    const named = ({ text }: Word): boolean =>
      name.startsWith(text) && /^[0-9]*(_.*)?'*$/.test(name.slice(text.length));
    if (this.syntax.valueNames.some(named)) return VALUE;
    return this.syntax.signalNames.some(named) ? SIGNAL : ANY;
  }

  private resolve({ name, parameters }: SortSyntax): Sort {
    const sort = this.sorts.get(name.text);
    if (!sort && !ARITIES.has(name.text)) {
      const usual = OTHER_SPELLINGS.get(name.text);
      const hint = usual
        ? `; did you mean \`${usual}\`?`
        : didYouMean(name.text, [...this.sorts.keys(), ...ARITIES.keys()]);
      throw new InputError(`unknown sort \`${name.text}\`${hint}`, name);
    }
    const arity = ARITIES.get(name.text) ?? 0;
    if (parameters.length !== arity) {
      throw new InputError(`\`${name.text}\` takes ${count(arity, 'sort')}, but is given ${parameters.length}`, name);
    }
    return sort ?? this.collection(parameters.map((parameter) => this.resolve(parameter)));
  }

  private declare(syntax: ConstructorSyntax, sort: Sort, matchType: MatchType): void {
    const { name } = syntax;
    refuseRepeats(
      syntax.fields.flatMap((field) => field.name ?? []),
      'a field',
    );
    const fields = nameFields(
      syntax,
      syntax.fields.map((field) => this.resolve(field.sort)),
    );
    const misplaced = matchType === SIGNAL && syntax.marks.find(({ text }) => text !== 'runtime');
    if (misplaced) throw new InputError(`a signal cannot be marked \`${misplaced.text}\``, misplaced);
    const variable = isMarked(syntax, 'variable');
    if (variable && (fields.length !== 1 || fields[0].sort.kind !== 'Name')) {
      throw new InputError('a `variable` constructor has exactly one field, a `Name`', name);
    }
    const runtime = matchType === SIGNAL || isMarked(syntax, 'runtime');
    const binders = syntax.binders.map((binder) => this.binder(binder, name.text, fields));
    const ctor: Constructor = {
      name: name.text,
      index: this.constructors.size,
      role: 'declared',
      sort,
      fields,
      matchType,
      runtime,
      variable,
      binders,
    };
    sort.constructors.push(ctor);
    this.constructors.set(ctor.name, ctor);
    this.places.set(ctor, name);
  }

  private binder(syntax: ConstructorSyntax['binders'][number], owner: string, fields: readonly Field[]): Binder {
    const indexOf = (word: Word): number => {
      const names = fields.map(({ name }) => name);
      if (names.includes(word.text)) return names.indexOf(word.text);
      throw new InputError(`\`${owner}\` has no field \`${word.text}\`${didYouMean(word.text, names)}`, word);
    };
    const names = indexOf(syntax.names);
    const { name: held } = fields[names].sort;
    if (held !== 'Name' && held !== 'List(Name)') {
      throw new InputError(
        `only a \`Name\` or a \`List(Name)\` can be bound, but this field has sort \`${held}\``,
        syntax.names,
      );
    }
    return { names, scope: syntax.scope.map(indexOf), sort: syntax.sort && this.declaredSort(syntax.sort) };
  }
}

/** A field without a name is called after its sort: `exp`, or `exp1` and `exp2`, and `exps` for a list. */
function nameFields(syntax: ConstructorSyntax, sorts: readonly Sort[]): Field[] {
  const stem = (sort: Sort): string =>
    sort.kind === 'List'
      ? `${stem(sort.parameters[0])}s`
      : sort.kind === 'Map'
        ? 'map'
        : sort.name[0].toLowerCase() + sort.name.slice(1);
  const wanted = syntax.fields.map((field, i) => field.name?.text ?? stem(sorts[i]));
  const taken = new Set(wanted);
  return wanted.map((name, i) => {
    if (syntax.fields[i].name || wanted.indexOf(name) === wanted.lastIndexOf(name)) return { name, sort: sorts[i] };
    let number = 1;
    while (taken.has(`${name}${number}`)) number++;
    taken.add(`${name}${number}`);
    return { name: `${name}${number}`, sort: sorts[i] };
  });
}
