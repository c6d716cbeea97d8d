// Joins the reports of consecutive batches into the one that a single run over all of them gives.
import type { Status } from '../../machine/run/run.js';
import { programsOf } from './coverage.js';
import { addCounts } from './histogram.js';
import type { PropertyResult, Report } from '../report.js';
import { EXAMPLES, settled } from './settle.js';

/**
 * Whether there is no point in generating more. With several properties a check goes on even after all have failed: a
 * shard cannot know of the others' failures, and must count the same programs as a whole run does.
 */
export function isOver(
  properties: readonly { name: string; closed?: boolean; skipped: boolean; failed: boolean }[],
): boolean {
  const generated = properties.filter(({ name, closed, skipped }) => name !== EXAMPLES && !closed && !skipped);
  return generated.length <= 1 && generated.every(({ failed }) => failed);
}

export function hasEnded({ properties }: Report): boolean {
  return isOver(
    properties.map(({ name, closed, status, counterexample }) => ({
      name,
      closed,
      skipped: status === 'skipped',
      failed: !!counterexample,
    })),
  );
}

/** A count that reports of the first release lack stays absent. */
const plus = (a: number | undefined, b: number | undefined): number | undefined => (a === undefined ? a : a + (b ?? 0));

function joinCoverage(
  earlier: PropertyResult['coverage'],
  later: PropertyResult['coverage'],
): PropertyResult['coverage'] {
  if (!earlier || !later) return earlier ?? later;
  const added = (what: 'rules' | 'clauses'): Record<string, number> =>
    Object.fromEntries(Object.entries(earlier[what]).map(([name, times]) => [name, times + (later[what][name] ?? 0)]));
  return { rules: added('rules'), clauses: added('clauses') };
}

/** A property stops at its first counterexample, so what comes after that does not count. */
function joinResults(earlier: PropertyResult, later: PropertyResult): PropertyResult {
  if (earlier.counterexample || later.status === 'skipped') return earlier;
  return {
    ...later,
    cases: earlier.cases + later.cases,
    exercised: earlier.exercised + later.exercised,
    discarded: plus(earlier.discarded, later.discarded),
    undecided: plus(earlier.undecided, later.undecided),
    limit: earlier.limit ?? later.limit,
    screened: (earlier.screened ?? 0) + (later.screened ?? 0) || undefined,
    sizes: (earlier.sizes ?? later.sizes) && addCounts(earlier.sizes ?? [], later.sizes ?? []),
    coverage: joinCoverage(earlier.coverage, later.coverage),
  };
}

export function joinReports(earlier: Report, later: Report): Report {
  if (hasEnded(earlier)) return earlier;
  const sum = (ending: Status): number => earlier.programs[ending] + later.programs[ending];
  const looping = plus(earlier.programs.looping, later.programs.looping);
  const endings = { value: sum('value'), signal: sum('signal'), stuck: sum('stuck'), limit: sum('limit'), looping };
  const rules = earlier.rules.map((rule, i) => {
    const { fired, firstCase, blocked } = later.rules[i];
    return {
      ...rule,
      fired: rule.fired + fired,
      firstCase: rule.firstCase ?? plus(firstCase, earlier.programs.generated),
      blocked: blocked && blocked.stage > (rule.blocked?.stage ?? -1) ? blocked : rule.blocked,
    };
  });
  return settled({
    ...earlier,
    ...programsOf(
      endings,
      addCounts(earlier.runLengths, later.runLengths),
      addCounts(earlier.programSizes, later.programSizes),
    ),
    properties: earlier.properties.map((result, i) => joinResults(result, later.properties[i])),
    rules,
    warnings: [...earlier.warnings, ...later.warnings],
    interrupted: earlier.interrupted ?? later.interrupted,
  });
}
