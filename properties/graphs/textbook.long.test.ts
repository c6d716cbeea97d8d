// The derived graphs against ones that are built the textbook way, from what the language means.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cfg } from '../../src/api/cfg.js';
import { loadLanguage, parseLanguage } from '../../src/api/language.js';
import { textbookEdges } from './textbook-builder.js';
import { randomProgram } from './textbook-programs.js';

const [jumps, imp] = await Promise.all(['jumps', 'imp'].map(loadLanguage));
const PLANS = ['interpreted', 'compiled'].flatMap((mode) =>
  ['expression', 'statement', 'block'].map((level) => ({ mode, level })),
);
/** Smallest first, so that the first to fail is easy to read. */
const PROGRAMS = Array.from({ length: 1200 }, (_, i) => randomProgram(`textbook ${i}`, 2 + Math.floor(i / 60)));
const holds = (s, test) => typeof s === 'object' && (test(s) || Object.values(s).some((part) => holds(part, test)));
/** With no statement in a cleanup, there is no last one at which the reasons for entering it may meet. */
const hasEmptyCleanup = ({ tree }) =>
  holds(tree, (s) => s.kind === 'finally' && textbookEdges(s.cleanup).has('entry → exit'));
const EMPTY_CLEANUP = PROGRAMS.filter(hasEmptyCleanup);
const OTHERS = PROGRAMS.filter((program) => !EMPTY_CLEANUP.includes(program));
const EXITS = { Breaking: 'exit break', Continuing: 'exit continue', Returning: 'exit return', Throwing: 'exit throw' };

/** Which statement can follow which in a derived graph, in the builder's words. */
function derivedEdges(language, { text, points }, plan) {
  const [{ nodes, edges }] = cfg(language, text, plan).graphs;
  const names = nodes.map(({ kind, label, span, members = [span] }) => {
    if (kind === 'entry') return ['entry'];
    if (kind === 'exit') return [EXITS[Object.keys(EXITS).find((signal) => label.includes(signal))] ?? 'exit'];
    // Only the expression level may have nodes for anything else. Elsewhere they would show as spurious edges.
    if (plan.level !== 'expression')
      return members.map(({ line, column }) => (column === 1 ? line : `${line}:${column}`));
    return kind === 'enter' && span.column === 1 && points.has(span.line) ? [span.line] : [];
  });
  const successors = nodes.map(() => []);
  for (const { from, to } of edges) successors[from].push(to);

  const found = new Set();
  names.forEach((own, id) => {
    if (own.length === 0) return;
    own.slice(1).forEach((name, i) => found.add(`${own[i]} → ${name}`));
    const reached = new Set(successors[id]);
    for (const next of reached) {
      if (names[next].length > 0) found.add(`${own.at(-1)} → ${names[next][0]}`);
      else for (const further of successors[next]) reached.add(further);
    }
  });
  return found;
}

function firstDifference(language, plan, programs, fault) {
  for (const program of programs) {
    const [derived, expected] = [derivedEdges(language, program, plan), textbookEdges(program.tree, fault)];
    const missing = [...expected].filter((edge) => !derived.has(edge));
    const spurious = [...derived].filter((edge) => !expected.has(edge));
    if (missing.length + spurious.length > 0) return { program: program.text, missing, spurious };
  }
  return undefined;
}

test('the builder gives the edges of a loop around a `finally`', () => {
  const guarded = {
    kind: 'if',
    at: 'if',
    yes: { kind: 'jump', way: 'break', at: 'break' },
    no: { kind: 'simple', at: 'a' },
  };
  const body = { kind: 'finally', body: guarded, cleanup: { kind: 'simple', at: 'cleanup' } };
  const items = [
    { kind: 'while', at: 'while', body },
    { kind: 'jump', way: 'return', at: 'return' },
    { kind: 'simple', at: 'dead' },
  ];
  expect(textbookEdges({ kind: 'block', items })).toEqual(
    new Set([
      ...['entry → while', 'while → if', 'while → return', 'if → break', 'if → a', 'break → cleanup', 'a → cleanup'],
      ...['cleanup → while', 'cleanup → return', 'return → exit return'],
    ]),
  );
});

test('the programs have nested loops, every jump, handlers and dead code', () => {
  const count = (holds) => PROGRAMS.filter(holds).length;
  for (const word of ['While', 'For', 'Break', 'Continue', 'Return', 'Throw', 'TryCatch', 'TryFinally'])
    expect(
      count(({ text }) => text.includes(word)),
      word,
    ).toBeGreaterThan(150);
  const isLoop = ({ kind }) => kind === 'while' || kind === 'for';
  expect(count(({ tree }) => holds(tree, (s) => isLoop(s) && holds(s.body, isLoop)))).toBeGreaterThan(100);
  const reached = (tree) => [...textbookEdges(tree)].map((edge) => Number(edge.split(' → ')[1]));
  expect(count(({ tree, points }) => [...points].some((at) => !reached(tree).includes(at)))).toBeGreaterThan(200);
});

describe.each(PLANS)('$mode, $level level', (plan) => {
  test(`${OTHERS.length} programs have exactly the edges of the textbook`, () => {
    expect(OTHERS.length).toBeGreaterThanOrEqual(1000);
    expect(firstDifference(jumps, plan, OTHERS)).toBeUndefined();
  });

  test(`so have ${EMPTY_CLEANUP.length} with an empty \`finally\``, () => {
    expect(firstDifference(jumps, plan, EMPTY_CLEANUP)).toBeUndefined();
  });

  test('an `if` whose branches differ only in a constant branches', () => {
    const [{ nodes, edges }] = cfg(imp, 'If(Var(c),\nWrite(Text("a")),\nWrite(Text("b")))', plan).graphs;
    const [fork, ...others] = nodes.filter(({ id }) => edges.filter(({ from }) => from === id).length > 1);
    expect(others).toEqual([]);
    const arms = edges.filter(({ from }) => from === fork.id).map(({ label, to }) => [label, nodes[to].span.line]);
    expect(Object.fromEntries(arms)).toEqual({ true: 2, false: 3 });
  });

  test('consecutive `if`s on fresh variables give a graph of linear size', () => {
    const sizeOf = (n) => {
      const ifs = Array.from(
        { length: n },
        (_, i) => `Seq(If(Var(c${i}), Assign(x${i}, Num(1)), Assign(y${i}, Num(2))), `,
      );
      const [{ nodes, edges }] = cfg(imp, `${ifs.join('')}Skip${')'.repeat(n)}`, plan).graphs;
      return nodes.length + edges.length;
    };
    const [small, medium, large] = [2, 101, 200].map(sizeOf);
    expect(large - medium).toBe(medium - small);
    expect(large).toBeGreaterThanOrEqual(200 * 7);
    expect(large).toBeLessThanOrEqual(200 * 30);
  });
});

describe('the comparison fails', () => {
  const semantics = readFileSync(new URL('../../corpora/jumps/jumps.sos', import.meta.url), 'utf8');

  test.each([
    ['`break` goes on with the loop', 'Round(Breaking, _) --> Done', 'Round(Breaking, next) --> next'],
    ['`finally` forgets the jump', '--> Seq(cleanup, g)', '--> cleanup'],
    [
      'the update runs before the body',
      'Round(s, Seq(update, Loop(e, update, s)))',
      'Seq(update, Round(s, Loop(e, update, s)))',
    ],
  ])('if in the semantics %s', (_, right, wrong) => {
    expect(semantics).toContain(right);
    const faulty = parseLanguage(semantics.replace(right, wrong).replace(/^(grammar|companion) .*/gm, ''));
    for (const plan of PLANS) expect(firstDifference(faulty, plan, OTHERS)?.missing.length).toBeGreaterThan(0);
  });

  test('on missing edges alone, if in the builder `finally` always falls through', () => {
    for (const plan of PLANS)
      expect(firstDifference(jumps, plan, OTHERS, 'finally always falls through')?.spurious).toEqual([]);
  });
});
