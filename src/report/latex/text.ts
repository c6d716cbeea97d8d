// Sets the notation of rules in LaTeX. The result is ASCII, and no name or string in it can act as a command.
import { TOKEN } from '../figure.js';

/** The Greek alphabet in the order of Unicode, from alpha. */
const GREEK =
  'alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon varphi chi psi omega';
const CAPITALS = 'A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P Sigma Sigma T Upsilon Phi X Psi Omega';
const LETTERS = new Map(
  (
    [
      [0x3b1, GREEK],
      [0x391, CAPITALS],
    ] as const
  ).flatMap(([first, names]) =>
    names.split(' ').map((name, i) => [String.fromCodePoint(first + i), name.length > 1 ? `\\${name}` : name]),
  ),
);
/** The combining marks that every Computer Modern font has. */
const ACCENTS = new Map(
  Object.entries({
    '\u0300': '`',
    '\u0301': "'",
    '\u0302': '^',
    '\u0303': '~',
    '\u0304': '=',
    '\u0308': '"',
    '\u030C': 'v',
    '\u0327': 'c',
  }),
);
const SYMBOLS = new Map(
  Object.entries({
    '⟨': '\\langle ',
    '⟩': '\\rangle ',
    '{': '\\{',
    '}': '\\}',
    '|': '\\mid ',
    '∘': '\\circ ',
    '□': '\\hole ',
    '→': '\\to ',
    '⇝': '\\longrightarrow ',
    '↪': '\\hookrightarrow ',
    '↓': '{\\downarrow}',
    '↑': '{\\uparrow}',
    '≠': '\\neq ',
    ':=': '\\mapsto ',
    ':': '\\colon ',
    '..': '{\\ldots}',
    '…': '{\\ldots}',
    _: '\\_',
  }),
);
/** The symbols of written forms. */
const RELATIONS = new Map(
  `⊢ vdash ⊣ dashv ⊨ vDash ⊩ Vdash ⇒ Rightarrow ⟹ Longrightarrow ⇐ Leftarrow ⇔ Leftrightarrow ⇛ Rrightarrow ⇉ rightrightarrows
  ⇓ Downarrow ⇑ Uparrow ↓ downarrow ↑ uparrow → to ⟶ longrightarrow ← leftarrow ↔ leftrightarrow ↠ twoheadrightarrow ↦ mapsto
  ⟼ longmapsto ⇝ rightsquigarrow ↪ hookrightarrow ≤ leq ≥ geq ≡ equiv ≈ approx ∼ sim ~ sim ≃ simeq ≅ cong ⊑ sqsubseteq ⊒ sqsupseteq
  ⊆ subseteq ⊇ supseteq ≺ prec ≼ preccurlyeq ∈ in ∉ notin ∋ ni ▷ triangleright ◁ triangleleft ⊥ perp ∥ parallel | mid
  × times · cdot ∀ forall ∃ exists ¬ neg ∧ wedge ∨ vee ⊤ top ∅ emptyset ⊗ otimes ⊕ oplus ⊸ multimap ∪ cup ∩ cap ⊔ sqcup ⊓ sqcap ≠ neq
  ÷ div ∖ setminus • bullet ⋆ star ◇ Diamond ∞ infty ⌊ lfloor ⌋ rfloor ⌈ lceil ⌉ rceil`
    .split(/\s+/)
    .flatMap((word, i, words) => (i % 2 === 0 ? [[word, `\\${words[i + 1]}`] as const] : [])),
);
const ASCII_RELATIONS: Record<string, string | undefined> = {
  '|->': '↦',
  '|-': '⊢',
  '|=': '⊨',
  '==>': '⟹',
  '=>': '⇒',
  '->>': '↠',
  '-->': '⟶',
  '->': '→',
  '~>': '⇝',
  '<=': '≤',
  '>=': '≥',
};

function relation(words: string): string {
  const piece = (text: string): string => {
    if (text === '*' || text === '∗') return '{}^{*}';
    if (/^\p{L}/u.test(text)) return `\\textbf{${latexText(text)}}`;
    return text === ' '
      ? '\\;'
      : `{${RELATIONS.get(text) ?? (/^[<>=:;,/+()[\]-]$/.test(text) ? text : `\\text{${latexText(text)}}`)}}`;
  };
  const spelt = words.replace(/\|->|\|-|\|=|==>|=>|->>|-->|->|~>|<=|>=/g, (ascii) => ASCII_RELATIONS[ascii] ?? ascii);
  return `\\${/^[,;]$/.test(words) ? 'mathpunct' : 'mathrel'}{${spelt.replace(/\p{L}+|[^]/gu, piece)}}`;
}

/** A symbol, a keyword or a space of a constructor's form. The form gives the spacing, so TeX is to add none. */
function symbol(text: string): string {
  if (text === ' ') return '\\;';
  if (/^[A-Za-z]|^\p{L}./u.test(text)) return `\\textsf{${latexText(text)}}`;
  const spelt = text === '\\' ? 'λ' : (ASCII_RELATIONS[text] ?? text);
  const each = (one: string): string =>
    LETTERS.get(one) ??
    RELATIONS.get(one) ??
    SYMBOLS.get(one)?.replace('\\colon ', ':') ??
    (/^[0-9<>=.,;/+*!?@()[\]-]$/.test(one) ? one : `\\text{${latexText(one)}}`);
  return [...spelt].map((one) => `{${each(one)}}`).join('');
}

function character(char: string): string {
  if (/^[A-Za-z0-9.,:;()+=/*]$/.test(char)) return char;
  if (char === ' ') return '\\ ';
  if (char === '-') return '{-}';
  // Only the typewriter font has all of ASCII in its usual places.
  if (/^[!-~]$/.test(char)) return `\\texttt{\\symbol{${char.charCodeAt(0)}}}`;
  const greek = LETTERS.get(char);
  if (greek) return `\\ensuremath{${greek}}`;
  const [base, mark, ...more] = char.normalize('NFD');
  if (/^[A-Za-z]$/.test(base) && ACCENTS.has(mark) && more.length === 0) return `\\${ACCENTS.get(mark)}{${base}}`;
  return `\\texttt{<U+${(char.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0')}>}`;
}

/** Any text, for text mode. A character that plain LaTeX has no glyph for is shown by its code point. */
export function latexText(text: string): string {
  return [...text].map(character).join('');
}

function italic(word: string): string {
  return /^([A-Za-z]|[0-9]+)$/.test(word) ? word : (LETTERS.get(word) ?? `\\textit{${latexText(word)}}`);
}

/** `e1`, `e_1` and `e_left` have a subscript, and `e1_2` and `e_1_2` have two. */
function subscripted(word: string): string {
  const [, stem, digits, rest, primes] = /^([^_]+?)([0-9]*)((?:_[^_']+)*)('*)$/u.exec(word) ?? [];
  if (stem === undefined) return verbatim(word);
  const subscripts = [digits, ...rest.split('_')].filter(Boolean).map(italic);
  return `${italic(stem)}${primes}${subscripts.length > 0 ? `_{${subscripts.join(',')}}` : ''}`;
}

function verbatim(word: string): string {
  return word.replace(/[^']+/, italic);
}

/** `e_1` keeps its underscore only in a rule that also has `e1`, since the two would look the same. */
function variable(word: string, rule: string): string {
  const latex = subscripted(word);
  const clashes = (other: string): boolean => other !== word && subscripted(other) === latex;
  return word.includes('_') && rule.match(TOKEN)?.some(clashes) ? verbatim(word) : latex;
}

/** Terms, configurations and states as stepcheck prints them, for math mode. `rule` is all that shares their variables. */
export function latexMath(text: string, rule = text): string {
  return text.replace(TOKEN, (token: string, offset: number) => {
    const after = text.slice(offset + token.length, offset + token.length + 2);
    // A frame may hold `let … in …`. A variable of the same name is followed by an operator, not by a term.
    if (/^(let|in)$/.test(token) && /^ [^=≠|:⇝→]/.test(after)) return `\\mathrel{\\textbf{${token}}}`;
    if (token.startsWith('\u0001')) return relation(token.slice(1, -1));
    if (token.startsWith('\u0003')) return symbol(token.slice(1, -1));
    if (token.startsWith('"')) return `\\texttt{${latexText(token)}}`;
    if (/^[ΓΔΘΛΞΠΣΦΨΩ](?![\p{L}])/u.test(token)) return variable(token, rule);
    if (/^[\p{Lu}\p{Lt}]/u.test(token) || token === 'true' || token === 'false') return `\\textsf{${latexText(token)}}`;
    if (/^\p{L}/u.test(token)) return /^(\(|: )/.test(after) ? `\\textrm{${latexText(token)}}` : variable(token, rule);
    if (!SYMBOLS.has(token) && RELATIONS.has(token)) return `${RELATIONS.get(token)} `;
    return SYMBOLS.get(token) ?? (/^[0-9 ,;<>()[\]=-]$/.test(token) ? token : `\\text{${latexText(token)}}`);
  });
}
