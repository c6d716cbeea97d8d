// The maps that a machine may change in place: once a rule has replaced one, nothing can refer to the old one.
import type { Language } from '../../core/language.js';
import type { Sort } from '../../term/sort.js';
import type { MachineRule } from '../rule.js';
import { isFrame } from '../state.js';

/** The sorts of which a constructor, a frame, a list or a map has a place. */
export function heldSorts({ sorts, signals }: Language, rules: readonly MachineRule[]): Set<Sort> {
  const frames = rules.map(({ to }) => to.stack).filter(isFrame);
  const holders = [
    ...sorts.flatMap((sort) => (sort.kind === 'declared' ? sort.constructors : [])),
    ...signals,
    ...frames.map(({ ctor }) => ctor),
  ];
  return new Set([
    ...holders.flatMap(({ fields }) => fields.map(({ sort }) => sort)),
    ...sorts.flatMap(({ parameters }) => parameters),
  ]);
}

/** For each component, whether nothing else can hold on to it, not even another component. */
export function unshared(language: Language, rules: readonly MachineRule[]): boolean[] {
  const [held, { components }] = [heldSorts(language, rules), language];
  return components.map(
    ({ sort }) => !held.has(sort) && components.filter((other) => other.sort === sort).length === 1,
  );
}
