// Checks and straightens the step rules.
import { IS_NON_VALUE } from '../core/guards.js';
import type { Premise, Rule } from '../core/language.js';
import { mapRule, rootOf } from '../core/premises.js';
import { scoped } from '../syntax/scopes.js';
import type { Signature } from '../syntax/sorts/signature.js';
import { SortChecker } from '../syntax/sorts/checker.js';
import { hole } from '../syntax/sorts/guess.js';
import type { InferenceSyntax, PremiseSyntax, StepSyntax, TermSyntax, Word } from '../syntax/syntax.js';
import { namesIn, termsIn } from '../syntax/walk.js';
import { InputError } from '../term/errors.js';
import { type Sort, NON_VALUE, SIGNAL, VALUE } from '../term/sort.js';
import { isVariable, matchTypeOf, node } from '../term/term.js';
import { substitute } from '../term/unify.js';
import { condition } from './relations.js';
import { Straightener, fresh } from './straighten.js';
import { warnOfVariables } from './warnings.js';

/** The left sides say which sorts step, so all rules are checked before any is straightened. */
export interface CheckedRule {
  readonly name: Word;
  readonly premises: readonly PremiseSyntax[];
  readonly conclusion: StepSyntax;
  readonly checker: SortChecker;
  readonly frame?: true;
}

export function checkRule(
  { name, premises: written, conclusions }: InferenceSyntax,
  signature: Signature,
): CheckedRule {
  const [conclusion, ...premises] = scoped(signature, [], [...conclusions, ...written]).premises;
  if (conclusion.kind !== 'step')
    throw new InputError("a rule's conclusion is one step, `left --> right`, or a judgment", conclusion.place);
  const checker = new SortChecker(signature, 'rule');
  const sort = hole();
  checker.config(conclusion.from, sort, 'pattern');
  for (const premise of premises) checker.premise(premise);
  checker.config(conclusion.to, sort, 'term');
  checker.finish();
  return { name, premises, conclusion, checker };
}

/** The sorts that `rule` shows not to be plain data. */
export function steppedSorts({ conclusion: { from }, checker }: CheckedRule): Sort[] {
  return [from.term, ...(from.term.kind === 'plug' ? [from.term.inner] : [])].map((term) => checker.sortOf(term));
}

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
export function forEachRoot(rule: Rule): Rule[] {
  const root = rule.from.term;
  if (!isVariable(root)) return [rule];
  return root.sort.constructors
    .filter((ctor) => ctor.matchType & NON_VALUE)
    .map((ctor) =>
      node(
        ctor,
        ctor.fields.map(({ name, sort }) => fresh(name, sort)),
      ),
    )
    .map((instance) => mapRule(rule, (term) => substitute(term, new Map([[root, instance]]))));
}

/** A constructor with `when` steps only until it is a value. */
export function untilValue(rule: Rule): Rule {
  const { term } = rule.from;
  if (!(matchTypeOf(term) & VALUE)) return rule;
  return { ...rule, premises: [condition(IS_NON_VALUE, [term], [rootOf(rule).sort]), ...rule.premises] };
}

export function defineRule({ name, premises, conclusion, checker, frame }: CheckedRule, signature: Signature): Rule[] {
  const left = conclusion.from.term;
  const sources = premises.flatMap((premise) => (premise.kind === 'step' ? [premise.from.term] : []));
  for (const source of [left, ...sources]) refuseIfResult(source, checker, signature);
  const stepped = new Set(sources.flatMap((source) => (source.kind === 'variable' ? [source.name] : [])));
  if (!frame) warnOfVariables(termsIn(premises), termsIn([conclusion]), checker, signature);

  const straightener = new Straightener(signature, checker, [], stepped);
  const from = straightener.matchConfig(conclusion.from);
  if (matchTypeOf(from.term) === VALUE)
    throw new InputError('this is a value; values and signals never step', left.place);
  straightener.premises(premises, namesIn(termsIn([conclusion])));
  const to = straightener.buildConfig(conclusion.to);
  const marks = { ...(left.kind === 'plug' && { whole: true as const }), ...(frame && { frame }) };
  return forEachRoot({
    name: name.text,
    place: name,
    written: true,
    ...marks,
    from,
    premises: straightener.claims as Premise[],
    to,
  }).map(untilValue);
}
