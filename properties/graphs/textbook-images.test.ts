// The pictures in docs/images/ are what stepcheck draws now. `npx vitest run textbook-images --update` redraws them.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cfg } from '../../src/api/cfg.js';
import { loadLanguage } from '../../src/api/language.js';
import { renderGraphs } from '../../src/api/render.js';
import { ROOT } from '../support/corpora.js';

const FOLDER = join(ROOT, 'docs/images');
const IMAGES = [
  ['expression', 'imp', {}],
  ['finally', 'jumps', { level: 'statement', mode: 'compiled' }],
  ['loop', 'imp', { level: 'statement' }],
  ['parens', 'imp', { level: 'block', track: ['b'] }],
];

test.each(IMAGES)('%s.svg is up to date', async (name, lang, options) => {
  const { graphs } = cfg(await loadLanguage(lang), { file: join(FOLDER, `${name}.${lang}`) }, options);
  await expect(await renderGraphs(graphs, 'svg')).toMatchFileSnapshot(join(FOLDER, `${name}.svg`));
});

test('no picture is left out', () => {
  const pictures = readdirSync(FOLDER).filter((file) => file.endsWith('.svg'));
  for (const picture of pictures) expect(IMAGES.map(([name]) => `${name}.svg`)).toContain(picture);
});
