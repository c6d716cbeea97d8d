import { joinReports } from '../check/merge.js';
import { readReports } from '../check/read-report.js';
import type { Report } from '../check/report.js';
import { groupBy } from '../term/collections.js';
import { InputError } from '../term/errors.js';

/** What the shards of one check have in common. */
const SHARED: Record<string, (report: Report) => unknown> = {
  seeds: ({ seed }) => seed,
  'numbers of shards or runs': ({ shard }) => [shard?.count, shard?.cases],
  properties: ({ properties }) => properties.map(({ name }) => name),
  rules: ({ rules }) => rules.map(({ name, file, line }) => [name, file, line]),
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
  const whole = { ...Array.from({ length: count }, (_, i) => (byIndex.get(i + 1) as Report[])[0]).reduce(joinReports) };
  delete whole.shard;
  return whole;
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
  return [...groupBy(all, ({ language }) => language)].map(([language, shards]) => mergeShards(language, shards));
}
