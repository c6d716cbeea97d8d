// The files that `init` writes. A name has letters, digits, `-` and `_` only, so it needs no escaping.

export const starterSemantics = (
  name: string,
): string => `# A small-step semantics: each rule says how a term takes one step.
language ${name}

# The terms. A run ends when it reaches one that is marked \`value\`.
syntax Exp ::=
  | Add(left: Exp, right: Exp)
  | IsZero(Exp)
  | If(test: Exp, then: Exp, else: Exp)
  | value Num(Int)
  | value True
  | value False

# Variables named v, v1, v' and so on match values only.
values v

# Where the next step may happen. The right operand of \`Add\` waits until the left one is a value.
context E ::= hole | Add(E, _) | Add(v, E) | IsZero(E) | If(E, _, _)
evaluate in E

# \`add\` is a built-in function.
rule add       Add(Num(m), Num(n)) --> Num(add(m, n))
rule if-true   If(True, a, b) --> a
rule if-false  If(False, a, b) --> b
rule zero      IsZero(Num(0)) --> True

# Premises stand above the bar. Rules have no priority, so each must say when it applies.
rule nonzero
  n != 0
  ---
  IsZero(Num(n)) --> False

syntax Type ::= Number | Boolean

# A relation of your own, and how it is written.
judgment hasType(Exp, Type) written "_ : _"

rule t-num    Num(n) : Number
rule t-true   True : Boolean
rule t-false  False : Boolean

rule t-add
  a : Number    b : Number
  ---
  Add(a, b) : Number

rule t-is-zero
  e : Number
  ---
  IsZero(e) : Boolean

rule t-if
  c : Boolean    a : t    b : t
  ---
  If(c, a, b) : t

# Claims of your own, tested on random derivations of their premises. \`-->*\` is any number of steps.
property safety
  e : t
  e -->* e'
  ---
  not(stuck(e'))

property preservation
  e : t
  e -->* v
  ---
  v : t
`;

export const STARTER_PROGRAM = 'If(IsZero(Add(Num(1), Num(-1))), Add(Num(40), Add(Num(1), Num(1))), Num(0))\n';

export const STARTER_RESULT = 'Num(42)\n';

export const starterTest = (name: string): string => `import { testLanguage } from 'stepcheck/vitest';

await testLanguage(new URL('./${name}.sos', import.meta.url));
`;
