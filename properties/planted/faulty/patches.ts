// Faults planted in the bundled languages, one patch each. A model wrote them, and worked out their witnesses.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface Patch {
  readonly name: string;
  /** A folder of `corpora/`. */
  readonly language: string;
  readonly file: string;
  /** Must occur in the file exactly once. */
  readonly find: string;
  readonly put: string;
  /** The property that must fail. */
  readonly fails: string;
  /** What makes the fault hard to hit: a rare constant, a kind of value in the state, or a nested shape. */
  readonly needs: 'constant' | 'state' | 'shape';
  /** The smallest witness known, and its size. */
  readonly size: number;
  readonly witness: string;
  /** A known weakness: some seeds miss the fault, or give a larger counterexample. docs/bugs.md has the figures. */
  readonly weakness?: 'missed' | 'larger';
}

export const PATCHES: readonly Patch[] = [
  {
    name: 'overflow-overlaps-at-1000',
    language: 'imp',
    file: 'imp.sos',
    find: 'rule add\n',
    put: `rule add-overflow
  lessEq(1000, add(m, n))
  ---
  Add(Num(m), Num(n)) --> Text("overflow")
rule add
  lessEq(add(m, n), 1000)
  ---
`,
    fails: 'determinism',
    needs: 'constant',
    size: 4,
    witness: 'Write(Add(Num(1000), Num(0)))',
  },
  {
    name: 'numeral-coerced-on-lookup',
    language: 'imp',
    file: 'imp.sos',
    find: 'rule read\n',
    put: 'rule var-numeral\n  <Var(x), env: _[x := Text(s)]> --> Num(parseInt(s))\nrule read\n',
    fails: 'determinism',
    needs: 'state',
    size: 5,
    witness: 'Seq(Assign(x, Text("0")), Write(Var(x)))',
  },
  {
    name: 'else-dangles-through-while',
    language: 'imp',
    file: 'imp.ts',
    find: "block(node.then, 'If', 'While')",
    put: "block(node.then, 'If')",
    fails: 'round-trip',
    needs: 'shape',
    size: 10,
    witness: 'If(Read, While(Read, If(Read, Skip, Skip)), Write(Read))',
  },
  {
    name: 'only-numbers-caught',
    language: 'lambda',
    file: 'lambda.sos',
    find: 'Try(Thrown(v), x, handler) --> subst(handler, x, v)',
    put: 'Try(Thrown(Num(n)), x, handler) --> subst(handler, x, Num(n))',
    fails: 'progress',
    needs: 'shape',
    size: 5,
    witness: 'Try(Raise(Lam(x, Num(0))), x, Num(0))',
  },
  {
    name: 'try-rescues-stuck-call',
    language: 'lambda',
    file: 'lambda.sos',
    find: 'rule try-value\n',
    put: 'rule try-bad-call\n  Try(App(Num(n), v), x, handler) --> subst(handler, x, Num(n))\nrule try-value\n',
    fails: 'pam-am',
    needs: 'shape',
    size: 5,
    witness: 'Try(App(Num(0), Num(0)), x, Num(0))',
  },
  {
    name: 'curried-call-shortcut',
    language: 'lambda',
    file: 'lambda.sos',
    find: 'rule beta\n',
    put: 'rule beta-two\n  App(App(Lam(x, Lam(y, body)), v1), v2) --> subst(subst(body, y, v2), x, v1)\nrule beta\n',
    fails: 'determinism',
    needs: 'shape',
    size: 7,
    witness: 'App(App(Lam(x, Lam(y, Num(0))), Num(0)), Num(0))',
  },
  {
    name: 'let-substitutes-too-early',
    language: 'lambda',
    file: 'lambda.sos',
    find: "Let(x, e, body) --> Let(x, e', body)",
    put: "Let(x, e, body) --> subst(body, x, e')",
    fails: 'invertibility',
    needs: 'shape',
    size: 4,
    witness: 'Let(x, Raise(Num(0)), Num(0))',
  },
  {
    name: 'unbox-follows-chain',
    language: 'closures',
    file: 'closures.sos',
    find: 'rule unbox\n',
    put: 'rule unbox-chain\n  <Unbox(Box(a)), heap: _[a := Box(b)]> --> Unbox(Box(b))\nrule unbox\n',
    fails: 'determinism',
    needs: 'state',
    size: 4,
    witness: 'Unbox(NewBox(NewBox(Num(0))))',
  },
  {
    name: 'tail-call-overlaps',
    language: 'closures',
    file: 'closures.sos',
    find: 'rule within\n',
    put: 'rule tail-call\n  Within(_, Within(m, e)) --> Within(m, e)\nrule within\n',
    fails: 'determinism',
    needs: 'shape',
    size: 8,
    witness: 'Call(Fun([], Call(Fun([], NewBox(Num(0))), NoArgs)), NoArgs)',
  },
  {
    name: 'sum-has-gap-at-128',
    language: 'typed',
    file: 'typed.sos',
    find: 'rule plus-second\n',
    put: `rule plus-wraps
  less(128, add(m, n))
  ---
  App(PlusOf(m), Num(n)) --> Num(sub(add(m, n), 256))
rule plus-second
  less(add(m, n), 128)
  ---
`,
    fails: 'type-safety',
    needs: 'constant',
    size: 5,
    witness: 'App(App(Plus, Num(128)), Num(0))',
  },
  {
    name: 'outer-binding-wins',
    language: 'typed',
    file: 'typed.sos',
    find: 'lookup(x, Bind(x, t, _)) = t\n  lookup(x, Bind(_, _, outer)) = lookup(x, outer)',
    put: 'lookup(x, Bind(_, _, outer)) = lookup(x, outer)\n  lookup(x, Bind(x, t, _)) = t',
    fails: 'preservation',
    needs: 'shape',
    size: 7,
    witness: 'App(Lam(x, Number, Lam(x, Numbers, Var(x))), Num(0))',
  },
  {
    name: 'continue-skips-finally',
    language: 'jumps',
    file: 'jumps.sos',
    find: 'rule round-break\n',
    put: 'rule round-continue-try\n  Round(TryFinally(Continuing, _), next) --> next\nrule round-break\n',
    fails: 'determinism',
    needs: 'shape',
    size: 5,
    witness: 'While(Flag(true), TryFinally(Continue, Break))',
  },
  {
    name: 'cleanup-overwrites-thrown',
    weakness: 'missed',
    language: 'jumps',
    file: 'analyses.ts',
    find: "if (signal === 'Throwing') set(thrown, get(node));",
    put: '',
    fails: 'constants',
    needs: 'shape',
    size: 10,
    witness: 'TryCatch(TryFinally(Throw(Num(0)), TryCatch(Throw(Num(1)), x, Block([]))), x, Print(Var(x)))',
  },
  {
    name: 'less-folded-as-less-eq',
    language: 'jumps',
    file: 'analyses.ts',
    find: 'a + b : a < b',
    put: 'a + b : a <= b',
    fails: 'constants',
    needs: 'state',
    size: 4,
    witness: 'Print(Less(Num(0), Num(0)))',
  },
  {
    name: 'chr-overlaps-at-255',
    weakness: 'larger',
    language: 'tiger',
    file: 'builtins.sos',
    find: 'false = within(n, 256)',
    put: 'false = within(n, 255)',
    fails: 'determinism',
    needs: 'constant',
    size: 3,
    witness: 'Main(Call(chr, [Num(255)]))',
  },
  {
    name: 'folding-does-not-wrap',
    language: 'tiger',
    file: 'analyses.ts',
    find: 'undefined : wrap(result)',
    put: 'undefined : result',
    fails: 'constants',
    needs: 'constant',
    size: 5,
    witness: 'Main(LetVar(x, Negate(Num(-2147483648)), Var(x)))',
  },
  {
    name: 'last-slot-out-of-bounds',
    language: 'tiger',
    file: 'heap.sos',
    find: 'rule get-slot-outside\n  false = within(i, n)',
    put: 'rule get-slot-outside\n  false = within(i, sub(n, 1))',
    fails: 'determinism',
    needs: 'state',
    size: 8,
    witness: 'Main(LetVar(x, NewArray(Num(1), Nil), GetSlot(Root(x), Num(0))))',
  },
  {
    name: 'signal-leaks-cells',
    language: 'tiger',
    file: 'variables.sos',
    find: '<g, env: m, top: a>',
    put: '<g, env: m>',
    fails: 'cells-released',
    needs: 'shape',
    size: 4,
    witness: 'LetVar(x, Nil, Call(exit, [Num(0)]))',
  },
  {
    name: 'call-keeps-shared-constant',
    weakness: 'missed',
    language: 'tiger',
    file: 'analyses.ts',
    find: 'for (const variable of facts.shared) forget(variable);',
    put: '',
    fails: 'constants',
    needs: 'state',
    size: 11,
    witness:
      'Main(LetVar(x, Num(0), LetFunctions([Function(y, [], Assign(Named(x), Num(1)))], Seq(Call(y, []), Var(x)))))',
  },
  {
    name: 'least-integer-not-negated',
    language: 'mitscript',
    file: 'operators.sos',
    find: 'Negate(Num(n)) --> Num(wrap(neg(n)))',
    put: 'n != -2147483648\n  ---\n  Negate(Num(n)) --> Num(neg(n))',
    fails: 'progress',
    needs: 'constant',
    size: 5,
    witness: 'Main(Body([Return(Negate(Num(-2147483648)))]))',
  },
  {
    name: 'string-printed-unescaped',
    language: 'mitscript',
    file: 'printer.ts',
    find: 'JSON.stringify(node.string)',
    put: `'"' + node.string + '"'`,
    fails: 'round-trip',
    needs: 'constant',
    size: 4,
    witness: 'Main(Body([Return(Text("\\""))]))',
  },
  {
    name: 'missing-field-sticks',
    language: 'mitscript',
    file: 'records.sos',
    find: 'field(_, _) = None',
    put: '',
    fails: 'progress',
    needs: 'state',
    size: 8,
    witness: 'Main(Body([Assign(x, Record([])), Return(Index(Named(x), None))]))',
  },
  {
    name: 'function-has-no-text',
    weakness: 'larger',
    language: 'mitscript',
    file: 'builtins.sos',
    find: 'str(Closure(_, _, _), _) = "FUNCTION"',
    put: '',
    fails: 'progress',
    needs: 'shape',
    size: 6,
    witness: 'Main(Body([Do(Named(print), [Fun([], Body([]))])]))',
  },
  {
    name: 'lookup-stops-short-of-globals',
    language: 'mitscript',
    file: 'variables.sos',
    find: 'where less(parent, a)',
    put: 'where less(0, parent)',
    fails: 'progress',
    needs: 'state',
    size: 9,
    witness: 'Main(Body([Assign(x, Fun([], Body([Return(Var(x))]))), Do(Named(x), [])]))',
  },
];

const CORPORA = fileURLToPath(new URL('../../../corpora', import.meta.url));

/** Gives `use` the semantics file of a patched copy of the language, which lasts until `use` is done. */
export async function withPatch<T>(
  patch: Omit<Patch, 'needs' | 'witness'>,
  use: (file: string) => Promise<T>,
): Promise<T> {
  const { name, language, file, find, put } = patch;
  const parts = readFileSync(join(CORPORA, language, file), 'utf8').split(find);
  if (parts.length !== 2)
    throw new Error(`${name}: its text occurs ${parts.length - 1} times in ${language}/${file}, not once`);
  const folder = mkdtempSync(join(tmpdir(), 'stepcheck-fault-'));
  try {
    // With no examples and no saved cases, only a generated program can find the fault.
    const filter = (path: string): boolean => !['programs', 'counterexamples'].includes(basename(path));
    cpSync(join(CORPORA, language), folder, { recursive: true, filter });
    writeFileSync(join(folder, file), parts.join(put));
    return await use(join(folder, `${language}.sos`));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
