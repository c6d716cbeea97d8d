// The search for derivations, against a naive solver. `STEPCHECK_SEED` gives other rule sets.
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { caseSeed } from '../../src/generate/random.js';
import { parseLanguage, prove, setLimits } from '../../src/index.js';
import { CONSTANTS, bottomUp, groundGoals, isDerivation, matches, read, ruleSets, show, textOf } from './rule-sets.js';

const seed = caseSeed(process.env.STEPCHECK_SEED ?? 'solver', 'rule sets', 0);

// Many of these rule sets have no end of solutions, and each search that finds that out takes all that it may.
beforeAll(() => void setLimits({ 'search-steps': 2000, calls: 5000 }));
afterAll(() => void setLimits({}));

function proved(language, goal, rules, facts, solutions) {
  const result = prove(language, goal, { solutions });
  for (const { derivation, bindings } of result.solutions) {
    expect(derivation.conclusion).toBe(goal.replace(/\b[ab]\b/g, (name) => bindings[name]));
    expect(isDerivation(derivation, rules, facts), `${goal}: ${JSON.stringify(derivation)}`).toBe(true);
  }
  return result;
}

function counted(isFinite, numRuns, judge) {
  const counts = { yes: 0, no: 0, undecided: 0 };
  const property = fc.property(ruleSets(isFinite), (rules) => judge(rules, parseLanguage(textOf(rules)), counts));
  fc.assert(property, {
    seed,
    numRuns,
    reporter: ({ failed, counterexample, errorInstance }) =>
      failed && expect.fail(`${errorInstance}\n${textOf(counterexample[0])}`),
  });
  return counts;
}

test('on constants, the search gives just what the naive solver does', () => {
  const counts = counted(true, 400, (rules, language, counts) => {
    const facts = bottomUp(rules, CONSTANTS);
    const waits = rules.some(({ differs, denies }) => differs.length + denies.length > 0);
    // Where no premise waits, an unknown may be any term, so it makes no difference that there are only three here.
    const more = waits ? bottomUp(rules, [...CONSTANTS, ['F', ['A']], ['F', ['B']], ['F', ['C']]]) : facts;
    for (const goal of groundGoals(CONSTANTS).map(show)) {
      const { answer } = proved(language, goal, rules, more, 1);
      counts[answer]++;
      if (answer !== 'undecided' || !waits) expect(answer, goal).toBe(more.has(goal) ? 'yes' : 'no');
    }
    for (const goal of ['p(a)', 'q(a, b)', 'q(A, b)', 'r(a, b)', 'r(a, a)']) {
      const { solutions, limit } = proved(language, goal, rules, more, 100);
      if (!waits) expect(limit).toBeUndefined();
      const pattern = read(goal.replace(/\b[ab]\b/g, '?$&'));
      for (const fact of limit ? [] : groundGoals(CONSTANTS).filter((each) => matches(pattern, each, {})))
        expect(
          solutions.some(({ derivation }) => matches(read(derivation.conclusion), fact, {})),
          `${show(fact)} from ${goal}`,
        ).toBe(more.has(show(fact)));
    }
  });
  expect(Math.min(counts.yes, counts.no)).toBeGreaterThan(1500);
  expect(counts.undecided).toBeLessThan(counts.yes / 5);
});

test('on any terms, it derives all that the naive solver does, and each derivation is right', () => {
  const universe = [...CONSTANTS.slice(0, 2), ['F', ['A']], ['G', ['A'], ['B']]];
  const counts = counted(false, 150, (rules, language, counts) => {
    const facts = bottomUp(rules, universe);
    const waits = rules.some(({ differs }) => differs.length > 0);
    for (const goal of groundGoals(universe).map(show)) {
      const { answer } = proved(language, goal, rules, facts, 1);
      counts[answer]++;
      if (facts.has(goal)) expect(waits ? ['yes', 'undecided'] : ['yes'], goal).toContain(answer);
    }
    for (const goal of ['p(a)', 'q(a, b)', 'r(F(a), b)']) proved(language, goal, rules, facts, 3);
  });
  expect(Math.min(counts.yes, counts.no)).toBeGreaterThan(700);
});

test('the checker refuses a wrong derivation', () => {
  const rules = [
    { conclusion: ['p', ['A']], premises: [], differs: [], denies: [] },
    { conclusion: ['q', 'x', 'y'], premises: [['p', 'x']], differs: [['x', 'y']], denies: [] },
  ];
  const by = (conclusion, above) =>
    isDerivation(
      { rule: 'r1', conclusion, premises: above.map((each) => ({ rule: 'r0', conclusion: each, premises: [] })) },
      rules,
      new Set(),
    );
  expect([
    by('q(A, B)', ['p(A)']),
    by('q(A, A)', ['p(A)']),
    by('q(B, A)', ['p(A)']),
    by('q(B, A)', ['p(B)']),
    by('q(A, B)', []),
  ]).toEqual([true, false, false, false, false]);
});
