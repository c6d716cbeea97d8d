// The companion of WebAssembly.
import { binary, compare, convert, divide, isNan, shown, truncate, unary } from './numerics.js';
import * as oracle from './oracle.js';

export { print } from './text/printer.js';
export { parse } from './text/script.js';

/** A name within a line of output. */
const quoted = (name: string): string => (/^[\w.$-]+$/.test(name) ? name : JSON.stringify(name));

export const functions = { unary, binary, compare, convert, divide, truncate, isNan, shown, quoted, ...oracle };
