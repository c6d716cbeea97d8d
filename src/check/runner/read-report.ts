// Reads reports back, checking all that merging and printing rely on.
import * as v from 'valibot';
import { readSource } from '../../syntax/source.js';
import { InputError } from '../../term/errors.js';
import { type Report, REPORT_VERSION } from '../report.js';

const [text, flag] = [v.string(), v.optional(v.literal(true))];
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
/** Valibot would take a list for an object. */
const notList = v.custom<object>((value) => typeof value === 'object' && value !== null && !Array.isArray(value));
const object = (entries: v.ObjectEntries): v.GenericSchema => v.pipe(notList, v.object(entries));
const counts = v.pipe(
  notList,
  v.check((byName) => v.is(v.array(count), Object.values(byName))),
);

const LOCATION = { name: text, file: text, line: count };
const RUN = {
  name: text,
  states: v.array(object({ state: text, rules: v.array(text) })),
  ending: v.optional(v.picklist(['value', 'signal', 'stuck', 'limit'])),
};
const DERIVATION: v.GenericSchema = object({
  rule: text,
  conclusion: text,
  premises: v.array(v.lazy(() => DERIVATION)),
});
const COUNTEREXAMPLE = object({
  program: text,
  size: count,
  smallest: flag,
  input: text,
  source: v.optional(text),
  step: v.optional(count),
  file: v.optional(text),
  rules: v.array(text),
  locations: v.array(object(LOCATION)),
  explanation: text,
  replay: text,
  derivations: v.optional(v.array(DERIVATION)),
  trace: v.optional(object({ ...RUN, omitted: count, branches: v.array(object(RUN)) })),
});
const PROPERTY = object({
  name: text,
  status: v.picklist(['passed', 'failed', 'skipped', 'vacuous', 'undecided']),
  stated: flag,
  cases: count,
  exercised: count,
  closed: flag,
  discarded: v.optional(count),
  undecided: v.optional(count),
  limit: v.optional(text),
  screened: v.optional(count),
  sizes: v.optional(v.array(count)),
  coverage: v.optional(object({ rules: counts, clauses: counts })),
  reason: v.optional(text),
  counterexample: v.optional(COUNTEREXAMPLE),
});
const BLOCKED = object({ stage: count, by: text });
const PROGRAMS = v.entriesFromList(['generated', 'value', 'signal', 'stuck', 'limit', 'medianSteps'], count);
const IDENTITY = v.entriesFromList(['file', 'semantics', 'flags'], v.optional(text));
const REPORT = object({
  language: text,
  seed: text,
  ok: v.boolean(),
  programs: object({ ...PROGRAMS, looping: v.optional(count) }),
  runLengths: v.array(count),
  programSizes: v.array(count),
  properties: v.array(PROPERTY),
  rules: v.array(object({ ...LOCATION, fired: count, firstCase: v.optional(count), blocked: v.optional(BLOCKED) })),
  clauses: v.optional(v.array(object({ ...LOCATION, fired: count }))),
  warnings: v.array(text),
  shard: v.optional(object({ index: count, count, cases: text, ...IDENTITY })),
  interrupted: flag,
});

/** The reports in a file that `check --json` or `--report` wrote. */
export function readReports(file: string): Report[] {
  const { text } = readSource(file);
  let data: { version?: unknown; languages?: unknown } | null;
  try {
    data = JSON.parse(text) as typeof data;
  } catch (error) {
    throw new InputError(`${file} is not JSON: ${(error as Error).message}`);
  }
  if (typeof data?.version !== 'number') throw new InputError(`${file} is not a report: it has no \`version\``);
  if (data.version > REPORT_VERSION)
    throw new InputError(`${file} has format version ${data.version}, which needs a newer stepcheck`);
  const reports = Array.isArray(data.languages) ? data.languages : [data];
  const [wrong] = reports.flatMap((report) => v.safeParse(REPORT, report, { abortEarly: true }).issues ?? []);
  const path = wrong?.path?.map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${key}`)) ?? [];
  if (wrong) throw new InputError(`${file} is damaged: \`report${path.join('')}\` is missing or of the wrong type`);
  if ((reports as Report[]).some(({ shard }) => shard && (shard.index < 1 || shard.index > shard.count)))
    throw new InputError(`${file} is damaged: \`report.shard.index\` is not between 1 and the number of shards`);
  return reports as Report[];
}
