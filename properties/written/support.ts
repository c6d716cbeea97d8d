import { parseLanguage } from '../../src/index.js';
import { readTerm } from '../../src/syntax/notation.js';
import { sourceOf } from '../../src/syntax/source.js';
import { printTerm, showTerm } from '../../src/term/print.js';

export const ML = `language ml
syntax Exp ::=
  | variable Var(Name)                                   written "_"
  | value Num(Int)                                       written "_"
  | value Text(String)                                   written "_"
  | value Flag(Bool)                                     written "_"
  | value Lam(x: Name, Type, body: Exp) binds x in body  written "λ_:_. _" right 1
  | Let(x: Name, Exp, body: Exp) binds x in body         written "let _ = _ in _" right 1
  | Seq(Exp, Exp)                                        written "_; _" right 2
  | Less(Exp, Exp)                                       written "_ ≤ _" level 4
  | Add(Exp, Exp)                                        written "_ + _" left 6
  | Sub(Exp, Exp)                                        written "_ - _" left 6
  | Mul(Exp, Exp)                                        written "_ * _" left 7
  | Neg(Exp)                                             written "-_" right 8
  | App(Exp, Exp)                                        written "_ _" left 9
  | Fact(Exp)                                            written "_!" left 10
  | value Tuple(items: List(Exp)) when items             written "{_}" separated ","
  | Trace(Name, List(Exp))
  | runtime value Loc(Int)                               written "@_"
syntax Type ::= Number written "int" | Arrow(Type, Type) written "_ → _" right 1
values v
`;

/** Reading and writing in the language that `text` defines, from and to term notation. */
export function syntaxOf(text) {
  const language = parseLanguage(text);
  return {
    language,
    read: (program) => printTerm(language.written.parse(sourceOf('p', program), language.program)),
    write: (term) => showTerm(readTerm(language, sourceOf('t', term), { runtime: true })),
  };
}
