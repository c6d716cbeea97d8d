// The files that `init` writes. A name has letters, digits, `-` and `_` only, so it needs no escaping.

export const starterSemantics = (
  name: string,
): string => `# A small-step semantics: each rule says how a term takes one step.
language ${name}

# The terms. A run ends when it reaches one that is marked \`value\`.
syntax Exp ::=
  | Add(left: Exp, right: Exp)
  | IfZero(test: Exp, then: Exp, else: Exp)
  | value Num(Int)

# Variables named v, v1, v' and so on match values only.
values v

# No program may get stuck. Remove this line if some should, as ill-typed ones do.
total

# Premises stand above the bar, and the conclusion below it.
rule add-left
  a --> a'
  ---
  Add(a, b) --> Add(a', b)

# The right operand waits until the left one is a value. Rules have no priority, so each must say when it applies.
rule add-right
  b --> b'
  ---
  Add(v, b) --> Add(v, b')

# A rule with no premises needs no bar. \`add\` is a built-in function.
rule add
  Add(Num(m), Num(n)) --> Num(add(m, n))

rule if-test
  c --> c'
  ---
  IfZero(c, a, b) --> IfZero(c', a, b)

rule if-zero
  IfZero(Num(0), a, b) --> a

# A premise may be a side condition.
rule if-nonzero
  n != 0
  ---
  IfZero(Num(n), a, b) --> b

# A claim of your own, tested on random \`m\` and \`n\`. \`-->*\` is any number of steps.
property add-commutes
  Add(Num(m), Num(n)) -->* v1
  Add(Num(n), Num(m)) -->* v2
  ---
  v1 = v2
`;

export const STARTER_PROGRAM = 'IfZero(Add(Num(1), Num(-1)), Add(Num(40), Add(Num(1), Num(1))), Num(0))\n';

export const STARTER_RESULT = 'Num(42)\n';

export const starterTest = (name: string): string => `import { testLanguage } from 'stepcheck/vitest';

await testLanguage(new URL('./${name}.sos', import.meta.url));
`;
