// Resolves the declarations of sorts, constructors, components, contexts, judgments and functions.
import { InputError } from '../../term/errors.js';
import type { Place } from '../../term/position.js';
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
} from '../../term/sort.js';
import type { Companion } from '../../core/companion.js';
import type { Context } from '../../core/contexts.js';
import type { CompanionNative, DefinedFunction, Judgment, Warning } from '../../core/language.js';
import { type Listener, eachOf } from '../listener.js';
import { nativeFunction } from '../native.js';
import { count, didYouMean } from '../../core/suggest.js';
import { offersNames } from '../../term/binding/scope.js';
import { writeJudgment } from '../parse/forms.js';
import type { Definitions, ConstructorSyntax, LanguageSyntax, SortSyntax, Word } from '../syntax.js';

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

/** The listener has heard of mistakes after which nothing more can be checked. */
export class Unfinished extends Error {}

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

/** Whether `name` is `stem` with a number, a subscript or primes. It may end in the mark of a local variable. */
function isVariantOf(stem: string, name: string): boolean {
  return name.startsWith(stem) && /^[0-9]*(_.*)?'*(#.*)?$/.test(name.slice(stem.length));
}

function fieldIndex(word: Word, owner: string, fields: readonly Field[]): number {
  const names = fields.map(({ name }) => name);
  if (names.includes(word.text)) return names.indexOf(word.text);
  throw new InputError(`\`${owner}\` has no field \`${word.text}\`${didYouMean(word.text, names)}`, word);
}

const holdsNames = ({ name }: Sort): boolean => name === 'Name' || name === 'List(Name)';

function isMarked(syntax: ConstructorSyntax, mark: string): boolean {
  return syntax.marks.some(({ text }) => text === mark);
}

/** Everything that a language declares, against which its rules are checked. */
export class Signature {
  readonly sorts = new Map<string, Sort>(PRIMITIVES.map((kind) => [kind, makeSort(kind, kind)]));
  readonly constructors = new Map<string, Constructor>();
  readonly places = new Map<Constructor, Place>();
  readonly functions = new Map<string, DefinedFunction | CompanionNative>();
  readonly contexts = new Map<string, Context>();
  readonly judgments = new Map<string, Judgment>();
  readonly warnings: Warning[] = [];
  readonly signalSort = makeSort('internal', 'signal');
  readonly components: readonly Field[];
  readonly program: Sort;

  constructor(
    readonly syntax: LanguageSyntax,
    companion?: Companion,
    readonly listener?: Listener,
  ) {
    const { sorts, signals, components, functions, program, contexts, judgments } = syntax;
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
    refuseRepeats(
      [...functions, ...judgments].map(({ name }) => name),
      'a function or judgment',
    );
    refuseRepeats(
      [...syntax.valueNames, ...syntax.valueListNames, ...syntax.signalNames],
      'a name for values or signals',
    );

    for (const { name } of sorts) {
      if (this.sorts.has(name.text) || ARITIES.has(name.text))
        throw new InputError(`\`${name.text}\` is a built-in sort`, name);
      this.sorts.set(name.text, makeSort('declared', name.text));
    }
    this.program = this.declaredSort(program.at(0) ?? sorts[0].name);
    for (const { name } of contexts) {
      const isConstructor = [...sorts.flatMap((sort) => sort.constructors), ...signals].some(
        (ctor) => ctor.name.text === name.text,
      );
      if (isConstructor || this.sorts.has(name.text) || ARITIES.has(name.text))
        throw new InputError(
          `\`${name.text}\` is a ${isConstructor ? 'constructor' : 'sort'}, so a context needs another name`,
          name,
        );
      const sort = makeSort('context', name.text);
      this.sorts.set(name.text, sort);
      this.contexts.set(name.text, { sort, place: name, frames: [] });
    }
    const declared = sorts.flatMap(({ name, constructors }) => constructors.map((ctor) => ({ name, ctor })));
    const failed =
      declared.length -
      eachOf(declared, listener, ({ name, ctor }) => this.declare(ctor, this.declaredSort(name), VALUE)).length;
    if (failed > 0) throw new Unfinished();
    for (const signal of signals) this.declare(signal, this.signalSort, SIGNAL);
    this.settleDeclares();
    for (const judgment of judgments) {
      const { name, parameters } = judgment;
      const written = (args: readonly string[]): string => writeJudgment(judgment, false, args);
      const sorts = parameters.map((sort) => this.resolve(sort));
      this.judgments.set(name.text, {
        name: name.text,
        place: name,
        role: 'declared',
        parameters: sorts,
        rules: [],
        written,
      });
    }
    this.components = components.map(({ name, sort }) => ({ name: name.text, sort: this.resolve(sort) }));
    for (const { name, parameters, result, native, total = false } of functions) {
      const sorts = { parameters: parameters.map((sort) => this.resolve(sort)), result: this.resolve(result) };
      const declared = { name: name.text, place: name, ...sorts };
      this.functions.set(
        name.text,
        native
          ? nativeFunction({ ...declared, total }, companion, this)
          : { kind: 'defined', ...declared, clauses: [] },
      );
    }
  }

  /** The same sorts and constructors, for other rules and clauses. Its functions and judgments are yet to be defined. */
  withDefinitions(definitions: Partial<Definitions>): Signature {
    return Object.assign(Object.create(Signature.prototype) as Signature, this, {
      syntax: { ...this.syntax, ...definitions },
      warnings: [],
      functions: new Map(
        [...this.functions].map(([name, old]) => [name, old.kind === 'defined' ? { ...old, clauses: [] } : old]),
      ),
      judgments: new Map([...this.judgments].map(([name, old]) => [name, { ...old, rules: [] }])),
    });
  }

  /** Says which sorts are not plain data. One with a `when` never is. */
  settleSteps(stepping: ReadonlySet<Sort>): void {
    for (const { name, constructors } of this.syntax.sorts) {
      const sort = this.declaredSort(name);
      sort.steps = stepping.has(sort) || sort.constructors.some(({ when }) => when);
      sort.constructors.forEach((ctor, i) => {
        if (sort.steps)
          ctor.matchType = ctor.when ? VALUE | NON_VALUE : isMarked(constructors[i], 'value') ? VALUE : NON_VALUE;
      });
    }
  }

  /** The context for which `name`, such as `E1` or `E'`, is a variable. */
  contextNamed(name: string): Context | undefined {
    if (this.constructors.has(name)) return undefined;
    return this.contexts.get(name) ?? [...this.contexts].find(([stem]) => isVariantOf(stem, name))?.[1];
  }

  /** Papers write `Γ` and `Σ'` for variables, as well as `E`. */
  isCapitalVariable(name: string): boolean {
    return !!this.contextNamed(name) || (!this.constructors.has(name) && /^[ΓΔΘΛΞΠΣΦΨΩ][0-9]*(_.*)?'*$/.test(name));
  }

  /** Whether a variable is for lists of values, going by its name. */
  holdsValues(name: string): boolean {
    return this.syntax.valueListNames.some(({ text }) => isVariantOf(text, name));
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
    const named = ({ text }: Word): boolean => isVariantOf(text, name);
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
    const indexOf = (word: Word): number => fieldIndex(word, name.text, fields);
    if (syntax.when.length > 0 && !isMarked(syntax, 'value'))
      throw new InputError(`\`when\` says when \`${name.text}\` is a value, so mark it \`value\``, syntax.when[0]);
    const nameless = syntax.declares.find((word) => !holdsNames(fields[indexOf(word)].sort));
    if (nameless) throw new InputError('only a `Name` or a `List(Name)` can be declared', nameless);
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
      when: syntax.when.length > 0 ? syntax.when.map(indexOf) : undefined,
      declares: syntax.declares.map(indexOf),
    };
    sort.constructors.push(ctor);
    this.constructors.set(ctor.name, ctor);
    this.places.set(ctor, name);
  }

  private binder(syntax: ConstructorSyntax['binders'][number], owner: string, fields: readonly Field[]): Binder {
    const indexOf = (word: Word): number => fieldIndex(word, owner, fields);
    return {
      names: indexOf(syntax.names),
      scope: syntax.scope.map(indexOf),
      sort: syntax.sort && this.declaredSort(syntax.sort),
    };
  }

  /** Finds the sorts whose terms may hold declared names, as a least fixed point. A binder must bind some. */
  private settleDeclares(): void {
    const declares = (sort: Sort): boolean =>
      sort.kind !== 'Map' && sort.constructors.some((ctor) => ctor.fields.some((_, i) => offersNames(ctor, i)));
    for (let next; (next = [...this.sorts.values()].find((sort) => !sort.declares && declares(sort)));)
      next.declares = true;
    for (const { name, binders } of [
      ...this.syntax.sorts.flatMap((sort) => sort.constructors),
      ...this.syntax.signals,
    ]) {
      const { fields } = this.constructors.get(name.text) as Constructor;
      for (const { names } of binders) {
        const { sort } = fields[fieldIndex(names, name.text, fields)];
        if (holdsNames(sort) || sort.declares) continue;
        throw new InputError(
          `only a \`Name\`, a \`List(Name)\` or a sort whose constructors say \`declares\` can be bound, but this field has sort \`${sort.name}\``,
          names,
        );
      }
    }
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
