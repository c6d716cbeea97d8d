import { expect, test } from 'vitest';
import { Char, SchemeError, Str, listOf } from '../data/datum.js';
import { readDatum, readForms } from './reader.js';
import { writeDatum } from '../data/write.js';

const read = (text) => readForms({ file: 'p', text });
const symbol = Symbol.for;

test.each([
  ['(a [b c] . d) (a . (b . (c))) ()', '(a (b c) . d) (a b c) ()'],
  ['#(1 #(2) (3)) #T #false', '#(1 #(2) (3)) #t #f'],
  ['a #| b #| c |# d |# e ; f\n g', 'a e g'],
  ["(a #;(b c) #; #; d e f . #;g h #;i) #;'j", '(a f . h)'],
  ['1- -x 1/radius ... .5 -2 #xff', '1- -x 1/radius ... 0.5 -2 255'],
  ['a\u00A0b\u200Bc\u3000Ab\tλ\r变量', 'a b c Ab λ 变量'],
  ['#!/usr/bin/env scheme\n1', '1'],
  ['#lang racket\n1', '1'],
])('reads %j', (text, written) => {
  expect(
    read(text)
      .map(({ datum }) => writeDatum(datum))
      .join(' '),
  ).toBe(written);
});

test.each([
  ['e\u0301', symbol('\u00E9')],
  ['a|b \\|c|d', symbol('ab |cd')],
  ['|12|', symbol('12')],
  ['"a\\n\\"\\\\\\x41;\\  \n  “b”"', new Str('a\n"\\A“b”', true)],
  ['#\\(', Char.of(40)],
  ['#\\ ', Char.of(32)],
  ['#\\Space', Char.of(32)],
  ['#\\x', Char.of(120)],
  ['#\\x41', Char.of(65)],
  ['#\\😀', Char.of(0x1f600)],
  ['`,@a', listOf([symbol('quasiquote'), listOf([symbol('unquote-splicing'), symbol('a')])])],
])('reads the datum %j', (text, datum) => {
  expect(read(text).map((form) => form.datum)).toEqual([datum]);
});

test.each([
  ['(define (f x)\n  (g x)\n(define (h)\n  (i', '1:1: this `(` is never closed'],
  ['(a\n [b', '2:2: this `[` is never closed'],
  ['(a))', '1:4: this `)` closes nothing'],
  ['(a [b)', '1:6: this `)` does not match the `[` at 1:4'],
  ["(a ')", "1:4: a datum must follow `'`"],
  ['#;', '1:1: a datum must follow `#;`'],
  ['(. a)', '1:2: a dot may stand only'],
  ['#(a . b)', '1:5: a dot may stand only'],
  ['(a .)', '1:4: a datum must follow the dot'],
  ['(a . b c)', '1:8: only one datum may follow a dot'],
  ['\n "a\\', '2:2: this string is never closed'],
  ['"a\\q"', '1:3: unknown escape `\\q`'],
  ['"\\xD800;"', '1:2: `\\xD800;` is no character'],
  ['#| #| |#', '1:1: this `#|` is never closed'],
  ['#\\spaec', '1:1: unknown character `#\\spaec`'],
  ['(f “a”)', '1:4: `“` is a curly quote; write a straight "'],
  ['’(a)', "1:1: `’` is a curly quote; write a straight '"],
  ['{a}', '1:1: `{` is not Scheme'],
  ['a\0', '1:2: stray control character U+0000'],
  ['#xZ', '1:1: the syntax `#xZ` is not supported'],
  ['#b12', '1:1: `#b12` is not a number'],
  ['#lang lazy', '1:1: `#lang lazy` is not supported'],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(`p:${message}`);
});

test('a form spans its text', () => {
  expect(read(' ; c\n  (a "b\nc")')[0].at).toEqual({ line: 2, column: 3, endLine: 3, endColumn: 4 });
});

test('data nest to any depth', () => {
  expect(read('('.repeat(30_000) + ')'.repeat(30_000))[0].at.endColumn).toBe(60_001);
});

test('readDatum goes on from an offset', () => {
  expect(readDatum('1 "a" b', 1)).toEqual({ datum: new Str('a'), end: 5 });
  expect(readDatum('1 ; a', 1)).toBeUndefined();
  expect(() => readDatum('(1', 0)).toThrow(SchemeError);
});
