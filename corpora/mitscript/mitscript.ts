// The companion of MITScript: its printer, its transfer functions, and three primitives on data.
export { analyses } from './analyses.js';
export { print } from './printer.js';

export const functions = {
  low32Bits: (n: bigint) => BigInt.asIntN(32, n),
  spelling: (name: string) => name,
  numeral: (text: string) => /^[ \t-\r]*(-?[0-9]+)/.exec(text)?.[1] ?? '',
};
