// Bundles what does not run on Node.js as it is compiled: the playground's page, and the editor's extension.
import { build } from 'esbuild';

const common = { bundle: true, minify: true, legalComments: 'linked', logLevel: 'warning' };
const page = (files) => files.map((file) => `src/playground/page/${file}`);
const site = { ...common, outdir: 'dist/playground/site', target: 'es2022' };

await Promise.all([
  build({
    ...site,
    entryPoints: page(['page.ts', 'style.css', 'index.html']),
    format: 'esm',
    loader: { '.html': 'copy' },
  }),
  build({ ...site, entryPoints: page(['worker.ts']) }),
  build({
    ...common,
    entryPoints: ['editors/vscode/extension.js'],
    outfile: 'editors/vscode/dist/extension.cjs',
    platform: 'node',
    external: ['vscode'],
  }),
]);
