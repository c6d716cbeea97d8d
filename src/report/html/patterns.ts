import { type Content, type Markup, markup } from '../markup.js';
import type { Semantics, ShownPattern } from '../semantics.js';

/** Graphviz's document as an element. Its ids would clash with those of the next, and its titles are only node names. */
function inline(svg: string): Markup {
  // It shrinks to fit, but only as far as it stays legible.
  const element = svg
    .slice(svg.indexOf('<svg'))
    .replace(/width="([\d.]+)pt"/, '$& style="min-width: calc($1px * 0.65)"');
  return { markup: element.replace(/<!--.*?-->\n|<title>.*?<\/title>\n|(?<=<g) id="[^"]*"/g, '') };
}

function patternView({ name, states, text, svg }: ShownPattern): Markup {
  const picture =
    svg !== undefined &&
    markup`<div class="drawing" tabindex="0" role="img" aria-label="The pattern of ${name}">${inline(svg)}</div>`;
  const size = states === undefined ? 'infinite' : `${states} ${states === 1 ? 'state' : 'states'}`;
  return markup`<details class="card"><summary><b>${name}</b> <small>${size}</small></summary>${picture}<pre>${text}</pre></details>\n`;
}

export function patternsSection(patterns: Semantics['patterns']): Content {
  if (typeof patterns === 'string') return markup`<pre class="card">There are no graph patterns: ${patterns}</pre>`;
  return markup`<p>The control flow of each constructor, at the level of expressions. A dashed edge stands for a child's whole run.</p>
<div class="patterns">${patterns.map(patternView)}</div>`;
}
