// Checks and straightens the things that a language defines: rules, functions, first values and properties.
import { InputError } from '../term/errors.js';
import { build } from '../term/match.js';
import { type Sort, NON_VALUE, SIGNAL, VALUE } from '../term/sort.js';
import { type Term, isVariable, node } from '../term/term.js';
import { substitute } from '../term/unify.js';
import { firstSolution } from '../core/evaluate.js';
import type { Clause, Condition, DefinedFunction, Premise, Rule, StatedProperty } from '../core/language.js';
import { isCall, isPure, mapRule } from '../core/premises.js';
import type { Signature } from '../syntax/signature.js';
import { SortChecker } from '../syntax/sort-checker.js';
import { hole } from '../syntax/sort-guess.js';
import { Straightener, fresh } from './straighten.js';
import type { ClauseSyntax, InferenceSyntax, TermSyntax } from '../syntax/syntax.js';
import { newWorld } from '../core/world.js';

function refuseIfResult(term: TermSyntax, checker: SortChecker, signature: Signature): void {
  const sort = checker.sortOf(term);
  const refuse = (what: string): never => {
    throw new InputError(`${what}; values and signals never step`, term.place);
  };
  if (term.kind === 'constructor' || term.kind === 'variable') {
    const name = term.kind === 'variable' ? term.name : term.name.text;
    const matchType =
      term.kind === 'variable' ? signature.matchTypeOf(name) : signature.constructors.get(name)?.matchType;
    const verb = term.kind === 'variable' ? 'matches only' : 'is';
    if (matchType === SIGNAL) refuse(`\`${name}\` ${verb} a signal`);
    if (matchType === VALUE && sort.steps) refuse(`\`${name}\` ${verb} a value`);
  }
  if (!sort.steps) refuse(`no constructor of \`${sort.name}\` has a rule, so its terms are values`);
}

/** A rule whose left side is a bare variable stands for one rule for each non-value constructor. */
function forEachRoot(rule: Rule): Rule[] {
  const root = rule.from.term;
  if (!isVariable(root)) return [rule];
  return root.sort.constructors
    .filter((ctor) => ctor.matchType === NON_VALUE)
    .map((ctor) =>
      node(
        ctor,
        ctor.fields.map(({ name, sort }) => fresh(name, sort)),
      ),
    )
    .map((instance) => mapRule(rule, (term) => substitute(term, new Map([[root, instance]]))));
}

export function defineRule({ name, premises, conclusion }: InferenceSyntax, signature: Signature): Rule[] {
  if (conclusion.kind !== 'step')
    throw new InputError("a rule's conclusion is one step, `left --> right`", conclusion.place);
  const checker = new SortChecker(signature, 'rule');
  const sort = hole();
  checker.config(conclusion.from, sort, 'pattern');
  for (const premise of premises) checker.premise(premise);
  checker.config(conclusion.to, sort, 'term');
  checker.finish();

  const sources = premises.flatMap((premise) => (premise.kind === 'step' ? [premise.from.term] : []));
  for (const source of [conclusion.from.term, ...sources]) refuseIfResult(source, checker, signature);
  const stepped = new Set(sources.flatMap((source) => (source.kind === 'variable' ? [source.name] : [])));

  const straightener = new Straightener(signature, checker, [], stepped);
  const from = straightener.matchConfig(conclusion.from);
  for (const premise of premises) straightener.premise(premise);
  const to = straightener.buildConfig(conclusion.to);
  return forEachRoot({
    name: name.text,
    place: name,
    written: true,
    from,
    premises: straightener.claims as Premise[],
    to,
  });
}

export function defineClause(syntax: ClauseSyntax, defined: DefinedFunction, signature: Signature): Clause {
  const checker = new SortChecker(signature, 'function');
  checker.args(syntax.head, defined.parameters, 'pattern');
  for (const premise of syntax.premises) checker.premise(premise);
  checker.term(syntax.result, defined.result, 'term');
  checker.finish();

  const straightener = new Straightener(signature, checker);
  const patterns = syntax.head.args.map((arg) => straightener.pattern(arg));
  for (const premise of syntax.premises) straightener.premise(premise);
  const result = straightener.term(syntax.result);
  return { place: syntax.head.name, patterns, conditions: straightener.claims as Condition[], result };
}

export function firstValue(syntax: TermSyntax, sort: Sort, signature: Signature): Term {
  const checker = new SortChecker(signature, 'function');
  checker.term(syntax, sort, 'term');
  checker.finish();

  const straightener = new Straightener(signature, checker);
  const template = straightener.term(syntax);
  const conditions = straightener.claims as Condition[];
  if (!conditions.filter(isCall).every((call) => isPure(call.callee))) {
    throw new InputError('a first value cannot read or print', syntax.place);
  }
  const solution = firstSolution(conditions, { bindings: new Map(), world: newWorld() });
  if (solution) return build(template, solution.bindings);
  throw new InputError('a call in this first value has no result', syntax.place);
}

export function defineProperty(syntax: InferenceSyntax, store: readonly Term[], signature: Signature): StatedProperty {
  const checker = new SortChecker(signature, 'property');
  for (const premise of [...syntax.premises, syntax.conclusion]) checker.premise(premise);
  checker.finish();

  const straightener = new Straightener(signature, checker, store);
  for (const premise of syntax.premises) straightener.premise(premise);
  const premises = straightener.claims.splice(0);
  straightener.premise(syntax.conclusion);
  const quantified = checker.quantified.map((name) => straightener.variable(name));
  return {
    name: syntax.name.text,
    place: syntax.name,
    quantified,
    named: [...straightener.variables.values()],
    premises,
    conclusion: straightener.claims,
  };
}
