// What may catch a mutant, cheapest first. The other theorems are about the derivation, not about what the rules mean.
import { rewrite } from '../../abstract/rewrite.js';
import { project } from '../../cfg/graph/projection.js';
import { isCall, judgmentsIn, reachedFrom } from '../../core/premises.js';
import type { Case } from '../../generate/cases.js';
import { joinStrings } from '../../core/builtins.js';
import type { Language } from '../../core/language.js';
import { newWorld } from '../../core/world.js';
import { deriveMachines } from '../../machine/machines.js';
import { runMachine } from '../../machine/run/run.js';
import { finished } from '../../term/collections.js';
import { allEqual } from '../../term/compare.js';
import { InputError, LimitError } from '../../term/errors.js';
import { limits } from '../../term/limits.js';
import { printTerm } from '../../term/print.js';
import type { Term } from '../../term/term.js';
import { type Example, readExamples } from '../runner/folder.js';
import { judge } from '../judge.js';
import { companionProperties } from '../properties/companion.js';
import { determinism } from '../properties/determinism.js';
import { whySkipped } from '../properties/index.js';
import { invertibility } from '../properties/invertibility.js';
import { progress } from '../properties/progress.js';
import { statedProperty } from '../properties/stated/stated.js';
import type { Property } from '../property.js';
import { type Saved, readSaved } from '../runner/saved.js';
import { StatedCases } from '../runner/stated-cases.js';
import { Streams } from '../runner/streams.js';
import type { Subject } from '../subject.js';
import { Trial } from '../trial.js';
import { reachOf } from './reach.js';

/** An example of more steps is tried only on a mutant that all else has missed. */
const SHORT = 2000;
/** The share of the runs for which a stated property's fuzzer works. Most of what it finds, it finds early. */
const FUZZED = 0.1;

/** An example, with what the original needs for it. */
interface Measured {
  readonly example: Example;
  readonly steps: number;
  readonly budget: number;
  readonly reach: ReadonlySet<string>;
}

/** It has no graphs, which no killer looks at. */
export function bareSubject(language: Language): Subject {
  const machines = deriveMachines(language);
  return { language, machines, rewriter: rewrite, project, projections: new Map(), views: [] };
}

/** How many steps the example takes, if it gives what it should within the bounds. */
function stepsOf({ machines }: Subject, example: Example, maxSteps: number, budget: number): number | undefined {
  let output = '';
  try {
    const { status, config, steps } = runMachine(machines, 'sos', example.program, newWorld(example.input, budget), {
      maxSteps,
      write: (text) => (output = joinStrings(output, text)),
    });
    if (status === 'limit' || output !== (example.output ?? output)) return undefined;
    const endsWell = example.result === undefined ? status !== 'stuck' : printTerm(config.term) === example.result;
    return endsWell ? steps : undefined;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

export class Killers {
  /** The examples and the generated programs, each with what its run can come to. */
  private readonly programs: readonly { readonly source: Case; readonly reach: ReadonlySet<string> }[];
  private readonly examples: readonly Measured[];
  private readonly general: readonly Property[];
  private readonly saved: readonly Saved[];
  /** For each stated property, the cases that were drawn from the original. */
  private readonly drawn: readonly Case[][];

  /** Throws an `InputError` if the original is itself caught, as every mutant would then be. */
  constructor(
    private readonly original: Subject,
    private readonly streams: Streams,
    private readonly runs: number,
  ) {
    const { language } = original;
    const refuse = (what: string): never => {
      throw new InputError(
        `${what} already fails on ${language.name}, so it would catch every mutant; fix that first. ` +
          `\`stepcheck check\` with the seed ${streams.seed} shows the failure`,
      );
    };
    const examples = readExamples(language);
    const measure = (example: Example): Measured => {
      const reach = reachOf(language, example.program);
      for (const budget of [limits['case-calls'], Math.ceil(limits.calls / 10)]) {
        const steps = stepsOf(original, example, limits['example-steps'], budget);
        if (steps !== undefined) return { example, steps, budget: 10 * budget, reach };
      }
      const steps =
        stepsOf(original, example, limits['example-steps'], limits.calls) ?? refuse(`the example ${example.file}`);
      return { example, steps, budget: limits.calls, reach };
    };
    this.examples = examples.map(measure).sort((a, b) => a.steps - b.steps);
    this.general = [determinism, progress, invertibility, ...companionProperties(language, [])].filter(
      (property) => !whySkipped(property, original),
    );
    this.programs = [
      ...Array.from({ length: runs }, (_, index) => streams.program(index)),
      ...examples.map(({ program: term, input }) => ({
        terms: [{ term, sort: language.program }],
        input,
        open: false,
        salt: 0,
      })),
    ].map((source) => ({ source, reach: reachOf(language, source.terms[0].term) }));
    this.drawn = language.properties.map(() => []);
    this.saved = readSaved(language, () => {});
    const failing = this.failingProperty(original, []);
    if (failing) refuse(`the property \`${failing}\``);
  }

  /** Of `runs`, those that may go otherwise by the rules of `mutant`, in which only `changed` is changed. */
  private affected<Run extends Pick<Measured, 'reach'>>(
    runs: readonly Run[],
    mutant: Subject,
    changed: readonly string[],
  ): readonly Run[] {
    const firstValues = ({ language }: Subject): Term[] => language.components.map(({ initial }) => initial);
    if (mutant === this.original || !allEqual(firstValues(mutant), firstValues(this.original))) return runs;
    return runs.filter(({ reach }) => changed.some((name) => reach.has(name)));
  }

  programsFor(mutant: Subject, changed: readonly string[]): Case[] {
    return this.affected(this.programs, mutant, changed).map(({ source }) => source);
  }

  /** The name of the first property that catches the mutant. */
  killerOf(mutant: Subject, changed: readonly string[]): string | undefined {
    // A mutant that takes far longer than the original is taken to loop.
    const byExamples = (areShort: boolean): string | undefined =>
      this.affected(this.examples, mutant, changed)
        .filter(({ steps }) => steps <= SHORT === areShort)
        .some(({ example, steps, budget }) => stepsOf(mutant, example, 4 * steps + 200, budget) === undefined)
        ? 'examples'
        : undefined;
    return byExamples(true) ?? this.failingProperty(mutant, changed) ?? byExamples(false);
  }

  /** The mutant's premises may hold of terms that the original's do not. If so, nothing is drawn from the original. */
  private drawsFor({ language, machines }: Subject, changed: readonly string[]): ((index: number) => Case)[] {
    const own = new Streams(machines, this.streams.seed);
    return language.properties.map((property, i) => {
      const claims = reachedFrom(property.premises);
      const used = [...judgmentsIn(claims), ...claims.filter(isCall).map(({ callee }) => callee)];
      if (used.some(({ name }) => changed.includes(name))) return (index) => own.stated(property, index);
      return (index) => (this.drawn[i][index] ??= this.streams.stated(this.original.language.properties[i], index));
    });
  }

  private *casesFor(subject: Subject, changed: readonly string[]): Generator<readonly [Case, readonly Property[]]> {
    const { language, machines } = subject;
    const own = language.properties.map(statedProperty);
    for (const { source, property, stated } of this.saved)
      yield [source, (stated ? own : this.general).filter(({ name }) => name === property)];
    for (const source of this.programsFor(subject, changed)) yield [source, this.general];
    const [{ grammar, seed }, draws] = [this.streams, this.drawsFor(subject, changed)];
    const fuzzed = language.properties.map(
      (property, i) => new StatedCases({ machines, grammar, seed, stated: (_, index) => draws[i](index) }, property),
    );
    for (let index = 0; index < this.runs; index++)
      for (const [i, property] of own.entries()) {
        const cases = index < this.runs * FUZZED ? finished(fuzzed[i].round(index)).cases : [draws[i](index)];
        for (const source of cases) yield [source, [property]];
      }
  }

  private failingProperty(subject: Subject, changed: readonly string[]): string | undefined {
    const suspect = this.general.find(({ inspect }) => inspect?.(subject));
    if (suspect) return suspect.name;
    for (const [source, properties] of this.casesFor(subject, changed)) {
      const trial = new Trial(subject, source);
      const failed = properties.find((property) => typeof judge(property, trial, subject) !== 'string');
      if (failed) return failed.name;
    }
    return undefined;
  }
}
