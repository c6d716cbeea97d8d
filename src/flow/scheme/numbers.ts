// The numeric tower.
import type { Complex } from 'complex.js';
import type Fraction from 'fraction.js';

export type SchemeNumber = bigint | Fraction | number | Complex;
