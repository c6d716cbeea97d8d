// The programs of a language as a fast-check arbitrary, for users' own properties.
import fc from 'fast-check';
import { Streams } from '../check/runner/streams.js';
import type { Language as Loaded } from '../core/language.js';
import { type NodeTree, describeValue, toTree } from '../core/tree.js';
import { newWorld } from '../core/world.js';
import { type Case, CaseArbitrary } from '../generate/cases.js';
import { machinesOf } from '../machine/machines.js';
import { startConfig } from '../core/sos.js';
import { traceOf } from '../machine/run/trace.js';
import { printConcrete } from '../syntax/concrete.js';
import { readTerm } from '../syntax/notation.js';
import { sourceOf } from '../syntax/source.js';
import { InputError } from '../term/errors.js';
import { limits } from '../term/limits.js';
import { once } from '../term/once.js';
import { printTerm } from '../term/print.js';
import { type Term, isNode, node } from '../term/term.js';
import { childrenOf, fold, size, withChildren } from '../term/walk.js';
import { type Language, opened } from './language.js';
import { oneOf, wholeNumber } from './options.js';

/** The corpus grows as far as in a check of this many programs. */
const CASES = 300;
/** Options that no program meets must give an error, and not an endless search. */
const MAX_DRAWS = 2000;
/** A run that takes more steps of the SOS has none of the `STATUSES`. */
const MAX_STEPS = 1000;
const STATUSES = ['value', 'signal', 'stuck'] as const;

export interface GeneratedProgram {
  /** In term notation, as `run` takes it. */
  readonly term: string;
  /** As plain data, as a companion gets it. No node has a `$span`. */
  readonly tree: NodeTree;
  /** In concrete syntax if the language has a printer, and otherwise the same as `term`. */
  readonly source: string;
  /** Lines for the program to read. Empty if the language reads none. */
  readonly input: string;
}

export interface ProgramsOptions {
  /** Only programs whose run on their `input` ends in one of these ways, within 1000 steps of the SOS. Default: any, even endless. */
  readonly status?: readonly ('value' | 'signal' | 'stuck')[];
  /** Only programs with at most this many constructors. Default: no limit. */
  readonly maxSize?: number;
}

/** An `fc.Arbitrary` of any version of fast-check 4. TypeScript tells two copies of its `Stream` apart, so none is named. */
export interface Arbitrary<Item> extends fc.Arbitrary<Item> {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- It stands for the user's own `fc.Stream`.
  shrink(value: Item, context: unknown): any;
  filter<Some extends Item>(refinement: (item: Item) => item is Some): Arbitrary<Some>;
  filter(predicate: (item: Item) => boolean): Arbitrary<Item>;
  map<Other>(mapper: (item: Item) => Other, unmapper?: (other: unknown) => Item): Arbitrary<Other>;
  chain<Other>(chainer: (item: Item) => Pick<fc.Arbitrary<Other>, 'canShrinkWithoutContext'>): Arbitrary<Other>;
}

/** The corpus has a fixed seed, so that fast-check's seed alone decides what is drawn from it and how that is mutated. */
const streamsOf = once((language: Loaded) => new Streams(machinesOf(language), 'programs'));

function withoutPositions(program: Term): Term {
  return fold<Term, Term>(program, (term) => ({
    parts: childrenOf(term),
    combine: (parts) => (isNode(term) ? node(term.ctor, parts) : withChildren(term, parts)),
  }));
}

class ProgramArbitrary extends fc.Arbitrary<GeneratedProgram> {
  private readonly cases: CaseArbitrary;

  constructor(
    private readonly language: Loaded,
    private readonly options: ProgramsOptions,
  ) {
    super();
    const streams = streamsOf(language);
    this.cases = new CaseArbitrary(streams.grammar, (random) =>
      streams.drawProgram(random.between(0, CASES - 1), random),
    );
  }

  override generate(random: fc.Random): fc.Value<GeneratedProgram> {
    for (let draws = 0; draws < MAX_DRAWS; draws++) {
      const [program] = this.admitted(this.cases.generate(random));
      if (program) return program;
    }
    const printable = this.language.companion?.print ? ' and can be written by its printer' : '';
    throw new InputError(
      `none of ${MAX_DRAWS} programs of ${this.language.name} meets the options ${JSON.stringify(this.options)}${printable}`,
    );
  }

  override canShrinkWithoutContext(value: unknown): value is GeneratedProgram {
    const { term, input } = (value ?? {}) as Partial<GeneratedProgram>;
    try {
      return typeof term === 'string' && typeof input === 'string' && this.caseOf(term, input) !== undefined;
    } catch (error) {
      // In `fc.oneof`, the value may be a program of another language.
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  /** Starts from the text, which an example has too, and which a property cannot have changed as it can the tree. */
  override shrink({ term, input }: GeneratedProgram, context: unknown): fc.Stream<fc.Value<GeneratedProgram>> {
    return this.cases.shrink(this.caseOf(term, input), context).flatMap((simpler) => this.admitted(simpler));
  }

  private caseOf(text: string, input: string): Case {
    const term = readTerm(this.language, sourceOf('program.term', text));
    return { terms: [{ term, sort: this.language.program }], input, open: false, salt: 0 };
  }

  private meetsOptions(program: Term, input: string): boolean {
    const { status, maxSize = Infinity } = this.options;
    if (size(program) > maxSize) return false;
    if (!status) return true;
    const start = startConfig(this.language, program, newWorld(input, limits['case-calls']));
    const trace = traceOf(machinesOf(this.language).sos, start, MAX_STEPS);
    return status.some((wanted) => wanted === trace.status);
  }

  /** The program of a case, unless it misses the options or has no concrete syntax in a language with a printer. */
  private *admitted({ value: { terms, input }, context }: fc.Value<Case>): Generator<fc.Value<GeneratedProgram>> {
    const bare = withoutPositions(terms[0].term);
    if (!this.meetsOptions(bare, input)) return;
    const [term, print] = [printTerm(bare), this.language.companion?.print];
    const source: unknown = print ? print(toTree(bare) as NodeTree) : (printConcrete(this.language, bare) ?? term);
    if (source === undefined) return;
    if (typeof source !== 'string') throw new InputError(`the printer gives ${describeValue(source)} for ${term}`);
    const program = { term, tree: toTree(bare) as NodeTree, source, input };
    // In a failure message, the tree would only repeat the term at length.
    const shown = (): string => JSON.stringify({ term, ...(source !== term && { source }), input });
    yield new fc.Value(Object.defineProperty(program, fc.toStringMethod, { value: shown }), context);
  }
}

/**
 * A fast-check arbitrary of programs, which are generated to reach the language's rules and shrink structurally.
 * If the language has a printer, programs for which it gives `undefined` are left out.
 *
 * @throws InputError if an option is wrong; and on drawing, if no program is found that meets the options.
 * @example
 * fc.assert(fc.property(programs(imp, { status: ['value'] }), ({ term, input }) => run(imp, term, { input }).status === 'value'));
 */
export function programs(language: Language, options: ProgramsOptions = {}): Arbitrary<GeneratedProgram> {
  const { status, maxSize } = options;
  if (status !== undefined && !(Array.isArray(status) && status.length > 0))
    throw new InputError(`\`status\` must be a list of one or more of ${STATUSES.join(', ')}`);
  return new ProgramArbitrary(opened(language), {
    status: status?.map((each) => oneOf('status', each, STATUSES)),
    maxSize: wholeNumber('the largest size', maxSize, 1),
  });
}
