// Another implementation of the language prints what the SOS does.
import { printConcrete } from '../../language/concrete.js';
import type { Language } from '../../language/language.js';
import { once } from '../../language/once.js';
import { traceOf } from '../../machine/trace.js';
import { howToRaise, limits } from '../../term/limits.js';
import { printTerm } from '../../term/print.js';
import type { Term } from '../../term/term.js';
import { type Answer, type Job, runCommand } from '../command.js';
import { readExamples } from '../folder.js';
import { type Property, type Verdict, rows } from '../property.js';
import type { Subject } from '../subject.js';
import type { Trial } from '../trial.js';
import { joinWords } from '../words.js';
import { difference, outcomeOn } from './examples.js';

export const ORACLE = 'oracle';

/** Further than other properties follow a run, since a process costs more than these steps do. */
const MAX_STEPS = 1000;
/** The processes that shrinking one failure may start. One that times out counts as many. */
const SHRINK_BUDGET = 400;
const MAX_CACHED = 10_000;

const examplesOf = once(readExamples);
/** Kept for a whole check, over its stretches. */
const answersOf = once<Subject, Map<string, Answer>>(() => new Map());

/** What the SOS prints, if its run ends with a result. */
function expectedOutput({ trace, start, source }: Trial, { language, machines }: Subject): string | undefined {
  const { status, last } = trace.status === 'limit' ? traceOf(machines.sos, start, MAX_STEPS, 1) : trace;
  if (status !== 'limit') return status === 'stuck' ? undefined : last.world.output;
  const text = printTerm(source.terms[0].term);
  const example = examplesOf(language).find(
    ({ program, input }) => input === source.input && printTerm(program) === text,
  );
  const outcome = example && outcomeOn('sos', machines, example, () => {});
  return outcome?.status === 'value' || outcome?.status === 'signal' ? outcome.output : undefined;
}

/** None if the printer cannot write the program: a command that reads concrete syntax could not read a term. */
function jobOf(language: Language, program: Term, input: string): Job | undefined {
  if (!language.companion?.print) return { name: 'program.term', text: `${printTerm(program)}\n`, input };
  const text = printConcrete(language, program);
  const name = `program${language.parser?.extension ?? `.${language.name}`}`;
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
    const expected = expectedOutput(trial, subject);
    if (expected === undefined) return 'discarded';
    const job = jobOf(subject.language, trial.source.terms[0].term, trial.source.input);
    return job ? compare(expected, ask(job, subject)) : 'discarded';
  };
}

export function oracle(command: readonly string[]): Property {
  const keyOf = ({ text, input }: Job): string => JSON.stringify([command, text, input]);
  const ask = (job: Job, subject: Subject, seconds: number): Answer => {
    const answers = answersOf(subject);
    const answer = answers.get(keyOf(job)) ?? runCommand(command, job, seconds);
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
