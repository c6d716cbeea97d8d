// The table of primitives, by name.
import { type Datum, SchemeError, Str, VOID } from '../datum.js';
import { APPLY, CALL_CC, Primitive } from '../primitive.js';
import { briefDatum } from '../write.js';
import { ARITHMETIC } from './arithmetic.js';
import { EQUIVALENCE } from './equivalence.js';
import { LISTS } from './lists.js';
import { PORTS } from './ports.js';
import { ANY, gives, kindTest, many, primitive } from './signature.js';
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
];

export const PRIMITIVES: ReadonlyMap<string, Primitive> = new Map(
  [...ARITHMETIC, ...EQUIVALENCE, ...LISTS, ...TEXT, ...VECTORS, ...PORTS, ...CONTROL].map((each) => [each.name, each]),
).set('call/cc', CALL_CC);
