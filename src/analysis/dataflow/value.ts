// The lattice of values: constants, below `PLAIN` if they print without parentheses, below `undefined`.
import type { KnownValue } from './transfer.js';

export const PLAIN = Symbol('plain');

export function isKnownValue(value: unknown): value is KnownValue {
  return value === null || value === PLAIN || !['object', 'function', 'symbol'].includes(typeof value);
}

export function isConstant(value: KnownValue): boolean {
  return value !== undefined && value !== PLAIN;
}

function isPlain(value: KnownValue): boolean {
  return typeof value === 'string' ? !/[()]/.test(value) : value !== undefined;
}

export function joinValues(a: KnownValue, b: KnownValue): KnownValue {
  if (Object.is(a, b)) return a;
  return isPlain(a) && isPlain(b) ? PLAIN : undefined;
}

export function printConstant(value: KnownValue): string {
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}
