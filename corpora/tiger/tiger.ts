// The companion of Tiger.
import { chr, ord, substring, wrap } from './primitives.js';

export { analyses } from './analyses.js';
export { print } from './printer.js';

export const functions = { wrap, ord, chr, substring };
