// Joins the reports of consecutive stretches into the one that a single run over all of them gives.
import { programsOf, warningsWith } from './coverage.js';
import { addCounts } from './histogram.js';
import type { PropertyResult, Report } from './report.js';

/**
 * Whether there is no point in generating more. With several properties a check goes on even after all have failed: a
 * shard cannot know of the others' failures, and must count the same programs as a whole run does.
 */
export function isOver(properties: readonly { name: string; skipped: boolean; failed: boolean }[]): boolean {
  const generated = properties.filter(({ name, skipped }) => name !== 'examples' && !skipped);
  return generated.length <= 1 && generated.every(({ failed }) => failed);
}

export function hasEnded({ properties }: Report): boolean {
  return isOver(
    properties.map(({ name, status, counterexample }) => ({
      name,
      skipped: status === 'skipped',
      failed: !!counterexample,
    })),
  );
}

/** A property stops at its first counterexample, so what comes after that does not count. */
function joinResults(earlier: PropertyResult, later: PropertyResult): PropertyResult {
  if (earlier.counterexample || later.status === 'skipped') return earlier;
  const [cases, exercised] = [earlier.cases + later.cases, earlier.exercised + later.exercised];
  return { ...later, status: later.status === 'vacuous' && exercised > 0 ? 'passed' : later.status, cases, exercised };
}

export function joinReports(earlier: Report, later: Report): Report {
  if (hasEnded(earlier)) return earlier;
  const { version, language, seed } = earlier;
  const sum = (ending: keyof Report['programs']): number => earlier.programs[ending] + later.programs[ending];
  const endings = { value: sum('value'), signal: sum('signal'), stuck: sum('stuck'), limit: sum('limit') };
  const properties = earlier.properties.map((result, i) => joinResults(result, later.properties[i]));
  const rules = earlier.rules.map(({ blocked, ...rule }, i) => {
    const other = later.rules[i];
    const further = blocked && other.blocked && (other.blocked.stage > blocked.stage ? other.blocked : blocked);
    const isNew = rule.firstCase === undefined && other.firstCase !== undefined;
    const first = isNew ? { firstCase: earlier.programs.generated + other.firstCase } : {};
    return { ...rule, fired: rule.fired + other.fired, ...first, ...(further ? { blocked: further } : {}) };
  });
  return {
    version,
    language,
    seed,
    ok: properties.every(({ status }) => status !== 'failed'),
    ...programsOf(
      endings,
      addCounts(earlier.runLengths, later.runLengths),
      addCounts(earlier.programSizes, later.programSizes),
    ),
    properties,
    rules,
    warnings: warningsWith([...earlier.warnings, ...later.warnings], { rules, properties }),
    ...((earlier.interrupted ?? later.interrupted) ? { interrupted: true } : {}),
  };
}
