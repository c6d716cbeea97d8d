// The names of the instructions that have nothing after them, or only a memory argument (6.5).
import type { NodeTree } from 'stepcheck';

const words = (text: string): string[] => text.split(' ');
/** `shr_s` is the constructor `ShrS`. */
export const constructorOf = (word: string): NodeTree => ({
  $: word.replace(/(?:^|[_.])(.)/g, (_, letter: string) => letter.toUpperCase()),
});

const [INTEGERS, FLOATS] = [words('i32 i64'), words('f32 f64')];
export const TYPES = [...INTEGERS, ...FLOATS];

const OPERATORS: readonly (readonly [instruction: string, types: readonly string[], names: string])[] = [
  ['Unary', INTEGERS, 'clz ctz popcnt'],
  ['Unary', FLOATS, 'abs neg sqrt ceil floor trunc nearest'],
  ['Binary', INTEGERS, 'add sub mul and or xor shl shr_s shr_u rotl rotr'],
  ['Binary', FLOATS, 'add sub mul div min max copysign'],
  ['Divide', INTEGERS, 'div_s div_u rem_s rem_u'],
  ['Compare', INTEGERS, 'eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u'],
  ['Compare', FLOATS, 'eq ne lt gt le ge'],
];

const CONVERSIONS = [
  ...words('i32.wrap_i64 i64.extend_i32_s i64.extend_i32_u f32.demote_f64 f64.promote_f32'),
  ...words('i32.reinterpret_f32 i64.reinterpret_f64 f32.reinterpret_i32 f64.reinterpret_i64'),
  ...INTEGERS.flatMap((i) =>
    FLOATS.flatMap((f) => ['s', 'u'].flatMap((sign) => [`${i}.trunc_${f}_${sign}`, `${f}.convert_${i}_${sign}`])),
  ),
];

const ACCESSES = [
  ...TYPES.flatMap((type) => [`${type}.load`, `${type}.store`]),
  ...words('i32:8 i32:16 i64:8 i64:16 i64:32').flatMap((packed) =>
    ['load#_s', 'load#_u', 'store#'].map((name) => `${packed.slice(0, 3)}.${name.replace('#', packed.slice(4))}`),
  ),
];

function conversion(name: string): NodeTree {
  const [type, op, from, sign = ''] = name.split(/[._]/);
  const types = { type: constructorOf(type), from: constructorOf(from) };
  if (op === 'trunc') return { $: 'Truncate', ...types, sign: constructorOf(sign) };
  return { $: 'Convert', ...types, op: constructorOf(op + sign.toUpperCase()) };
}

function access(name: string): NodeTree {
  const [, type, op, bits, sign = 'u'] = /^(...)\.(load|store)(\d+)?(?:_(.))?$/.exec(name) as string[];
  const pack = bits ? { $: 'Low', bytes: BigInt(bits) / 8n, sign: constructorOf(sign) } : { $: 'Whole' };
  return { ...constructorOf(`memory.${op}`), type: constructorOf(type), pack };
}

export const INSTRUCTIONS: ReadonlyMap<string, NodeTree> = new Map([
  ...words('drop select nop unreachable return memory.size memory.grow').map(
    (name) => [name, constructorOf(name)] as const,
  ),
  ...OPERATORS.flatMap(([$, types, names]) =>
    types.flatMap((type) =>
      words(names).map((op) => [`${type}.${op}`, { $, type: constructorOf(type), op: constructorOf(op) }] as const),
    ),
  ),
  ...INTEGERS.map((type) => [`${type}.eqz`, { $: 'Eqz', type: constructorOf(type) }] as const),
  ...CONVERSIONS.map((name) => [name, conversion(name)] as const),
  ...ACCESSES.map((name) => [name, access(name)] as const),
]);

const keyOf = ({ $, type, op, sign, from, pack }: NodeTree): string =>
  [$, type?.$, op?.$, sign?.$, from?.$, pack?.bytes, pack?.sign?.$].join();
const MNEMONICS = new Map([...INSTRUCTIONS].map(([name, instruction]) => [keyOf(instruction), name]));

export const mnemonicOf = (instruction: NodeTree): string | undefined => MNEMONICS.get(keyOf(instruction));

/** The exponent of an access's natural alignment. */
export const naturalAlignment = ({ type, pack }: NodeTree): bigint =>
  BigInt(Math.log2(pack.$ === 'Low' ? Number(pack.bytes) : Number(type.$.slice(1)) / 8));

/** The names of what the text leaves unnamed. No identifier has a space. */
export const unnamed = (what: 'func' | 'label', number: number | bigint): string => `${what} ${number}`;
