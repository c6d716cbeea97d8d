// The paper's worked examples.
import { expect, test } from 'vitest';
import { printPattern } from '../../src/cfg/patterns/print.js';
import { printMachineRule } from '../../src/machine/explain/print.js';
import { bundled } from '../support/subjects.js';

const { language, machines, views } = bundled('imp');

const forAssignment = (rules) =>
  rules
    .filter(({ name }) => name.startsWith('assign'))
    .map((rule) =>
      printMachineRule(language, rule)
        .replace(/.*\n\s*/, '')
        .replace(/\s+/g, ' '),
    );

test('assignment gives three PAM rules (§3.4)', () => {
  expect(forAssignment(machines.pam.rules)).toEqual([
    '⟨Assign(x, e), env: env | k⟩↓ ↪ ⟨e, env: env | k ∘ [Assign(x, □)]⟩↓',
    "⟨e', env: env | k ∘ [Assign(x, □)]⟩↑ ↪ ⟨Assign(x, e'), env: env | k⟩↑",
    '⟨Assign(x, v), env: m | k⟩↓ ↪ ⟨Skip, env: m[x := v] | k⟩↑',
  ]);
});

test("assignment gives the paper's two AM rules, and one for a source that is already a value (§3.7)", () => {
  expect(forAssignment(machines.am.rules)).toEqual([
    '⟨Assign(x, e), env: env | k⟩ → ⟨e, env: env | k ∘ [Assign(x, □)]⟩',
    '⟨v, env: m | k ∘ [Assign(x, □)]⟩ → ⟨Skip, env: m[x := v] | k⟩',
    '⟨Assign(x, v), env: m | k⟩ → ⟨Skip, env: m[x := v] | k⟩',
  ]);
});

test('While gives the pattern of eight states (§2.3)', () => {
  const pattern = views[0].patterns.get(language.constructors.get('While'));
  expect(pattern.states.map(({ edges }) => edges.map(({ to }) => to))).toEqual([
    [1],
    [2],
    [3],
    [4, 5],
    [6],
    [],
    [7],
    [0],
  ]);
  expect(printPattern(language, pattern).match(/⟨.*⟩/g)).toEqual([
    '⟨While(test, body) | k⟩',
    '⟨If(test, Seq(body, While(test, body)), ⋆Val) | k⟩',
    '⟨test | k ∘ [If(□, Seq(body, While(test, body)), ⋆Val)]⟩',
    '⟨⋆Val | k ∘ [If(□, Seq(body, While(test, body)), ⋆Val)]⟩',
    '⟨Seq(body, While(test, body)) | k⟩',
    '⟨⋆Val | k⟩',
    '⟨body | k ∘ [Seq(□, While(test, body))]⟩',
    '⟨⋆Val | k ∘ [Seq(□, While(test, body))]⟩',
  ]);
});
