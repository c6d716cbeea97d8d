// What every pass over rules needs to know about configurations and premises.
import { reachable } from '../term/collections.js';
import { allEqual } from '../term/compare.js';
import { type Bindings, build, match, matchAll } from '../term/match.js';
import { once } from '../term/once.js';
import type { Position } from '../term/position.js';
import type { Constructor } from '../term/sort.js';
import { type Node, type Term, type Variable } from '../term/term.js';
import { variablesOf } from '../term/walk.js';
import type { Guard } from './guards.js';
import type {
  Call,
  Callee,
  Claim,
  Condition,
  Config,
  DefinedFunction,
  Judgment,
  Language,
  Premise,
  Rule,
  Step,
} from './language.js';

export function partsOf(config: Config): Term[] {
  return [config.term, ...config.store];
}

export function mapConfig(config: Config, change: (term: Term) => Term): Config {
  return { term: change(config.term), store: config.store.map((term) => change(term)) };
}

export function matchConfig(pattern: Config, config: Config, bindings: Bindings): boolean {
  return match(pattern.term, config.term, bindings) && matchAll(pattern.store, config.store, bindings);
}

export function buildConfig(template: Config, bindings: Bindings, at?: Position): Config {
  return mapConfig(template, (term) => build(term, bindings, at));
}

export function sameConfig(a: Config, b: Config): boolean {
  return allEqual(partsOf(a), partsOf(b));
}

/** The terms that a premise builds, and the patterns that it then matches. */
export function sidesOf(premise: Claim): { builds: readonly Term[]; matches: readonly Term[] } {
  switch (premise.kind) {
    case 'step':
    case 'run':
      return { builds: partsOf(premise.from), matches: partsOf(premise.to) };
    case 'stuck':
      return { builds: partsOf(premise.config), matches: [premise.result] };
    case 'condition':
      return { builds: premise.args, matches: 'isTest' in premise.callee ? [] : [premise.result] };
  }
}

export function termsOf(premise: Claim): Term[] {
  const { builds, matches } = sidesOf(premise);
  return [...builds, ...matches];
}

export function mapPremise<P extends Premise>(premise: P, change: (term: Term) => Term): P {
  return premise.kind === 'step'
    ? { ...premise, from: mapConfig(premise.from, change), to: mapConfig(premise.to, change) }
    : { ...premise, args: premise.args.map((arg) => change(arg)), result: change(premise.result) };
}

export function mapRule(rule: Rule, change: (term: Term) => Term): Rule {
  const premises = rule.premises.map((premise) => mapPremise(premise, change));
  return { ...rule, from: mapConfig(rule.from, change), premises, to: mapConfig(rule.to, change) };
}

/** The variables that a rule uses before anything binds them. */
export function unboundVariables(from: readonly Term[], premises: readonly Premise[], to: readonly Term[]): Variable[] {
  const bound = new Set(variablesOf(from));
  return [...premises.map(sidesOf), { builds: to, matches: [] }].flatMap(({ builds, matches }) => {
    const unbound = variablesOf(builds).filter((variable) => !bound.has(variable));
    for (const variable of variablesOf(matches)) bound.add(variable);
    return unbound;
  });
}

/** The constructor that a rule is for. */
export function rootOf(rule: Rule): Constructor {
  return (rule.from.term as Node).ctor;
}

export const isStep = (premise: Claim): premise is Step => premise.kind === 'step';
export const isCall = (premise: Claim): premise is Call =>
  premise.kind === 'condition' && premise.callee.kind !== 'guard';
export const isGuard = (premise: Claim, guard: Guard): premise is Condition & { callee: Guard } =>
  premise.kind === 'condition' && premise.callee === guard;

function directlyWithin(claim: Claim): readonly Claim[] {
  const guard = claim.kind === 'condition' && claim.callee.kind === 'guard' ? claim.callee : undefined;
  return guard?.nested?.claims ?? guard?.judgment?.rules.flatMap(({ premises }) => premises) ?? [];
}

/** `claims`, with the premises within each `not` and `each`, and those of the judgments that they lead to. */
export const withInner = (claims: readonly Claim[]): Claim[] => [...reachable(claims, directlyWithin)];

export function judgmentOf(claim: Claim): Judgment | undefined {
  return claim.kind === 'condition' && claim.callee.kind === 'guard' ? claim.callee.judgment : undefined;
}

/** The judgments that `claims` name. */
export const judgmentsIn = (claims: readonly Claim[]): Judgment[] => [
  ...new Set(claims.flatMap((claim) => judgmentOf(claim) ?? [])),
];

/** Rules and functions cannot say `-->*` or `stuck`, so all their claims are premises. */
export function premisesOf({ rules, functions }: Pick<Language, 'rules' | 'functions'>): Premise[] {
  const clauses = functions.flatMap((defined) => defined.clauses);
  const written = [...rules.flatMap((rule) => rule.premises), ...clauses.flatMap((clause) => clause.conditions)];
  return withInner(written) as Premise[];
}

/** `claims`, and all that solving them may lead to through judgments and functions. */
export function reachedFrom(claims: readonly Claim[]): Claim[] {
  const inCallee = (claim: Claim): readonly Claim[] =>
    isCall(claim) && claim.callee.kind === 'defined'
      ? claim.callee.clauses.flatMap(({ conditions }) => conditions)
      : [];
  return [...reachable(claims, (claim) => [...directlyWithin(claim), ...inCallee(claim)])];
}

/** Every call written in the language's rules and functions. */
export const callsOf = (parts: Pick<Language, 'rules' | 'functions'>): Call[] => premisesOf(parts).filter(isCall);

/** Whether a call of `callee` can neither read nor print. */
export function isPure(callee: Callee): boolean {
  const reached = new Set([callee]);
  for (const next of reached) {
    if (next.kind === 'native' && !next.pure) return false;
    if (next.kind === 'defined') for (const call of callsOf({ rules: [], functions: [next] })) reached.add(call.callee);
  }
  return true;
}

/** Whether solving `claims` may read or print. */
export const hasEffects = (claims: readonly Claim[]): boolean =>
  withInner(claims).some((claim) => isCall(claim) && !isPure(claim.callee));

export const isRecursive = once((callee: DefinedFunction): boolean => {
  const called = (caller: DefinedFunction): DefinedFunction[] =>
    callsOf({ rules: [], functions: [caller] }).flatMap(({ callee }) => (callee.kind === 'defined' ? [callee] : []));
  return reachable(called(callee), called).has(callee);
});
