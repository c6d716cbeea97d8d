// Another implementation of the language prints what the SOS does.
import { extensionOf, hasPrinter, printConcrete } from '../../syntax/concrete.js';
import type { Language } from '../../core/language.js';
import { once } from '../../term/once.js';
import { finished } from '../../term/collections.js';
import { howToRaise, limits } from '../../term/limits.js';
import { printTerm } from '../../term/print.js';
import { type Term, isResult } from '../../term/term.js';
import { type Answer, type Job, hostFor } from '../../core/host.js';
import { readExamples } from '../runner/folder.js';
import { type Property, type Verdict, rows } from '../property.js';
import type { Subject } from '../subject.js';
import type { Trial } from '../trial.js';
import { joinWords } from '../words.js';
import { difference, outcomeOn } from './examples.js';

export const ORACLE = 'oracle';

/** The processes that shrinking one failure may start. One that times out counts as many. */
const SHRINK_BUDGET = 400;
const MAX_CACHED = 10_000;

const examplesOf = once(readExamples);
/** Kept for a whole check, over its batches. */
const answersOf = once<Subject, Map<string, Answer>>(() => new Map());

/** What the SOS may print. Nothing, if it may get stuck: then an implementation may do anything. */
function expectedOutputs(trial: Trial, { language, machines }: Subject): string[] {
  const { outcomes, source } = trial;
  if (outcomes.length > 0 || !trial.limit)
    return outcomes.every(({ from }) => isResult(from.term))
      ? outcomes.map(({ from }) => from.world.output).sort()
      : [];
  const text = printTerm(source.terms[0].term);
  const example = examplesOf(language).find(
    ({ program, input }) => input === source.input && printTerm(program) === text,
  );
  const outcome = example && !trial.space.hasChoice ? finished(outcomeOn('sos', machines, example)) : undefined;
  if (outcome?.status !== 'value' && outcome?.status !== 'signal') return [];
  // An example is followed further than other cases are.
  trial.limit = undefined;
  return [outcome.output];
}

/** None if the printer cannot write the program: a command that reads concrete syntax could not read a term. */
function jobOf(language: Language, program: Term, input: string): Job | undefined {
  if (!hasPrinter(language)) return { name: 'program.term', text: `${printTerm(program)}\n`, input };
  const text = printConcrete(language, program);
  const name = `program${extensionOf(language) ?? `.${language.name}`}`;
  return text === undefined ? undefined : { name, text: text.replace(/\n?$/, '\n'), input };
}

function compare(expected: string, { ending, how, output, errors }: Answer): Verdict {
  if (ending === 'exit' && output === expected) return 'held';
  const details: [string, string][] =
    ending === 'exit' ? difference(expected, output) : [['the SOS prints', JSON.stringify(expected.slice(0, 200))]];
  if (errors.trim()) details.push(['its standard error', JSON.stringify(errors.trim().slice(0, 400))]);
  const limit = ending === 'timeout' ? 'oracle-seconds' : ending === 'flood' ? 'oracle-bytes' : undefined;
  const hint = limit ? `; ${howToRaise(limit)}` : '';
  const heading =
    ending === 'exit' ? `the oracle does not print what the SOS does, and ${how}` : `the oracle ${how}${hint}`;
  return { kind: how, explanation: rows(heading, ...details), rules: [] };
}

function checkBy(ask: (job: Job, subject: Subject) => Answer): Property['check'] {
  return (trial, subject) => {
    const expected = expectedOutputs(trial, subject);
    const job = expected.length > 0 && jobOf(subject.language, trial.source.terms[0].term, trial.source.input);
    if (!job) return 'discarded';
    const answer = ask(job, subject);
    const verdict = compare(expected.find((output) => output === answer.output) ?? expected[0], answer);
    if (answer.ending === 'timeout' && trial.space.hasChoice)
      return trial.undecided('the oracle did not end on a program that has several runs');
    // The oracle may have taken a path that was not followed to its end.
    return trial.limit ? 'undecided' : verdict;
  };
}

export function oracle(command: readonly string[]): Property {
  const keyOf = ({ text, input }: Job): string => JSON.stringify([command, text, input]);
  const ask = (job: Job, subject: Subject, seconds: number): Answer => {
    const answers = answersOf(subject);
    const answer = answers.get(keyOf(job)) ?? hostFor('`oracle`').runCommand(command, job, seconds);
    if (answers.size >= MAX_CACHED) answers.clear();
    if (answer.ending !== 'timeout' || seconds === limits['oracle-seconds']) answers.set(keyOf(job), answer);
    return answer;
  };
  let latest: Answer;

  const forShrinking = (): Property => {
    // A faulty implementation often loops on a smaller program, which is another fault and not worth the full wait.
    const seconds = Math.min(limits['oracle-seconds'], Math.ceil(1 + 5 * latest.seconds));
    const timeoutCost = latest.ending === 'timeout' ? 80 : 20;
    // A cached answer is paid for too, so that the result does not depend on which worker has seen what.
    const paid = new Map<string, Answer>();
    let spent = 0;
    const askOnce = (job: Job, subject: Subject): Answer => {
      const answer = paid.get(keyOf(job)) ?? ask(job, subject, seconds);
      if (!paid.has(keyOf(job))) spent += answer.ending === 'timeout' ? timeoutCost : 1;
      paid.set(keyOf(job), answer);
      return answer;
    };
    return { name: ORACLE, check: checkBy(askOnce), isSpent: () => spent >= SHRINK_BUDGET };
  };

  return {
    name: ORACLE,
    flags: ['--oracle', joinWords(command)],
    check: checkBy((job, subject) => (latest = ask(job, subject, limits['oracle-seconds']))),
    forShrinking,
  };
}
