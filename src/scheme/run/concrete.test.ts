import { expect, test } from 'vitest';
import { Continuation, runScheme } from './concrete.js';
import { parseScheme } from '../syntax/expand.js';
import { writeDatum } from '../data/write.js';

const io = { read: () => undefined, write: () => {}, open: (name) => `(in ${name})` };
const run = (text, options = {}) => runScheme(parseScheme({ file: 'p', text }), { io, ...options });

function outcome(text) {
  const result = run(text);
  return result.status === 'value'
    ? writeDatum(result.value)
    : `${result.at.line}:${result.at.column}: ${result.message}`;
}

const LOG = "(define log '()) (define (note x) (lambda () (set! log (cons x log))))";

test.each([
  ['(define (f a . b) (list a b)) (list (f 1) (f 1 2) ((λ all all) 3))', '((1 ()) (1 (2)) (3))'],
  ['(begin (define x 1) (begin)) (define x (+ x 1)) x', '2'],
  ['(define (f) (define (a) (b)) (begin (define (b) 1)) (a)) (f)', '1'],
  ['(list (and) (or) (and 1 2) (and #f (car 0)) (or #f 3 (car 0)) (when 1 2) (unless #f 3))', '(#t #f 2 #f 3 2 3)'],
  ["(list (cond (#f 1) (2)) (cond ((assv 1 '((1 . 5))) => cdr)) (cond (#f) (else 1 7)))", '(2 5 7)'],
  ["(map (lambda (x) (case x ((1) 'a) ((2 z) 'b) (() 'c) (else 'd))) '(1 z 3))", '(a b d)'],
  ['(let ((x 1)) (list (let ((x 2) (y x)) y) (let* ((x 2) (f (lambda () x)) (x 3)) (list (f) x))))', '(1 (2 3))'],
  ['(letrec* ((a 1) (f (lambda (n) (if (= n 0) a (f (- n 1)))))) (time (f 3)))', '1'],
  ["(do ((i 0 (+ i 1)) (k 9) (fs '() (cons (λ () (+ i k)) fs))) ((= i 2) (map (λ (f) (f)) fs)))", '(10 9)'],
  ['(let ((x 1) (l (list 2 3))) `(a ,x ,@l #(,x ,@l) (b . ,x) c d))', '(a 1 2 3 #(1 2 3) (b . 1) c d)'],
  ["(equal? `(a `(b ,(c ,(+ 1 2) ,@(list 4)))) '(a `(b ,(c 3 4))))", '#t'],
  ['(define n 0) (define p (delay (begin (set! n (+ n 1)) n))) (list n (force p) (force p))', '(0 1 1)'],
  // Hygiene
  ['(let ((if list) (else #f)) (list (if 1 2) (cond (else 1) (#t 2))))', '((1 2) 2)'],
  ["(define (cons a b) 0) (define memv 0) (list `(,1) (map - '(1)) (case 1 ((1 2) 3)))", '((1) (-1) 3)'],
  ['(define (f) (abs -1)) (define a (f)) (set! abs list) (list a (f))', '(1 (-1))'],
  ["(define old car) (define (car x) (list (old x))) (car '(1))", '(1)'],
  ['(define (time x) 5) (define (eval x) (time x)) (eval 1)', '5'],
  // Order
  ['(define x 1) (define (g) (set! x (+ x 1)) x) (list x (g) x (begin (set! x 7) x) (g) x)', '(1 2 2 7 8 8)'],
  ['(let ((f -)) (f (begin (set! f +) 1)))', '-1'],
  // The library
  ["(list (map + '(1 2) '(3 4)) (map + '(1) '(2) '(3)) (apply map list '((1 2) (3 4))))", '((4 6) (6) ((1 3) (2 4)))'],
  [
    "(define s 0) (define (add . l) (set! s (apply + s l))) (for-each add '(1 2)) (for-each add '(3) '(4)) (for-each add '(5) '(6) '(7)) s",
    '28',
  ],
  ['(map (λ (f) (call-with-values f list)) (list values (λ () (values 1)) (λ () (values 1 2))))', '(() (1) (1 2))'],
  ['(call-with-values (λ () (call/cc (λ (k) (k 1 2)))) list)', '(1 2)'],
  ['(call-with-input-file "f" read)', '(in f)'],
  // Continuations
  ['(+ 1 (call/cc (lambda (k) (+ 10 (k 1)))))', '2'],
  [
    `(define ks '()) (define out '())
     (define (mark v) (call/cc (λ (k) (set! ks (append ks (list k))) v)))
     (let* ((a (mark 1)) (b (mark 2)))
       (set! out (cons (list a b) out))
       (case (length out) ((1) ((car ks) 10)) ((2) ((cadr ks) 20)) (else (reverse out))))`,
    '((1 2) (10 2) (1 20))',
  ],
  ['(let ((a 0) (k (call/cc values))) (set! a (+ a 1)) (if k (k #f) a))', '1'],
  [
    `${LOG} (define k #f)
     (dynamic-wind (note 'a) (λ () (dynamic-wind (note 'b) (λ () (call/cc (λ (c) (set! k c)))) (note 'B))) (note 'A))
     (when k (let ((c k)) (set! k #f) (dynamic-wind (note 'c) (λ () (c 0)) (note 'C))))
     (reverse log)`,
    '(a b B A c C a b B A)',
  ],
  // Errors
  ['(define (f x) x)\n (f)', '2:2: `f` takes 1 argument, but was given 0'],
  ['((lambda (a b . c) a) 1)', '1:1: the procedure takes at least 2 arguments, but was given 1'],
  ['(cons 1)', '1:1: `cons` takes 2 arguments, but was given 1'],
  ['(+ 1 (2))', '1:6: 2 is not a procedure'],
  ['(define a (+ b 1)) (define b 1)', '1:14: `b` is used before its definition has given it a value'],
  ["(apply + '(1 . 2))", '1:1: the last argument of `apply` must be a list'],
  ['(define l (list 1)) (set-cdr! l l) (apply + l)', '1:36: the last argument of `apply` must be a list'],
])('%s', (text, expected) => {
  expect(outcome(text)).toBe(expected);
});

const times = (count, text) => Array.from({ length: count }, (_, i) => text(i)).join(' ');

test.each([
  ['recursion', '(let f ((n 50000)) (if (= n 0) 0 (+ 1 (f (- n 1)))))', '50000'],
  ['definitions', `${times(20_000, (i) => `(define x${i} ${i})`)} x19999`, '19999'],
  ['quoted data', `(length '(${'a '.repeat(100_000)}))`, '100000'],
  ['clauses', `(case 2999 ${times(3000, (i) => `((${i}) ${i})`)})`, '2999'],
  ['conjuncts', `(and ${times(3000, String)})`, '2999'],
  ['nesting', `${'(let ((x 1)) (+ x '.repeat(250)}0${'))'.repeat(250)}`, '250'],
])('a program with much %s runs', (_, text, expected) => {
  expect(outcome(text)).toBe(expected);
});

test.each(['(let f () (f))', '(define l (list apply 0)) (set-car! (cdr l) l) (apply apply l)'])(
  '%s is stopped',
  (text) => {
    expect(run(text, { maxSteps: 1000 })).toEqual({ status: 'limit', steps: 1000 });
  },
);

test('a tail call leaves the stack alone', () => {
  const { value } = run(
    '(let f ((n 9)) (cond ((= n 0) (call/cc values)) (else (and 1 (or #f (apply f (list (- n 1))))))))',
  );
  expect(value).toStrictEqual(new Continuation(undefined));
});

test('the observer sees bindings, assignments and callees', () => {
  const seen = [];
  const observer = {
    bound: ({ name }, value) => seen.push(`${name}=${writeDatum(value)}`),
    called: ({ at }, { name }) => seen.push(`${at.column}:${name}`),
  };
  run("(let ((x 1)) (set! x 2) (apply (λ (y . z) y) '(3 4)))", { observer });
  expect(seen).toEqual(['x=1', 'x=2', '25:apply', '25:undefined', 'y=3', 'z=(4)']);
});
