// `npm run bench [SECTION…]` prints the tables of docs/performance.md. A wrong result throws, and a missed target sets the status.
import { checks } from './checks.js';
import { jobs, startup } from './commands.js';
import { explore, frames } from './contexts.js';
import { editor } from './editor.js';
import { derived, ladder, pushdown } from './flow.js';
import { cfg, graphs, million } from './graphs.js';
import { growth } from './growth.js';
import { judgments } from './judgments.js';
import { loop } from './loop.js';
import type { Row } from './measure.js';
import { heavy, memory } from './programs.js';
import { wasm } from './wasm.js';
import { written } from './written.js';

const SECTIONS: Record<string, () => Row[] | Promise<Row[]>> = {
  loop,
  memory,
  heavy,
  growth,
  judgments,
  frames,
  written,
  explore,
  wasm,
  graphs,
  cfg,
  million,
  startup,
  editor,
  checks,
  jobs,
  ladder,
  pushdown,
  derived,
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = wanted.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`there is no section \`${unknown}\`; there are ${Object.keys(SECTIONS).join(', ')}`);
  process.exit(2);
}
for (const name of wanted) {
  const rows = await SECTIONS[name]();
  const lines = rows.map(
    ({ what, figure, target = '', met }) => `| ${what} | ${figure} | ${target}${met === false ? ' **missed**' : ''} |`,
  );
  console.log([`### ${name}`, '', '| What | Measured | Target |', '| --- | --- | --- |', ...lines, ''].join('\n'));
  if (rows.some(({ met }) => met === false)) process.exitCode = 1;
}
