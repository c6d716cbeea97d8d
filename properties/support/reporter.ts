// A vitest reporter that ends the run with each language's verdicts, which the default one folds away.
const MARKS = { passed: '✓', failed: '✗', skipped: '-', pending: '?' };
const ORDER = ['The language', 'Assumptions', 'Theorems', 'stepcheck itself', undefined];

const stateOf = (test) => test.result().state;
const hasFailed = (suite) => [...suite.children.tests()].some((test) => stateOf(test) === 'failed');

/** Tests with the same verdict share a line, as those do that are skipped for one reason. */
function linesOf(tests) {
  const lines = new Map();
  for (const test of tests) {
    const key = stateOf(test) === 'skipped' ? test.meta().verdict : test;
    lines.set(key, [...(lines.get(key) ?? []), test]);
  }
  return [...lines.values()].map((same) => {
    const names = same.map(({ name }) => name).join(', ');
    return `    ${MARKS[stateOf(same[0])]} ${names.padEnd(20)} ${same[0].meta().verdict ?? ''}\n`;
  });
}

export const verdicts = {
  onTestRunEnd(modules) {
    const suites = modules
      .filter(({ moduleId }) => moduleId.endsWith('languages.test.ts'))
      .flatMap(({ children }) => [...children.suites()])
      .toSorted((a, b) => hasFailed(a) - hasFailed(b) || a.name.localeCompare(b.name));
    for (const suite of suites) {
      const groups = ORDER.flatMap((title) => {
        const tests = [...suite.children.tests()].filter((test) => test.meta().group === title);
        return tests.length > 0 ? [`  ${title ?? 'Coverage'}\n`, ...linesOf(tests)] : [];
      });
      process.stdout.write(`${suite.name}\n${groups.join('')}\n`);
    }
  },
};
