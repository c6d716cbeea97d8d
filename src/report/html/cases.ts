// What each property's verdict is worth: how large its cases were, and which rules and clauses they reached.
import type { PropertyResult, Report } from '../../check/report.js';
import { medianOf } from '../../check/runner/histogram.js';
import { count } from '../../core/suggest.js';
import { type Content, type Markup, markup } from '../markup.js';
import { histogram } from './plots.js';

function card({ name, exercised, screened, sizes, coverage }: PropertyResult): Markup {
  const used = Object.entries({ ...coverage?.rules, ...coverage?.clauses }).sort(([, a], [, b]) => a - b);
  const facts = [
    count(exercised, 'case'),
    ...(screened ? [`${screened.toLocaleString('en')} more screened`] : []),
    ...(sizes ? [`median size ${medianOf(sizes)}`] : []),
    ...(coverage
      ? [`${used.filter(([, times]) => times > 0).length} of ${used.length} rules and clauses reached`]
      : []),
  ];
  const rows = used.map(
    ([what, times]) => markup`<tr${times === 0 && markup` class="unfired"`}><td>${times}</td><td>${what}</td></tr>`,
  );
  return markup`<details class="card"><summary><b>${name}</b> <small>${facts.join(' · ')}</small></summary>
<div class="plots">${sizes && histogram('Case sizes', 'constructors', sizes)}${
    used.length > 0 &&
    markup`<table><thead><tr><th scope="col">Used</th><th scope="col">Rule or clause</th></tr></thead><tbody>${rows}</tbody></table>`
  }</div></details>\n`;
}

/** The language's own properties come first. */
export function casesSection({ properties }: Report): Content {
  const shown = properties.filter(({ sizes, coverage }) => sizes ?? coverage);
  return shown.length > 0 && shown.toSorted((a, b) => Number(!a.stated) - Number(!b.stated)).map(card);
}
