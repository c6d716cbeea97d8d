export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f6f8fa; --card: #fff; --ink: #1f2328; --soft: #59636e; --line: #d1d9e0; --accent: #0969da;
  --good: #1a7f37; --bad: #cf222e; --warn: #9a6700; --good-tint: #e9f9ed; --bad-tint: #ffebe9; --mark: #fff1a8;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0d1117; --card: #151b23; --ink: #e6edf3; --soft: #9ba4ae; --line: #353d47; --accent: #58a6ff;
    --good: #4ac261; --bad: #ff7b72; --warn: #dcab3c; --good-tint: #14281e; --bad-tint: #3a1c20; --mark: #5c4810;
  }
  .drawing svg { filter: invert(0.9) hue-rotate(180deg); }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  max-width: 64rem; margin: 0 auto; padding: 1.25rem 1rem 3rem; overflow-wrap: anywhere;
  font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--page);
}
h1 { margin: 0; font-size: 1.7rem; }
h2 { margin: 1.75rem 0 0.6rem; font-size: 1.2rem; }
h3 { margin: 0 0 0.5rem; font-size: 1.05rem; color: var(--bad); }
h4 { margin: 0.6rem 0 0.2rem; font-size: 0.85rem; }
p { margin: 0.3rem 0 0.6rem; color: var(--soft); }
a { color: var(--accent); }
small { font-size: 0.82rem; color: var(--soft); }
pre, code { margin: 0; font: 13px/1.55 ui-monospace, Menlo, Consolas, monospace; white-space: pre-wrap; tab-size: 4; }
mark { color: inherit; background: var(--mark); border-radius: 3px; }
summary { cursor: pointer; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
nav { display: flex; flex-wrap: wrap; gap: 0.2rem 1.1rem; }
.card { margin: 0 0 0.6rem; padding: 0.7rem 0.9rem; background: var(--card); border: 1px solid var(--line); border-radius: 8px; }
.passed { color: var(--good); }
.failed { color: var(--bad); }
.skipped, .vacuous, .undecided { color: var(--warn); }
.badge { padding: 0.15rem 0.7rem; font-size: 0.9rem; vertical-align: middle; white-space: nowrap; border: 1.5px solid; border-radius: 1rem; }
.verdicts li { display: grid; grid-template-columns: 1.5rem 13rem minmax(0, 1fr); padding: 0.12rem 0; }
.verdicts li > :last-child { color: var(--soft); }
.failure { border-left: 4px solid var(--bad); }
.warning { border-left: 4px solid var(--warn); }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 0.15rem 0.9rem; align-items: baseline; margin: 0.8rem 0 0; }
dt { color: var(--soft); }
dd { margin: 0; }
dd code { display: inline-block; }

.trace { margin-top: 0.9rem; padding: 0.7rem; background: var(--page); border-radius: 6px; }
.trace ol { margin: 0; padding: 0; list-style: none; }
.trace li[aria-current='false'] { color: var(--soft); }
.trace li[aria-current='false'] .cell { background: none; }
.trace li[aria-current='false'] mark { background: none; }
.trace li[aria-current='step'] .cell { border-color: var(--accent); }
.trace .fork h4 { color: var(--bad); }
.controls { display: flex; flex-wrap: wrap; gap: 0.35rem; align-items: center; }
.controls output { margin-left: auto; font-size: 0.85rem; color: var(--soft); }
button { padding: 0.3rem 0.65rem; font: inherit; font-size: 0.85rem; color: inherit; background: var(--card); border: 1px solid var(--line); border-radius: 6px; cursor: pointer; }
button:hover { border-color: var(--accent); }
button[aria-disabled='true'] { opacity: 0.5; border-color: var(--line); cursor: default; }
.cells { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(15rem, 100%), 1fr)); gap: 0.5rem; }
.cell { padding: 0.4rem 0.6rem; background: var(--card); border: 1px solid var(--line); border-radius: 6px; }
.ending { display: block; font-style: italic; }

.plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr)); gap: 0 0.6rem; }
.plots svg { display: block; width: 100%; max-height: 14rem; margin-top: 0.4rem; }
.plots text { font-size: 10px; fill: var(--soft); }
.plots rect { fill: var(--accent); }
.grid { stroke: var(--line); stroke-width: 0.6; }
.goal { stroke: var(--good); stroke-dasharray: 3 3; }
.area { fill: var(--accent); opacity: 0.15; }
.curve { fill: none; stroke: var(--accent); stroke-width: 1.8; }

table { width: 100%; margin-top: 0.5rem; border-collapse: collapse; }
th, td { padding: 0.15rem 0.6rem; text-align: left; vertical-align: top; border-top: 1px solid var(--line); }
tr > :first-child { width: 1%; text-align: right; white-space: nowrap; }
.source { display: grid; grid-template-columns: max-content max-content minmax(0, 1fr); margin: 0.5rem -0.9rem 0; }
.source div { display: grid; grid-column: 1 / -1; grid-template-columns: subgrid; scroll-margin-top: 30vh; }
.source i, .source b { padding: 0 0.5rem; font: 12px/20px ui-monospace, Menlo, Consolas, monospace; text-align: right; color: var(--soft); }
.source b { font-weight: bold; color: var(--good); }
.source :target { outline: 2px solid var(--accent); outline-offset: -2px; }
.fired { background: var(--good-tint); }
.unfired { background: var(--bad-tint); }
.unfired b, .unfired em { color: var(--bad); }
.unfired em { display: block; font: italic 0.85rem/1.5 system-ui, sans-serif; }

.patterns { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(14rem, 100%), 1fr)); gap: 0 0.6rem; }
.patterns details { min-width: 0; padding-block: 0.4rem; }
.patterns details[open] { grid-column: 1 / -1; }
.drawing { margin: 0.6rem 0; overflow-x: auto; }
.drawing svg { display: block; overflow: visible; max-width: 100%; height: auto; border-radius: 6px; }

.math { font: 1.05rem/1.5 'Latin Modern Roman', Cambria, Georgia, serif; }
.math b { font-weight: normal; }
dl.math dt { text-align: right; font: inherit; color: inherit; }
.alternative { display: inline-block; margin: 0 0.5em; }
.inferences, .trees { display: flex; gap: 1rem 2.5rem; align-items: flex-end; padding: 0.8rem 0; overflow-x: auto; }
.inferences { flex-wrap: wrap; justify-content: safe center; }
.inference { display: grid; grid-template-columns: auto max-content; text-align: center; }
.premises { display: flex; gap: 0 1.6em; justify-content: center; align-items: flex-end; }
.inferences .premises { flex-wrap: wrap; }
.trees .inference { white-space: pre; }
.conclusion { grid-area: 2 / 1; padding: 0 0.2em; border-top: 1px solid; }
.inference > small { grid-area: 2 / 2; margin: -0.8em 0 0 0.3em; font-variant: small-caps; }

@media (max-width: 36rem) {
  body { padding-inline: 0.6rem; }
  .verdicts li { grid-template-columns: 1.5rem minmax(0, 1fr); }
  .verdicts li > :last-child { grid-column: 2; font-size: 0.85rem; }
  .source i, .source b { padding: 0 0.25rem; }
}
`;
