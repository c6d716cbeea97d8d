import type { ShownDerivation } from '../logic/explain.js';
// What a check finds. These types are the JSON that `stepcheck check --json` prints.

export const REPORT_VERSION = 1;

/** A rule, and where it is written. */
export interface RuleLocation {
  readonly name: string;
  /** Relative to the folder of the language's file. */
  readonly file: string;
  readonly line: number;
}

/** A state of a run as text, with the rules that led to it, from the outside in. */
export interface RunState {
  readonly state: string;
  readonly rules: readonly string[];
}

export interface Run {
  /** The machine, the rule or the term whose run it is. */
  readonly name: string;
  readonly states: readonly RunState[];
  /** How it ends after the last of `states`, if that is known. `limit`: it goes on. */
  readonly ending?: 'value' | 'signal' | 'stuck' | 'limit';
}

/** A counterexample's run. If two runs are compared, `states` is what they share and `branches` has the rest of each. */
export interface CounterexampleTrace extends Run {
  /** How many states before the first of `states` are left out. */
  readonly omitted: number;
  readonly branches: readonly Run[];
}

/** A case on which a property fails, shrunk as far as it would go. */
export interface Counterexample {
  /** In term notation. For a property with several variables, their terms with commas between them. */
  readonly program: string;
  /** `program` in concrete syntax, if the language has written forms, or a companion that can print it. */
  readonly source?: string;
  /** The number of declared constructors in `program`. */
  readonly size: number;
  /** No smaller program over two names and the two simplest constants of each sort shows this fault: all were tried. */
  readonly smallest?: true;
  readonly input: string;
  /** The names of the rules involved. */
  readonly rules: readonly string[];
  readonly locations: readonly RuleLocation[];
  /** The step of the run at which things part, counting from 1. */
  readonly step?: number;
  readonly explanation: string;
  /** A shell command that finds it again. */
  readonly replay: string;
  readonly trace?: CounterexampleTrace;
  /** Those of the judgments among a stated property's premises, if they are small. */
  readonly derivations?: readonly ShownDerivation[];
  /** The file that holds it, if it is an example or has been saved. */
  readonly file?: string;
}

/** The verdict on one property. */
export interface PropertyResult {
  readonly name: string;
  /**
   * `vacuous`: no case met the premises. `undecided`: more cases reached a limit than held. `skipped`: see `reason`. None
   * of these is a pass.
   */
  readonly status: 'passed' | 'failed' | 'skipped' | 'vacuous' | 'undecided';
  /** Set on a property that the language states itself. */
  readonly stated?: true;
  /** Set on a stated property that has no variables, and so only one case. */
  readonly closed?: true;
  readonly cases: number;
  /** The cases that met the premises, and then held or failed. */
  readonly exercised: number;
  /** The cases that did not meet the premises. Like the next three, it is absent from reports of the first release. */
  readonly discarded?: number;
  /** The cases that reached a limit and showed no fault. */
  readonly undecided?: number;
  /** The limit that the first of those reached. */
  readonly limit?: string;
  /** How many further cases the fuzzer tried that met the premises. They have no verdict, and are not among `cases`. */
  readonly screened?: number;
  /** How many of the cases that were not discarded have no constructor, one, and so on. Those above 200 count as 200. */
  readonly sizes?: readonly number[];
  /** How often the property used each rule and clause that it could reach, by name, in the cases that were not discarded. */
  readonly coverage?: Readonly<Record<'rules' | 'clauses', Readonly<Record<string, number>>>>;
  /** Why it was skipped, or why it failed when the rules alone show it and no program was found that does. */
  readonly reason?: string;
  readonly counterexample?: Counterexample;
}

/** The result of checking one language. */
export interface Report {
  /** The version of this format. */
  readonly version: number;
  readonly language: string;
  readonly seed: string;
  /** No property failed. */
  readonly ok: boolean;
  /** How the generated programs ended, on the SOS. */
  readonly programs: Readonly<Record<'generated' | 'value' | 'signal' | 'stuck' | 'limit' | 'medianSteps', number>> & {
    /** Those under `limit` that came back to a state, and so are known not to end. */
    readonly looping?: number;
  };
  /** How many generated programs took no step, one step, and so on. */
  readonly runLengths: readonly number[];
  /** How many generated programs have no constructor, one, and so on. */
  readonly programSizes: readonly number[];
  readonly properties: readonly PropertyResult[];
  /** The written rules, each with how often it fired for the property that used it most. */
  readonly rules: readonly (RuleLocation & {
    readonly fired: number;
    /** How many of this report's generated programs came before the first in which it fired, if there is one. */
    readonly firstCase?: number;
    /** On a rule that never fired: what stopped it in the generated program where it got furthest, and a rank for how far that is. */
    readonly blocked?: { readonly stage: number; readonly by: string };
  })[];
  /** The same for the clauses of functions. The second clause of `f` is named `f#2`. */
  readonly clauses?: readonly (RuleLocation & { readonly fired: number })[];
  readonly warnings: readonly string[];
  /** Set on the report of one shard, which `merge` joins with the others. */
  readonly shard?: {
    readonly index: number;
    readonly count: number;
    /** How the work was divided. */
    readonly cases: string;
    /** The language's file, a hash of all that the language is made of, and the limits and the oracle as flags. */
    readonly file?: string;
    readonly semantics?: string;
    readonly flags?: string;
  };
  /** The check was stopped early, and this is its result so far. */
  readonly interrupted?: true;
}
