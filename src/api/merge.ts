import { joinReports } from '../check/runner/merge.js';
import { readReports } from '../check/runner/read-report.js';
import type { PropertyResult, Report } from '../check/report.js';
import { RULE_COVERAGE, requiringCoverage } from '../check/runner/settle.js';
import { defined, groupBy } from '../term/collections.js';
import { InputError } from '../term/errors.js';

function semanticsOf({ rules, shard }: Report): string {
  return JSON.stringify([shard?.semantics, rules.map(({ name, file, line }) => [name, file, line])]);
}

const isWhole = (shards: readonly Report[]): boolean =>
  shards.length === shards[0].shard?.count && new Set(shards.map(({ shard }) => shard?.index)).size === shards.length;

/** The shards of each language that has one name. They are told apart only if each then has a whole set. */
function namesakes(shards: readonly Report[]): (readonly Report[])[] {
  const splits = [semanticsOf, (report: Report): unknown => report.shard?.file].map((key) => [
    ...groupBy(shards, key).values(),
  ]);
  return splits.find((groups) => groups.every(isWhole)) ?? [shards];
}

/** What the shards of one check have in common. */
const SHARED: Record<string, (report: Report) => unknown> = {
  seeds: ({ seed }) => seed,
  'numbers of shards or runs': ({ shard }) => [shard?.count, shard?.cases],
  properties: ({ properties }) => properties.map(({ name }) => name),
  rules: semanticsOf,
  'limits or oracles': ({ shard }) => shard?.flags,
};

function mergeShards(language: string, shards: readonly Report[]): Report {
  const refuse = (why: string): never => {
    throw new InputError(`the reports on ${language} cannot be merged: ${why}`);
  };
  if (shards.some(({ shard }) => !shard || !(shard.count >= 1))) refuse('one of them is not the report of a `--shard`');
  for (const [what, of] of Object.entries(SHARED)) {
    if (new Set(shards.map((report) => JSON.stringify(of(report)))).size > 1) refuse(`they have different ${what}`);
  }
  const count = shards[0].shard?.count ?? 0;
  const byIndex = groupBy(shards, ({ shard }) => shard?.index);
  for (let index = 1; index <= count; index++) {
    if (byIndex.get(index)?.length !== 1)
      refuse(`shard ${index}/${count} is ${byIndex.has(index) ? 'given twice' : 'missing'}`);
  }
  const isCounted = ({ name }: PropertyResult): boolean => name !== RULE_COVERAGE;
  const whole = Array.from({ length: count }, (_, i) => (byIndex.get(i + 1) as Report[])[0])
    .map((report) => defined<Report>({ ...report, properties: report.properties.filter(isCounted), shard: undefined }))
    .reduce(joinReports);
  return shards[0].properties.every(isCounted) ? whole : requiringCoverage(whole);
}

/**
 * Joins the reports of all the shards of a check, or the files that hold them, into what one whole run gives: a report
 * for each language.
 *
 * @throws InputError if a shard is missing, given twice, or from another check.
 * @example
 * const [report] = merge(['imp.1-of-2.json', 'imp.2-of-2.json']);
 */
export function merge(reports: readonly (Report | string)[]): Report[] {
  const all = reports.flatMap((report) => (typeof report === 'string' ? readReports(report) : [report]));
  return [...groupBy(all, ({ language }) => language)].flatMap(([language, shards]) =>
    namesakes(shards).map((own) => mergeShards(language, own)),
  );
}
