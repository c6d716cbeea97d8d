// `npm run -s wast -- FILE…` runs scripts of the official WebAssembly test suite.
import { loadLanguage } from '../../src/index.js';
import { runScript } from './scripts.js';

const files = process.argv.slice(2);
if (files.length === 0) {
  console.error('usage: npm run -s wast -- FILE…');
  process.exit(2);
}
process.chdir(process.env.INIT_CWD ?? '.');
const wasm = await loadLanguage('wasm');
const results = files.map((file) => {
  const result = runScript(wasm, file);
  for (const failure of result.failures) console.log(failure);
  return result;
});
const total = (count: 'held' | 'assertions'): number => results.reduce((sum, result) => sum + result[count], 0);
console.log(`${total('held')} of ${total('assertions')} assertions hold`);
process.exitCode = results.every(({ failures }) => failures.length === 0) ? 0 : 1;
