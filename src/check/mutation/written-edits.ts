// Small changes to a judgment's rule or a function's clause, as it is written. Not all of them are well sorted.
import { type Wording, premiseText, termText } from '../../syntax/print.js';
import type { Application, ClauseSyntax, InferenceSyntax, PremiseSyntax, TermSyntax } from '../../syntax/syntax.js';
import { isNested, mapParts, mapTerms, occurrencesIn, termsIn, within } from '../../syntax/walk.js';
import type { Constructor } from '../../term/sort.js';
import { type MutationKind, type Variant, COMMUTATIVE } from './edits.js';

export interface WrittenEdit<Written> {
  readonly kind: MutationKind;
  readonly change: string;
  readonly changed: Written;
}

function swaps(args: readonly TermSyntax[]): TermSyntax[][] {
  return args.flatMap((a, i) =>
    args.flatMap((b, j) => (i < j && termText(a) !== termText(b) ? [args.with(i, b).with(j, a)] : [])),
  );
}

function otherConstant(term: TermSyntax, constructors: ReadonlyMap<string, Constructor>): TermSyntax[] {
  if (term.kind === 'constant') {
    const { value } = term;
    return [
      { ...term, value: typeof value === 'bigint' ? value + 1n : typeof value === 'boolean' ? !value : `${value}x` },
    ];
  }
  const own = term.kind === 'constructor' && term.args.length === 0 ? constructors.get(term.name.text) : undefined;
  const alike = own?.sort.constructors.filter(({ fields }) => fields.length === 0) ?? [];
  if (!own || alike.length < 2 || term.kind !== 'constructor') return [];
  return [{ ...term, name: { ...term.name, text: alike[(alike.indexOf(own) + 1) % alike.length].name } }];
}

export class WrittenEditor {
  constructor(
    private readonly constructors: ReadonlyMap<string, Constructor>,
    private readonly wording: Wording,
  ) {}

  ofRule(rule: InferenceSyntax): WrittenEdit<InferenceSyntax>[] {
    const [{ premises, conclusions }, all] = [rule, termsIn([...rule.premises, ...rule.conclusions])];
    return [
      ...this.ofPremises(premises, all).map((edit) => ({ ...edit, changed: { ...rule, premises: edit.changed } })),
      ...this.inPremise(conclusions[0], all).map(([kind, other]) => ({
        kind,
        change: `the conclusion becomes ${this.show(other)}`,
        changed: { ...rule, conclusions: [other] },
      })),
    ];
  }

  ofClause(clause: ClauseSyntax): WrittenEdit<ClauseSyntax>[] {
    const { head, result, premises } = clause;
    const all = [head, result, ...termsIn(premises)];
    const side = (
      name: string,
      [kind, other]: Variant<TermSyntax>,
      changed: ClauseSyntax,
    ): WrittenEdit<ClauseSyntax> => ({
      kind,
      change: `the ${name} side becomes \`${termText(other)}\``,
      changed,
    });
    return [
      ...this.inTerm(head, all).map((variant) => side('left', variant, { ...clause, head: variant[1] as Application })),
      ...this.ofPremises(premises, all).map((edit) => ({ ...edit, changed: { ...clause, premises: edit.changed } })),
      ...this.inTerm(result, all)
        .filter(([kind]) => kind !== 'loosen')
        .map((variant) => side('right', variant, { ...clause, result: variant[1] })),
    ];
  }

  private show(premise: PremiseSyntax): string {
    return `\`${premiseText(premise, this.wording)}\``;
  }

  /** `all` are the terms of the whole rule or clause. */
  private ofPremises(premises: readonly PremiseSyntax[], all: readonly TermSyntax[]): WrittenEdit<PremiseSyntax[]>[] {
    return premises.flatMap((premise, i): WrittenEdit<PremiseSyntax[]>[] => [
      { kind: 'drop-premise', change: `drop the premise ${this.show(premise)}`, changed: premises.toSpliced(i, 1) },
      ...this.inPremise(premise, all).map(([kind, other]) => ({
        kind,
        change: `the premise ${this.show(premise)} becomes ${this.show(other)}`,
        changed: premises.with(i, other),
      })),
    ]);
  }

  private inPremise(premise: PremiseSyntax, all: readonly TermSyntax[]): Variant<PremiseSyntax>[] {
    const inTerms = termsIn([premise]).flatMap((whole) =>
      this.inTerm(whole, all).map(([kind, other]): Variant<PremiseSyntax> => [
        kind,
        mapTerms(premise, (term) => (term === whole ? other : term)),
      ]),
    );
    return [...inShape(premise), ...inTerms];
  }

  private inTerm(whole: TermSyntax, all: readonly TermSyntax[]): Variant<TermSyntax>[] {
    return within(whole).flatMap((old) =>
      this.atRoot(old, all).map(([kind, other]): Variant<TermSyntax> => {
        const put = (term: TermSyntax): TermSyntax => (term === old ? other : mapParts(term, put));
        return [kind, put(whole)];
      }),
    );
  }

  private atRoot(term: TermSyntax, all: readonly TermSyntax[]): Variant<TermSyntax>[] {
    // A variable demands something only if it occurs twice.
    const demands =
      term.kind === 'variable'
        ? occurrencesIn(all).filter(({ name }) => name === term.name).length > 1
        : term.kind === 'constructor' || term.kind === 'constant';
    const swapped =
      term.kind === 'constructor' || (term.kind === 'call' && !COMMUTATIVE.includes(term.name.text))
        ? swaps(term.args).map((args) => ({ ...term, args }))
        : [];
    return [
      ...(demands ? [['loosen', { kind: 'wildcard', place: term.place }] as const] : []),
      ...swapped.map((other) => ['swap', other] as const),
      ...otherConstant(term, this.constructors).map((other) => ['constant', other] as const),
    ];
  }
}

/** The changes that keep the premise's terms where they are. */
function inShape(premise: PremiseSyntax): Variant<PremiseSyntax>[] {
  if (premise.kind === 'judgment') return swaps(premise.args).map((args) => ['swap', { ...premise, args }]);
  if (!isNested(premise)) return [];
  const { premises } = premise;
  return premises.flatMap((inner, i) => [
    ...(premise.kind === 'each' ? [['drop-premise', { ...premise, premises: premises.toSpliced(i, 1) }] as const] : []),
    ...inShape(inner).map(([kind, other]) => [kind, { ...premise, premises: premises.with(i, other) }] as const),
  ]);
}
