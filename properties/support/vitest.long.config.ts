import { defineConfig } from 'vitest/config';
import { LONG, languagesThen } from './projects.js';

export default defineConfig({ test: languagesThen({ include: LONG }) });
