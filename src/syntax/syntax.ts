// A `.sos` file as it is written, before names are resolved and sorts are checked.
import type { Place } from '../term/position.js';

/** A name, with where it is written. */
export interface Word extends Place {
  readonly text: string;
}

export interface SortSyntax {
  readonly name: Word;
  readonly parameters: readonly SortSyntax[];
}

export interface Application {
  readonly kind: 'constructor' | 'call';
  readonly name: Word;
  readonly args: readonly TermSyntax[];
  readonly place: Place;
}

/** Concrete syntax in backquotes. None is left once `unquoted` has seen the rules. */
export interface Quote {
  readonly kind: 'quote';
  readonly text: string;
  readonly place: Place;
}

export type TermSyntax =
  | Application
  | Quote
  | ({ readonly place: Place } & (
      | { readonly kind: 'constant'; readonly value: bigint | boolean | string }
      | { readonly kind: 'variable'; readonly name: string }
      | { readonly kind: 'wildcard' }
      | { readonly kind: 'list'; readonly items: readonly TermSyntax[] }
      /** `..list`, as an item of a list. */
      | { readonly kind: 'spread'; readonly list: TermSyntax }
      | { readonly kind: 'plug'; readonly context: TermSyntax; readonly inner: TermSyntax }
      | { readonly kind: 'map'; readonly entries: readonly (readonly [TermSyntax, TermSyntax])[] }
      | { readonly kind: 'update'; readonly map: TermSyntax; readonly key: TermSyntax; readonly value: TermSyntax }
    ));

export interface ConfigSyntax {
  readonly term: TermSyntax;
  readonly components: readonly { readonly name: Word; readonly term: TermSyntax }[];
}

export interface StepSyntax {
  readonly kind: 'step' | 'run';
  readonly from: ConfigSyntax;
  readonly to: ConfigSyntax;
  readonly place: Place;
}

export interface JudgmentUse {
  readonly kind: 'judgment';
  readonly name: Word;
  /** `a ⇒* b`. */
  readonly closure: boolean;
  readonly args: readonly TermSyntax[];
  readonly place: Place;
}

/** A `not`, which has no `lists`, or an `each`. */
export interface NestedSyntax {
  readonly kind: 'not' | 'each';
  readonly lists: readonly { readonly item: TermSyntax; readonly list: TermSyntax }[];
  readonly premises: readonly PremiseSyntax[];
  readonly place: Place;
}

export type PremiseSyntax =
  | StepSyntax
  | JudgmentUse
  | NestedSyntax
  | {
      readonly kind: 'equation' | 'differ';
      readonly left: TermSyntax;
      readonly right: TermSyntax;
      readonly place: Place;
    }
  | { readonly kind: 'test'; readonly call: TermSyntax; readonly place: Place };

/** Where `...` stands among the parts of a declaration. */
export interface Extending {
  readonly dots?: { readonly index: number; readonly place: Place };
}

export interface Precedence {
  readonly associativity: 'left' | 'right' | 'level';
  /** The higher binds tighter. */
  readonly level: number;
}

export interface WrittenSyntax {
  readonly form: Word;
  readonly precedence?: Precedence;
  readonly separator?: Word;
}

export interface ConstructorSyntax {
  readonly name: Word;
  readonly marks: readonly Word[];
  readonly fields: readonly { readonly name: Word | undefined; readonly sort: SortSyntax }[];
  readonly binders: readonly {
    readonly names: Word;
    readonly sort: Word | undefined;
    readonly scope: readonly Word[];
  }[];
  readonly when: readonly Word[];
  readonly declares: readonly Word[];
  readonly written?: WrittenSyntax;
}

export interface SortDeclaration extends Extending {
  readonly name: Word;
  readonly constructors: readonly ConstructorSyntax[];
}

export interface ContextSyntax extends Extending {
  readonly name: Word;
  /** Frames, and the names of other contexts. The hole is left out. */
  readonly alternatives: readonly TermSyntax[];
}

export interface JudgmentSyntax {
  readonly name: Word;
  readonly parameters: readonly SortSyntax[];
  readonly written: Word | undefined;
}

export interface ClauseSyntax {
  readonly head: Application;
  readonly result: TermSyntax;
  readonly premises: readonly PremiseSyntax[];
}

export interface FunctionSyntax extends Extending {
  readonly name: Word;
  readonly parameters: readonly SortSyntax[];
  readonly result: SortSyntax;
  /** The companion defines it, so it has no clauses. */
  readonly native: boolean;
  /** A native one is declared always to have a result. */
  readonly total?: boolean;
  readonly clauses: readonly ClauseSyntax[];
}

/** A rule or a stated property. */
export interface InferenceSyntax {
  readonly name: Word;
  readonly premises: readonly PremiseSyntax[];
  /** A rule has one. */
  readonly conclusions: readonly PremiseSyntax[];
}

/** A grammar or a companion, with the extension of the programs that it reads. */
export interface NamedFile {
  readonly path: Word;
  readonly extension: Word | undefined;
}

export interface LanguageSyntax {
  readonly name: Word;
  readonly sorts: SortDeclaration[];
  readonly signals: ConstructorSyntax[];
  readonly program: Word[];
  readonly expressions: Word[];
  readonly components: { readonly name: Word; readonly sort: SortSyntax; readonly initial: TermSyntax }[];
  readonly valueNames: Word[];
  /** From `values ..vs`. */
  readonly valueListNames: Word[];
  readonly signalNames: Word[];
  readonly contexts: ContextSyntax[];
  /** From `evaluate in E`. */
  readonly evaluated: Word[];
  readonly judgments: JudgmentSyntax[];
  readonly functions: FunctionSyntax[];
  readonly rules: InferenceSyntax[];
  readonly properties: InferenceSyntax[];
  readonly dropped: { readonly what: 'rule' | 'property'; readonly name: Word }[];
  total: boolean;
  /** The declaration `nondeterministic` or `no machine`. */
  withoutMachine?: Word;
  grammar?: NamedFile;
  companion?: NamedFile;
}

export type Definitions = Pick<LanguageSyntax, 'rules' | 'functions' | 'properties' | 'contexts' | 'components'>;
