// k-CFA: the abstract machine with its continuations in the store.
import { Domain } from '../domain.js';
import type { Flow } from '../flow.js';
import type { Binding, SchemeProgram } from '../../syntax/syntax.js';
import type { Values } from '../values.js';
import { type Machine, type Strategy, Relation } from './relation.js';
import { type Rung, type Search, RUNGS } from './rungs.js';
import { type Allocator, Space } from './states.js';

export function kcfa(
  program: SchemeProgram,
  allocator: Allocator,
  rung: (search: Search & { readonly space: Space }) => ReturnType<Rung> = RUNGS.dependencies,
  onMove?: Search['onMove'],
): Flow {
  const domain = new Domain();
  const space = new Space(domain, allocator);
  let made: Relation | undefined;
  const relation = (machine: Machine, strategy: Strategy): Relation =>
    (made = new Relation(program, space, machine, strategy));
  const states = rung({ domain, space, relation, onMove });
  const variables = new Map<Binding, Values>();
  for (const context of space.contexts.values())
    for (const [binding, { value }] of context.variables)
      variables.set(binding, domain.sets.union(variables.get(binding) ?? value, value));
  return { result: space.result.value, variables, callees: (made as Relation).callees, states };
}
