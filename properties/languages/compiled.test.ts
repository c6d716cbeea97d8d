// Faults planted in the compiled machines, and what compiled code must never do.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseLanguage, run } from '../../src/index.js';
import { compiledCalls } from '../../src/core/compile/functions.js';
import { compileDirect } from '../../src/machine/compile/direct.js';
import { Loop } from '../../src/machine/compile/loop.js';
import { PamLoop } from '../../src/machine/compile/pam.js';
import { CompiledSos } from '../../src/machine/compile/sos.js';
import { Pam } from '../../src/machine/run/pam.js';
import { RuleTable } from '../../src/machine/rule.js';
import { TermMap } from '../../src/term/map.js';
import { makeSort, mapSort } from '../../src/term/sort.js';
import { altering, bundled, expectCaught } from '../support/subjects.js';

const [imp, lambda] = ['imp', 'lambda'].map(bundled);
const withMachines = (subject, parts) => ({ ...subject, machines: { ...subject.machines, ...parts } });

describe('`compiled` catches', () => {
  test('an SOS that misses a rule', () => {
    const language = { ...lambda.language, rules: altering(lambda.language.rules, 'try-value', () => undefined) };
    expectCaught(
      withMachines(lambda, { sos: new CompiledSos(language, compiledCalls(language.functions)) }),
      'compiled',
      /compiled SOS/,
    );
  });

  test('a PAM that skips side conditions', () => {
    const { apply } = lambda.machines.reference.am;
    const pam = new Pam(lambda.machines.pam.rules, (rule, state) =>
      apply(rule.name === 'if-other' ? { ...rule, conditions: [] } : rule, state),
    );
    expectCaught(withMachines(lambda, { pam }), 'compiled', /compiled PAM/);
  });

  test('an AM that loses positions', () => {
    const { rules, apply } = imp.machines.am;
    const am = new RuleTable(rules, (rule, state) => apply(rule, { ...state, term: { ...state.term, at: undefined } }));
    expectCaught(withMachines(imp, { am }), 'compiled', /compiled AM/);
  });

  const withLoop = (rules) =>
    withMachines(imp, { loop: new Loop(imp.language, new RuleTable(rules), compiledCalls(imp.language.functions)) });

  test('a loop that drops an update', () => {
    const forgetful = (rule) => ({ ...rule, to: { ...rule.to, store: rule.from.store } });
    expectCaught(withLoop(altering(imp.machines.am.rules, 'assign', forgetful)), 'compiled', /not in the same state/);
  });

  test.each([
    ['packed', imp, 'assign', (rule) => ({ ...rule, to: { ...rule.to, store: rule.from.store } })],
    ['plain', lambda, 'if-other', (rule) => ({ ...rule, to: { ...rule.to, term: rule.from.term } })],
  ])('a wrong rule in the machine for long runs, on %s terms', (layout, subject, name, change) => {
    const { language, machines } = subject;
    const rules = new RuleTable(altering(machines.am.rules, name, change));
    const direct = compileDirect(language, rules, compiledCalls(language.functions));
    expect(direct.packing !== undefined).toBe(layout === 'packed');
    expectCaught(withMachines(subject, { direct: () => direct }), 'compiled', /long runs is not in the same state/);
  });

  test('a loop for the PAM that drops an update', () => {
    const forgetful = (rule) => ({ ...rule, to: { ...rule.to, store: rule.from.store } });
    const { tables } = new Pam(altering(imp.machines.pam.rules, 'assign', forgetful));
    const pamLoop = new PamLoop(tables, compiledCalls(imp.language.functions));
    expectCaught(withMachines(imp, { pamLoop }), 'compiled', /PAM's compiled loop/);
  });

  test('a loop that counts the wrong rule', () => {
    expectCaught(withLoop(imp.machines.am.rules.toReversed()), 'compiled', /has not used rule/);
  });
});

describe.each(['sos', 'pam', 'am'])('on the %s', (machine) => {
  const hostile = JSON.stringify('"\'`${process.exit(9)}*/\n\\</script>');
  const language = parseLanguage(`
    language edges
    syntax Exp ::= Say(String) | Deep(Int) | Set(Int) | Save | Get(Exp) | Then(Exp, Exp) | Peek | value Num(Int) | runtime value Copy(Map(Int, Int))
    state constructor: Map(Int, Int) = {0: 0}
    values v
    function toString(Int): Int
      toString(0) = 0
      toString(n) = add(1, toString(sub(n, 1)))
    rule process
      print(${hostile})
      ---
      Say(${hostile}) --> Num(0)
    rule deep
      Deep(n) --> Num(toString(n))
    rule set
      <Set(n), constructor: m> --> <Num(n), constructor: m[0 := n]>
    rule save
      <Save, constructor: m> --> Then(Set(9), Get(Copy(m)))
    rule get
      Get(Copy(_[0 := n])) --> Num(n)
    rule then-step
      a --> a'
      ---
      Then(a, b) --> Then(a', b)
    rule then
      Then(v, b) --> b`);

  test('names and strings stay data', () => {
    expect(run(language, `Say(${hostile})`, { machine }).output).toBe(JSON.parse(hostile));
  });

  test("a function may recurse deeper than JavaScript's stack", () => {
    expect(run(language, 'Deep(50000)', { machine }).term).toBe('Num(50000)');
  });

  test('a map that a term holds is not changed in place', () => {
    expect(run(language, 'Then(Set(1), Then(Set(2), Save))', { machine }).term).toBe('Num(2)');
  });
});

test('maps agree with a model, and changes in place spare all versions that the owner did not make', () => {
  const int = makeSort('Int', 'Int');
  const key = fc.oneof(
    fc.bigInt(0n, 40n),
    fc.bigInt(-3n, 5000n),
    fc.bigInt(2n ** 29n - 2n, 2n ** 29n + 2n),
    fc.constant(10n ** 30n),
  );
  const edits = fc.array(fc.tuple(key, fc.option(fc.bigInt(0n, 9n), { freq: 4 })), { size: 'medium' });
  const sorted = (model) => [...model].sort(([a], [b]) => (a < b ? -1 : 1));
  fc.assert(
    fc.property(edits, edits, (shared, owned) => {
      const model = new Map();
      const apply =
        (owner) =>
        (map, [at, value]) => {
          if (value === null) model.delete(at);
          else model.set(at, value);
          const next = value === null ? map.remove(at) : map.set(at, value, owner);
          expect([next.size, next.get(at), next.largestKey()]).toEqual([
            model.size,
            model.get(at),
            sorted(model).at(-1)?.[0],
          ]);
          return next;
        };
      const old = shared.reduce(apply(undefined), TermMap.of(mapSort(int, int)));
      const before = sorted(model);
      expect(owned.reduce(apply({}), old).entries()).toEqual(sorted(model));
      expect(old.entries()).toEqual(before);
    }),
    { seed: 1, numRuns: 60 },
  );
});
