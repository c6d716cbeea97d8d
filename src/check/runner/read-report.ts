// Reads reports back, checking all that merging and printing rely on.
import { readSource } from '../../syntax/source.js';
import { InputError } from '../../term/errors.js';
import { type Report, REPORT_VERSION } from '../report.js';

/** A type's name, `count`, `counts` by name or `true`, a list of one shape, or an object. A key that ends in `?` may be absent. */
type Shape = string | readonly [Shape] | { readonly [key: string]: Shape };

const LOCATION = { name: 'string', file: 'string', line: 'count' };
const RUN = {
  name: 'string',
  states: [{ state: 'string', rules: ['string'] }],
  'ending?': 'value|signal|stuck|limit',
} as const;
const REPORT: Shape = {
  language: 'string',
  seed: 'string',
  ok: 'boolean',
  programs: {
    generated: 'count',
    value: 'count',
    signal: 'count',
    stuck: 'count',
    limit: 'count',
    medianSteps: 'count',
    'looping?': 'count',
  },
  runLengths: ['count'],
  programSizes: ['count'],
  properties: [
    {
      name: 'string',
      status: 'passed|failed|skipped|vacuous|undecided',
      'stated?': 'true',
      cases: 'count',
      exercised: 'count',
      'closed?': 'true',
      'discarded?': 'count',
      'undecided?': 'count',
      'limit?': 'string',
      'coverage?': { rules: 'counts', clauses: 'counts' },
      'reason?': 'string',
      'counterexample?': {
        program: 'string',
        size: 'count',
        'smallest?': 'true',
        input: 'string',
        'source?': 'string',
        'step?': 'count',
        'file?': 'string',
        rules: ['string'],
        locations: [LOCATION],
        explanation: 'string',
        replay: 'string',
        'trace?': { ...RUN, omitted: 'count', branches: [RUN] },
      },
    },
  ],
  rules: [{ ...LOCATION, fired: 'count', 'firstCase?': 'count', 'blocked?': { stage: 'count', by: 'string' } }],
  'clauses?': [{ ...LOCATION, fired: 'count' }],
  warnings: ['string'],
  'shard?': {
    index: 'count',
    count: 'count',
    cases: 'string',
    'file?': 'string',
    'semantics?': 'string',
    'flags?': 'string',
  },
  'interrupted?': 'true',
};

/** The path to the first part of `value` that does not fit. */
function misfit(value: unknown, shape: Shape, path: string): string | undefined {
  if (shape === 'count') return Number.isSafeInteger(value) && (value as number) >= 0 ? undefined : path;
  if (shape === 'counts')
    return misfit(value, {}, path) ?? (misfit(Object.values(value as object), ['count'], path) && path);
  if (shape === 'true') return value === true ? undefined : path;
  if (typeof shape === 'string')
    return (shape.includes('|') ? shape.split('|').includes(value as string) : typeof value === shape)
      ? undefined
      : path;
  if (typeof value !== 'object' || value === null || Array.isArray(value) !== Array.isArray(shape)) return path;
  if (Array.isArray(value))
    return value.map((item, i) => misfit(item, (shape as [Shape])[0], `${path}[${i}]`)).find(Boolean);
  return Object.entries(shape)
    .map(([key, inner]) => {
      const name = key.replace('?', '');
      const field = (value as Record<string, unknown>)[name];
      return field === undefined && name !== key ? undefined : misfit(field, inner, `${path}.${name}`);
    })
    .find(Boolean);
}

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
  const wrong = reports.map((report) => misfit(report, REPORT, 'report')).find(Boolean);
  if (wrong) throw new InputError(`${file} is damaged: \`${wrong}\` is missing or of the wrong type`);
  if ((reports as Report[]).some(({ shard }) => shard && (shard.index < 1 || shard.index > shard.count)))
    throw new InputError(`${file} is damaged: \`report.shard.index\` is not between 1 and the number of shards`);
  return reports as Report[];
}
