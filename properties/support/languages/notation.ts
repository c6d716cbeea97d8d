// Constructors that need list patterns, `when`, judgments, `not` or `each`.
import { type Builder, congruence, rule } from './builder.js';
import { reductions } from './reductions.js';

const anyResult = (builder: Builder, sort: string) => (scope: Parameters<Builder['term']>[1]) =>
  builder.term(sort, scope, 2);

const inList = ({ random }: Builder): ((item: string) => string) =>
  random.chance(0.7) ? (item) => `[..vs, ${item}, ..rest]` : (item) => `[..rest, ${item}, ..vs]`;

/** The items of a list are evaluated in place, and then perhaps one more child. */
function operands(builder: Builder, sort: string): void {
  const [name, item, last, items] = [builder.fresh('All'), builder.anySort(), builder.anySort(), inList(builder)];
  const isStrict = builder.random.chance(0.5);
  builder.define(sort, name, `${name}(List(${item}), ${last})`, [
    congruence((e) => `${name}(${items(e)}, last)`),
    ...(isStrict ? [congruence((e) => `${name}(vs, ${e})`)] : []),
    ...reductions(
      builder,
      `${name}(vs, ${isStrict ? 'v' : 'last'})`,
      [{ name: isStrict ? 'v' : 'last', sort: last, isValue: isStrict }],
      anyResult(builder, sort),
    ),
  ]);
}

/** A pair or a tuple that is a value when its parts are, and a way to take it apart. */
function tuple(builder: Builder, sort: string): void {
  const [name, taker, home] = [builder.fresh('Tuple'), builder.fresh('Take'), builder.anySort()];
  let whole = `${name}(v, v2)`;
  if (builder.random.chance(0.5)) {
    const fields = [sort, builder.anySort()];
    const rules = [congruence((e) => `${name}(${e}, b)`), congruence((e) => `${name}(v, ${e})`)];
    builder.define(home, name, `value ${name}(a: ${fields[0]}, b: ${fields[1]}) when a, b`, rules, true);
    builder.forms.push({ name, fields, sort: home });
  } else {
    const items = inList(builder);
    builder.define(
      home,
      name,
      `value ${name}(items: List(${sort})) when items`,
      [congruence((e) => `${name}(${items(e)})`)],
      true,
    );
    whole = `${name}([v, ..vs])`;
  }
  builder.offer(sort, { name: taker, fields: [home] }, [
    congruence((e) => `${taker}(${e})`),
    ...reductions(builder, `${taker}(${whole})`, [{ name: 'v', sort, isValue: true }], anyResult(builder, sort)),
  ]);
}

/** Two rules, one for a side condition and one for its negation. */
function choice(builder: Builder, sort: string): void {
  const [name, judgment] = [builder.fresh('Choose'), builder.fresh('holds')];
  const rules = [`  ${judgment}([])`, `  less(0, n)\n  ${judgment}(ns)\n  ---\n  ${judgment}([n, ..ns])`];
  builder.parts.push({ kind: 'judgment', name: judgment, declaration: `${judgment}(List(Int))`, rules });
  const premise = builder.random.pick([`${judgment}(ns)`, 'each n in ns: less(n, 2)', '[.._, 0, .._] = ns']);
  const sides = premise.startsWith('[') ? [`not not ${premise}`, `not ${premise}`] : [premise, `not ${premise}`];
  builder.define(
    sort,
    name,
    `${name}(List(Int), ${sort})`,
    sides.map((side) => rule(`${name}(ns, a)`, builder.term(sort, [{ name: 'a', sort }], 2), [side])),
  );
}

export function addNotation(builder: Builder): void {
  const { random, parts, values, signals } = builder;
  for (let left = random.between(1, 2); left > 0; left--)
    random.pick([operands, tuple, choice])(builder, random.pick(['A', builder.anySort()]));
  const isPlain =
    values.size === 1 &&
    signals.length === 0 &&
    parts.every(({ kind, rules }) => kind !== 'judgment' && !rules.join().includes("own'"));
  const style = isPlain ? 'whole' : random.pick(['frames', 'frames', undefined]);
  if (style) parts.push({ kind: 'style', name: 'style', declaration: style, rules: [] });
}
