// One language against every property. It is run once for each language under corpora/.
import { join } from 'node:path';
import { inject } from 'vitest';
import { testLanguage } from '../../src/vitest.js';
import { ROOT, reportName } from '../support/corpora.js';

const { file, runs } = inject('language');

await testLanguage(file, { runs, report: join(ROOT, 'reports'), reportName: reportName(file) });
