// What may catch a mutant, cheapest first. The other theorems are about the derivation, not about what the rules mean.
import { rewrite } from '../../abstract/rewrite.js';
import { project } from '../../cfg/graph/projection.js';
import type { Case } from '../../generate/cases.js';
import { joinStrings } from '../../core/builtins.js';
import type { Language } from '../../core/language.js';
import { newWorld } from '../../core/world.js';
import { deriveMachines } from '../../machine/machines.js';
import { runMachine } from '../../machine/run/run.js';
import { InputError, LimitError } from '../../term/errors.js';
import { limits } from '../../term/limits.js';
import { printTerm } from '../../term/print.js';
import { type Example, readExamples } from '../runner/folder.js';
import { judge } from '../judge.js';
import { companionProperties } from '../properties/companion.js';
import { determinism } from '../properties/determinism.js';
import { whySkipped } from '../properties/index.js';
import { invertibility } from '../properties/invertibility.js';
import { progress } from '../properties/progress.js';
import { statedProperty } from '../properties/stated/stated.js';
import type { Property } from '../property.js';
import { readSaved } from '../runner/saved.js';
import { Streams } from '../runner/streams.js';
import type { Subject } from '../subject.js';
import { Trial } from '../trial.js';

/** An example of more steps is tried only on a mutant that all else has missed. */
const SHORT = 2000;

/** An example, with what the original needs for it. */
interface Measured {
  readonly example: Example;
  readonly steps: number;
  readonly budget: number;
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
  /** The examples and the generated programs. */
  readonly programs: readonly Case[];
  private readonly examples: readonly Measured[];
  private readonly properties: readonly Property[];
  /** Each case, with the properties that it is for. They are drawn once, from the original. */
  private readonly cases: readonly (readonly [Case, readonly Property[]])[];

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
      for (const budget of [limits['case-calls'], Math.ceil(limits.calls / 10)]) {
        const steps = stepsOf(original, example, limits['example-steps'], budget);
        if (steps !== undefined) return { example, steps, budget: 10 * budget };
      }
      const steps =
        stepsOf(original, example, limits['example-steps'], limits.calls) ?? refuse(`the example ${example.file}`);
      return { example, steps, budget: limits.calls };
    };
    this.examples = examples.map(measure).sort((a, b) => a.steps - b.steps);

    const general = [determinism, progress, invertibility, ...companionProperties(language, [])].filter(
      (property) => !whySkipped(property, original),
    );
    const stated = language.properties.map((property) => [property, statedProperty(property)] as const);
    const indices = Array.from({ length: runs }, (_, index) => index);
    this.properties = [...general, ...stated.map(([, property]) => property)];
    this.programs = [
      ...indices.map((index) => streams.program(index)),
      ...examples.map(({ program: term, input }) => ({
        terms: [{ term, sort: language.program }],
        input,
        open: false,
        salt: 0,
      })),
    ];
    this.cases = [
      ...readSaved(language, () => {}).map(({ source, property, stated }) => {
        const meant = this.properties.filter(({ name, stated: own }) => name === property && !!own === stated);
        return [source, meant] as const;
      }),
      ...this.programs.map((source) => [source, general] as const),
      ...indices.flatMap((index) => stated.map(([own, property]) => [streams.stated(own, index), [property]] as const)),
    ];
    const failing = this.failingProperty(original);
    if (failing) refuse(`the property \`${failing}\``);
  }

  /** The name of the first property that catches the mutant. */
  killerOf(mutant: Subject): string | undefined {
    // A mutant that takes far longer than the original is taken to loop.
    const byExamples = (areShort: boolean): string | undefined =>
      this.examples
        .filter(({ steps }) => steps <= SHORT === areShort)
        .some(({ example, steps, budget }) => stepsOf(mutant, example, 4 * steps + 200, budget) === undefined)
        ? 'examples'
        : undefined;
    return byExamples(true) ?? this.failingProperty(mutant) ?? byExamples(false);
  }

  /** A changed judgment may have solutions that the original lacks, so its stated properties get cases of their own. */
  private *casesFor({ language, machines }: Subject): Generator<readonly [Case, readonly Property[]]> {
    if (language.judgments === this.original.language.judgments) return yield* this.cases;
    const streams = new Streams(machines, this.streams.seed);
    const stated = language.properties.map((own) => [own, statedProperty(own)] as const);
    for (let index = 0; index < this.runs; index++)
      for (const [own, property] of stated) yield [streams.stated(own, index), [property]];
    for (const [source, properties] of this.cases) yield [source, properties.filter(({ stated }) => !stated)];
  }

  private failingProperty(subject: Subject): string | undefined {
    const suspect = this.properties.find(({ inspect }) => inspect?.(subject));
    if (suspect) return suspect.name;
    for (const [source, properties] of this.casesFor(subject)) {
      const trial = new Trial(subject, source);
      const failed = properties.find((property) => typeof judge(property, trial, subject) !== 'string');
      if (failed) return failed.name;
    }
    return undefined;
  }
}
