import { expect, test } from 'vitest';
import { LimitError } from '../../term/errors.js';
import { parseScheme } from './expand.js';

const parse = (text) => parseScheme({ file: 'p', text });
const place = ({ at }) => `${at.line}:${at.column}`;

test.each([
  ['; nothing', '1:1: the program is empty'],
  ['(define (square x) x)\n(sqaure 1)', '2:2: unbound variable `sqaure`; did you mean `square`?'],
  ['(set! y 1)', '1:7: unbound variable `y`'],
  ['(let loop ((x loop)) x)', '1:15: unbound variable `loop`'],
  ['(dynamic-wind list list list) winds', '1:31: unbound variable `winds`'],
  ['(swap) (define-syntax swap 1)', '1:9: `define-syntax` is not supported: programs may not define macros'],
  ['(+ 1 (let-syntax () 1))', '1:7: `let-syntax` is not supported'],
  ["(map eval '())", '1:6: `eval` is not supported'],
  ['(list if)', '1:7: `if` is a keyword'],
  ['(if)', '1:1: expected `(if test then [else])`'],
  ['(car . x)', '1:1: expected `(procedure operand …)`'],
  ['(list ())', '1:7: `()` is not an expression'],
  ['(lambda (x x) x)', '1:12: `x` is bound twice'],
  ['(lambda (x 1) x)', '1:12: expected the name of a variable'],
  ['(lambda () (define x 1))', '1:12: a body must end with an expression'],
  ['(lambda () (define x 1) (define x 2) x)', '1:33: `x` is bound twice'],
  ['(let (x 1) x)', '1:7: expected `(variable expression)`'],
  ['(define x 1 2)', '1:1: expected `(define variable expression)`'],
  ['(define () 1)', '1:9: expected the name of a variable'],
  ['(if 1 (define x 1))', '1:7: `define` may stand only at the top level or directly in a body'],
  ['(cond (else 1) (2 3))', '1:8: `else` must be the last clause'],
  ['(case 1 (1 2))', '1:10: expected `(datum …)`'],
  [',x', '1:1: `unquote` may stand only within a quasiquote'],
  ['`(1 . ,@2)', '1:2: `,@` must be an item of a list or a vector'],
])('refuses %j', (text, message) => {
  expect(() => parse(text)).toThrow(`p:${message}`);
});

test('a `let` binds its variable directly, and makes no lambda', () => {
  const { body, bindings, lambdas } = parse('(let* ((x (+ 1 2)) (y (if x 1 2))) y)');
  expect(body).toMatchObject({ bound: { kind: 'call' }, body: { bound: { kind: 'if' }, body: { kind: 'return' } } });
  expect(bindings.map((each) => `${each.name} ${place(each)}`)).toEqual(['x 1:9', 'y 1:21']);
  expect(lambdas).toEqual([]);
});

test('lambdas and calls are listed in the order of the text', () => {
  const { lambdas, calls } = parse('(define (f x) (λ () (f (f x))))');
  expect(lambdas.map((each) => [place(each), each.name, each.depth])).toEqual([
    ['1:1', 'f', 1],
    ['1:15', undefined, 2],
  ]);
  expect(calls.map(place)).toEqual(['1:21', '1:24']);
});

test('each reference to a library procedure has its own copy', () => {
  const { lambdas, calls, bindings } = parse("(map car '())\n(map cdr '())");
  expect(lambdas.filter(({ name }) => name === 'map').map(place)).toEqual(['1:2', '2:2']);
  expect(new Set(lambdas.map(({ library }) => library))).toEqual(new Set(['map']));
  expect(calls.filter(({ written }) => written).map(place)).toEqual(['1:1', '2:1']);
  expect(bindings.filter(({ at }) => at)).toEqual([]);
});

test('no continuation is duplicated', () => {
  expect(parse(`(list ${'(if (read) 1 2) '.repeat(40)})`).calls).toHaveLength(41);
});

test.each(['(list ', '(lambda () ', '(let ((x 1)) ', '`(,', '(cond (1 '])('deep nests of %s reach a limit', (open) => {
  const close = ')'.repeat(open.split('(').length - open.split(')').length);
  expect(() => parse(`${open.repeat(1100)}1${close.repeat(1100)}`)).toThrow(LimitError);
});
