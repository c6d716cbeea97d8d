// Rules and derivation trees, typeset by the page's own style.
import type { ShownDerivation } from '../../logic/explain.js';
import { type Figure, TOKEN } from '../figure.js';
import { type Content, type Markup, markup } from '../markup.js';

function token(text: string, after: string): Content {
  if (text.startsWith('\u0001')) return markup`<b>${text.slice(1, -1)}</b>`;
  if (text.startsWith('\u0003')) return markup`<span>${text.slice(1, -1)}</span>`;
  const [, stem, subscript, primes] = /^([\p{Ll}ΓΔΘΛΞΠΣΦΨΩ]\p{L}*)_?(.*?)('*)$/u.exec(text) ?? [];
  if (stem === undefined || after === '(') return text === '⇝' ? '⟶' : text;
  return markup`<var>${stem}${'′'.repeat(primes.length)}${subscript && markup`<sub>${subscript}</sub>`}</var>`;
}

const math = (text: string): Content =>
  [...text.matchAll(TOKEN)].map(({ 0: each, index }) => token(each, text[index + each.length]));

const inference = (name: string, premises: readonly Content[], conclusion: Content): Markup =>
  markup`<div class="inference"><div class="premises">${premises}</div><div class="conclusion">${conclusion}</div><small>${name}</small></div>`;

const tree = ({ rule, conclusion, premises }: ShownDerivation): Markup =>
  inference(rule, premises.map(tree), conclusion);

export const derivationsView = (derivations: readonly ShownDerivation[]): Markup =>
  markup`<div class="math trees" role="group" aria-label="Derivations of the premises" tabindex="0">${derivations.map(tree)}</div>`;

export function figureSection({ grammar, relations, clauses }: Figure): Content {
  const productions = grammar.map(
    ({ name, alternatives }) =>
      markup`<dt>${math(name)} ::=</dt><dd>${alternatives.map((text, i) => markup`${i > 0 && ' ∣ '}<span class="alternative">${math(text)}</span>`)}</dd>`,
  );
  const card = (title: Content, body: Content): Markup =>
    markup`<details class="card" open><summary>${title}</summary>${body}</details>\n`;
  return [
    card(markup`<b>Grammar</b>`, markup`<dl class="math">${productions}</dl>`),
    relations.map(({ form, rules }) => {
      const figures = rules.map(({ name, premises, left, right }) =>
        inference(
          name,
          premises.map((premise) => markup`<div>${math(premise)}</div>`),
          math(`${left} ${right}`),
        ),
      );
      return card(
        markup`<span class="math">${math(form)}</span>`,
        markup`<div class="math inferences">${figures}</div>`,
      );
    }),
    clauses.length > 0 &&
      card(
        markup`<b>Functions</b>`,
        clauses.map((clause) => markup`<div class="math">${math(clause)}</div>`),
      ),
  ];
}
