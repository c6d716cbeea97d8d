import { expect, test } from 'vitest';
import { derive, parseLanguage } from '../../index.js';
import { latexMath, latexText } from './text.js';

const odd = await parseLanguage(String.raw`language odd_one
syntax E ::= Say_it(String) | Wrap(E, Name) | Été | value Done
state σ_1: Int = 0
values v
rule say_it-2'
  x_left₁ = "\\end{document} 100% #&$ ^~_ é λ 中 \n"
  ---
  <Say_it(x_left1), σ_1: ρ12''> --> <Done, σ_1: add(ρ12'', -1)>
rule wrap
  e₁ --> e₁′
  ---
  Wrap(e₁, "a b") --> Wrap(e₁′, "a b")
rule été
  Été --> Done
`);

test.each([
  ["e12''", "e''_{12}"],
  ['v_left', String.raw`v_{\textit{left}}`],
  ['e_1', 'e_{1}'],
  ["e_12''", "e''_{12}"],
  ['σ_0', String.raw`\sigma_{0}`],
  ['env_2', String.raw`\textit{env}_{2}`],
  ['e_1a', String.raw`e_{\textit{1a}}`],
  ['e_i_2', 'e_{i,2}'],
  ['e1_2', 'e_{1,2}'],
  ["e_'", String.raw`\textit{e\texttt{\symbol{95}}}'`],
  ['σ1', String.raw`\sigma_{1}`],
  ['A_b(_)', String.raw`\textsf{A\texttt{\symbol{95}}b}(\_)`],
  ['f(m[k := 1])', String.raw`\textrm{f}(m[k \mapsto  1])`],
])('%s', (text, latex) => expect(latexMath(text)).toBe(latex));

test('no character of a text can act as a command', () => {
  for (const char of '\\{}$&#^_~%') expect(latexText(char)).toBe(`\\texttt{\\symbol{${char.charCodeAt(0)}}}`);
  expect(latexText('éλ中\n')).toBe(String.raw`\'{e}\ensuremath{\lambda}\texttt{<U+4E2D>}\texttt{<U+000A>}`);
});

test('the SOS is set as it is written', () => {
  expect(derive(odd, { stage: 'sos', format: 'latex' })).toContain(
    "\\steprule{wrap}\n  {e_{1} \\longrightarrow  e'_{1}}\n",
  );
});

test.each(['sos', 'pam', 'unfused', 'am'])('the %s document has each rule, and nothing unescaped', (stage) => {
  const body = derive(odd, { stage, format: 'latex' }).split('\\begin{document}')[1];
  expect(body.match(/\\steprule/g)).toHaveLength(derive(odd, { stage }).split('\n\n').length);
  expect(body.match(/\\end\{document\}/g)).toHaveLength(1);
  expect(body).not.toMatch(/[^\n -~]|[%#&^~]/);
  expect(body.match(/(?<!\\)\{/g)).toHaveLength(body.match(/(?<!\\)\}/g).length);
});

test.each(['sos', 'pam', 'unfused', 'am'])(
  'in %s, an underscore stays only where two variables would look alike',
  async (stage) => {
    const language = await parseLanguage(`language t
syntax Exp ::= Swap(Exp, Exp) | Keep(Exp, Exp) | value Pair(Exp, Exp) | value Nil
rule swap
  Swap(e_1, e_left) --> Pair(e_left, e_1)
rule keep
  Keep(e_1, e1) --> e_1`);
    const [, swap, keep] = derive(language, { stage, format: 'latex' }).split(/\\steprule\{(?:swap|keep)/);
    expect(swap).toContain(String.raw`\textsf{Swap}(e_{1}, e_{\textit{left}})`);
    expect(swap).not.toContain('symbol{95}');
    expect(keep).toContain(String.raw`\textsf{Keep}(\textit{e\texttt{\symbol{95}}1}, e_{1})`);
    expect(keep.match(/e_\{1\}/g)).toHaveLength(1);
  },
);
