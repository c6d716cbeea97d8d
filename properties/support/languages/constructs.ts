// The kinds of constructor. Each adds one or a few to a language, with all the rules that they need.
import { type Builder, type Form, type Scope, apply, congruence, rule } from './builder.js';
import { reductions } from './reductions.js';

const anyResult = (builder: Builder, sort: string) => (scope: Scope) => builder.term(sort, scope, 2);

/** Rules for a signal at a stepped child: for one signal, or for any, which then goes on after a cleanup. */
function handlers(
  builder: Builder,
  sort: string,
  child: string,
  around: (e: string) => string,
  scope: Scope,
): string[] {
  const { random, signals, values } = builder;
  if (signals.length === 0 || random.chance(0.7)) return [];
  if (random.chance(0.6)) {
    const caught = builder.patternOf(random.pick(signals));
    return reductions(builder, around(caught.pattern), [...scope, ...caught.scope], anyResult(builder, sort));
  }
  return reductions(builder, around('g'), scope, (bound) => {
    const cleanups = bound.filter((variable) => values.has(variable.sort));
    if (child !== sort) return builder.term(sort, bound, 1);
    return cleanups.length > 0 ? builder.sequence(random.pick(cleanups), 'g', sort) : 'g';
  });
}

/** Random fields. Some children are evaluated, in a random order, and the rest are left to the result. */
function operation(builder: Builder, sort: string): void {
  const { random, values } = builder;
  const data = ['Int', 'Int', 'Bool', 'Name', 'Name', 'String', ...(builder.has('Op') ? ['Op', 'Op', 'Op'] : [])];
  const fields = Array.from({ length: random.pick([0, 1, 1, 2, 2, 2, 3, 3, 4]) }, () =>
    random.chance(0.7) ? random.pick([sort, builder.anySort()]) : random.pick(data),
  );
  const name = builder.fresh('Do');
  let { scope } = builder.patternOf({ name, fields });
  const args = scope.map((variable) => variable.name);
  const strict = [...fields.keys()].filter((i) => values.has(fields[i]) && random.chance(0.65));
  const rules: string[] = [];
  while (strict.length > 0) {
    const [i] = strict.splice(random.between(0, strict.length - 1), 1);
    const around = (child: string): string => apply(name, args.with(i, child));
    scope = scope.filter((variable) => variable.name !== args[i]);
    rules.push(congruence(around), ...handlers(builder, sort, fields[i], around, scope));
    const v = builder.fresh('v');
    const done = random.chance(0.6)
      ? builder.valuePattern(fields[i])
      : { pattern: v, scope: [{ name: v, sort: fields[i], isValue: true }] };
    args[i] = done.pattern;
    scope = [...scope, ...done.scope];
  }
  rules.push(...reductions(builder, apply(name, args), scope, anyResult(builder, sort)));
  builder.offer(sort, { name, fields }, rules);
}

/** Goes round until a count runs out, a test says so, or a signal is raised. */
function loop(builder: Builder, sort: string): void {
  const { random } = builder;
  const [name, body] = [builder.fresh('Loop'), { name: 'body', sort: builder.anySort() }];
  const round = (again: string): string => builder.sequence(body, again, sort);
  if (random.chance(0.4)) {
    const end = builder.term(sort, [body, { name: 'n', sort: 'Int' }], 1);
    builder.offer(sort, { name, fields: ['Int', body.sort] }, [
      rule(`${name}(n, body)`, end, ['lessEq(n, 0)']),
      rule(`${name}(n, body)`, round(`${name}(sub(n, 1), body)`), ['less(0, n)']),
    ]);
    return;
  }
  const [testing, test] = [builder.fresh('Test'), builder.anySort()];
  const { pattern, scope } = builder.valuePattern(test);
  const around = (e: string): string => `${testing}(${e}, test, body)`;
  const result = (bound: Scope): string =>
    random.chance(0.5) ? round(`${name}(test, body)`) : builder.term(sort, bound, 1);
  builder.define(sort, testing, `runtime ${testing}(${test}, ${test}, ${body.sort})`, [
    congruence(around),
    ...handlers(builder, sort, test, around, [body]),
    ...reductions(builder, around(pattern), scope, result),
  ]);
  builder.offer(sort, { name, fields: [test, body.sort] }, [rule(`${name}(test, body)`, around('test'))]);
}

/** Children in a list: unrolled into a sequence, folded in place, or gathered in a second list. */
function list(builder: Builder, sort: string): void {
  const { random } = builder;
  const [name, item] = [builder.fresh('Each'), builder.anySort()];
  const [items, result] = [`List(${item})`, anyResult(builder, sort)];
  const style = random.pick(['unroll', 'fold', 'gather']);
  if (style === 'unroll') {
    builder.define(sort, name, `${name}(${items})`, [
      ...reductions(builder, `${name}([])`, [], result),
      rule(`${name}([e, ..rest])`, builder.sequence({ name: 'e', sort: item }, `${name}(rest)`, sort)),
    ]);
  } else if (style === 'fold') {
    const sum = { name: 'sum', sort: random.pick(['Int', 'Bool']) };
    const { pattern, scope } = builder.valuePattern(item);
    const around = (e: string): string => `${name}(sum, [${e}, ..rest])`;
    const next = (bound: Scope): string =>
      random.chance(0.8) ? `${name}(${builder.value(sum.sort, bound)}, rest)` : result(bound);
    builder.define(sort, name, `${name}(${sum.sort}, ${items})`, [
      congruence(around),
      ...handlers(builder, sort, item, around, [sum]),
      ...reductions(builder, around(pattern), [sum, ...scope], next),
      ...reductions(builder, `${name}(sum, [])`, [sum], result),
    ]);
  } else {
    const walk = builder.fresh('Gather');
    builder.define(sort, walk, `runtime ${walk}(${items}, ${items})`, [
      congruence((e) => `${walk}(done, [${e}, ..rest])`),
      rule(`${walk}(done, [v, ..rest])`, `${walk}(${random.pick(['[v, ..done]', 'concat(done, [v])'])}, rest)`),
      rule(`${walk}(done, [])`, result([{ name: 'n', sort: 'Int' }]), ['n = length(done)']),
    ]);
    builder.define(sort, name, `${name}(${items})`, [rule(`${name}(items)`, `${walk}([], items)`)]);
  }
}

/** A component has another value while a child runs. A frame holds either the outer value or the inner one. */
function scoped(builder: Builder, sort: string): void {
  const { random, state, signals } = builder;
  if (state.length === 0) return operation(builder, sort);
  const component = random.pick(state);
  const [name, frame] = [builder.fresh('Scope'), builder.fresh('Frame')];
  const at = (term: string, held: string): string => `<${term}, ${component.name}: ${held}>`;
  const value = builder.value(component.sort, [{ name: 'n', sort: 'Int' }]);
  const [held, inner] = component.isMap
    ? [`Map(Name, ${component.sort})`, `old[x := ${value}]`]
    : [component.sort, value];
  const restores = random.chance(0.5);
  const ends = signals.length > 0 && random.chance(0.7) ? ['v', 'g'] : ['v'];
  const rules = restores
    ? [congruence((e) => `${frame}(old, ${e})`), ...ends.map((end) => rule(`${frame}(old, ${end})`, at(end, 'old')))]
    : [
        rule(at(`${frame}(own, e)`, 'old'), at(`${frame}(own', e')`, 'old'), [
          `${at('e', 'own')} --> ${at("e'", "own'")}`,
        ]),
        rule(`${frame}(_, v)`, 'v'),
      ];
  builder.define(sort, frame, `runtime ${frame}(${held}, ${sort})`, rules);
  const entered = restores ? at(`${frame}(old, e)`, inner) : `${frame}(${inner}, e)`;
  builder.offer(sort, { name, fields: ['Name', 'Int', sort] }, [rule(at(`${name}(x, n, e)`, 'old'), entered)]);
}

/** A `let`, or a function and its application; by value or by name. */
function binder(builder: Builder, sort: string): void {
  const { random } = builder;
  const bound = builder.anySort();
  const variable = `Var${bound}`;
  if (!builder.has(variable)) builder.define(bound, variable, `variable ${variable}(Name)`, [], true);
  // Naming the variable makes the binder depend on it.
  const binds = `binds x: ${bound} in body # of ${variable}`;
  const argument = random.pick(['v', 'a']);
  const passing = (around: (e: string) => string): string[] => [
    ...(argument === 'v' ? [congruence(around)] : []),
    rule(around(argument), `subst(body, x, ${argument})`),
  ];
  const name = builder.fresh('Bind');
  const form: Form = { name, fields: ['Name', bound, sort] };
  if (random.chance(0.6)) {
    const rules = passing((e) => `${name}(x, ${e}, body)`);
    builder.define(sort, name, `${name}(x: Name, ${bound}, body: ${sort}) ${binds}`, rules);
    builder.forms.push({ ...form, sort });
    return;
  }
  const [lambda, home] = [builder.fresh('Lam'), builder.anySort()];
  builder.define(home, lambda, `value ${lambda}(x: Name, body: ${sort}) ${binds}`, [], true);
  builder.offer(sort, { name, fields: [home, bound] }, [
    congruence((e) => `${name}(${e}, a)`),
    ...passing((e) => `${name}(${lambda}(x, body), ${e})`),
  ]);
}

export function addConstruct(builder: Builder, sort: string): void {
  const { random } = builder;
  (random.chance(0.55) ? operation : random.pick([loop, list, scoped, binder]))(builder, sort);
}
