// The flow papers' theorems. Each takes a program, and gives what is wrong, `undefined` if nothing is, or IDLE.
import { kcfa } from '../../src/scheme/analysis/aam/analysis.js';
import { RUNGS } from '../../src/scheme/analysis/aam/rungs.js';
import { lastCalls, splitting } from '../../src/scheme/analysis/aam/states.js';
import { Configurations, Threaded } from '../../src/scheme/analysis/aam/stores.js';
import { lastSites, solveConstraints } from '../../src/scheme/analysis/constraints/analysis.js';
import { pushdown } from '../../src/scheme/analysis/pushdown/analysis.js';
import { behaviours } from '../../src/scheme/analysis/pushdown/applications.js';
import { runScheme } from '../../src/scheme/run/concrete.js';
import { covers } from '../../src/scheme/analysis/covers.js';
import { describe } from '../../src/scheme/analysis/describe.js';
import { reachable } from '../../src/term/collections.js';

export const IDLE = Symbol('idle');
const ALLOCATORS = { '0CFA': lastCalls(0), '1CFA': lastCalls(1), '2CFA': lastCalls(2), splitting };
const io = { read: () => undefined, write: () => {} };

function firstOf(items, judge) {
  for (const item of items) {
    const fault = judge(item);
    if (fault) return fault;
  }
}

/** `analyses` gives a flow by name. */
export const coversRun = (analyses) => (program) => {
  const flows = Object.entries(analyses).map(([name, analyse]) => [name, analyse(program)]);
  let fault;
  const demand = (what, datum, valuesIn) => {
    fault ??= firstOf(
      flows,
      ([name, flow]) => !covers(valuesIn(flow) ?? { items: [] }, datum) && `${name} misses ${what}`,
    );
  };
  const observer = {
    bound: (binding, value) => demand(`a value of ${binding.name}`, value, ({ variables }) => variables.get(binding)),
    called: (call, callee) => demand('a callee', callee, ({ callees }) => ({ items: [...(callees.get(call) ?? [])] })),
  };
  const run = runScheme(program, { io, maxSteps: 2000, observer });
  if (run.status === 'value') demand('the result', run.value, ({ result }) => result);
  return fault ?? (run.steps < 3 ? IDLE : undefined);
};

const forEachAllocator = (label, analyse) =>
  Object.fromEntries(
    Object.entries(ALLOCATORS).map(([name, allocator]) => [
      `${label} ${name}`,
      (program) => analyse(program, allocator),
    ]),
  );

export const FINITE = {
  ...forEachAllocator('dependencies', kcfa),
  ...Object.fromEntries(
    Object.entries(RUNGS).map(([name, rung]) => [name, (program) => kcfa(program, lastCalls(0), rung)]),
  ),
  'imperative 1CFA': (program) => kcfa(program, lastCalls(1), RUNGS.imperative),
};
export const PUSHDOWN = {
  ...forEachAllocator('pushdown', (program, allocator) => pushdown(program, allocator, 'per-state')),
  ...forEachAllocator('global pushdown', (program, allocator) => pushdown(program, allocator, 'global')),
};
/** The last has two states, which no call string gives. */
export const CONSTRAINTS = Object.fromEntries(
  [lastSites(0), lastSites(1), lastSites(2), (state, { id }) => String((Number(state) + id) % 2)].map(
    (automaton, i) => [`constraints ${i}`, (program) => solveConstraints(program, automaton)],
  ),
);

/** Every fact of a flow, as text. */
function factsOf({ result, variables, callees }) {
  const facts = (place, values) => [...values].map((value) => [place, describe(value)]);
  return [
    ...facts('result', result.items),
    ...[...variables].flatMap(([{ id, name }, { items }]) => facts(`${name}#${id}`, items)),
    ...[...callees].flatMap(([{ id }, values]) => facts(`call#${id}`, values)),
  ];
}

function within([finer, lower], [coarser, upper]) {
  const known = new Set(factsOf(upper).map((fact) => JSON.stringify(fact)));
  const has = (...fact) => known.has(JSON.stringify(fact));
  const extra = factsOf(lower).find(([place, value]) => !has(place, value) && !has(place, { kind: value.kind }));
  return extra && `${finer} has ${JSON.stringify(extra)}, and ${coarser} does not`;
}

const equal = (a, b) => within(a, b) ?? within(b, a);

/** Theorems 1, 2 and 5 of "Optimizing Abstract Abstract Machines"; and the frontier is never worse than the baseline. */
export const rungsAgree =
  (rungs = RUNGS) =>
  (program) =>
    firstOf([0, 1], (k) => {
      const by = (name) => [`${name} with k = ${k}`, kcfa(program, lastCalls(k), rungs[name])];
      const [baseline, frontier, deltas, compiled, imperative] = [
        'baseline',
        'frontier',
        'deltas',
        'compiled',
        'imperative',
      ].map(by);
      const sameStates = ([a, one], [b, other]) =>
        one.states === other.states ? undefined : `${a} and ${b} differ in their states`;
      return (
        equal(frontier, deltas) ??
        sameStates(frontier, deltas) ??
        equal(compiled, imperative) ??
        sameStates(compiled, imperative) ??
        equal(baseline, by('dependencies')) ??
        within(frontier, baseline)
      );
    });

export const pushdownIsFiner =
  (analyse = pushdown) =>
  (program) =>
    firstOf(Object.entries(ALLOCATORS), ([name, allocator]) =>
      firstOf(
        [
          ['global', 'dependencies'],
          ['per-state', 'per-state'],
        ],
        ([store, rung]) => {
          // The eager rung forks on each value, so its stores are finer; the relation must be the same.
          const finite = (search) =>
            RUNGS[rung]({ ...search, relation: (machine) => search.relation(machine, 'compiled') });
          return within(
            [`pushdown ${name}, ${store}`, analyse(program, allocator, store)],
            ['finite-state', kcfa(program, allocator, finite)],
          );
        },
      ),
    );

/** §7: step every state with every frame that may be on top, until nothing changes. */
function naiveGraph(program, allocator) {
  const edges = [];
  let states;
  kcfa(program, allocator, ({ domain, space, relation }) => {
    const [threaded, configurations] = [new Threaded(domain), new Configurations()];
    let from, tops;
    const go = (state, action = 'step', frame) => {
      const edge = { from, to: configurations.of(state, threaded.store), action, frame };
      if (!edges.some((other) => Object.keys(edge).every((key) => other[key] === edge[key]))) edges.push(edge);
    };
    const machine = relation({ ...threaded, go, tops: () => tops }, 'compiled');
    const root = { to: configurations.of(machine.start(), threaded.store), frame: space.bottom };
    const level = new Map();
    const closure = (state) => reachable([state], (each) => level.get(each) ?? []);
    const size = () => edges.length + [...level.values()].reduce((sum, { size }) => sum + size, 0);
    for (let before = -1; before < size();) {
      before = size();
      const pushes = [root, ...edges.filter(({ action }) => action === 'push')].map((push) => ({
        ...push,
        under: closure(push.to),
      }));
      states = new Set([root.to, ...edges.map(({ to }) => to)]);
      for (from of states) {
        tops = pushes.filter(({ under }) => under.has(from)).map(({ frame }) => frame);
        threaded.store = from.store;
        machine.step(from.state);
      }
      const link = (a, b) => level.set(a, (level.get(a) ?? new Set()).add(b));
      for (const { from, to, action, frame } of edges) {
        if (action === 'step') link(from, to);
        if (action === 'pop')
          for (const push of pushes) if (push.frame === frame && push.under.has(from)) link(push.from, to);
      }
    }
  });
  return edges;
}

/** The two runs number their addresses and values differently, so a store is named by what it holds. */
function edgeTexts(edges) {
  const held = ({ items }) =>
    items
      .map((value) => JSON.stringify(describe(value)))
      .sort()
      .join();
  const name = ({ state, store }) =>
    `${state.exp?.id} ${state.environment?.context.name} ${[...store.values()].map(held).sort()}`;
  return edges
    .map(({ from, to, action, frame }) => `${name(from)} ${action} ${frame?.point?.exp.id} ${name(to)}`)
    .sort();
}

export const dyckGraphIsLeast = (program) =>
  firstOf([0, 1], (k) => {
    const { edges } = pushdown(program, lastCalls(k), 'per-state').graph;
    if (edges.length > 400) return IDLE;
    const [found, naive] = [edges, naiveGraph(program, lastCalls(k))].map(edgeTexts);
    return found.join() === naive.join()
      ? undefined
      : `the work list has ${found.length} edges, and the naive graph ${naive.length}`;
  });

/** Wand's big-step evaluation, with every choice taken. It tells `bound` of each binding. */
function* evaluate(tree, scope, bound, fuel) {
  if (--fuel.left < 0) return;
  if (!Array.isArray(tree)) return yield typeof tree === 'number' ? tree : scope[tree];
  const [head, first, second] = tree;
  const each = (part) => evaluate(part, scope, bound, fuel);
  const enter = ({ param, body, scope }, value) => (
    bound(param, value),
    evaluate(body, { ...scope, [param]: value }, bound, fuel)
  );
  if (head === 'lambda') yield { param: first[0], body: second, scope };
  else if (head === 'choose') for (const part of [first, second]) yield* each(part);
  else if (head === 'let')
    for (const value of each(first[0][1])) yield* enter({ param: first[0][0], body: second, scope }, value);
  else if (head === 'add1') yield* [...each(first)].filter((value) => typeof value === 'number').map((n) => n + 1);
  else
    for (const callee of each(head)) for (const value of callee?.param ? each(first) : []) yield* enter(callee, value);
}

export const wandIsSound = (program, tree) => {
  if (program.calls.some(({ args, written }) => written && args.length !== 1)) return IDLE;
  const facts = [];
  for (const value of evaluate(tree, {}, (...fact) => facts.push(fact), { left: 2000 })) facts.push([undefined, value]);
  const describes = ({ kind, constant, lambda }, value) =>
    typeof value === 'number'
      ? kind === 'number' && Number(constant ?? value) === value
      : lambda?.params[0].name === value?.param;
  const fault = firstOf(Object.entries(CONSTRAINTS), ([label, analyse]) => {
    const { result, variables } = analyse(program);
    const flowOf = (name) =>
      name
        ? [...variables].filter(([binding]) => binding.name === name).flatMap(([, { items }]) => items)
        : result.items;
    return firstOf(
      facts,
      ([name, value]) =>
        !flowOf(name).some((type) => describes(type, value)) && `${label} misses ${name ?? 'the result'}`,
    );
  });
  return fault ?? (facts.length > 1 ? undefined : IDLE);
};

/** An evaluator that knows which frames are live, against the claims of §10. It has no effects but `set!`. */
export const behavioursHold =
  (analyse = behaviours) =>
  (program) => {
    const claims = analyse(program, pushdown(program, lastCalls(0), 'global'));
    let [fault, fuel] = [undefined, 2000];
    const stop = Symbol('stop');
    const run = (exp, scope, frame) => {
      const atom = (each) =>
        each.kind === 'lambda'
          ? { lambda: each, scope, frame }
          : each.kind === 'variable'
            ? scope.get(each.binding).value
            : (each.primitive ?? each.datum);
      const bind = (bindings, values, outer) =>
        new Map([...outer, ...bindings.map((binding, i) => [binding, { value: values[i] }])]);
      if (--fuel < 0) throw stop;
      if (exp.kind === 'return') return atom(exp.atom);
      if (exp.kind === 'if') return run(atom(exp.test) === false ? exp.else : exp.then, scope, frame);
      if (exp.kind === 'declare') return run(exp.body, bind(exp.bindings, [], scope), frame);
      if (exp.kind === 'let') {
        const inner = exp.bound.kind === 'return' ? frame : { live: true, active: frame.active };
        const value = exp.bound.kind === 'call' ? call(exp.bound, atom, bind, inner) : run(exp.bound, scope, inner);
        if (inner !== frame) inner.live = false;
        return run(exp.body, bind([exp.binding], [value], scope), frame);
      }
      if (exp.kind === 'call') return call(exp, atom, bind, frame);
      const cell = scope.get(exp.binding);
      for (const lambda of cell.value === undefined ? [] : frame.active)
        if (claims.has(lambda) && !claims.get(lambda).writes.has(exp.binding))
          fault ??= `a write of ${exp.binding.name} is missed`;
      cell.value = atom(exp.value);
      return run(exp.body, scope, frame);
    };
    const call = ({ callee, args }, atom, bind, frame) => {
      const [{ lambda, scope, frame: home, concrete, least, most }, values] = [atom(callee) ?? {}, args.map(atom)];
      if (lambda?.params.length === values.length && !lambda.rest) {
        if (!home.live && claims.get(lambda)?.escapes === false) fault ??= 'an escape is missed';
        frame.active = [...frame.active, lambda];
        return run(lambda.body, bind(lambda.params, values, scope), frame);
      }
      if (!concrete || values.length < least || values.length > most || values.some((value) => value?.lambda))
        throw stop;
      return concrete(values, io);
    };
    try {
      run(program.body, new Map(), { live: true, active: [] });
    } catch (error) {
      if (error !== stop && error.constructor.name !== 'SchemeError') throw error;
    }
    return fault ?? (fuel > 1995 ? IDLE : undefined);
  };
