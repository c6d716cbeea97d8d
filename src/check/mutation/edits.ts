// Small changes to one rule. They keep it well sorted, but may leave a variable unbound.
import { ENTRY } from '../../core/guards.js';
import type { Config, Language, Premise, Rule } from '../../core/language.js';
import { mapRule, partsOf, rootOf, sidesOf } from '../../core/premises.js';
import { fresh } from '../../lower/straighten.js';
import { Printer } from '../../machine/explain/print.js';
import { equal } from '../../term/compare.js';
import { printTerm } from '../../term/print.js';
import { type Sort, SIGNAL, VALUE } from '../../term/sort.js';
import { type Term, isNode, isVariable, node, withArgs } from '../../term/term.js';
import { substitute } from '../../term/unify.js';
import { subterms, variablesOf } from '../../term/walk.js';

export type MutationKind = 'drop-rule' | 'drop-premise' | 'swap' | 'loosen' | 'constant';

export interface Edit {
  readonly kind: MutationKind;
  readonly change: string;
  readonly rule: Rule;
}

export type Variant<Item> = readonly [MutationKind, Item];
/** The variants of a term that change its root. */
type Vary = (term: Term, sort: Sort) => Variant<Term>[];

/** Built-in functions whose arguments it is pointless to swap. */
export const COMMUTATIVE = ['add', 'mul', 'equal', 'alphaEqual', 'and', 'or'];

function wrap<Part, Whole>(variants: readonly Variant<Part>[], put: (part: Part) => Whole): Variant<Whole>[] {
  return variants.map(([kind, part]) => [kind, put(part)]);
}

function swaps(args: readonly Term[], sorts: readonly Sort[]): Variant<Term[]>[] {
  const areBlank = (...terms: Term[]): boolean => terms.every((term) => isVariable(term) && term.name === '_');
  return args.flatMap((a, i) =>
    args.flatMap((b, j): Variant<Term[]>[] =>
      i < j && sorts[i] === sorts[j] && !equal(a, b) && !areBlank(a, b) ? [['swap', args.with(i, b).with(j, a)]] : [],
    ),
  );
}

/** A constructor without fields is a constant too, and gives way to the next one like it. */
const otherConstant: Vary = (term) => {
  if (typeof term === 'bigint') return [['constant', term + 1n]];
  if (typeof term === 'boolean') return [['constant', !term]];
  if (typeof term === 'string') return [['constant', `${term}x`]];
  if (!isNode(term) || term.args.length > 0 || term.ctor.matchType === SIGNAL) return [];
  const { sort, matchType } = term.ctor;
  const alike = sort.constructors.filter((ctor) => ctor.fields.length === 0 && ctor.matchType === matchType);
  return alike.length > 1 ? [['constant', node(alike[(alike.indexOf(term.ctor) + 1) % alike.length])]] : [];
};

function inRow(terms: readonly Term[], sorts: readonly Sort[], vary: Vary): Variant<Term[]>[] {
  return terms.flatMap((term, i) => wrap(within(term, sorts[i], vary), (changed) => terms.with(i, changed)));
}

function below(term: Term, vary: Vary): Variant<Term>[] {
  if (!isNode(term)) return [];
  const sorts = term.ctor.fields.map(({ sort }) => sort);
  return wrap([...swaps(term.args, sorts), ...inRow(term.args, sorts, vary)], (args) => withArgs(term, args));
}

function within(term: Term, sort: Sort, vary: Vary): Variant<Term>[] {
  return [...vary(term, sort), ...below(term, vary)];
}

class Editor {
  /** Every subterm of the rule's patterns. */
  private readonly matched: readonly Term[];

  constructor(
    private readonly language: Language,
    private readonly rule: Rule,
  ) {
    const patterns = [...partsOf(rule.from), ...rule.premises.flatMap((premise) => sidesOf(premise).matches)];
    this.matched = patterns.flatMap(subterms);
  }

  edits(): Edit[] {
    const { rule } = this;
    const { from, to, premises } = rule;
    const side = (where: 'from' | 'to', variants: Variant<Config>[]): Edit[] =>
      variants.map(([kind, config]) => {
        const [old, parts] = [partsOf(rule[where]), partsOf(config)];
        const i = parts.findIndex((part, j) => part !== old[j]);
        const change = `on the ${where === 'from' ? 'left' : 'right'}, \`${printTerm(old[i])}\` becomes \`${printTerm(parts[i])}\``;
        return { kind, change, rule: { ...rule, [where]: config } };
      });
    const { sort } = rootOf(rule);
    return [
      ...premises.map((premise, i): Edit => ({
        kind: 'drop-premise',
        change: `drop the premise \`${this.show(premise)}\``,
        rule: { ...rule, premises: premises.toSpliced(i, 1) },
      })),
      // The root of the left side stays, or it would be a rule for something else.
      ...side('from', this.inConfig(from, below(from.term, this.inPattern), this.inPattern)),
      ...this.widenings(),
      ...premises.flatMap((premise, i) =>
        this.inPremise(premise).map(([kind, changed]) => ({
          kind,
          change: `the premise \`${this.show(premise)}\` becomes \`${this.show(changed)}\``,
          rule: { ...rule, premises: premises.with(i, changed) },
        })),
      ),
      ...side('to', this.inConfig(to, within(to.term, sort, otherConstant), otherConstant)),
    ];
  }

  /** A variable demands something only if it is matched twice. */
  private readonly inPattern: Vary = (term, sort) => {
    const demands = !isVariable(term) || this.matched.filter((other) => other === term).length > 1;
    return demands ? [['loosen', fresh('_', sort)], ...otherConstant(term, sort)] : [];
  };

  private widenings(): Edit[] {
    return variablesOf(partsOf(this.rule.from))
      .filter(({ sort, matchType }) => sort.steps && matchType === VALUE)
      .map((variable) => {
        const wider = new Map([[variable, fresh(variable.name, variable.sort)]]);
        const change = `\`${variable.name}\` matches any term, not only a value`;
        return { kind: 'loosen', change, rule: mapRule(this.rule, (term) => substitute(term, wider)) };
      });
  }

  private inConfig(config: Config, ofTerm: Variant<Term>[], vary: Vary): Variant<Config>[] {
    const sorts = this.language.components.map(({ sort }) => sort);
    return [
      ...wrap(ofTerm, (term) => ({ ...config, term })),
      ...wrap(inRow(config.store, sorts, vary), (store) => ({ ...config, store })),
    ];
  }

  private inPremise(premise: Premise): Variant<Premise>[] {
    if (premise.kind === 'step') {
      const { from, to, sort } = premise;
      const sources = this.inConfig(from, below(from.term, otherConstant), otherConstant);
      const targets = this.inConfig(to, within(to.term, sort, this.inPattern), this.inPattern);
      return [...wrap(sources, (from) => ({ ...premise, from })), ...wrap(targets, (to) => ({ ...premise, to }))];
    }
    const { callee, args, sorts, result, sort } = premise;
    const isGuard = callee.kind === 'guard';
    const builtIn = callee.kind === 'native' && !('place' in callee) ? callee.name : '';
    const swapped = isGuard || COMMUTATIVE.includes(builtIn) ? [] : swaps(args, sorts);
    // A map pattern's map and key are changed where they are written.
    const inArgs = callee === ENTRY ? [] : [...swapped, ...inRow(args, sorts, otherConstant)];
    // `print` is always true, and to loosen a test is to drop it.
    const vary = !isGuard && typeof result === 'boolean' ? otherConstant : this.inPattern;
    const inResult = builtIn === 'print' || 'isTest' in callee ? [] : within(result, sort, vary);
    const variants = [
      wrap(inArgs, (args) => ({ ...premise, args })),
      wrap(inResult, (result) => ({ ...premise, result })),
    ];
    return (isGuard ? variants.reverse() : variants).flat();
  }

  private show(premise: Premise): string {
    const printer = new Printer(this.language, (component) => !isVariable(component));
    // Variables keep their written names, wildcards included.
    printer.term = (term): string => printTerm(term);
    return printer.premise(premise).replace(/^let /, '');
  }
}

export function editsOf(language: Language, rule: Rule): Edit[] {
  return new Editor(language, rule).edits();
}
