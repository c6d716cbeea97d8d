// A loaded language: sort-checked, with its rules in straightened form (§3.3).
import type { Place, Source } from '../term/position.js';
import type { Constructor, Sort } from '../term/sort.js';
import type { Node, Term, Variable } from '../term/term.js';
import type { Companion } from './companion.js';
import type { Context } from './contexts.js';
import type { Guard } from './guards.js';
import type { Parser } from './host.js';
import type { World } from './world.js';

/** A term and a state. `store` has one term for each of the language's components. */
export interface Config {
  readonly term: Term;
  readonly store: readonly Term[];
}

/** `let [from ⇝ to]`. */
export interface Step {
  readonly kind: 'step';
  readonly from: Config;
  readonly to: Config;
  readonly sort: Sort;
}

/**
 * `let result = callee(args)`: the one form of a premise that takes no step. `sorts` are those of the arguments, and
 * `sort` is the result's. It has a solution for each result of `callee` that the pattern `result` matches.
 *
 * For example, `n != 0` is `let true = differ(n, 0)`, and the map pattern `m[x := v]` is `let v = entry(m, x)`.
 */
export interface Condition<Of extends Callee | Guard = Callee | Guard> {
  readonly kind: 'condition';
  readonly callee: Of;
  readonly args: readonly Term[];
  readonly result: Term;
  readonly sorts: readonly Sort[];
  readonly sort: Sort;
}

/** A call of a function, which has one result at most, and may read or print. */
export type Call = Condition<Callee>;
export type Premise = Step | Condition;

/** What a stated property may say: any premise, `from -->* to`, and `result = stuck(config)`. */
export type Claim =
  | Premise
  | (Omit<Step, 'kind'> & { readonly kind: 'run' })
  | { readonly kind: 'stuck'; readonly config: Config; readonly result: Term };

export interface Rule {
  readonly name: string;
  /** Where the rule is written; for a propagation rule, where the one that it follows from is. */
  readonly place: Place;
  /** False for the rules that carry signals outward. */
  readonly written: boolean;
  /** It applies to whole programs only: no step premise uses it. */
  readonly whole?: true;
  /** It is the congruence rule of a context's frame. */
  readonly frame?: true;
  readonly from: Config;
  readonly premises: readonly Premise[];
  readonly to: Config;
}

export interface Clause {
  readonly place: Place;
  readonly patterns: readonly Term[];
  readonly conditions: readonly Condition[];
  readonly result: Term;
}

/**
 * A rule of a judgment. Its premises are conditions too, but are read as relations: a variable may be unknown anywhere,
 * and what is matched is unified.
 */
export interface Inference {
  readonly name: string;
  readonly place: Place;
  readonly judgment: Judgment;
  readonly conclusion: readonly Term[];
  readonly premises: readonly Condition[];
}

export interface Judgment {
  readonly name: string;
  readonly place: Place;
  /** A `closure` is `a ⇒* b`. An `auxiliary` one stands for a `not`, an `each`, or some premises that are solved together. */
  readonly role: 'declared' | 'closure' | 'auxiliary';
  readonly parameters: readonly Sort[];
  readonly rules: Inference[];
  readonly written: (args: readonly string[]) => string;
}

export interface DefinedFunction {
  readonly kind: 'defined';
  readonly name: string;
  readonly place: Place;
  readonly parameters: readonly Sort[];
  readonly result: Sort;
  readonly clauses: Clause[];
}

export interface Returned {
  readonly term: Term;
  readonly world: World;
}

export interface NativeFunction {
  readonly kind: 'native';
  readonly name: string;
  /** It neither reads nor prints. */
  readonly pure: boolean;
  readonly apply: (args: readonly Term[], world: World, call: Call) => Returned | undefined;
}

/** A function that the semantics declares `native`. */
export interface CompanionNative extends NativeFunction {
  readonly place: Place;
  readonly parameters: readonly Sort[];
  readonly result: Sort;
  /** It is an error for it to have no result, unless it is given a signal. */
  readonly total: boolean;
}

export type Callee = DefinedFunction | NativeFunction;

export interface StatedProperty {
  readonly name: string;
  readonly place: Place;
  /** The variables whose terms make a case. The premises give the others. */
  readonly quantified: readonly Variable[];
  /** Those of them that range over the solutions of a judgment. The rest range over all closed source terms. */
  readonly open: readonly Variable[];
  /** Its premises that take no step, as a judgment whose first arguments are `quantified`, if a judgment is among them. */
  readonly goal: Judgment | undefined;
  /** All the variables that are written in it. */
  readonly named: readonly Variable[];
  readonly premises: readonly Claim[];
  readonly conclusion: readonly Claim[];
}

export interface Component {
  readonly name: string;
  readonly sort: Sort;
  readonly initial: Term;
}

/** What loads, but is probably a mistake. */
export interface Warning {
  readonly place: Place;
  readonly text: string;
}

/** The concrete syntax that `written` marks give. */
export interface Written {
  /** Of programs, with its dot. */
  readonly extension: string;
  /** With `runtime`, constructors that only rules make are allowed. */
  readonly parse: (source: Source, sort: Sort, runtime?: boolean) => Term;
  /** A text that `parse` reads back. */
  readonly print: (term: Node, sort: Sort) => string;
}

/** A semantics, as `loadLanguage` gives it. */
export interface Language {
  readonly name: string;
  readonly source: Source;
  /** Whether `source` is a file, which may have examples and saved counterexamples beside it. */
  readonly onDisk: boolean;
  readonly sorts: readonly Sort[];
  /** The declared constructors and the signals, by name. */
  readonly constructors: ReadonlyMap<string, Constructor>;
  readonly places: ReadonlyMap<Constructor, Place>;
  readonly signals: readonly Constructor[];
  readonly program: Sort;
  readonly expressions: readonly Sort[];
  readonly components: readonly Component[];
  readonly total: boolean;
  /** The declaration, if there is one, by which the language has no abstract machine. */
  readonly withoutMachine: { readonly why: 'nondeterministic' | 'no machine'; readonly place: Place } | undefined;
  readonly functions: readonly DefinedFunction[];
  readonly judgments: readonly Judgment[];
  readonly contexts: readonly Context[];
  /** The written rules, each followed by its propagation rules. */
  readonly rules: readonly Rule[];
  readonly properties: readonly StatedProperty[];
  readonly written: Written | undefined;
  readonly warnings: readonly Warning[];
  /** From the `grammar` declaration, or else the companion's. */
  readonly parser: Parser | undefined;
  readonly companion: Companion | undefined;
}
