// Numbers, as the reader and the writer see them.
export { parseNumber, printNumber } from './numerals.js';
export type { SchemeNumber } from './tower.js';
