// The operators of section 4.3, on bits. A value of any type is a signed integer of its width.
// Where the standard allows any of several NaNs, the result is the positive canonical one.
import type { NodeTree } from 'stepcheck';

type Table<Operation> = Readonly<Record<string, Operation | undefined>>;

const view = new DataView(new ArrayBuffer(8));
export const CANONICAL_NAN: Readonly<Record<string, bigint>> = { F32: 0x7fc00000n, F64: 0x7ff8000000000000n };

export const widthOf = (type: string): number => (type === 'I32' || type === 'F32' ? 32 : 64);
export const isFloat = (type: string): boolean => type === 'F32' || type === 'F64';
const unsigned = BigInt.asUintN;

export function toNumber(type: string, bits: bigint): number {
  if (type === 'F32') return (view.setInt32(0, Number(BigInt.asIntN(32, bits))), view.getFloat32(0));
  return (view.setBigInt64(0, bits), view.getFloat64(0));
}

/** Rounds to the type. For `+`, `-`, `*`, `/` and `sqrt`, rounding to 64 bits first makes no difference to that. */
function toBits(type: string, number: number): bigint {
  if (Number.isNaN(number)) return CANONICAL_NAN[type];
  if (type === 'F32') return (view.setFloat32(0, number), BigInt(view.getInt32(0)));
  return (view.setFloat64(0, number), view.getBigInt64(0));
}

const digits = (width: number, a: bigint): string => unsigned(width, a).toString(2).padStart(width, '0');
const distance = (width: number, b: bigint): bigint => b & BigInt(width - 1);
const signBit = (width: number): bigint => -(1n << BigInt(width - 1));

function rotated(width: number, a: bigint, left: bigint): bigint {
  return (a << left) | (unsigned(width, a) >> (BigInt(width) - left));
}

/** `Math.round` takes a tie upward, where the standard takes it to the even neighbour. */
function nearest(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x);
}

/** An integer may have more bits than a double, and two roundings can differ from one. So the bits that would be lost set the last one kept. */
function rounded(type: string, n: bigint): bigint {
  const magnitude = n < 0n ? -n : n;
  const kept = type === 'F32' && magnitude >> 53n && magnitude & 0x7ffn ? (magnitude & ~0x7ffn) | 0x800n : magnitude;
  return toBits(type, Number(n < 0n ? -kept : kept));
}

type OnBits = (width: number, a: bigint) => bigint | number;

const UNARY_ON_BITS: Table<OnBits> = {
  Clz: (width, a) => `${digits(width, a)}1`.indexOf('1'),
  Ctz: (width, a) => width - 1 - digits(width, a).lastIndexOf('1'),
  Popcnt: (width, a) => digits(width, a).replaceAll('0', '').length,
  Abs: (width, a) => a & ~signBit(width),
  Neg: (width, a) => a ^ signBit(width),
};

const UNARY_ON_FLOATS: Table<(x: number) => number> = {
  Sqrt: Math.sqrt,
  Ceil: Math.ceil,
  Floor: Math.floor,
  Trunc: Math.trunc,
  Nearest: nearest,
};

const BINARY_ON_BITS: Table<(a: bigint, b: bigint, width: number) => bigint> = {
  Add: (a, b) => a + b,
  Sub: (a, b) => a - b,
  Mul: (a, b) => a * b,
  And: (a, b) => a & b,
  Or: (a, b) => a | b,
  Xor: (a, b) => a ^ b,
  Shl: (a, b, width) => a << distance(width, b),
  ShrS: (a, b, width) => a >> distance(width, b),
  ShrU: (a, b, width) => unsigned(width, a) >> distance(width, b),
  Rotl: (a, b, width) => rotated(width, a, distance(width, b)),
  Rotr: (a, b, width) => rotated(width, a, distance(width, -b)),
  Copysign: (a, b, width) => (a & ~signBit(width)) | (b & signBit(width)),
};

const BINARY_ON_FLOATS: Table<(x: number, y: number) => number> = {
  Add: (x, y) => x + y,
  Sub: (x, y) => x - y,
  Mul: (x, y) => x * y,
  Div: (x, y) => x / y,
  Min: Math.min,
  Max: Math.max,
};

const RELATIONS: Table<(x: number | bigint, y: number | bigint) => boolean> = {
  Eq: (x, y) => x === y,
  Ne: (x, y) => x !== y,
  Lt: (x, y) => x < y,
  Gt: (x, y) => x > y,
  Le: (x, y) => x <= y,
  Ge: (x, y) => x >= y,
};

export function unary({ $: type }: NodeTree, { $: op }: NodeTree, a: bigint): bigint {
  const [onFloats, width] = [UNARY_ON_FLOATS[op], widthOf(type)];
  return onFloats ? toBits(type, onFloats(toNumber(type, a))) : BigInt((UNARY_ON_BITS[op] as OnBits)(width, a));
}

export function binary({ $: type }: NodeTree, { $: op }: NodeTree, a: bigint, b: bigint): bigint | undefined {
  const onFloats = isFloat(type) ? BINARY_ON_FLOATS[op] : undefined;
  if (onFloats) return toBits(type, onFloats(toNumber(type, a), toNumber(type, b)));
  const width = widthOf(type);
  const result = BINARY_ON_BITS[op]?.(a, b, width);
  return result === undefined ? undefined : BigInt.asIntN(width, result);
}

export function compare({ $: type }: NodeTree, { $: op }: NodeTree, a: bigint, b: bigint): bigint {
  const read = (bits: bigint): number | bigint =>
    isFloat(type) ? toNumber(type, bits) : op.endsWith('U') ? unsigned(widthOf(type), bits) : bits;
  return RELATIONS[op.slice(0, 2)]?.(read(a), read(b)) ? 1n : 0n;
}

export function divide({ $: type }: NodeTree, { $: op }: NodeTree, a: bigint, b: bigint): bigint | undefined {
  const width = widthOf(type);
  const [x, y] = op.endsWith('U') ? [unsigned(width, a), unsigned(width, b)] : [a, b];
  if (y === 0n || (op === 'DivS' && x === signBit(width) && y === -1n)) return undefined;
  return BigInt.asIntN(width, op.startsWith('Div') ? x / y : x % y);
}

export function convert({ $: type }: NodeTree, { $: op }: NodeTree, { $: from }: NodeTree, a: bigint): bigint {
  if (op === 'Demote' || op === 'Promote') return toBits(type, toNumber(from, a));
  const n = op.endsWith('U') ? unsigned(widthOf(from), a) : a;
  return op.startsWith('Convert') ? rounded(type, n) : BigInt.asIntN(widthOf(type), n);
}

export function truncate({ $: type }: NodeTree, { $: sign }: NodeTree, from: NodeTree, a: bigint): bigint | undefined {
  const [x, width] = [toNumber(from.$, a), widthOf(type)];
  if (!Number.isFinite(x)) return undefined;
  const n = BigInt(Math.trunc(x));
  return (sign === 'U' ? unsigned : BigInt.asIntN)(width, n) === n ? BigInt.asIntN(width, n) : undefined;
}

export const isNan = ({ $: type }: NodeTree, a: bigint): boolean => Number.isNaN(toNumber(type, a));

/** A value as the text format writes it. No two values of a type are written alike. */
export function literalOf(type: string, bits: bigint): string {
  if (!isFloat(type)) return String(bits);
  const [x, sign] = [Math.abs(toNumber(type, bits)), bits < 0n ? '-' : ''];
  if (Number.isNaN(x)) return `${sign}nan:0x${unsigned(type === 'F32' ? 23 : 52, bits).toString(16)}`;
  return sign + (x === Infinity ? 'inf' : String(x));
}

export const shown = ({ $: type }: NodeTree, bits: bigint): string => `${type.toLowerCase()}:${literalOf(type, bits)}`;
