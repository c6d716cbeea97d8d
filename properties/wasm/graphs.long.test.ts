// The graphs of random functions against ones that are built the textbook way.
import { expect, test } from 'vitest';
import { Random } from '../../src/generate/random.js';
import { cfg, loadLanguage } from '../../src/index.js';

const wasm = await loadLanguage('wasm');
const SIMPLE = ['nop', 'nop', 'br', 'br_if', 'br_if', 'br_table', 'return', 'unreachable', 'call 0'];

/** Each instruction has a line of its own, whose number names it. */
function randomCode(random, depth, lines) {
  const target = () => random.between(0, depth);
  return Array.from({ length: random.between(0, 3) }, () => {
    const op = random.pick(depth < 4 && random.chance(0.5) ? ['block', 'loop', 'if'] : SIMPLE);
    const targets = Array.from(
      { length: op === 'br_table' ? random.between(1, 3) : Number(op.startsWith('br')) },
      target,
    );
    // Names are few, so that one label often hides another.
    const label = SIMPLE.includes(op) ? [] : [random.pick(['', '$a', '$b'])];
    const line = lines.push([op, ...label, ...targets].join(' '));
    if (SIMPLE.includes(op)) return { op, line, targets };
    const arms = [randomCode(random, depth + 1, lines)];
    if (op === 'if') arms.push((lines.push('else'), randomCode(random, depth + 1, lines)));
    lines.push('end');
    return { op, line, arms };
  });
}

function textbookEdges(body) {
  const successors = new Map();
  const enter = (code, next, labels) => code.reduceRight((after, each) => link(each, after, labels), next);
  const link = ({ op, line, targets, arms }, next, labels) => {
    const own = { nop: [next], return: ['exit'], unreachable: ['trap'], 'call 0': [next, 'trap'] }[op];
    const jumps = () => [...targets.map((depth) => labels.at(-1 - depth)), ...(op === 'br_if' ? [next] : [])];
    successors.set(
      line,
      own ?? arms?.map((arm) => enter(arm, next, [...labels, op === 'loop' ? line : next])) ?? jumps(),
    );
    return line;
  };
  successors.set(1, [enter(body, 'exit', ['exit'])]);
  const reached = new Set([1]);
  for (const from of reached) for (const to of successors.get(from) ?? []) reached.add(to);
  return new Set([...reached].flatMap((from) => (successors.get(from) ?? []).map((to) => `${from} → ${to}`)));
}

function derivedEdges(text, mode) {
  const { nodes, edges } = cfg(wasm, { file: 'f.wat', text }, { mode, level: 'statement' }).graphs[1];
  const nameOf = (id) =>
    nodes[id].span?.line ?? { exit: 'exit', 'exit with Trap': 'trap' }[nodes[id].label] ?? nodes[id].label;
  return new Set(
    edges.filter(({ from }) => nodes[from].kind !== 'entry').map(({ from, to }) => `${nameOf(from)} → ${nameOf(to)}`),
  );
}

const FUNCTIONS = Array.from({ length: 500 }, (_, i) => {
  const lines = ['(func'];
  const expected = textbookEdges(randomCode(Random.salted(i), 0, lines));
  return { text: `${lines.join('\n')})`, expected };
});

test('interpreted graphs have the textbook’s edges', () => {
  expect(Math.max(...FUNCTIONS.map(({ expected }) => expected.size))).toBeGreaterThan(20);
  for (const { text, expected } of FUNCTIONS) expect(derivedEdges(text, 'interpreted'), text).toEqual(expected);
});

test('compiled graphs have them all', () => {
  for (const { text, expected } of FUNCTIONS) {
    const derived = derivedEdges(text, 'compiled');
    expect(
      [...expected].filter((edge) => !derived.has(edge)),
      text,
    ).toEqual([]);
  }
});
