// Rules as inference rules, in a LaTeX document.
import type { Language } from '../core/language.js';
import { parseDeclarations } from '../syntax/parse.js';
import type { ConfigSyntax, PremiseSyntax, TermSyntax } from '../syntax/syntax.js';
import { Printer } from '../machine/explain/print.js';
import { type MachineRule, machineRuleTerms } from '../machine/rule.js';
import type { PamRule } from '../machine/derive/split.js';
import { printTerm } from '../term/print.js';
import { type Term, isVariable, nameText } from '../term/term.js';
import { replace, subterms } from '../term/walk.js';
import { latexMath, latexText } from './latex-text.js';

/** About how many characters of a rule fit on a line. */
const WIDTH = 90;

const PREAMBLE = String.raw`\documentclass{article}
\usepackage{amsmath,graphicx}
\setlength{\textwidth}{6.5in}\setlength{\oddsidemargin}{0in}
\setlength{\textheight}{9in}\setlength{\topmargin}{-0.5in}

% \steprule{name}{premises}{conclusion}. A rule that is wider than the line is scaled to fit.
\newsavebox{\steprulebox}
\newcommand{\steprule}[3]{%
  \sbox{\steprulebox}{\begin{tabular}[b]{@{}l@{}}\footnotesize\textsc{#1}\\[2pt]$\dfrac{#2}{#3}$\end{tabular}}%
  \ifdim\wd\steprulebox>\linewidth\resizebox{\linewidth}{!}{\usebox{\steprulebox}}\else\usebox{\steprulebox}\fi
  \hspace{2.5em}\ignorespaces}
\newcommand{\hole}{{\setlength{\fboxsep}{0pt}\fbox{\phantom{\rule{1.1ex}{1.1ex}}}}}`;

/** A rule in stepcheck's own notation. `typed` says what its variables range over. */
interface Inference {
  readonly name: string;
  readonly typed: readonly (readonly [string, string])[];
  readonly premises: readonly string[];
  readonly left: string;
  readonly right: string;
}

function stacked(rows: readonly string[]): string {
  return rows.length > 1
    ? `\\begin{gathered}${rows.map((row) => `{}${row}`).join(' \\\\\n   ')}\\end{gathered}`
    : rows.join('');
}

function inference({ name, typed, premises, left, right }: Inference): string {
  const math = (text: string): string => latexMath(text, [...premises, left, right].join(' '));
  const items = [
    ...typed.map(([text, kind]) => ({
      length: text.length + kind.length,
      latex: `${math(text)}\\text{ ${kind}}`,
    })),
    ...premises.map((text) => ({ length: text.length, latex: math(text) })),
  ];
  const rows: string[][] = [];
  let room = 0;
  for (const { length, latex } of items) {
    if (length > room) room = rows.push([]) && WIDTH;
    rows[rows.length - 1].push(latex);
    room -= length + 4;
  }
  const conclusion = left.length + right.length > WIDTH ? [left, right] : [`${left} ${right}`];
  const above = stacked(rows.map((row) => row.join(' \\qquad ')));
  return `\\steprule{${latexText(name)}}\n  {${above}}\n  {${stacked(conclusion.map(math))}}`;
}

function document(title: string, rules: readonly Inference[], notes: readonly string[] = []): string {
  return [
    PREAMBLE,
    '',
    '\\begin{document}',
    `\\section*{${latexText(title)}}`,
    ...notes,
    '\\begin{center}\\setlength{\\lineskip}{3ex}',
    ...rules.map(inference),
    '\\end{center}',
    '\\end{document}\n',
  ].join('\n');
}

function stateNote({ components }: Language): string[] {
  return components.length > 0 ? ['A component of the state that a rule does not mention is passed along.'] : [];
}

function termText(term: TermSyntax): string {
  switch (term.kind) {
    case 'constant':
      return printTerm(term.value);
    case 'variable':
      return term.name;
    case 'wildcard':
      return '_';
    case 'list':
      return `[${[...term.items.map(termText), ...(term.tail ? [`..${termText(term.tail)}`] : [])].join(', ')}]`;
    case 'map':
      return `{${term.entries.map((entry) => entry.map(termText).join(' := ')).join(', ')}}`;
    case 'update':
      return `${termText(term.map)}[${termText(term.key)} := ${termText(term.value)}]`;
    default:
      return term.kind === 'constructor' && term.args.length === 0
        ? term.name.text
        : `${term.name.text}(${term.args.map(termText).join(', ')})`;
  }
}

function configText({ term, components }: ConfigSyntax): string {
  const parts = [termText(term), ...components.map(({ name, term }) => `${name.text}: ${termText(term)}`)];
  return components.length > 0 ? `⟨${parts.join(', ')}⟩` : parts[0];
}

function premiseText(premise: PremiseSyntax): string {
  if (premise.kind === 'test') return termText(premise.call);
  if ('from' in premise) return `${configText(premise.from)} ⇝ ${configText(premise.to)}`;
  return `${termText(premise.left)} ${premise.kind === 'differ' ? '≠' : '='} ${termText(premise.right)}`;
}

/** The rules as they are written. A loaded language has only their straightened form, so its text is parsed again. */
export function latexOfSos(language: Language): string {
  const { rules, valueNames, signalNames } = parseDeclarations(language.source);
  const ranges = Object.entries({ Values: valueNames, Signals: signalNames }).flatMap(([kind, names]) =>
    names.length > 0 ? [`${kind} are written ${names.map(({ text }) => `$${latexMath(text)}$`).join(', ')}.`] : [],
  );
  return document(
    `${language.name}: structural operational semantics`,
    rules.flatMap(({ name, premises, conclusion }) =>
      'from' in conclusion
        ? {
            name: name.text,
            typed: [],
            premises: premises.map(premiseText),
            left: configText(conclusion.from),
            right: `⇝ ${configText(conclusion.to)}`,
          }
        : [],
    ),
    [
      ...ranges,
      ...stateNote(language),
      ...(language.rules.some(({ written }) => !written) ? ['The rules that carry signals outward are left out.'] : []),
    ],
  );
}

/** Writes names as strings, as a rule's author does, so that they are not set as variables. */
class NameQuoter extends Printer {
  override term(term: Term): string {
    return super.term(replace(term, (part) => (typeof part === 'symbol' ? nameText(part) : undefined)));
  }
}

/** The components that a rule passes along and uses nowhere else. */
function untouchedComponents(rule: MachineRule): Term[] {
  const all = machineRuleTerms(rule).flatMap(subterms);
  return rule.from.store.filter(
    (part, i) => isVariable(part) && part === rule.to.store[i] && all.filter((other) => other === part).length === 2,
  );
}

const TITLES = { pam: 'phased abstract machine', unfused: 'abstract machine before fusion', am: 'abstract machine' };

export function latexOfMachine(
  language: Language,
  stage: keyof typeof TITLES,
  rules: readonly (MachineRule & Partial<PamRule>)[],
): string {
  return document(
    `${language.name}: ${TITLES[stage]}`,
    rules.map((rule) => {
      const untouched = untouchedComponents(rule);
      const printer = new NameQuoter(language, (part) => !untouched.includes(part));
      return {
        name: rule.name,
        left: printer.state(rule.from, rule.fromPhase),
        premises: rule.conditions.map((condition) => printer.premise(condition).replace(/^let (true = )?/, '')),
        right: `${stage === 'pam' ? '↪' : '⇝'} ${printer.state(rule.to, rule.toPhase)}`,
        typed: printer.matchTypes(machineRuleTerms(rule)),
      };
    }),
    stateNote(language),
  );
}
