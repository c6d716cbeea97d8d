// A report as one page that needs no other file.
import { sha256 } from '@noble/hashes/sha2.js';
import type { PropertyResult, Report } from '../../check/report.js';
import { type Content, type Markup, markup } from '../markup.js';
import type { Semantics } from '../semantics.js';
import { MARKS, briefReason, grouped, sharedReasons, summaryOf, totalsOf, unreached } from '../verdicts.js';
import { casesSection } from './cases.js';
import { patternsSection } from './patterns.js';
import { plotsSection } from './plots.js';
import { type Linker, linkerFor, rulesSection } from './rules.js';
import { SCRIPT } from './script.js';
import { STYLE } from './style.js';
import { traceView } from './trace.js';
import { derivationsView, figureSection } from './typeset.js';

const SCRIPT_HASH = btoa(String.fromCharCode(...sha256(new TextEncoder().encode(SCRIPT))));
/** The browser runs only the page's own script, and fetches nothing. */
const POLICY = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-${SCRIPT_HASH}'`;

function verdictRow(result: PropertyResult, place: number): Markup {
  const { name, status } = result;
  const label = status === 'failed' ? markup`<a href="#failure-${place}">${name}</a>` : name;
  const summary = status === 'skipped' ? status : summaryOf(result);
  const missed = status === 'passed' ? Object.values(unreached(result)).flat() : [];
  return markup`<li><span class="${status}" aria-hidden="true">${MARKS[status]}</span><b>${label}</b>${
    summary.includes('…')
      ? markup`<details><summary>${summary}</summary><pre>${missed.join(', ')}</pre></details>`
      : markup`<span>${summary}</span>`
  }</li>\n`;
}

function verdictsSection({ properties }: Report): Content {
  const groups = grouped(properties).map(
    ([title, results]) =>
      markup`<h3>${title}</h3><ul class="card verdicts">${results.map((result) => verdictRow(result, properties.indexOf(result)))}</ul>`,
  );
  const reasons = sharedReasons(properties).map(({ label, names, reason }) => {
    const line = markup`<b>${label}</b> ${names.join(', ')}: ${briefReason(reason)}`;
    return briefReason(reason) === reason
      ? markup`<p class="card">${line}</p>`
      : markup`<details class="card"><summary>${line}</summary><pre>${reason}</pre></details>`;
  });
  return [groups, reasons];
}

function failure({ name, reason, counterexample }: PropertyResult, place: number, link: Linker): Markup {
  const card = (body: Content): Markup =>
    markup`<article class="card failure" id="failure-${place}"><h3>${name}</h3>${body}</article>\n`;
  if (!counterexample) return card(markup`<pre>${reason}</pre>`);
  const { explanation, program, size, smallest, source, input, locations, step, file, replay, trace, derivations } =
    counterexample;
  const code = (text: string | undefined): Content => !!text && markup`<code>${text}</code>`;
  const facts: [string, Content][] = [
    ['Program', markup`${code(program)} <small>size ${size}${smallest && ', the smallest'}</small>`],
    ['Source', code(source?.trimEnd())],
    ['Input', code(input && JSON.stringify(input))],
    ['Rules', locations.length > 0 && locations.map((location, i) => [i > 0 && ', ', link(location)])],
    ['At step', step],
    ['File', code(file)],
    ['Replay', code(replay)],
  ];
  const rows = facts.map(([label, content]) => !!content && markup`<dt>${label}</dt><dd>${content}</dd>`);
  return card(
    markup`<pre>${explanation}</pre><dl>${rows}</dl>${derivations && derivationsView(derivations)}${trace && traceView(name, trace)}`,
  );
}

function headline({ ok, properties, interrupted }: Report): Markup {
  if (!ok) return markup`<span class="badge failed">failed</span>`;
  if (interrupted) return markup`<span class="badge skipped">interrupted</span>`;
  if (properties.some(({ status }) => status === 'undecided'))
    return markup`<span class="badge skipped">undecided</span>`;
  const anyPassed = properties.some(({ status }) => status === 'passed');
  return anyPassed
    ? markup`<span class="badge passed">passed</span>`
    : markup`<span class="badge skipped">nothing checked</span>`;
}

/** Without `semantics`, as after a merge, it has no source and no patterns. */
export function formatPage(report: Report, semantics?: Semantics): string {
  const { language, seed, shard, interrupted, properties, programs, rules, warnings } = report;
  const link = linkerFor(semantics?.sources ?? []);
  const failures = properties.flatMap((result, i) => (result.status === 'failed' ? [failure(result, i, link)] : []));
  const sections: [string, Content][] = [
    ['Verdicts', verdictsSection(report)],
    ['Failures', failures.length > 0 && failures],
    ['Warnings', warnings.length > 0 && warnings.map((warning) => markup`<pre class="card warning">${warning}</pre>`)],
    ['Programs', plotsSection(report)],
    ['Cases', casesSection(report)],
    ['Semantics', semantics && figureSection(semantics.figure)],
    ['Rules', rulesSection(report, semantics?.sources ?? [])],
    ['Patterns', semantics && patternsSection(semantics.patterns)],
  ];
  const shown = sections.filter(([, content]) => content);
  const facts = [
    ...totalsOf(report),
    `${programs.generated} programs`,
    `${rules.filter(({ fired }) => fired > 0).length} of ${rules.length} rules fired`,
    ...(shard ? [`shard ${shard.index} of ${shard.count}`] : []),
    ...(interrupted ? ['interrupted'] : []),
  ];
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${language}: stepcheck report</title>
<style>${{ markup: STYLE }}</style>
</head>
<body>
<header>
<h1>${language} ${headline(report)}</h1>
<p>${facts.join(' · ')} · seed <code id="seed">${seed}</code></p>
<nav aria-label="Sections">${shown.map(([title]) => markup`<a href="#${title.toLowerCase()}">${title}</a>`)}</nav>
</header>
<main>
${shown.map(([title, content]) => markup`<section id="${title.toLowerCase()}"><h2>${title}</h2>\n${content}</section>\n`)}</main>
<script>${{ markup: SCRIPT }}</script>
</body>
</html>
`.markup;
}
