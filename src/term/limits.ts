// The limits that a user can change. docs/limits.md says what each one counts.
import { LimitError } from './errors.js';

export const DEFAULT_LIMITS = {
  'file-bytes': 2 ** 24,
  calls: 10_000_000,
  'nested-calls': 1_000_000,
  'nested-premises': 2_000_000,
  'search-steps': 200_000,
  'term-size': 10_000_000,
  'string-length': 2 ** 27,
  'integer-bits': 2 ** 24,
  states: 5_000_000,
  'states-per-term': 1000,
  'flow-states': 200_000,
  'case-steps': 10_000,
  'case-calls': 20_000,
  'case-size': 100_000,
  'example-steps': 1_000_000,
  'companion-seconds': 10,
  'oracle-seconds': 10,
  'oracle-bytes': 2 ** 24,
};

export type LimitName = keyof typeof DEFAULT_LIMITS;
/** Limits by name. One that is left out has its default. */
export type Limits = { readonly [Name in LimitName]?: number };

/** Beyond these JavaScript itself gives up. */
export const CEILINGS: Limits = {
  'file-bytes': 2 ** 29 - 24,
  'term-size': 2 ** 25,
  'string-length': 2 ** 29 - 24,
  'integer-bits': 2 ** 29,
  'oracle-bytes': 2 ** 29 - 24,
  'oracle-seconds': 2_000_000,
};

const SIZES: readonly LimitName[] = ['term-size', 'string-length', 'integer-bits'];

export let changed: Limits = {};
let inForce: Required<Limits> = { ...DEFAULT_LIMITS };
let forCases = tightened();

function tightened(): Required<Limits> {
  return {
    ...inForce,
    ...Object.fromEntries(SIZES.map((name) => [name, Math.min(inForce[name], inForce['case-size'])])),
  };
}

/** The limits now in force. Read one where it is used, since it may change. */
export let limits = inForce;

/** Puts `given`, which must be valid, in place of all earlier changes, and returns those. */
export function replaceLimits(given: Limits): Limits {
  const before = changed;
  changed = { ...given };
  limits = inForce = { ...DEFAULT_LIMITS, ...changed };
  forCases = tightened();
  return before;
}

/** Runs part of one case of a check. There are thousands, so what grows in one must be given up much sooner. */
export function asCase<Result>(action: () => Result): Result {
  const outer = limits;
  limits = forCases;
  try {
    return action();
  } finally {
    limits = outer;
  }
}

export const isChanged = (name: LimitName): boolean => changed[name] !== undefined;

/** What a replay command needs to have the same limits. */
export function limitFlags(): string[] {
  return Object.entries(changed)
    .sort()
    .flatMap(([name, value]) => ['--limit', `${name}=${value}`]);
}

export function howToRaise(name: LimitName): string {
  if (limits[name] < inForce[name]) return howToRaise('case-size');
  return limits[name] === CEILINGS[name] ? `\`${name}\` can be no higher` : `--limit ${name}=N raises it`;
}

/** Reads "`what` passed the limit of N `unit`", and names the flag. */
export function pastLimit(name: LimitName, what: string, unit: string): LimitError {
  return new LimitError(`${what} passed the limit of ${limits[name]} ${unit}; ${howToRaise(name)}`);
}

export function termTooLarge(): LimitError {
  return pastLimit('term-size', 'a term', 'nodes');
}

/** What memory is left depends on all that came before, so this limit says nothing about one run or one machine. */
export class OutOfMemory extends LimitError {}

/** A host that can measure the heap sets `look`, which throws if that is full, and else says when to look again. */
export const memory: { workLeft: number; workPerLook: number; look?: (what: string) => void } = {
  workLeft: 1,
  workPerLook: 1,
};

/** To be called from each loop that may keep what it makes. It looks at the heap once in a while. */
export function checkMemory(what: string, done = 1): void {
  if ((memory.workLeft -= done) <= 0) memory.look?.(what);
}

/** About how many bytes one unit of work stands for. */
const BYTES_PER_WORK = 64;
/** A few integers beyond this take as much memory as all the small terms between two looks. */
const HUGE = 1n << BigInt(2 ** 14);
const MINUS_HUGE = -HUGE;

/** Gives back the result of an operation that can make a large string or integer at once, and counts its size. */
export function weighed<Value>(value: Value): Value {
  if (typeof value === 'string') checkMemory('a string', (value.length / BYTES_PER_WORK) | 0);
  else if (typeof value === 'bigint' && (value > HUGE || value < MINUS_HUGE)) {
    memory.workPerLook = 1;
    memory.look?.('an integer');
  }
  return value;
}
