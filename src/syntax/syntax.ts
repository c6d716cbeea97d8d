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

export type TermSyntax =
  | Application
  | ({ readonly place: Place } & (
      | { readonly kind: 'constant'; readonly value: bigint | boolean | string }
      | { readonly kind: 'variable'; readonly name: string }
      | { readonly kind: 'wildcard' }
      | { readonly kind: 'list'; readonly items: readonly TermSyntax[]; readonly tail: TermSyntax | undefined }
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

export type PremiseSyntax =
  | StepSyntax
  | {
      readonly kind: 'equation' | 'differ';
      readonly left: TermSyntax;
      readonly right: TermSyntax;
      readonly place: Place;
    }
  | { readonly kind: 'test'; readonly call: TermSyntax; readonly place: Place };

export interface ConstructorSyntax {
  readonly name: Word;
  readonly marks: readonly Word[];
  readonly fields: readonly { readonly name: Word | undefined; readonly sort: SortSyntax }[];
  readonly binders: readonly {
    readonly names: Word;
    readonly sort: Word | undefined;
    readonly scope: readonly Word[];
  }[];
}

export interface ClauseSyntax {
  readonly head: Application;
  readonly result: TermSyntax;
  readonly premises: readonly PremiseSyntax[];
}

export interface FunctionSyntax {
  readonly name: Word;
  readonly parameters: readonly SortSyntax[];
  readonly result: SortSyntax;
  /** The companion defines it, so it has no clauses. */
  readonly native: boolean;
  readonly clauses: readonly ClauseSyntax[];
}

/** A rule or a stated property. */
export interface InferenceSyntax {
  readonly name: Word;
  readonly premises: readonly PremiseSyntax[];
  readonly conclusion: PremiseSyntax;
}

export interface LanguageSyntax {
  readonly name: Word;
  readonly sorts: { readonly name: Word; readonly constructors: readonly ConstructorSyntax[] }[];
  readonly signals: ConstructorSyntax[];
  readonly program: Word[];
  readonly expressions: Word[];
  readonly components: { readonly name: Word; readonly sort: SortSyntax; readonly initial: TermSyntax }[];
  readonly valueNames: Word[];
  readonly signalNames: Word[];
  readonly functions: FunctionSyntax[];
  readonly rules: InferenceSyntax[];
  readonly properties: InferenceSyntax[];
  total: boolean;
  grammar?: { readonly path: Word; readonly extension: Word | undefined };
  companion?: Word;
}
