// Prepares a module for the oracle, so that its run there ends and has one possible outcome.
import type { NodeTree } from 'stepcheck';
import { CANONICAL_NAN, isFloat } from './numerics.js';
import { INSTRUCTIONS } from './text/mnemonics.js';

/** Far more calls and rounds of loops than a check follows. */
const FUEL = 100_000n;
/** JavaScript may change the bits of a NaN, so values cross as integers, through a function with this name. */
export const wrapperOf = (name: string): string => `bits of ${name}`;

const ARITHMETIC = [
  'Sqrt',
  'Ceil',
  'Floor',
  'Trunc',
  'Nearest',
  'Add',
  'Sub',
  'Mul',
  'Div',
  'Min',
  'Max',
  'Demote',
  'Promote',
];
const [I32, F32, F64] = ['I32', 'F32', 'F64'].map(($) => ({ $ }));

const asInteger = ({ $ }: NodeTree): NodeTree => ({ $: $.replace('F', 'I') });
const reinterpreted = (type: NodeTree, from: NodeTree): NodeTree[] =>
  type.$ === from.$ ? [] : [{ $: 'Convert', type, op: { $: 'Reinterpret' }, from }];
const at = ($: string, index: number | bigint): NodeTree => ({ $, index: BigInt(index) });
const constant = (type: NodeTree, bits: bigint): NodeTree => ({ $: 'Const', type, bits });

const named = (text: string): NodeTree[] => text.split(' ').map((name) => INSTRUCTIONS.get(name) as NodeTree);

const importsOf = ({ imports }: NodeTree, wanted: string): NodeTree[] =>
  imports.map((each: NodeTree) => each.wanted).filter(({ $ }: NodeTree) => $ === wanted);

/** The type of an exported function; or for a global, that of a function which reads it. */
export function typeOfExport(module: NodeTree, { kind, at: index }: NodeTree): NodeTree | undefined {
  if (kind.$ === 'OfFunc') return module.types[[...importsOf(module, 'WantFunc'), ...module.funcs][Number(index)].type];
  if (kind.$ !== 'OfGlobal') return undefined;
  const types = [
    ...importsOf(module, 'WantGlobal').map(({ globalType }) => globalType),
    ...module.globals.map(({ type }: NodeTree) => type),
  ];
  return { $: 'FuncType', params: [], results: [types[Number(index)].type] };
}

/** All that is added comes after the module's own types, functions and globals, whose indices so stay as they are. */
export function instrumented(module: NodeTree): NodeTree {
  const [types, added] = [[...module.types], [] as NodeTree[]];
  const add = (params: NodeTree[], results: NodeTree[], body: NodeTree[]): number => {
    const type = BigInt(types.push({ $: 'FuncType', params, results }) - 1);
    const count = added.push({ $: 'Func', name: 'added', type, locals: [], body });
    return importsOf(module, 'WantFunc').length + module.funcs.length + count - 1;
  };
  const fuel = importsOf(module, 'WantGlobal').length + module.globals.length;
  // With no fuel left it traps, so a run that ends by the rules and goes on in Node has another answer there.
  const tick = add(
    [],
    [],
    [
      ...[constant(I32, 1n), at('GlobalGet', fuel), ...named('i32.div_u drop')],
      ...[at('GlobalGet', fuel), constant(I32, 1n), ...named('i32.sub'), at('GlobalSet', fuel)],
    ],
  );
  const [canonical32, canonical64] = [F32, F64].map((type) => {
    const x = at('LocalGet', 0);
    return add(
      [type],
      [type],
      [x, constant(type, CANONICAL_NAN[type.$]), x, x, ...named(`${type.$.toLowerCase()}.eq select`)],
    );
  });

  const code = (body: NodeTree[], ticks = false): NodeTree[] => [
    ...(ticks ? [at('Call', tick)] : []),
    ...body.flatMap((each): NodeTree[] => {
      if (each.body) return [{ ...each, body: code(each.body, each.$ === 'Loop') }];
      if (each.$ === 'If') return [{ ...each, then: code(each.then), else: code(each.else) }];
      const mayMakeNan = ARITHMETIC.includes(each.op?.$) && isFloat(each.type.$);
      return mayMakeNan ? [each, at('Call', each.type.$ === 'F32' ? canonical32 : canonical64)] : [each];
    }),
  ];

  const exported = (name: string, kind: string, index: number): NodeTree => ({
    $: 'Export',
    name,
    extern: { $: 'Extern', kind: { $: kind }, at: BigInt(index) },
  });
  const wrappers = module.exports.flatMap(({ name, extern }: NodeTree) => {
    const { params, results } = typeOfExport(module, extern) ?? ({} as NodeTree);
    if (!params) return [];
    const body = [
      ...params.flatMap((type: NodeTree, i: number) => [at('LocalGet', i), ...reinterpreted(type, asInteger(type))]),
      at(extern.kind.$ === 'OfFunc' ? 'Call' : 'GlobalGet', extern.at),
      ...results.flatMap((type: NodeTree) => reinterpreted(asInteger(type), type)),
    ];
    return exported(wrapperOf(name), 'OfFunc', add(params.map(asInteger), results.map(asInteger), body));
  });
  return {
    ...module,
    types,
    funcs: [...module.funcs.map((func: NodeTree) => ({ ...func, body: code(func.body, true) })), ...added],
    globals: [
      ...module.globals,
      { $: 'Global', type: { $: 'GlobalType', mutable: true, type: I32 }, init: [constant(I32, FUEL)] },
    ],
    exports: [...module.exports, ...wrappers],
  };
}
