// The compiled runs against their plain twin, the CESK machine.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runCompiled } from '../../src/scheme/run/compile.js';
import { runScheme } from '../../src/scheme/run/concrete.js';
import { parseScheme } from '../../src/scheme/syntax/expand.js';
import { observe } from '../../src/scheme/run/observe.js';
import { restarts, runFast } from '../../src/scheme/run/restart.js';
import { writeDatum } from '../../src/scheme/data/write.js';
import { caseSeed } from '../../src/generate/random.js';
import { Programs, print } from './programs.js';

const seed = caseSeed(process.env.STEPCHECK_SEED ?? 'stepcheck', 'compile', 0);
const numRuns = Number(process.env.STEPCHECK_RUNS ?? 300);
const parsed = (text) => parseScheme({ file: 'test.scm', text });

function outcome(text, machine) {
  const [input, files] = [
    ['3', '2 ', '1 '],
    ['second', 'first'],
  ];
  let output = '';
  const io = { read: () => input.pop(), open: () => files.pop(), write: (more) => (output += more) };
  const { status, value, message, at } = machine(parsed(text), io);
  return { status, value: status === 'value' ? writeDatum(value) : undefined, message, at, output };
}

const plain = (program, io) => runScheme(program, { io, maxSteps: 1_000_000 });
const fast = (program, io) => runFast(program, restarts(program, io));
const compiled = (program, io) => {
  const value = runCompiled(program, io);
  return { status: value === undefined ? 'stopped' : 'value', value };
};

/** Compiled code must itself reach each value, or a fall-back would hide its faults. */
function agree(text, fallsBack = false) {
  const expected = outcome(text, plain);
  if (expected.status === 'limit') return;
  expect(outcome(text, fast), text).toEqual(expected);
  if (!fallsBack) expect(outcome(text, compiled).value, text).toBe(expected.value);
}

test.each([[['choose', 'data', 'apply']], [['data', 'call/cc']]])('random programs with %j', (forms) => {
  const holds = (tree) => agree(print(tree), print(tree).includes('call/cc'));
  fc.assert(fc.property(new Programs(...forms), holds), { seed, numRuns, endOnFailure: true });
});

test('the inline primitives, on usual and unusual arguments', () => {
  const data = ['0', '-1', '4611686018427387904', '-0.0', '1/2', '#f', "'()", "'((1) 2 3)", '#(7)'];
  for (const a of data) {
    for (const name of 'car cdr cadr cddr caar cdar caddr pair? null? not zero? -'.split(' ')) agree(`(${name} ${a})`);
    for (const name of 'cons eq? vector-ref + - * = < > <= >='.split(' '))
      for (const b of data.slice(0, 4)) agree(`(${name} ${a} ${b})`);
  }
});

test.each([
  '(list 0.0 -0.0 \'|`${x}*/| "\');stop();")',
  "(do ((i 0 (+ i 1)) (all '() (cons (lambda () i) all))) ((= i 3) (map (lambda (f) (f)) all)))",
  '(let swap ((a 1) (b 2) (n 3)) (if (zero? n) (list a b) (swap b a (- n 1))))',
  '(define (f n) (if (zero? n) 0 (f (- n 1)))) (define g f) (set! f -) (g 5)',
  '(define (f) 1) (list (eq? f f) f (f))',
  '(display 1) (car 2)',
  '(define (f x) x) (display 1) (f)',
  '(letrec ((a (let ((unused b)) 1)) (b 2)) a)',
  '(letrec ((a (f)) (f (lambda () 1))) a)',
  "(apply + 1 '(2 . 3))",
])('%s', (text) => agree(text));

const DEEP = '(let down ((n 50000)) (if (zero? n) 0 (+ 1 (down (- n 1)))))';

test.each([
  `(display (read)) (display ${DEEP}) (list (read) (read))`,
  `(define (get) (read (open-input-file "f"))) (define a (get)) ${DEEP} (list a (get))`,
  `(define p '(1 #(1))) (set-car! p (+ (car p) 1)) (vector-set! (cadr p) 0 (list (vector-ref (cadr p) 0))) ${DEEP} p`,
  '(let down ((n 20000)) (display n) (if (zero? n) 0 (+ 1 (down (- n 1)))))',
  '(display 1) (+ 1 (call/cc (lambda (k) (display 2) (k 3))))',
])('falls back: %s', (text) => {
  const expected = outcome(text, plain);
  expect(expected.status).toBe('value');
  expect(outcome(text, compiled).status).toBe('stopped');
  expect(outcome(text, fast)).toEqual(expected);
  expect(outcome(text, (program, io) => observe(program, io, undefined, 8).run)).toEqual(expected);
});

test('an endless tail loop goes a million rounds with no fall-back', () => {
  const program = parsed('(let loop ((i 0)) (if (= i 1000000) (display i)) (loop (+ i 1)))');
  const write = (text) => {
    throw new Error(`wrote ${text}`);
  };
  expect(() => runCompiled(program, { write })).toThrow('wrote 1000000');
});

test('a long run is observed in part, unless its steps are limited', () => {
  const program = parsed('(let loop ((i 0)) (if (< i 100) (loop (+ i 1)) loop))');
  const flow = observe(program, {}, undefined, 20);
  expect(flow).toMatchObject({ partial: true, states: 20, run: { status: 'value' } });
  expect(flow.result.items.map(({ lambda }) => lambda.name)).toEqual(['loop']);
  expect(observe(program, {}, 30, 20)).toMatchObject({ partial: false, states: 30, run: { status: 'limit' } });
  expect(observe(program, {}).partial).toBe(false);
});
