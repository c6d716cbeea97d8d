// The rules for one left side: side conditions that divide its cases exactly, then effects, then a result.
import { type Builder, type Scope, OPERATORS, rule } from './builder.js';

/** A rule that has no result yet. */
interface Draft {
  readonly scope: Scope;
  readonly premises: readonly string[];
  /** Variables of the left side that are written as constants. */
  readonly fixed: Readonly<Partial<Record<string, string>>>;
}

const assuming = (draft: Draft, premise: string, ...bound: Scope): Draft => ({
  ...draft,
  premises: [...draft.premises, premise],
  scope: [...draft.scope, ...bound],
});

function splitOn(builder: Builder, draft: Draft, { name, sort }: Scope[number]): Draft[] {
  const { random } = builder;
  const scope = draft.scope.filter((variable) => variable.name !== name);
  const fix = (constant: string): Draft => ({ ...draft, scope, fixed: { ...draft.fixed, [name]: constant } });
  if (sort === 'Bool') return ['true', 'false'].map(fix);
  if (sort === 'Op' && random.chance(0.5)) return OPERATORS.map(fix);
  if (sort === 'Int' && random.chance(0.5)) {
    const other = builder.value(sort, scope);
    return [assuming(draft, `less(${name}, ${other})`), assuming(draft, `lessEq(${other}, ${name})`)];
  }
  // Another variable here gives a left side that repeats it.
  const other = builder.value(sort, scope, 0);
  const equal = random.chance(0.6) ? fix(other) : assuming(draft, `equal(${name}, ${other})`);
  return [equal, assuming(draft, `${name} != ${other}`)];
}

function readInput(builder: Builder, draft: Draft): Draft[] {
  const name = builder.fresh('x');
  const reading = `${name} = ${builder.random.pick(['readChar', 'readLine'])}()`;
  return [assuming(draft, 'atEnd()'), assuming(assuming(draft, 'not(atEnd())'), reading, { name, sort: 'String' })];
}

function lookUp(builder: Builder, draft: Draft, sort: string): Draft[] {
  const [key, name] = [builder.value('Name', draft.scope), builder.fresh(builder.values.has(sort) ? 'v' : 'x')];
  return [
    assuming(draft, `_[${key} := ${name}] = old`, { name, sort, isValue: true }),
    assuming(draft, `not(has(old, ${key}))`),
  ];
}

/** Exactly one of these rules applies to each term that matches `left`, which binds `scope`. */
export function reductions(builder: Builder, left: string, scope: Scope, result: (scope: Scope) => string): string[] {
  const { random, state, values } = builder;
  const component = state.length > 0 && random.chance(0.5) ? random.pick(state) : undefined;
  const data = scope.filter(({ sort }) => !values.has(sort));
  const start = { scope, premises: [], fixed: {} };
  let drafts: Draft[] = data.length > 0 && random.chance(0.55) ? splitOn(builder, start, random.pick(data)) : [start];
  if (component?.isMap === false) {
    drafts = drafts.map((draft) => ({ ...draft, scope: [...draft.scope, { name: 'old', sort: component.sort }] }));
  } else if (component && random.chance(0.5))
    drafts = drafts.flatMap((draft) => lookUp(builder, draft, component.sort));
  return drafts
    .flatMap((draft) => (random.chance(0.08) ? readInput(builder, draft) : [draft]))
    .map((draft) => (random.chance(0.15) ? assuming(draft, `print(${builder.value('String', draft.scope)})`) : draft))
    .map(({ scope: bound, premises, fixed }) => {
      let [from, to] = [left.replace(/\w+/g, (word) => fixed[word] ?? word), result(bound)];
      if (component) {
        const { name, sort, isMap } = component;
        const value = builder.value(sort, bound);
        from = `<${from}, ${name}: old>`;
        if (random.chance(0.6))
          to = `<${to}, ${name}: ${isMap ? `old[${builder.value('Name', bound)} := ${value}]` : value}>`;
      }
      return rule(from, to, premises);
    });
}
