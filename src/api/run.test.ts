import { expect, test } from 'vitest';
import { loadLanguage, run } from '../index.js';

const imp = await loadLanguage('imp');

test('a program is a text, a file, or a text with a name', () => {
  expect(run(imp, 'Write(Num(1))')).toEqual({ status: 'value', term: 'Skip', output: '1', steps: 1 });
  expect(run(imp, { file: 'corpora/imp/programs/sum.imp' }, { input: '5\n' }).output).toBe('10\n');
  expect(() => run(imp, { file: 'absent.term', text: 'Skip Skip' })).toThrow(/^absent\.term:1:6: /);
});

test('input may come in pieces that split lines, and reading past its end sticks', () => {
  const pieces = ['1', '2\n3', '0'];
  const result = run(imp, 'Seq(Write(Add(Read, Read)), Write(Read))', { input: () => pieces.shift() });
  expect(result).toMatchObject({ status: 'stuck', term: 'Write(Read)', output: '42' });
});

test('the hooks get each piece of output and each step', () => {
  const [printed, steps] = [[], []];
  const { output } = run(imp, 'Seq(Write(Num(1)), Write(Num(2)))', {
    machine: 'sos',
    onOutput: (text) => printed.push(text),
    onStep: (step) => steps.push(step),
  });
  expect([output, printed]).toEqual(['', ['1', '2']]);
  expect(steps).toEqual([
    { number: 1, rules: ['seq-step', 'write-number'], state: '⟨Seq(Skip, Write(Num(2))), env: {}⟩' },
    { number: 2, rules: ['seq'], state: '⟨Write(Num(2)), env: {}⟩' },
    { number: 3, rules: ['write-number'], state: '⟨Skip, env: {}⟩' },
  ]);
});

test.each(['sos', 'pam', 'am'])('on %s, a run that needs exactly `maxSteps` ends', (machine) => {
  const program = 'Write(Add(Num(1), Num(2)))';
  const whole = run(imp, program, { machine });
  expect(run(imp, program, { machine, maxSteps: whole.steps })).toEqual(whole);
  expect(run(imp, program, { machine, maxSteps: whole.steps - 1 }).status).toBe('limit');
  expect(run(imp, program, { machine, maxSteps: 0 })).toEqual({ status: 'limit', term: program, output: '', steps: 0 });
});
