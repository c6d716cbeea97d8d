// A LaTeX document of inference rules.
import { latexMath, latexText } from './text.js';

/** About how many characters of a rule fit on a line. */
const WIDTH = 90;

const PREAMBLE = String.raw`\documentclass{article}
\usepackage{amsmath,amssymb,graphicx}
\setlength{\textwidth}{6.5in}\setlength{\oddsidemargin}{0in}
\setlength{\textheight}{9in}\setlength{\topmargin}{-0.5in}

% \steprule{name}{premises}{conclusion}. A rule that is wider than the line is scaled to fit.
\newsavebox{\steprulebox}
\newcommand{\steprule}[3]{\fitted{\begin{tabular}[b]{@{}l@{}}\footnotesize\textsc{#1}\\[2pt]$\dfrac{#2}{#3}$\end{tabular}}}
\newcommand{\fitted}[1]{%
  \sbox{\steprulebox}{#1}%
  \ifdim\wd\steprulebox>\linewidth\resizebox{\linewidth}{!}{\usebox{\steprulebox}}\else\usebox{\steprulebox}\fi
  \hspace{2.5em}\ignorespaces}
\newcommand{\production}[2]{\par{\raggedright\hangindent7.5em\noindent\makebox[7.5em][r]{$#1$\quad$::=$\quad}#2\par}\smallskip}
\newcommand{\relation}[1]{\par\bigskip\noindent\hrulefill\ \fbox{$#1$}\par\nopagebreak}
\newcommand{\clause}[1]{\par{\setlength{\lineskip}{2pt}\noindent\fitted{$#1$}\hspace*{\fill}\hspace*{0pt plus 1filll}\par}}
\newcommand{\hole}{{\setlength{\fboxsep}{0pt}\fbox{\phantom{\rule{1.1ex}{1.1ex}}}}}`;

/** A rule in stepcheck's own notation. `typed` says what its variables range over. */
export interface Inference {
  readonly name: string;
  readonly typed: readonly (readonly [string, string])[];
  readonly premises: readonly string[];
  readonly left: string;
  readonly right: string;
}

const widthOf = (text: string): number => text.replace(/\p{Cc}/gu, '').length;

function stacked(rows: readonly string[]): string {
  return rows.length > 1
    ? `\\begin{gathered}${rows.map((row) => `{}${row}`).join(' \\\\\n   ')}\\end{gathered}`
    : rows.join('');
}

export function inference({ name, typed, premises, left, right }: Inference): string {
  const math = (text: string): string => latexMath(text, [...premises, left, right].join(' '));
  const items = [
    ...typed.map(([text, kind]) => ({
      length: text.length + kind.length,
      latex: `${math(text)}\\text{ ${kind}}`,
    })),
    ...premises.map((text) => ({ length: widthOf(text), latex: math(text) })),
  ];
  const rows: string[][] = [];
  let room = 0;
  for (const { length, latex } of items) {
    if (length > room) room = rows.push([]) && WIDTH;
    rows[rows.length - 1].push(latex);
    room -= length + 4;
  }
  const conclusion = right && widthOf(left + right) > WIDTH ? [left, right] : [`${left} ${right}`];
  const above = stacked(rows.map((row) => row.join(' \\qquad ')));
  return `\\steprule{${latexText(name)}}\n  {${above}}\n  {${stacked(conclusion.map(math))}}`;
}

export function document(title: string, figures: readonly string[], notes: readonly string[] = []): string {
  return [
    PREAMBLE,
    '',
    '\\begin{document}',
    `\\section*{${latexText(title)}}`,
    ...notes,
    '\\begin{center}\\setlength{\\lineskip}{3ex}',
    ...figures,
    '\\end{center}',
    '\\end{document}\n',
  ].join('\n');
}
