// Rule coverage, as a table and in the margin of the semantics' source.
import type { Report, RuleLocation } from '../../check/report.js';
import { groupBy } from '../../term/collections.js';
import type { Source } from '../../term/position.js';
import { type Content, type Markup, markup } from '../markup.js';

type Covered = Report['rules'][number];

/** A rule's name, which leads to its source if the page has that. */
export type Linker = (rule: RuleLocation) => Markup;

export function linkerFor(sources: readonly Source[]): Linker {
  return ({ name, file, line }) => {
    const place = sources.findIndex((source) => source.file === file);
    const label = place < 0 ? name : markup`<a href="#line-${place}-${line}">${name}</a>`;
    return markup`${label} <small>${file}:${line}</small>`;
  };
}

const whyUnfired = ({ blocked }: Covered): string => (blocked ? `never fired: ${blocked.by}` : 'never fired');

function listing({ file, text }: Source, place: number, rules: readonly Covered[]): Markup {
  const byLine = groupBy(rules, ({ line }) => line);
  let tint = '';
  const lines = text
    .trimEnd()
    .split('\n')
    .map((line, i) => {
      const rule = byLine.get(i + 1)?.[0];
      // A rule is taken to go on for as long as its lines are indented.
      if (rule) tint = rule.fired > 0 ? 'fired' : 'unfired';
      else if (!/^\s+\S/.test(line)) tint = '';
      const attributes = [tint && markup` class="${tint}"`, rule && markup` id="line-${place}-${i + 1}"`];
      const note = rule?.fired === 0 && markup`<em>${whyUnfired(rule)}</em>`;
      return markup`<div${attributes}><i>${i + 1}</i><b>${rule && `${rule.fired}×`}</b><code>${line}${note}</code></div>\n`;
    });
  const fired = rules.filter((rule) => rule.fired > 0).length;
  const what = rules.some(({ name }) => name.includes('#')) ? 'rules and clauses' : 'rules';
  const count = rules.length > 0 && markup` <small>${fired} of ${rules.length} ${what} fired</small>`;
  return markup`<details class="card" open><summary><b>${file}</b>${count}</summary><div class="source">${lines}</div></details>\n`;
}

export function rulesSection(report: Report, sources: readonly Source[]): Content {
  const rules = [...report.rules, ...(report.clauses ?? [])];
  const link = linkerFor(sources);
  const rows = rules
    .toSorted((a, b) => a.fired - b.fired)
    .map(
      (rule) =>
        markup`<tr${rule.fired === 0 && markup` class="unfired"`}><td>${rule.fired}</td><td>${link(rule)}${
          rule.fired === 0 && markup`<em>${whyUnfired(rule)}</em>`
        }</td></tr>\n`,
    );
  return [
    markup`<details class="card"${sources.length === 0 && markup` open`}><summary><b>All rules</b> <small>the rarest first</small></summary>
<table><thead><tr><th scope="col">Fired</th><th scope="col">Rule</th></tr></thead><tbody>${rows}</tbody></table></details>\n`,
    sources.map((source, place) =>
      listing(
        source,
        place,
        rules.filter(({ file }) => file === source.file),
      ),
    ),
  ];
}
