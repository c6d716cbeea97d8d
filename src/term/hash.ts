// Structural hashes, by which a run finds the configurations that it has seen.
import type { TermMap } from './map.js';
import { type Constant, type Node, type Term, nameText } from './term.js';
import { childrenOf } from './walk.js';

/** Equal terms have the same `hash`. `weight` is roughly their length when written out. */
export interface Digest {
  readonly hash: number;
  readonly weight: number;
}

const WORD = 1n << 64n;
const CHARACTERS_PER_NODE = 8;
/** Only the end of a string is hashed, with its length: that is where a run mostly makes it longer. */
const CHARACTERS_HASHED = 32;

/** One more number into a hash. Without the shift, its high bits would never reach the low ones. */
export function mix(hash: number, next: number): number {
  const product = Math.imul(hash ^ next, 0x9e3779b1);
  return (product ^ (product >>> 15)) + 1;
}

function hashOfText(text: string): number {
  let hash = text.length;
  for (let i = Math.max(0, text.length - CHARACTERS_HASHED); i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  return hash;
}

/** Reading the text of a name is slow, and the same few come again and again. */
const recent: [symbol, number][] = [];
const RECENT_NAMES = 8;

export function hashOf(constant: Constant): number {
  if (typeof constant === 'boolean') return constant ? 1 : 2;
  if (typeof constant === 'string') return hashOfText(constant);
  if (typeof constant === 'bigint') return Number(BigInt.asIntN(32, constant));
  for (let i = 0; i < recent.length; i++) if (recent[i][0] === constant) return recent[i][1];
  recent.length = Math.min(recent.unshift([constant, hashOfText(nameText(constant))]), RECENT_NAMES);
  return recent[0][1];
}

export const hashOfRoot = ({ ctor, args }: Node): number => 4 * ctor.index + args.length + 1;

function weightOf(constant: Constant): number {
  if (typeof constant === 'string') return 1 + Math.floor(constant.length / CHARACTERS_PER_NODE);
  return typeof constant === 'bigint' && (constant > WORD || constant < -WORD) ? constant.toString(32).length : 1;
}

/** Most steps leave most maps as they are. */
const ofMaps = new WeakMap<TermMap, Digest>();

/** It ignores positions. Sharing can make a term vast, so it stops once the weight is above `heaviest`. */
export function digest(terms: readonly Term[], heaviest = Infinity, remembersMaps = true): Digest {
  let [hash, weight] = [0, 0];
  const pending = terms.slice();
  for (let term = pending.pop(); term !== undefined && weight <= heaviest; term = pending.pop()) {
    if (typeof term !== 'object') {
      hash = mix(hash, hashOf(term));
      weight += weightOf(term);
    } else if (term.kind === 'node') {
      hash = mix(hash, hashOfRoot(term));
      weight++;
      for (let i = 0; i < term.args.length; i++) pending.push(term.args[i]);
    } else if (term.kind === 'map' && remembersMaps) {
      const whole = ofMaps.get(term) ?? digest([term], heaviest, false);
      if (whole.weight <= heaviest) ofMaps.set(term, whole);
      hash = mix(hash, whole.hash);
      weight += whole.weight;
    } else {
      hash = mix(hash, 0);
      weight++;
      for (const child of childrenOf(term)) pending.push(child);
    }
  }
  return { hash, weight };
}
