// The numbered cases that a seed gives. Case `i` depends on the seed, the stream's name and `i` alone.
import fc from 'fast-check';
import { type Case, CaseArbitrary } from '../generate/cases.js';
import { Grammar } from '../generate/grammar.js';
import { randomProgram } from '../generate/programs.js';
import { type Dice, caseSeed } from '../generate/random.js';
import { TermGenerator } from '../generate/terms.js';
import type { StatedProperty } from '../language/language.js';
import type { Machines } from '../machine/machines.js';
import type { Term, Variable } from '../term/term.js';
import { openGrammar } from './trial.js';

const LARGEST_PROGRAM = 40;
const LARGEST_TERM = 12;

type Draw = (dice: Dice) => Pick<Case, 'terms' | 'input'>;

export class Streams {
  readonly grammar: Grammar;

  constructor(
    private readonly machines: Machines,
    readonly seed: string,
  ) {
    this.grammar = new Grammar(machines.language);
  }

  /** Programs start small, so that the first failure tends to be. */
  program(index: number): Case {
    const { grammar, machines } = this;
    return this.sample('programs', index, grammar, (dice) => {
      const wanted = dice.between(2, Math.min(LARGEST_PROGRAM, 4 + (index >> 2)));
      const { program, input } = randomProgram(grammar, machines.sos, wanted, dice);
      return { terms: [{ term: program, sort: grammar.language.program }], input };
    });
  }

  openTerm(index: number): Case {
    const { sorts, program } = this.machines.language;
    const grammar = openGrammar(this.machines.language);
    return this.sample('open terms', index, grammar, (dice) => {
      const terms = new TermGenerator(grammar, dice);
      const sort = dice.pick([program, ...sorts.filter(({ steps }) => steps)]);
      return { terms: [{ term: terms.term(sort, dice.between(1, LARGEST_TERM)), sort }], input: terms.input() };
    });
  }

  stated({ name, quantified }: StatedProperty, index: number): Case {
    return this.sample(`property ${name}`, index, this.grammar, (dice) => {
      const terms = new TermGenerator(this.grammar, dice);
      const termFor = ({ sort, matchType }: Variable): Term =>
        terms.rooted(sort, matchType, dice.between(1, LARGEST_TERM));
      return {
        terms: quantified.map((variable) => ({ term: termFor(variable), sort: variable.sort })),
        input: terms.input(),
      };
    });
  }

  private sample(stream: string, index: number, grammar: Grammar, draw: Draw): Case {
    return fc.sample(new CaseArbitrary(grammar, draw), { seed: caseSeed(this.seed, stream, index), numRuns: 1 })[0];
  }
}

const latest = new WeakMap<Machines, Streams>();

/** The stretches of one check share their streams. */
export function streamsFor(machines: Machines, seed: string): Streams {
  const known = latest.get(machines);
  const streams = known?.seed === seed ? known : new Streams(machines, seed);
  latest.set(machines, streams);
  return streams;
}
