// What a whole check costs, beside the first release.
import { join } from 'node:path';
import { type Row, BIN, ROOT, atMost, node } from './measure.js';
import { releasedCommand } from './release.js';

const LANGUAGES = { lambda: 'lambda', tiger: 'tiger', fix: join(ROOT, 'bench/languages/fix.sos') };

export function checks(): Row[] {
  const released = releasedCommand();
  return Object.entries(LANGUAGES).flatMap(([name, language]) => {
    const [before, now] = [released, BIN].map((command) => node([command, 'check', language, '--seed', 'bench']).cpu);
    return [
      {
        what: `CPU time of \`check ${name}\`: the first release, and now`,
        figure: `${before.toFixed(1)} s, ${now.toFixed(1)} s`,
      },
      atMost('Now ÷ the first release', now / before, 0.25),
    ];
  });
}
