import { describe, expect, test } from 'vitest';
import { LimitError } from '../../term/errors.js';
import { Pair, SchemeError, listOf } from '../data/datum.js';
import { parseNumber } from '../data/numbers.js';
import { readDatum } from '../syntax/reader.js';
import { writeDatum } from '../data/write.js';
import { PRIMITIVES } from './index.js';
import { itemsOf } from './structures.js';

function ioWith(...chunks) {
  const written = [];
  return { written, read: () => chunks.shift(), write: (text) => written.push(text) };
}

const call = (name, args, io = ioWith()) => PRIMITIVES.get(name).concrete(args, io);

/** Nested calls of primitives on constants. */
function evaluate(text, io = ioWith()) {
  const value = (datum) => {
    if (!(datum instanceof Pair)) return datum;
    const [{ description }, ...args] = itemsOf(datum);
    return description === 'quote' ? args[0] : call(description, args.map(value), io);
  };
  return writeDatum(value(readDatum(text, 0).datum));
}

const rows = (table) =>
  table
    .trim()
    .split('\n')
    .map((row) => row.trim().split(' => '));

test.each(
  rows(String.raw`
    (list (+) (*) (- 3) (/ 4) (- 10 1 2) (/ 1 3) (/ 6 3)) => (0 1 -3 1/4 7 1/3 2)
    (list (+ 1/2 1/2) (+ 1/2 0.25) (* 0 1.5) (* 2 1.5) (- 0.0) (/ 1 0.0)) => (1 0.75 0 3.0 -0.0 +inf.0)
    (list (sqrt 16) (sqrt 9/4) (sqrt 2) (sqrt 16.0) (sqrt (expt 10 40))) => (4 3/2 1.4142135623730951 4.0 100000000000000000000)
    (list (expt 2 100) (expt 2 -2) (expt -2/3 3) (expt 1.5 0) (expt 0 0) (expt 2.0 3)) => (1267650600228229401496703205376 1/4 -8/27 1 1 8.0)
    (list (expt -1 (expt 10 30)) (expt 4 1/2) (expt 4 0.5) (expt 1.0+1.0i 2)) => (1 2 2.0 0.0+2.0i)
    (list (quotient -7 2) (remainder -7 2) (modulo -7 2) (modulo 7 -2) (modulo -7.0 2)) => (-3 -1 1 -1 1.0)
    (list (gcd) (gcd -4) (gcd 12 -18) (gcd 0 5) (lcm 4 -6) (lcm 0 0) (lcm 4.0 6)) => (0 4 6 5 12 0 12.0)
    (list (round 2.5) (round 7/2) (round -2.5) (round -0.4) (floor -7/2) (ceiling -7/2) (truncate -2.7)) => (2.0 4 -2.0 -0.0 -4 -3 -2.0)
    (list (max 1 2.0) (max 3 2.0) (min 1/2 1/3) (abs -1/2) (numerator 6/4) (denominator 0.5)) => (2.0 3.0 1/3 1/2 3 2.0)
    (list (inexact->exact 0.1) (exact->inexact 1/3) (rationalize 3/10 1/10)) => (3602879701896397/36028797018963968 0.3333333333333333 1/3)
    (exact->inexact (/ (+ (expt 10 400) 1) (expt 10 399))) => 10.0
    (list (= 9007199254740993 9007199254740992.0) (< 1/3 0.5 1) (= +nan.0 +nan.0) (< 1/2 +inf.0) (>= 2 2 3)) => (#f #t #f #t #f)
    (list (exp 0) (log 1) (sin 0) (cos 0.0) (atan 0 1) (atan 1 1)) => (1 0 0 1.0 0 0.7853981633974483)
    (list (* 1.0+2.0i 3.0-1.0i) (make-rectangular 1 0) (make-polar 2 0) (magnitude 3.0+4.0i) (imag-part 1.5)) => (5.0+5.0i 1 2 5.0 0)
    (list (* 0.0 1.5-2.0i) (/ 1.5-2.0i 0.0)) => (0.0-0.0i +inf.0-inf.0i)
    (list (integer? 2.0) (rational? +inf.0) (real? 1.0+1.0i) (exact? 1/2) (even? -2.0) (zero? -0.0)) => (#t #f #f #t #t #t)
    (list (fl+ 1.0 2.0 3.0) (fl+ -0.0) (fl- 1.0) (fl< 1.0 2.0) (->fl 3) (bitwise-and -2 7) (bitwise-not 0)) => (6.0 -0.0 -1.0 #t 3.0 6 -1)
    (list #xff #b-101 #e1.25 #i1/4 1e3 .5 -1.0-0.5i 1e2+1e-2i 2@0 1e21 #x#e10) => (255 -5 5/4 0.25 1000.0 0.5 -1.0-0.5i 100.0+0.01i 2 1e21 16)
    (list (number->string 255 16) (string->number "101" 2) (string->number "1/0") (string->number "")) => ("ff" 5 #f #f)
    (list (eqv? 1/2 1/2) (eqv? 0.0 -0.0) (eqv? 1 1.0) (eq? (list 1) (list 1)) (equal? '(1 #("a")) '(1 #("a")))) => (#t #f #f #f #t)
    (list (cdr '(1 . 2)) (cadr '(1 2)) (cdar '((1 . 2))) (list? '(1 . 2)) (length '(1 2))) => (2 2 2 #f 2)
    (list (append) (append '() 1) (append '(1) '(2) 3) (reverse '(1 2)) (list-tail '(1 2) 2) (list-ref '(1 2) 1)) => (() 1 (1 2 . 3) (2 1) () 2)
    (list (memq 'b '(a b c)) (member "b" '("a")) (assv 2 '((1 . a) (2 . b))) (assoc '(1) '(((1) x)))) => ((b c) #f (2 . b) ((1) x))
    (list (make-vector 2) (vector) (vector->list '#(1 2)) (list->vector '(a)) (vector-ref '#(1 2) 1)) => (#(0 0) #() (1 2) #(a) 2)
    (list (string-length "a😀b") (string-ref "a😀b" 2) (substring "a😀b" 1 2) (string-append "a" "\"")) => (3 #\b "😀" "a\"")
    (list (string<? "a" "ab") (string-ci=? "aB" "Ab") (char-upcase #\a) (string->list "a ") (string->symbol "a b")) => (#t #t #\A (#\a #\space) |a b|)
    (list (void) (read) (peek-char)) => (#<void> #<eof> #<eof>)
  `),
)('%s', (text, value) => expect(evaluate(text)).toBe(value));

test.each(
  rows(`
    (list (sqrt -4) (sqrt -3+4i) (sqrt -2i) (magnitude -3+4i) (expt -1 1/2) (expt +i 2) (expt 1+2i -3)) => (0+2i 1+2i 1-1i 5 0+1i -1 -11/125+2/125i)
    (list (+ 1+2i 1-2i) (* 1+2i 1/2-1/3i) (/ 1+2i -3+4i) (- +i) (imag-part 1+2i) (make-rectangular 1 1/2) (+ 1+2i 0.5)) => (2 7/6+2/3i 1/5-2/5i 0-1i 2 1+1/2i 1.5+2.0i)
    (list (exact? +i) (eqv? +i 0.0+1.0i) (eqv? 1/2+i 1/2+i) (= +i 0.0+1.0i) (inexact->exact 1.5-2.0i) (exact->inexact +i) (number->string -3+4i 2) #e1+2.5i) => (#t #f #t #t 3/2-2i 0.0+1.0i "-11+100i" 1+5/2i)
    (list (+ -1 +inf.0+1.0i) (- 2 +inf.0+1.0i) (+ +nan.0 1+2i) (/ +inf.0 -3+4i) (/ 1.5-2.0i 1.5-2.0i) (+ 4 -2.0-0.0i) (* +i -0.0)) => (+inf.0+1.0i -inf.0-1.0i +nan.0+2.0i -inf.0-inf.0i 1.0+0.0i 2.0-0.0i 0.0-0.0i)
    (list (sqrt -4.0-0.0i) (sqrt -4.0+0.0i) (exp 0.0-0.0i) (log 1.0-0.0i) (tan 1.0+800.0i) (asin 0.0+0.0i) (acos +inf.0) (asin -inf.0)) => (0.0-2.0i 0.0+2.0i 1.0-0.0i 0.0-0.0i 0.0+1.0i 0.0+0.0i 0.0+inf.0i -1.5707963267948966+inf.0i)
    (list (positive? (imag-part (asin 2.0+0.0i))) (positive? (imag-part (asin 2))) (positive? (imag-part (acos -2.0-0.0i))) (round (acos 0.5)) (round (imag-part (acos 1e308)))) => (#t #f #t 1.0 710.0)
    (list (round (real-part (log (- (expt 10 400))))) (round (real-part (log 1e300+1e300i))) (real-part (atan 1e300+1e300i))) => (921.0 691.0 1.5707963267948966)
    (list (* (expt 10 400) 0.0) (/ (expt 10 400) +inf.0) (+ (expt 10 400) -inf.0) (= (* (expt 10 400) 1e-300) 1e100) (= (/ 1e308 (expt 10 400)) 1e-92)) => (0.0 0.0 -inf.0 #t #t)
    (list (expt 1.0 +inf.0) (expt 1.0 +nan.0) (expt -1.0 (+ (expt 10 20) 1)) (expt 0.0 1+2i) (expt -inf.0 0.5)) => (1.0 1.0 -1.0 0.0 +inf.0+inf.0i)
    (list (rationalize 1 +inf.0) (rationalize +inf.0 2) (rationalize +inf.0 +inf.0) (quotient -1 2.0) (numerator -0.0) (angle 0.0) (atan 0 0.0)) => (0.0 +inf.0 +nan.0 -0.0 -0.0 0 0)
  `),
)("%s is as in Racket's R5RS", (text, value) => expect(evaluate(text)).toBe(value));

test.each(
  rows(`
    (list 1e21 (modulo 2.0 1) (quotient 0 2.0) (rationalize 0 0.5) (max 0.0 -0.0) (expt 1+2i 2.0)) => (1e21 0.0 0.0 0.0 0.0 -3.0+4.0i)
    (list (expt -3 +inf.0) (/ 1 +inf.0+1.0i) (real-part (atan -2i)) (string->number "#x1.8")) => (+inf.0 0.0-0.0i -1.5707963267948966 #f)
  `),
)('%s differs from Racket on purpose', (text, value) => expect(evaluate(text)).toBe(value));

test.each(
  rows(String.raw`
    (atan +i) => atan: undefined for ±i
    (expt 0 +i) => expt: division by zero
    (gcd 1/2) => gcd: 1/2 is not an integer
    (cadr '(1)) => cadr: () is not a pair
    (+ 1 'a) => +: a is not a number
    (/ 1.0 0) => /: division by zero
    (expt 0 -7/3) => expt: division by zero
    (length '(1 . 2)) => length: (1 . 2) is not a proper list
    (vector-ref '#(1) 1) => vector-ref: the index 1 is out of range
    (substring "abc" 2 1) => substring: the index 2 is out of range
    (string-set! (symbol->string 'a) 0 #\b) => string-set!: "a" is not a string that may be changed
    (error 'who "it failed:" "x" 1) => who: it failed: "x" 1
    (error "it failed:" 'x) => it failed: x
    (open-output-file "out") => open-output-file: a program under analysis may not write files, so "out" is left as it is
    (open-input-file "no/such") => open-input-file: cannot read no/such: there is no such file
  `),
)('%s is an error', (text, message) => expect(() => evaluate(text)).toThrow(new SchemeError(message)));

test.each([
  '(expt 2 (expt 10 12))',
  '(expt 1/2+i (expt 10 12))',
  '(make-vector (expt 10 12))',
  '(make-string (expt 10 12))',
  '(string->number "#e1e99999999999")',
])('%s passes a limit', (text) => expect(() => evaluate(text)).toThrow(LimitError));

test.each([
  '1-',
  '1/radius',
  '-x',
  '2cosines',
  '+',
  '-',
  '.',
  '...',
  'i',
  '1i',
  '1e',
  '1/2/3',
  '#x1.5',
  '1@',
  '--1',
  '-pi',
])('%s is not a number', (text) => expect(parseNumber(text)).toBeUndefined());

test('a datum may be split between chunks of input', () => {
  expect(evaluate('(list (read) (read) (read-char) (read))', ioWith('1', '2 (a', ' b)', '!'))).toBe(
    String.raw`(12 (a b) #\! #<eof>)`,
  );
});

test('display leaves out the quotes that write puts in', () => {
  const io = ioWith();
  evaluate(String.raw`(list (display '("a" #\b)) (newline) (write '("a" #\b)))`, io);
  expect(io.written.join('')).toBe('(a b)\n("a" #\\b)');
});

describe('odd shapes of data', () => {
  function ring(...items) {
    const list = listOf(items);
    call('list-tail', [list, BigInt(items.length - 1)]).cdr = list;
    return list;
  }

  test('a cycle ends every walk', () => {
    expect(writeDatum(new Pair(0n, ring(1n, 2n)))).toBe('(0 . #0=(1 2 . #0#))');
    expect(call('list?', [new Pair(0n, ring(1n, 2n, 3n))])).toBe(false);
    expect(() => call('memq', [0n, ring(1n)])).toThrow('not a proper list');
    expect(call('equal?', [ring(1n), ring(1n, 1n)])).toBe(true);
    expect(call('equal?', [ring(1n), ring(1n, 2n)])).toBe(false);
  });

  test('sharing gets no label', () => {
    const shared = listOf([1n]);
    expect(writeDatum([shared, shared])).toBe('#((1) (1))');
  });

  test('depth takes no stack', () => {
    const deep = () => Array.from({ length: 30_000 }).reduce((inner) => new Pair(inner, null), null);
    expect(writeDatum(deep())).toHaveLength(60_002);
    expect(call('equal?', [deep(), deep()])).toBe(true);
  });
});
