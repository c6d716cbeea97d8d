// The values of a program's variables, from the entries that an analysis has seen made for them.
import { obtain, reachable } from '../../../term/collections.js';
import type { Position } from '../../../term/position.js';
import type { Field } from '../../../term/sort.js';
import type { Analysis } from './analysis.js';
import { type Dereference, environmentsOf } from './environments.js';
import { type Abstract, type AbstractField, constructorOf, itemsOf, search } from './terms.js';

interface Binding {
  readonly name: string;
  readonly at: Position;
  readonly values: Abstract[];
}

/** One that is bound to a location has whatever is ever stored there. `isFunction` says which terms are not opened. */
export function bindingsOf(analysis: Analysis, isFunction: (term: Abstract) => boolean): Binding[] {
  const { table, space, states, variables, blocks } = analysis;
  const { dereferences, contents } = environmentsOf(space);
  const inside = (term: Abstract, fields: ReadonlySet<Field>): AbstractField[] =>
    table.partsOf(term).filter((_, i) => fields.has(constructorOf(term)?.fields[i] as Field));
  const unwrapped = (term: Abstract): Abstract[] => {
    const parts = (each: Abstract): AbstractField[] => (isFunction(each) ? [] : inside(each, contents));
    return [...reachable([term], (each) => parts(each).flatMap(itemsOf))].filter((each) => parts(each).length === 0);
  };
  const heaps = new Map(
    dereferences.map((dereference) => {
      const { components, sort } = dereference;
      const held = new Set([...states.values()].flatMap(({ store }) => components.map((i) => store[i])));
      return [dereference, components.length > 0 ? [...held].flatMap(itemsOf) : table.mapsOf(sort)];
    }),
  );
  const stored = (entry: Abstract, dereference: Dereference): Abstract[][] => {
    const parts = reachable([entry], (each) => inside(each, dereference.fields).flatMap(itemsOf));
    const keys = [...parts].filter((part) => !constructorOf(part) && part.kind !== 'map');
    if (keys.length === 0) return [];
    const aliases = keys.map((key) => blocks.aliasesOf(key, dereference.components));
    const fits = (own: Abstract): boolean =>
      dereference.isComputed || aliases.some((some) => !some || some.some((key) => table.mayEqual(own, key)));
    const { entries } = search(
      heaps.get(dereference) ?? [],
      ({ value }) => value,
      fits,
      () => false,
    );
    return [entries.flatMap(({ value }) => itemsOf(value as AbstractField))];
  };
  const bindings = new Map<string, Binding>();
  for (const [address, { name, at, map }] of variables) {
    if (!at) continue;
    const { values } = obtain(bindings, `${table.numbers.of(at)} ${name}`, () => ({ name, at, values: [] }));
    for (const entry of address.value.items) {
      const found = dereferences
        .filter(({ environments }) => environments.has(map))
        .flatMap((each) => stored(entry, each));
      for (const value of new Set(found.length > 0 ? found.flat() : [entry])) values.push(...unwrapped(value));
    }
  }
  return [...bindings.values()];
}
