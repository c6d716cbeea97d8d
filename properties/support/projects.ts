// What the configurations of `npm test` and `npm run test:long` share.
import { CORPORA, findLanguages, reportName } from './corpora.js';
import { verdicts } from './reporter.js';

export const LANGUAGES = 'properties/languages/languages.test.ts';

/** The suites that try thousands of programs or start many processes, which `npm test` leaves out to stay quick. */
export const LONG = ['{src,properties}/**/*.long.test.ts', 'properties/end-to-end/docs.test.ts'];

const TEXTBOOK = 'beta ccs control curry featherweight records references stlc system-f threads'.split(' ');

/** A case of these languages costs a search, for a derivation or through all schedules, so they get fewer. */
export const textbookRuns = (runs) => Object.fromEntries(TEXTBOOK.map((name) => [name, runs]));

/** Checks each language under corpora/, and then runs `suites`. A language that `runs` does not name gets 500 programs. */
export function languagesThen(suites, runs = {}) {
  return {
    // Each language is a project of its own, so that languages run side by side and `--shard` can divide them.
    projects: [
      ...findLanguages(CORPORA).map((file) => ({
        extends: true,
        test: {
          name: reportName(file),
          include: [LANGUAGES],
          provide: { language: { file, runs: runs[reportName(file)] } },
        },
      })),
      { extends: true, test: { name: '(stepcheck)', sequence: { groupOrder: 1 }, ...suites } },
    ],
    // A test that imports a part of the engine does not get the host with it.
    setupFiles: ['src/host/node.ts'],
    // Checks are bounded by counts of cases and steps, never by the clock.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    // Checks make many short-lived terms.
    execArgv: ['--max-semi-space-size=64'],
    maxWorkers: '100%',
    // Without it, each project transforms the source anew.
    experimental: { fsModuleCache: true },
    reporters: ['default', verdicts],
  };
}
