// Slips in the typing and the execution rules of WebAssembly, each as a patch of one file. A model wrote them.
import type { Patch } from '../planted/faulty/patches.js';

type Slip = Omit<Patch, 'needs' | 'witness'>;

/** A module of one function with five instructions and their types is about this large. */
const SIZE = 18;

const slip = (name: string, file: string, fails: string, find: string, put: string): Slip => ({
  name,
  language: 'wasm',
  file: `${file}.sos`,
  find,
  put,
  fails,
  size: SIZE,
});

export const SLIPS: readonly Slip[] = [
  slip('select-mixes-types', 'validation', 'preservation', 'Select : [I32, t, t, ..ts]', 'Select : [I32, t, _, ..ts]'),
  slip(
    'compare-keeps-type',
    'validation',
    'preservation',
    'Compare(t, op) : [t, t, ..ts] ⇒ [I32, ..ts]',
    'Compare(t, op) : [t, t, ..ts] ⇒ [t, ..ts]',
  ),
  slip('br-needs-no-operand', 'validation', 'never-stuck', 'Br(l) : [..rs, .._] ⇒ _', 'Br(l) : _ ⇒ _'),
  slip('else-has-any-type', 'validation', 'same-on-node', 'c ; inner ⊩ else : [] ⇒ rs', 'c ; inner ⊩ else : [] ⇒ _'),
  slip(
    'constant-can-be-set',
    'validation',
    'same-on-node',
    'GlobalType(true, t) = get(globalsIn(c), x)',
    'GlobalType(_, t) = get(globalsIn(c), x)',
  ),
  slip('size-needs-no-memory', 'validation', 'never-stuck', 'rule t-size  has(memoriesIn(c), 0)  ---', 'rule t-size'),
  slip(
    'tee-pops',
    'execution',
    'preservation',
    'stack: [v, .._], locals: m[x := _]> --> <Done,',
    'stack: [v, ..s], locals: m[x := _]> --> <Done, stack: s,',
  ),
  slip('eqz-is-inverted', 'execution', 'same-on-node', 'compare(t, Eq, a, 0)', 'compare(t, Ne, a, 0)'),
  slip(
    'grow-gives-new-size',
    'execution',
    'same-on-node',
    '<Done, stack: [Val(I32, least(l)), ..s], memories',
    '<Done, stack: [Val(I32, least(grown(l, unsigned(4, n)))), ..s], memories',
  ),
  slip(
    'branch-keeps-operands',
    'control',
    'preservation',
    'stack: concat(top(rs, s), outer)>\n',
    'stack: concat(s, outer)>\n',
  ),
  slip('operands-are-swapped', 'execution', 'same-on-node', 'binary(t, op, a, b)', 'binary(t, op, b, a)'),
  slip(
    'call-keeps-callees-locals',
    'control',
    'preservation',
    'locals: m, instance: i, depth: sub(d, 1)>',
    'instance: i, depth: sub(d, 1)>',
  ),
];
