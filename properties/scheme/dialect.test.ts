// Each program's value on the CESK machine and in compiled code, and that every analysis covers it.
import { describe, expect, test } from 'vitest';
import { kcfa } from '../../src/scheme/analysis/aam/analysis.js';
import { RUNGS } from '../../src/scheme/analysis/aam/rungs.js';
import { lastCalls } from '../../src/scheme/analysis/aam/states.js';
import { lastSites, solveConstraints } from '../../src/scheme/analysis/constraints/analysis.js';
import { pushdown } from '../../src/scheme/analysis/pushdown/analysis.js';
import { runCompiled } from '../../src/scheme/run/compile.js';
import { runScheme } from '../../src/scheme/run/concrete.js';
import { covers } from '../../src/scheme/analysis/covers.js';
import { parseScheme } from '../../src/scheme/syntax/expand.js';
import { restarts } from '../../src/scheme/run/restart.js';
import { writeDatum } from '../../src/scheme/data/write.js';
import { flow } from '../../src/index.js';

const io = { read: () => undefined, write: () => {} };
const parsed = (text) => parseScheme({ file: 'p', text });
/** What is written with `apply`, which the constraints refuse. */
const APPLIES = /apply|-values|case-lambda/;

function gives(text, expected) {
  const { value, message } = runScheme(parsed(text), { io });
  expect(message ?? writeDatum(value)).toBe(expected);
  if (message) return;
  expect(writeDatum(runCompiled(parsed(text), io))).toBe(expected);
  const analyses = {
    '0CFA': (program) => kcfa(program, lastCalls(0)),
    '1CFA': (program) => kcfa(program, lastCalls(1)),
    imperative: (program) => kcfa(program, lastCalls(0), RUNGS.imperative),
    pushdown: (program) => pushdown(program, lastCalls(0), 'global'),
    ...(!APPLIES.test(text) && { constraints: (program) => solveConstraints(program, lastSites(0)) }),
  };
  for (const [name, analyse] of Object.entries(analyses))
    expect(covers(analyse(parsed(text)).result, value), name).toBe(true);
}

describe('a list shares its last part, and copies the others', () => {
  // `place` leads from the whole to where the items of `x` went. The values are those of Racket's R5RS.
  test.each([
    ['`(1 ,@x)', 'cdr', '9'],
    ['`(,@x)', 'begin', '9'],
    ['`(,@(list 1) ,@x)', 'cdr', '9'],
    ['`(1 . ,x)', 'cdr', '9'],
    ['`(1 . (,@x))', 'cdr', '9'],
    ['`((1 ,@x) 3)', 'cdar', '9'],
    ['`(1 ,`(,@x))', 'cadr', '9'],
    ['``,,@x', 'cdadr', '9'],
    ['(vector-ref `#((1 ,@x)) 0)', 'cdr', '9'],
    ["(append '(1) x)", 'cdr', '9'],
    ["(append '() x)", 'begin', '9'],
    ['(append x)', 'begin', '9'],
    ["(apply append (list '(1) x))", 'cdr', '9'],
    ['`(,@x 1)', 'begin', '2'],
    ['`(,@x . 1)', 'begin', '2'],
    ["`(,@x ,@'())", 'begin', '2'],
    ["(append x '())", 'begin', '2'],
    ['(apply list x)', 'begin', '2'],
    ['(apply (lambda all all) x)', 'begin', '2'],
  ])('%s', (whole, place, expected) => gives(`(define x (list 2)) (set-car! (${place} ${whole}) 9) (car x)`, expected));

  test.each([
    ['(define x (list 2)) (vector-set! `#(1 ,@x) 1 9) (car x)', '2'],
    ["(list `(1 ,@2) `(1 ,@'(2 . 3)) `(,@'()) `#(,@'()))", '((1 . 2) (1 2 . 3) () #())'],
    ['`(,@2 1)', 'append: 2 is not a proper list'],
  ])('%s', gives);
});

const POINT = '(define-record-type point (make-point y x) point? (x px set-px!) (y py) (z pz set-pz!))';

describe('R7RS', () => {
  test.each([
    ['(import (scheme base) (scheme write)) (import (scheme cxr)) (+ 1 2)', '3'],
    ['(import (scheme base))', '#<void>'],
    ['(define (import x) x) (import 1)', '1'],
    ['(define (square x) 0) (define (record x) x) (square (record 3))', '0'],
    [
      `${POINT} (define p (make-point 1 2)) (set-pz! p 'z) (set-px! p (list (px p))) (list (px p) (py p) (pz p) p)`,
      '((2) 1 z #<record>)',
    ],
    [`${POINT} (map (lambda (is?) (is? (make-point 1 2))) (list point? pair? vector? procedure?))`, '(#t #f #f #f)'],
    [`${POINT} (py '(1))`, 'py: expected a record of type point but got (1)'],
    [
      '(define (new) (define-record-type t (make) t?) (cons (make) t?)) (let ((a (new)) (b (new))) (list ((cdr a) (car a)) ((cdr a) (car b))))',
      '(#t #f)',
    ],
    ['(let ((a 1)) (let-values (((a . b) (values 2 3)) ((c) a) (d (values))) (list a b c d)))', '(2 (3) 1 ())'],
    ['(let*-values (((a b) (values 1 2)) ((a) (+ a b))) (list a b))', '(3 2)'],
    [
      '(define-values (q r) (floor/ -7 2)) (define (f) (define-values (a . b) (truncate/ -7 2)) (cons a b)) (list q r (f))',
      '(-4 1 (-3 -1))',
    ],
    ['(call-with-values (lambda () (exact-integer-sqrt 17)) list)', '(4 1)'],
    [
      "(define f (case-lambda (() 'none) ((a) (f a 0)) ((a . b) (cons a b)))) (list (f) (f 1) (f 1 2 3))",
      '(none (1 0) (1 2 3))',
    ],
    ['((case-lambda ((a) a)))', 'case-lambda: no clause takes this many arguments: 0'],
    ['(list (case 1 ((1) => list)) (case 2 ((1) 0) (else => -)))', '((1) -2)'],
    ['(list (vector-map - #(1 2)) (vector-map + #(1 2) #(3)) (string-map char-upcase "ab"))', '(#(-1 -2) #(4) "AB")'],
    ["(apply vector-map list '(#(1) #(2) #(3)))", '#((1 2 3))'],
    [
      `(define l '()) (define (add x) (set! l (cons x l))) (vector-for-each add #(1)) (string-for-each add "a") l`,
      '(#\\a 1)',
    ],
    ["(list (member 2.0 '(1 2) =) (assoc 2.0 '((2 . a)) =) (member 1 '(0) <))", '((2) (2 . a) #f)'],
    [
      "(define l (make-list 2 'a)) (define m (list-copy l)) (list-set! m 1 0) (list l m (list-copy '(1 . 2)))",
      '((a a) (a 0) (1 . 2))',
    ],
    [
      "(define v (vector-append #(1 2) #(#(3) 4))) (vector-copy! v 1 v 0 3) (vector-fill! v 'a 0 1) (list (vector-copy v 2) (vector->list v 0 2))",
      '(#(2 #(3)) (a 1))',
    ],
    ['(vector-copy! (vector 1) 1 #(2))', 'vector-copy!: the index 1 is out of range'],
    [
      '(define s (string-copy "-a😀cd" 1)) (string-copy! s 2 "xyz" 2) (string-fill! s #\\b 0 1) (list s (string->list s 3) (string->vector s 2 3))',
      '("b😀zd" (#\\d) #(#\\z))',
    ],
    [
      `(list (string-upcase "aß") (string-foldcase "ΑΣ") (vector->string #(#\\a)) (symbol=? 'a 'a 'b) (boolean=? #f #f))`,
      '("ASS" "ασ" "a" #f #t)',
    ],
    [
      '(list (exact 2.5) (inexact 1/2) (square 3) (log 8 2) (exact-integer? 1.0) (nan? 1+nan.0i) (infinite? -inf.0) (finite? 1/2))',
      '(5/2 0.5 9 3.0 #f #t #t #t)',
    ],
    [
      `(define p (open-output-string)) (write 'a p) (write-string "bcd" p 1) (flush-output-port p) (get-output-string p)`,
      '"acd"',
    ],
    [
      '(call-with-port (open-input-string "a\\r\\nbcd") (lambda (p) (list (read-line p) (read-string 2 p) (read-line p) (read-line p))))',
      '("a" "bc" "d" #<eof>)',
    ],
    ['(map exact-integer? (list (current-jiffy) (jiffies-per-second) (current-second)))', '(#t #t #f)'],
    ["(raise 'oops)", 'raise: oops'],
  ])('%s', gives);

  test('an analysis keeps the fields of a record apart', async () => {
    const { result } = await flow({ file: 'p', text: `${POINT} (px (make-point 1 2))` });
    expect(result).toEqual([{ kind: 'number', value: '2' }]);
  });

  test('a run that starts again sees the same times', () => {
    const program = parsed('(list (current-jiffy) (current-second))');
    let clock = 0;
    const restart = restarts(program, { ...io, now: () => ++clock });
    expect([1, 2].map(() => writeDatum(runCompiled(program, restart())))).toEqual(['(1000 0.002)', '(1000 0.002)']);
  });

  test.each([
    ['(import (scheme bsae))', '1:9: unknown library `(scheme bsae)`; did you mean `(scheme base)`?'],
    ['(import (scheme base) (srfi 1))', '1:23: unknown library `(srfi 1)`; only those of R7RS'],
    ...['only', 'except', 'prefix', 'rename'].map((name) => [
      `(import (${name} (scheme base) a))`,
      `1:10: \`${name}\` is not supported in an import`,
    ]),
    ['(import scheme)', '1:9: expected `(scheme library)`'],
    ['(import)', '1:1: expected `(import (scheme library) …)`'],
    ['1 (import (scheme base))', '1:3: `import` may stand only at the start of the program'],
    ['(import (scheme base)) (bytevector 1)', '1:25: `bytevector` is not supported'],
    ['(guard (e (#t 1)) 2)', '1:2: `guard` is not supported'],
    ['(record-fields 1)', '1:2: unbound variable `record-fields`'],
    ['(define-record-type t (make y) t? (x tx))', '1:29: `y` is not a field of this record'],
    ['(define-record-type t (make) t? (x a) (x b))', '1:40: `x` is bound twice'],
    ['(let-values (((a) 1) ((a) 2)) a)', '1:24: `a` is bound twice'],
  ])('refuses %s', (text, message) => expect(() => parsed(text)).toThrow(`p:${message}`));
});
