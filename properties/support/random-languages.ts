// Checks the theorems on a random language, and shrinks one on which they fail.
import { judge } from '../../src/check/judge.js';
import { THEOREMS } from '../../src/check/properties/index.js';
import { checkSubject } from '../../src/check/runner/batch.js';
import { Trial } from '../../src/check/trial.js';
import { printSketch, shrinkSketch } from './languages/sketch.js';
import { readTerm } from '../../src/syntax/notation.js';
import { sourceOf } from '../../src/syntax/source.js';
import { InputError } from '../../src/term/errors.js';
import { subjectFrom } from './subjects.js';

export const SEED = process.env.STEPCHECK_SEED ?? 'languages';

const failureIn = ({ properties }) => properties.find(({ status }) => status === 'failed');

/** `failed` anew, if its program is one of this language and still fails. */
function replay(subject, failed) {
  const { language } = subject;
  const property = THEOREMS.find(({ name }) => name === failed.name);
  if (!failed.counterexample || property.skip?.(subject)) return undefined;
  const { program, input } = failed.counterexample;
  for (const sort of property.open ? language.sorts : [language.program]) {
    let term;
    try {
      term = readTerm(language, sourceOf('', program), { sort, runtime: !!property.open });
    } catch (error) {
      if (error instanceof InputError) continue;
      throw error;
    }
    // The salt picks the state, and a report does not have it.
    for (let salt = 0; salt < 8; salt++) {
      const trial = new Trial(subject, { terms: [{ sort, term }], input, open: !!property.open, salt });
      const { explanation } = judge(property, trial, subject);
      if (explanation) return { ...failed, counterexample: { program, input, explanation } };
    }
  }
  return undefined;
}

/** The report and, if a theorem fails, the smallest language and program. `alter` plants a fault in each subject. */
export function checkLanguage(sketch, plan, alter = (subject) => subject) {
  const derive = (parts) => alter(subjectFrom(printSketch(parts)));
  let report;
  try {
    report = checkSubject(derive(sketch), plan);
  } catch (cause) {
    throw new Error(`the check of this language crashed:\n${printSketch(sketch)}`, { cause });
  }
  let failed = failureIn(report);
  if (!failed) return { report };
  // A smaller language draws other programs, which may miss the fault, so the known one is tried first.
  const smallest = shrinkSketch(sketch, (smaller) => {
    const subject = derive(smaller);
    const found = replay(subject, failed) ?? failureIn(checkSubject(subject, { ...plan, only: [failed.name] }));
    failed = found ?? failed;
    return !!found;
  });
  const { name, reason, counterexample } = failed;
  const shown = [`${name} fails on`, printSketch(smallest), reason];
  if (counterexample) {
    const { program, input, explanation } = counterexample;
    shown.push(`program: ${program}`, `input: ${JSON.stringify(input)}`, explanation);
  }
  return { report, smallest, failure: shown.filter(Boolean).join('\n') };
}
