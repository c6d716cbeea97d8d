// Whether a process that checks one language after another keeps anything of them.
import { join } from 'node:path';
import { type Row, ROOT, atMost, node, script } from './measure.js';

const FILES = ['imp/imp.sos', 'lambda/lambda.sos', 'stlc/stlc.sos'].map((file) => join(ROOT, 'corpora', file));
const [EARLY, LATE] = [30, 120];
/** The engine's caches may hold on to the latest language, so each figure is the least after so many checks in a row. */
const SAMPLES = 6;

export function growth(): Row[] {
  const { stdout } = node([
    '--expose-gc',
    ...script(`const files = ${JSON.stringify(FILES)};
      for (let i = 1; i <= ${LATE}; i++) {
        await stepcheck.check(await stepcheck.loadLanguage(files[i % files.length]), { seed: \`s\${i}\`, runs: 20 });
        if (![${EARLY}, ${LATE}].some((last) => i <= last && i > last - ${SAMPLES})) continue;
        // Code that is no longer run goes only after several collections.
        for (let round = 0; round < 10; round++) gc();
        console.log(process.memoryUsage().heapUsed / 2 ** 20);
      }`),
  ]);
  const sizes = stdout.trim().split('\n').map(Number);
  const [early, late] = [sizes.slice(0, SAMPLES), sizes.slice(SAMPLES)].map((some) => Math.min(...some));
  return [
    { what: `Live heap after ${EARLY} loads and checks`, figure: `${early.toFixed(1)} MB` },
    atMost(`That after ${LATE} ÷ that`, late / early, 1.1),
  ];
}
