// Small changes to a judgment's rule as it is written. Not all of them are well sorted.
import { type Wording, premiseText, termText } from '../../syntax/print.js';
import type { InferenceSyntax, PremiseSyntax, TermSyntax } from '../../syntax/syntax.js';
import { isNested, mapParts, mapTerms, occurrencesIn, termsIn, within } from '../../syntax/walk.js';
import type { Constructor } from '../../term/sort.js';
import { type MutationKind, COMMUTATIVE } from './edits.js';

export interface JudgmentEdit {
  readonly kind: MutationKind;
  readonly change: string;
  readonly rule: InferenceSyntax;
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

export function judgmentEdits(
  rule: InferenceSyntax,
  constructors: ReadonlyMap<string, Constructor>,
  wording: Wording,
): JudgmentEdit[] {
  const show = (premise: PremiseSyntax): string => `\`${premiseText(premise, wording)}\``;
  const uses = occurrencesIn(termsIn([...rule.premises, ...rule.conclusions]));

  const inTerm = (term: TermSyntax): [MutationKind, TermSyntax][] => {
    // A variable demands something only if it occurs twice.
    const demands =
      term.kind === 'variable'
        ? uses.filter(({ name }) => name === term.name).length > 1
        : term.kind === 'constructor' || term.kind === 'constant';
    const swapped =
      term.kind === 'constructor' || (term.kind === 'call' && !COMMUTATIVE.includes(term.name.text))
        ? swaps(term.args).map((args) => ({ ...term, args }))
        : [];
    return [
      ...(demands ? [['loosen', { kind: 'wildcard', place: term.place }] as [MutationKind, TermSyntax]] : []),
      ...swapped.map((other): [MutationKind, TermSyntax] => ['swap', other]),
      ...otherConstant(term, constructors).map((other): [MutationKind, TermSyntax] => ['constant', other]),
    ];
  };
  /** The changes that keep the premise's terms where they are. */
  const inShape = (premise: PremiseSyntax): [MutationKind, PremiseSyntax][] => {
    if (premise.kind === 'judgment') return swaps(premise.args).map((args) => ['swap', { ...premise, args }]);
    if (!isNested(premise)) return [];
    return premise.premises.flatMap((inner, i): [MutationKind, PremiseSyntax][] => [
      ...(premise.kind === 'each'
        ? [
            ['drop-premise', { ...premise, premises: premise.premises.toSpliced(i, 1) }] as [
              MutationKind,
              PremiseSyntax,
            ],
          ]
        : []),
      ...inShape(inner).map(([kind, other]): [MutationKind, PremiseSyntax] => [
        kind,
        { ...premise, premises: premise.premises.with(i, other) },
      ]),
    ]);
  };
  const inPremise = (premise: PremiseSyntax): [MutationKind, PremiseSyntax][] => [
    ...inShape(premise),
    ...termsIn([premise])
      .flatMap((whole) => within(whole))
      .flatMap((old) =>
        inTerm(old).map(([kind, other]): [MutationKind, PremiseSyntax] => {
          const put = (term: TermSyntax): TermSyntax => (term === old ? other : mapParts(term, put));
          return [kind, mapTerms(premise, put)];
        }),
      ),
  ];

  const [conclusion] = rule.conclusions;
  return [
    ...rule.premises.flatMap((premise, i): JudgmentEdit[] => [
      {
        kind: 'drop-premise',
        change: `drop the premise ${show(premise)}`,
        rule: { ...rule, premises: rule.premises.toSpliced(i, 1) },
      },
      ...inPremise(premise).map(([kind, other]) => ({
        kind,
        change: `the premise ${show(premise)} becomes ${show(other)}`,
        rule: { ...rule, premises: rule.premises.with(i, other) },
      })),
    ]),
    ...inPremise(conclusion).map(([kind, other]) => ({
      kind,
      change: `the conclusion becomes ${show(other)}`,
      rule: { ...rule, conclusions: [other] },
    })),
  ];
}
