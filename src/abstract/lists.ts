// The guards on lists, for abstract terms. Narrowing looks at one more item of a list that is a variable, and then gives up.
import { ALL_VALUES, APPEND } from '../core/guards.js';
import type { Condition } from '../core/language.js';
import { SEEK, UNWIND, isCons, isNil, pairOf, unwound } from '../machine/derive/lists.js';
import { once } from '../term/once.js';
import { type Sort, ANY, VALUE, builtInConstructor } from '../term/sort.js';
import { type Term, isVariable, list, matchTypeOfAll, node, star, unlist, variable } from '../term/term.js';
import { type Witness, type matchAbstract, copyOf } from './matching.js';

export type Outcome = readonly [result: Term, witness: Witness];

/** The shape of an assumption that names the reverse of a list. */
export const reverseOf = once((sort: Sort) =>
  builtInConstructor('reverse', 'reverse', sort, [{ name: 'reversed', sort }]),
);

export class Lists {
  constructor(private readonly matches: typeof matchAbstract) {}

  /** What `condition` may give, if it is a guard on lists. */
  results({ callee, sorts: [sort] }: Condition, args: readonly Term[], witness: Witness): Outcome[] | undefined {
    if (callee === SEEK) return this.seek(args[0], args[1], sort, witness);
    if (callee === ALL_VALUES) return this.allValues(args[0], sort, witness).map((each) => [true, each]);
    if (callee === APPEND) {
      const { items, tail } = unlist(args[0]);
      return [[tail === undefined ? list(sort, items, args[1]) : star(sort), witness]];
    }
    if (callee !== UNWIND) return undefined;
    const [reversed, back] = args;
    if (!isVariable(reversed) || !isNil(back)) return [[unwound(reversed, back) ?? star(sort), witness]];
    const named = witness.narrowing.part(reversed, reverseOf(sort), 0);
    witness.assumptions.push({ variable: reversed, shape: node(reverseOf(sort), [named]) });
    return [[named, witness]];
  }

  /** What must be assumed for `pattern` to match `term`, if it can. */
  private assuming(term: Term, pattern: Term, known: Witness): Witness[] {
    const witness = copyOf(known);
    return this.matches(pattern, term, witness) ? [witness] : [];
  }

  private startsWithValue(items: Term, sort: Sort, witness: Witness): Witness[] {
    return this.assuming(
      items,
      list(sort, [variable('v', sort.parameters[0], VALUE)], variable('_', sort, ANY)),
      witness,
    );
  }

  private seek(start: Term, items: Term, sort: Sort, known: Witness): Outcome[] {
    const found: Outcome[] = [];
    const pair = (done: Term, rest: Term): Term => node(pairOf(sort), [done, rest]);
    let [done, rest, witness] = [start, items, known];
    for (; isCons(rest); rest = rest.args[1]) {
      const [item] = rest.args;
      const type = matchTypeOfAll(item);
      if (type !== VALUE) found.push([pair(done, rest), copyOf(witness)]);
      if (!(type & VALUE)) return found;
      if (isVariable(item) && type !== VALUE) [witness] = this.assuming(item, variable('v', item.sort, VALUE), witness);
      done = node(rest.ctor, [item, done]);
    }
    if (isNil(rest)) return found;
    const unknown = pair(star(sort), star(sort));
    if (!isVariable(rest)) return [...found, [unknown, witness]];
    return [
      ...found,
      [pair(done, rest), copyOf(witness)],
      ...this.startsWithValue(rest, sort, witness).map((each): Outcome => [unknown, each]),
    ];
  }

  private allValues(items: Term, sort: Sort, known: Witness): Witness[] {
    const { items: front, tail } = unlist(items);
    if (!(matchTypeOfAll(items) & VALUE)) return [];
    let witness = known;
    for (const item of front)
      if (isVariable(item)) [witness] = this.assuming(item, variable('v', item.sort, VALUE), witness);
    if (!isVariable(tail) || matchTypeOfAll(tail) === VALUE) return [witness];
    return [...this.assuming(tail, list(sort, []), witness), ...this.startsWithValue(tail, sort, witness)];
  }
}
