import { defineConfig } from 'vitest/config';
import { LONG, languagesThen, textbookRuns } from './projects.js';

export default defineConfig({ test: languagesThen({ include: LONG }, { ...textbookRuns(150), wasm: 60 }) });
