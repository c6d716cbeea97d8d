// Small terms in which constructors meet in many ways. An ambiguity between written forms nearly always shows in one of them.
import { smallestSizes } from '../../core/inhabitants.js';
import { mix } from '../../term/hash.js';
import { TermMap } from '../../term/map.js';
import type { Constructor, Sort } from '../../term/sort.js';
import { type Node, type Term, list, name, node } from '../../term/term.js';

const RANDOM_TERMS = 1500;
const LONGEST_LIST = 3;
const NAMES = ['x', 'y', 'z'];

/** `numbers` are those that the forms hold as symbols. Each term comes with the sort that it stands for. */
export function* samplesOf(
  sorts: ReadonlyMap<Sort, readonly Constructor[]>,
  numbers: readonly bigint[],
): Generator<[Node, Sort]> {
  const isPlain = ({ fields }: Constructor): boolean => fields.every(({ sort }) => sort.kind !== 'context');
  const smallest = smallestSizes([...sorts.keys()], isPlain);
  const sizeWith = ({ fields }: Constructor): number => fields.reduce((sum, { sort }) => sum + smallest(sort), 1);
  const usable = (sort: Sort): Constructor[] =>
    (sorts.get(sort) ?? []).filter((ctor) => isPlain(ctor) && sizeWith(ctor) < Infinity);
  const choices = new Map([...sorts.keys()].map((sort) => [sort, usable(sort)]));
  let draws = 0;
  const pick = <Item>(items: readonly Item[]): Item => items[(mix(mix(++draws, 1), 2) >>> 8) % items.length];

  const withRoot = (ctor: Constructor, depth: number): Node =>
    node(
      ctor,
      ctor.fields.map(({ sort }) => term(sort, pick([0, depth - 1, depth - 1]))),
    );
  const term = (sort: Sort, depth: number): Term => {
    const [item] = sort.parameters;
    if (sort.kind === 'Name') return name(pick(NAMES));
    if (sort.kind === 'Int') return pick([1n, 2n, ...numbers, ...(depth > 0 ? [-1n] : [])]);
    if (sort.kind === 'Bool') return pick([true, false]);
    if (sort.kind === 'String') return 'a';
    if (sort.kind === 'Map') return TermMap.of(sort);
    const length = depth < 0 || (item && smallest(item) === Infinity) ? 0 : pick([0, 1, 2, LONGEST_LIST]);
    if (sort.kind === 'List')
      return list(
        sort,
        Array.from({ length }, () => term(item, depth - 1)),
      );
    const all = choices.get(sort) ?? [];
    return depth > 0 ? withRoot(pick(all), depth) : least(pick(all.filter((ctor) => sizeWith(ctor) <= smallest(sort))));
  };
  const least = (ctor: Constructor): Node =>
    node(
      ctor,
      ctor.fields.map(({ sort }) => term(sort, -1)),
    );

  const roots = [...choices].flatMap(([sort, all]) => all.map((ctor) => [ctor, sort] as const));
  for (const [ctor, sort] of roots) yield [least(ctor), sort];
  for (const [ctor, sort] of roots)
    for (const [i, { sort: field }] of ctor.fields.entries()) {
      const isList = field.kind === 'List';
      for (const inner of choices.get(isList ? field.parameters[0] : field) ?? []) {
        const lists = isList
          ? [1, 2].map((length) =>
              list(
                field,
                Array.from({ length }, () => least(inner)),
              ),
            )
          : [least(inner)];
        for (const part of lists) yield [node(ctor, least(ctor).args.with(i, part)), sort];
      }
    }
  for (let i = 0; i < RANDOM_TERMS && roots.length > 0; i++) {
    const [ctor, sort] = pick(roots);
    yield [withRoot(ctor, 1 + Math.floor((4 * i) / RANDOM_TERMS)), sort];
  }
}
