// A vitest reporter that ends the run with each language's verdicts, which the default one folds away.
const MARKS = { passed: '✓', failed: '✗', skipped: '-', pending: '?' };

export const verdicts = {
  onTestRunEnd(modules) {
    const suites = modules
      .filter(({ moduleId }) => moduleId.endsWith('languages.test.ts'))
      .flatMap(({ children }) => [...children.suites()]);
    for (const suite of suites.toSorted((a, b) => a.name.localeCompare(b.name))) {
      const lines = [...suite.children.tests()].map(
        (test) => `  ${MARKS[test.result().state]} ${test.name.padEnd(20)} ${test.meta().verdict ?? ''}\n`,
      );
      process.stdout.write(`${suite.name}\n${lines.join('')}\n`);
    }
  },
};
