// The native functions of Tiger: operations on data that the built-in functions of the format do not offer.
const SURROGATE = /[\uD800-\uDFFF]/;

export const wrap = (n: bigint): bigint => BigInt.asIntN(32, n);

export const ord = (text: string): bigint => BigInt(text.codePointAt(0) ?? -1);

export const chr = (code: bigint): string | undefined =>
  code >= 0n && code <= 255n ? String.fromCharCode(Number(code)) : undefined;

export function substring(text: string, first: bigint, count: bigint): string {
  const [start, end] = [Number(first), Number(first + count)];
  return SURROGATE.test(text) ? [...text].slice(start, end).join('') : text.slice(start, end);
}
