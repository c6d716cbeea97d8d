// The table of primitives, by name.
import { type Datum, SchemeError, Str, VOID } from '../data/datum.js';
import { timeOf } from '../run/io.js';
import { APPLY, CALL_CC, Primitive } from './primitive.js';
import { briefDatum } from '../data/write.js';
import { ARITHMETIC, INTEGER_SQRT } from './arithmetic.js';
import { EQUIVALENCE } from './equivalence.js';
import { LISTS } from './lists.js';
import { PORTS } from './ports.js';
import { RECORDS } from './records.js';
import { ANY, gives, givesNumber, kindTest, many, primitive } from './signature.js';
import { TEXT } from './text.js';
import { VECTORS } from './vectors.js';

/** Takes both `(error who message irritant …)` and `(error message irritant …)`. */
function raise(args: readonly Datum[]): never {
  const message = args.slice(0, 2).findIndex((arg) => arg instanceof Str);
  const words = args.map((arg, i) => (i === message ? (arg as Str).text : briefDatum(arg)));
  if (message === 1) words.splice(0, 1, ...(args[0] === false ? [] : [`${words[0]}:`]));
  throw new SchemeError(words.join(' ') || 'the program called `error`');
}

const CONTROL = [
  APPLY,
  CALL_CC,
  kindTest('procedure?', 'procedure'),
  primitive('void', [many(ANY)], () => VOID, gives('void')),
  new Primitive('error', 0, Infinity, raise, gives()),
  primitive('raise', [ANY], ([x]) => raise([x]), gives()),
];

const MILLISECONDS = 1000;
const JIFFIES = 1_000_000;
const TIME = [
  primitive('current-second', [], (_, io) => timeOf(io) / MILLISECONDS, givesNumber),
  primitive('current-jiffy', [], (_, io) => BigInt(Math.round(timeOf(io) * (JIFFIES / MILLISECONDS))), givesNumber),
  primitive('jiffies-per-second', [], () => BigInt(JIFFIES), givesNumber),
];

const byName = (all: readonly Primitive[]): Map<string, Primitive> => new Map(all.map((each) => [each.name, each]));

export const PRIMITIVES: ReadonlyMap<string, Primitive> = byName([
  ...ARITHMETIC,
  ...EQUIVALENCE,
  ...LISTS,
  ...TEXT,
  ...VECTORS,
  ...PORTS,
  ...CONTROL,
  ...TIME,
]).set('call/cc', CALL_CC);

/** Those that only the library's procedures may name. */
export const HIDDEN: ReadonlyMap<string, Primitive> = byName([...RECORDS, INTEGER_SQRT]);
