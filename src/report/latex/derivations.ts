// Derivation trees, in a LaTeX document.
import type { Language } from '../../core/language.js';
import type { Derivation } from '../../logic/derivation.js';
import { LimitError } from '../../term/errors.js';
import { printTerm } from '../../term/print.js';
import { type Term, nameText } from '../../term/term.js';
import { replace } from '../../term/walk.js';
import { TYPESET, typesetJudgment } from '../figure.js';
import { document } from './document.js';
import { latexMath, latexText } from './text.js';

/** TeX nests at most 255 groups, and each level takes several. */
const MAX_HEIGHT = 40;

function tree({ rule, args, premises }: Derivation, depth: number): string {
  if (depth > MAX_HEIGHT)
    throw new LimitError(
      `a derivation more than ${MAX_HEIGHT} rules high is beyond LaTeX; the formats text and json can show it`,
    );
  // A name that looks like a variable is set as one, as the variables of a paper's programs are.
  const quoted = (part: Term): Term | undefined =>
    typeof part === 'symbol' && !/^\p{Ll}\d*'*$/u.test(nameText(part)) ? nameText(part) : undefined;
  const texts = args.map((arg) => printTerm(replace(arg, quoted), TYPESET));
  const above = premises.map((premise) => tree(premise, depth + 1)).join(' \\quad\n');
  return `\\derive{${latexText(rule.name)}}{${above}}\n{${latexMath(typesetJudgment(rule.judgment, texts))}}`;
}

/** It stands on its conclusion's baseline, so that the premises of a rule line up. */
const DERIVE = String.raw`\newcommand{\derive}[3]{\begin{array}[b]{@{}c@{}}#2\\\hline\rule{0pt}{2.4ex}#3\end{array}\raisebox{1.9ex}{\,\scriptsize\textsc{#1}}}`;

export function latexOfDerivations({ name }: Language, derivations: readonly Derivation[]): string {
  const figures = derivations.map((derivation) => `\\fitted{$${tree(derivation, 1)}$}`);
  return document(`${name}: ${derivations.length === 1 ? 'a derivation' : 'derivations'}`, figures, [DERIVE]);
}
