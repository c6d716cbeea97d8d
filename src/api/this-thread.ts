import type { Workers } from '../check/runner/campaign.js';
import { runBatch } from '../check/runner/pacing.js';
import { subjectOf } from '../check/subject.js';
import type { Language } from '../core/language.js';
import { machinesOf } from '../machine/machines.js';
import type { CheckOptions } from './check.js';
import { abstractionsOf, projectionsOf } from './custom.js';

export function onThisThread(language: Language, { abstractions, projections }: CheckOptions = {}): Workers {
  const subject = subjectOf(
    machinesOf(language),
    abstractionsOf(language, abstractions).values(),
    projectionsOf(language, projections),
  );
  return { count: 1, run: (plan, signal) => runBatch(subject, plan, signal), close: async () => {} };
}
