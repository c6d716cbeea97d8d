// The cases of a stated property: for each number, one that is drawn afresh, and some that its fuzzer has found by then.
import type { StatedProperty } from '../../core/language.js';
import { type Case, termsOfCase, withTerms } from '../../generate/cases.js';
import { type Entry, Fuzzer } from '../../generate/fuzz/fuzzer.js';
import { breadthOf } from '../../generate/grammar.js';
import { Random, caseSeed } from '../../generate/random.js';
import type { Work } from '../property.js';
import type { Streams } from './streams.js';

/** A fuzzer starts anew after this many numbers, so that no case takes long to find again. */
const EPOCH = 1000;
/** In a screen's units. Most faults are found early, and the others need much work, which a short check cannot afford. */
const WORK = { early: 150_000, middle: 50_000, late: 100_000 };
const [EARLY, LATE] = [10, 200];
/** After the first numbers, the fuzzer is given only one drawn case in this many. */
const SEEDED = 4;

export interface Round {
  readonly cases: readonly Case[];
  /** How many cases the fuzzer found to meet the premises. */
  readonly screened: number;
}

export class StatedCases {
  private fuzzer: Fuzzer | undefined;
  /** The number that the fuzzer is to work for next. */
  private next = 0;
  private latest: { readonly index: number; readonly round: Round } | undefined;

  constructor(
    private readonly streams: Pick<Streams, 'machines' | 'grammar' | 'seed' | 'stated'>,
    private readonly property: StatedProperty,
  ) {}

  /** It depends on the seed and `index` alone, but is quickest if the numbers come in order. */
  *round(index: number): Work<Round> {
    if (this.latest?.index !== index) this.latest = { index, round: yield* this.worked(index) };
    return this.latest.round;
  }

  private *worked(index: number): Work<Round> {
    const { streams, property } = this;
    const drawn = streams.stated(property, index);
    if (property.quantified.length === 0) return { cases: [drawn], screened: 0 };
    const start = index - (index % EPOCH);
    if (!this.fuzzer || this.next <= start || this.next > index) {
      const random = Random.salted(caseSeed(streams.seed, `fuzzer ${property.name}`, start));
      [this.fuzzer, this.next] = [new Fuzzer(streams.machines, streams.grammar, property, random), start];
    }
    const { fuzzer } = this;
    while (this.next < index) {
      this.advance(fuzzer);
      yield;
    }
    const { met } = fuzzer;
    const found = this.advance(fuzzer, drawn).map(({ terms, input }) => ({ ...withTerms(drawn, terms), input }));
    return { cases: [drawn, ...found], screened: fuzzer.met - met };
  }

  private advance(fuzzer: Fuzzer, drawn?: Case): Entry[] {
    const index = this.next++;
    const round = index % EPOCH;
    if (round < EARLY || round % SEEDED === 0 || fuzzer.met === 0) {
      const source = drawn ?? this.streams.stated(this.property, index);
      fuzzer.consider({ terms: termsOfCase(source), input: source.input });
      fuzzer.takeSamples();
    }
    const work = WORK[round < EARLY ? 'early' : round < LATE ? 'middle' : 'late'];
    const suspect = fuzzer.fuzz(fuzzer.work + work * breadthOf(this.streams.grammar.language));
    const samples = fuzzer.takeSamples();
    return suspect ? [suspect] : samples;
  }
}
