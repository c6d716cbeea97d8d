// Reading programs in written forms.
import { loadLanguage, run } from '../dist/index.js';
import { type Row, atMost, expectEqual, least } from './measure.js';

const OPERATORS = 100_000;

export async function written(): Promise<Row[]> {
  const threads = await loadLanguage('threads');
  const chains = {
    'to the left': (n: number) => `x := 1${' + 1'.repeat(n)}`,
    'to the right': (n: number) => `${'skip; '.repeat(n)}skip`,
  };
  return Object.entries(chains).flatMap(([side, chain]) => {
    const [short, long] = [OPERATORS / 10, OPERATORS].map((length) =>
      least(3, () => {
        const [text, started] = [chain(length), performance.now()];
        expectEqual(
          'the chain',
          run(threads, { file: 'chain.threads', text }, { maxSteps: 0, machine: 'pam' }).source === text,
          true,
        );
        return (performance.now() - started) / 1000;
      }),
    );
    return [
      {
        what: `Reading and writing ${OPERATORS.toLocaleString('en')} operators that group ${side}`,
        figure: `${long.toFixed(2)} s`,
      },
      atMost('That ÷ the time for a tenth as many', long / short, 15),
    ];
  });
}
