// Random semantics that are sound by construction, so that a theorem which fails on one is a fault of the checker.
import { Builder, OPERATORS, apply } from './builder.js';
import { addConstruct } from './constructs.js';
import type { Sketch } from './sketch.js';
import { Random, caseSeed } from '../../../src/generate/random.js';
import { addNotation } from './notation.js';

function addSorts(builder: Builder): void {
  const { random, parts, values } = builder;
  for (const name of ['A', 'B', 'C'].slice(0, random.between(1, 3))) {
    const value = {
      name: `Val${name}`,
      fields: random.pick([[], ['Int'], ['Int'], ['Bool'], ['Bool'], ['Int', 'Bool']]),
    };
    values.set(name, value);
    parts.push({
      kind: 'sort',
      name,
      declaration: `value ${apply(value.name, value.fields)}`,
      rules: [],
      sample: builder.value(name, []),
    });
  }
  if (random.chance(0.4)) parts.push({ kind: 'sort', name: 'Op', declaration: OPERATORS.join(' | '), rules: [] });
  const expressions = [...values.keys()].filter(() => random.chance(0.4)).join(', ');
  if (expressions) parts.push({ kind: 'expressions', name: 'expressions', declaration: expressions, rules: [] });
}

function addSignal(builder: Builder): void {
  const name = builder.fresh('Sig');
  const fields = builder.random.pick([[], [], ['Int'], ['Name'], [builder.anySort()], ['Name', builder.anySort()]]);
  builder.signals.push({ name, fields });
  builder.parts.push({ kind: 'signal', name, declaration: apply(name, fields), rules: [] });
}

function addComponent(builder: Builder): void {
  const { random } = builder;
  const [name, isMap] = [builder.fresh('cell'), random.chance(0.6)];
  const sort = random.pick(['Int', 'Bool', isMap ? builder.anySort() : 'Int']);
  const first = builder.value(sort, []);
  const rest = isMap ? `Map(Name, ${sort}) = ${random.pick(['{}', `{"x": ${first}}`])}` : `${sort} = ${first}`;
  builder.state.push({ name, sort, isMap });
  builder.parts.push({ kind: 'state', name, declaration: `${name}: ${rest}`, rules: [] });
}

/** It depends on the seed and its number alone. */
export function randomLanguage(seed: string, index: number): Sketch {
  const random = Random.salted(caseSeed(seed, 'language', index));
  const builder = new Builder(random);
  addSorts(builder);
  for (let left = random.between(0, 2); left > 0; left--) addSignal(builder);
  for (let left = random.between(0, 2); left > 0; left--) addComponent(builder);
  for (const sort of [...builder.values.keys()].reverse()) addConstruct(builder, sort);
  for (let left = random.between(1, 3); left > 0; left--) addConstruct(builder, random.pick(['A', builder.anySort()]));
  if (index % 2 === 0) addNotation(builder);
  return builder.parts;
}
