// One language against every property. vitest.config.ts runs this file for each language under corpora/.
import { join } from 'node:path';
import { testLanguage } from '../../src/vitest.js';
import { ROOT, reportName } from '../support/corpora.js';

const file = process.env.STEPCHECK_LANGUAGE;

await testLanguage(file, { report: join(ROOT, 'reports'), reportName: reportName(file) });
