import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { main } from '../main.js';

const folder = mkdtempSync(join(tmpdir(), 'stepcheck-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function flow(text, flags = '', name = 'p.scm') {
  const file = join(folder, name);
  writeFileSync(file, text);
  let [out, err] = ['', ''];
  const terminal = { out: (more) => (out += more), err: (more) => (err += more), read: () => undefined };
  const status = await main(['flow', file, ...flags.split(' ').filter(Boolean)], terminal);
  return { status, out, err: err.replaceAll(file, name) };
}

const analysed = async (text, flags = '', name = undefined) =>
  JSON.parse((await flow(text, `${flags} --json`, name)).out);
const shown = (values) => values.map(({ kind, value, name }) => value ?? name ?? kind).join(' ');

const ID = '(let* ((id (lambda (x) x)) (a (id 3)) (b (id 4))) a)';

test.each([
  [ID, '', '3 4'],
  [ID, '--k 1', '3'],
  [ID, '--splitting', '3'],
  [ID, '--analysis concrete', '3'],
  [ID, '--analysis pushdown', '3'],
  [ID, '--analysis pushdown --store global', '3 4'],
  [ID, '--analysis pushdown --store global --k 1', '3'],
  [ID, '--analysis constraints', '3 4'],
  [ID, '--analysis constraints --k 1', '3'],
  ['((lambda (f) (f 1)) (choose (lambda (x) x) (lambda (y) 2)))', '--analysis constraints', '1 2'],
  ["(cdr '(1 . 2))", '', '2'],
  ['(procedure? car)', '', '#t'],
  ["(vector-ref (list->vector '(a)) 0)", '', 'a'],
  ['(car (read))', '', 'any'],
  ['(+ 1 (call/cc (lambda (k) (k "no"))))', '', ''],
  ['(call/cc (lambda (k) (k 1) 2))', '', '1'],
  ["(apply apply (list (lambda (x) x) '(7)))", '--k 1', expect.stringContaining('7')],
  ['(define (loop) (loop)) (loop)', '--analysis pushdown', ''],
  ['(define (deep) (+ 1 (deep))) (deep)', '--analysis pushdown', ''],
  ["(map add1 '(1 2))", '--analysis concrete', '(2 3)'],
])('%s with `%s`', async (text, flags, expected) => {
  expect(shown((await analysed(text, flags)).result)).toEqual(expected);
});

test('the JSON has positions', async () => {
  const id = { kind: 'procedure', line: 1, column: 12, name: 'id' };
  const { variables, calls, states, milliseconds } = await analysed(ID);
  expect(variables[0]).toEqual({ name: 'id', line: 1, column: 9, values: [id], singleton: true });
  expect(variables.map(({ name }) => name)).toEqual(['id', 'x', 'a', 'b']);
  expect(calls).toEqual([31, 42].map((column) => ({ line: 1, column, callees: [id] })));
  expect([states > 0, typeof milliseconds]).toEqual([true, 'number']);
});

test('a closure that is only passed down does not escape, and a caller has the effects of its callee', async () => {
  const text =
    '(define p (cons 1 2))\n(define (use f) (f) 0)\n(define (top) (use (lambda () (set-car! p 3))) 0)\n(top)';
  const { procedures } = await analysed(text, '--analysis pushdown');
  const effects = { escapes: false, reads: [], writes: [{ line: 1, column: 11 }] };
  expect(procedures).toEqual(Array(3).fill(expect.objectContaining(effects)));
});

test.each([
  ['(define-syntax a 1)', '', 2, /^error: p.scm:1:\d+: .*define-syntax/],
  ['(lambda (x)\n y)', '', 2, /^error: p.scm:2:2: .*`y`/],
  ['(+ 1\n (* 2 3)', '', 2, /^error: p.scm:1:1: /],
  ['(+ 1 (call/cc (lambda (k) 1)))', '--analysis pushdown', 2, /^error: p.scm:1:6: .*`call\/cc`/],
  [ID, '--limit flow-states=2', 3, /limit of 2 states; --limit flow-states=N raises it/],
  [ID, '--analysis pushdown --limit flow-states=2', 3, /--store global/],
  [ID, '--analysis concrete --max-steps 1', 3, /--max-steps raises it/],
  [ID, '--store global', 2, /--store goes with --analysis pushdown/],
  [ID, '--rung lazzy', 2, /did you mean `lazy`/],
  [ID, '--k -1', 2, /whole number/],
  ['(car 1)', '--analysis concrete', 1, /^error: p.scm:1:1: .*car/],
])('%s with `%s` exits with %i', async (text, flags, status, message) => {
  expect(await flow(text, flags)).toMatchObject({ status, err: expect.stringMatching(message) });
});

test('a concrete run prints its output, then its value', async () => {
  expect((await flow('(display "a") "b"', '--analysis concrete')).out).toBe('a\n"b"\n');
});

test('graphs are drawn, and text in them stays text', async () => {
  const text = '(define (f) (g "</svg>")) (define (g s) s) (f)';
  const { graph } = await analysed(text, '--graph calls');
  expect(graph.edges.map(({ from, to }) => `${graph.nodes[from].label} > ${graph.nodes[to].label}`)).toEqual([
    'program > f 1:1',
    'f 1:1 > g 1:27',
  ]);
  expect((await flow(ID, '--graph states --analysis pushdown')).out).toMatch(/^digraph[^]*push[^]*pop/);
  await flow(text, `--graph states --output ${join(folder, 'g.svg')}`);
  expect(readFileSync(join(folder, 'g.svg'), 'utf8').split('</svg>')).toHaveLength(2);
});

test('pushdown says when it widens, and only then', async () => {
  const picks = [...'abcdefghijklmno'].map((name) => `(define ${name} (pick))`).join(' ');
  const many = `(define (pick) (if (read) 'yes 'no)) ${picks} o`;
  const [widened, global] = await Promise.all(
    ['', '--store global'].map((flag) => analysed(many, `--analysis pushdown --graph states ${flag}`)),
  );
  expect(widened).toEqual({ ...global, milliseconds: widened.milliseconds, widened: true });
  expect(shown(widened.result)).toBe('no yes');
  expect(global).not.toHaveProperty('widened');
  expect(await analysed(ID, '--analysis pushdown')).not.toHaveProperty('widened');
});
