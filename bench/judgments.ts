// A typing judgment beside the same checker written as a function, and a search that cannot end.
import { parseLanguage, prove, run } from '../dist/index.js';
import { type Row, atMost, expectEqual, least } from './measure.js';

const checker = parseLanguage(`language checker
syntax Exp ::= Var(Name) | Lam(Name, Type, Exp) | App(Exp, Exp) | Num(Int) | Add(Exp, Exp)
syntax Type ::= Number | Arrow(Type, Type)
syntax Job ::= ByRules(Int, Exp) | ByFunction(Int, Exp) | value Done
program Job

judgment hasType(Map(Name, Type), Exp, Type) written "_ ⊢ _ : _"
rule t-var  g ⊢ Var(x) : get(g, x)
rule t-lam  g[x := s] ⊢ e : t  ---  g ⊢ Lam(x, s, e) : Arrow(s, t)
rule t-app  g ⊢ f : Arrow(s, t)  g ⊢ a : s  ---  g ⊢ App(f, a) : t
rule t-num  g ⊢ Num(n) : Number
rule t-add  g ⊢ a : Number  g ⊢ b : Number  ---  g ⊢ Add(a, b) : Number

function typeOf(Map(Name, Type), Exp): Type
  typeOf(g, Var(x)) = get(g, x)
  typeOf(g, Lam(x, s, e)) = Arrow(s, typeOf(g[x := s], e))
  typeOf(g, App(f, a)) = t where Arrow(s, t) = typeOf(g, f), s = typeOf(g, a)
  typeOf(g, Num(n)) = Number
  typeOf(g, Add(a, b)) = Number where Number = typeOf(g, a), Number = typeOf(g, b)

rule rules          n != 0  {} ⊢ e : Number  ---  ByRules(n, e) --> ByRules(sub(n, 1), e)
rule function       n != 0  Number = typeOf({}, e)  ---  ByFunction(n, e) --> ByFunction(sub(n, 1), e)
rule rules-done     ByRules(0, _) --> Done
rule function-done  ByFunction(0, _) --> Done`);

const subtyping = parseLanguage(`language subtyping
syntax Type ::= Top | Nat | Arrow(Type, Type)
judgment subtype(Type, Type) written "_ <: _"
rule refl   s <: s
rule trans  s <: u  u <: t  ---  s <: t
rule top    s <: Top
rule arrow  t1 <: s1  s2 <: t2  ---  Arrow(s1, s2) <: Arrow(t1, t2)`);

const bushy = (depth: number): string =>
  depth === 0 ? 'Num(1)' : `App(Lam(x, Number, Add(Var(x), ${bushy(depth - 1)})), ${bushy(depth - 1)})`;
const deep = (depth: number): string =>
  `${'App(Lam(x, Number, Add(Var(x), '.repeat(depth)}Num(1)${')), Num(1))'.repeat(depth)}`;

function seconds(action: () => void): number {
  const started = performance.now();
  action();
  return (performance.now() - started) / 1000;
}

/** For one check of `term`. The time for none is taken off, since reading the term is no part of it. */
function perCheck(job: string, term: string, times: number): number {
  const taken = (count: number): number =>
    least(5, () => seconds(() => expectEqual(job, run(checker, `${job}(${count}, ${term})`).term, 'Done')));
  return (taken(times) - taken(0)) / times;
}

export function judgments(): Row[] {
  const rows = (shape: string, small: string, large: string, times: number): Row[] => {
    const [byRules, byFunction] = ['ByRules', 'ByFunction'].map((job) => perCheck(job, large, times));
    const growth = byRules / perCheck('ByRules', small, 8 * times);
    return [
      atMost(`Judgment against function, ${shape} term`, byRules / byFunction, 2),
      atMost(`Judgment, a ${shape} term 8 times as large`, growth, 12),
    ];
  };
  const refute = (): void =>
    expectEqual('a false goal', prove(subtyping, 'Arrow(Nat, Nat) <: Arrow(Top, Nat)').answer === 'yes', false);
  const toGiveUp = seconds(refute);
  return [
    ...rows('bushy', bushy(9), bushy(12), 400),
    ...rows('deep', deep(4000), deep(32_000), 5),
    {
      what: 'A false goal of declarative subtyping',
      figure: `${toGiveUp.toFixed(2)} s`,
      target: '≤ 1 s',
      met: toGiveUp <= 1,
    },
  ];
}
