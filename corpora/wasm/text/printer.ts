// Writes programs in the text format.
import type { NodeTree } from 'stepcheck';
import { literalOf, widthOf } from '../numerics.js';
import { mnemonicOf, naturalAlignment, unnamed } from './mnemonics.js';

/** Thrown for what the text format cannot say, such as a negative index. */
class Unwritable extends Error {}

function demand(holds: boolean): void {
  if (!holds) throw new Unwritable();
}

const isId = (name: string): boolean => /^[\w!#$%&'*+\-./:<=>?@\\^`|~]+$/.test(name);
const lower = ({ $ }: NodeTree): string => $.toLowerCase();
const list = (...parts: string[]): string => `(${parts.filter(Boolean).join(' ')})`;
const typed = (keyword: string, types: NodeTree[]): string =>
  types.length > 0 ? list(keyword, ...types.map(lower)) : '';

function natural(n: bigint): string {
  demand(n >= 0n && n < 2n ** 32n);
  return String(n);
}

function escaped(bytes: Iterable<number | bigint>): string {
  const character = (byte: number): string => {
    demand(byte >= 0 && byte < 256);
    const isPlain = byte >= 0x20 && byte < 0x7f && byte !== 0x22 && byte !== 0x5c;
    return isPlain ? String.fromCharCode(byte) : `\\${byte.toString(16).padStart(2, '0')}`;
  };
  return `"${Array.from(bytes, (byte) => character(Number(byte))).join('')}"`;
}

const string = (text: string): string => escaped(new TextEncoder().encode(text));

const naming = (name: string, asId: boolean, implied: string): string =>
  asId ? `$${name}` : name === implied ? '' : list('@name', string(name));

function constant({ type, bits }: NodeTree): string {
  demand(BigInt.asIntN(widthOf(type.$), bits) === bits);
  return `${lower(type)}.const ${literalOf(type.$, bits)}`;
}

/** The first label is a function's, which has no identifier. Nor has one that hides another, since watr misreads that. */
const hasId = (labels: readonly string[], place: number): boolean =>
  isId(labels[place]) && labels.indexOf(labels[place], 1) === place;

/** `labels` are those around it, the outermost first. */
function instruction(tree: NodeTree, labels: readonly string[]): string {
  const target = (name: string): string => {
    const place = labels.lastIndexOf(name);
    demand(place >= 0);
    return hasId(labels, place) ? `$${name}` : String(labels.length - 1 - place);
  };
  const name = tree.$.replace(
    /(?<=.)[A-Z]/,
    (letter) => (/^(Local|Global)/.test(tree.$) ? '.' : '_') + letter,
  ).toLowerCase();
  if (tree.$ === 'Const') return constant(tree);
  if (tree.$ === 'CallIndirect') return `${name} (type ${natural(tree.index)})`;
  if (tree.$ === 'BrTable') return [name, ...[...tree.labels, tree.default].map(target)].join(' ');
  if ('index' in tree) return `${name} ${natural(tree.index)}`;
  if ('results' in tree) {
    demand(labels.length > 0);
    const inner = [...labels, tree.label];
    const parts = tree.body
      ? [code(tree.body, inner)]
      : [code(tree.then, inner), tree.else.length > 0 ? `else ${code(tree.else, inner)}` : ''];
    return [
      name,
      naming(tree.label, hasId(inner, labels.length), unnamed('label', labels.length)),
      typed('result', tree.results),
      ...parts,
      'end',
    ]
      .filter(Boolean)
      .join(' ');
  }
  if ('label' in tree) return `${name} ${target(tree.label)}`;
  const mnemonic = mnemonicOf(tree) as string;
  demand(mnemonic !== undefined);
  if (!tree.pack) return mnemonic;
  demand(tree.align >= 0n && tree.align < 32n);
  const offset = tree.offset === 0n ? '' : ` offset=${natural(tree.offset)}`;
  return mnemonic + offset + (tree.align === naturalAlignment(tree) ? '' : ` align=${2n ** tree.align}`);
}

const code = (body: NodeTree[], labels: readonly string[] = []): string =>
  body.map((each) => instruction(each, labels)).join(' ');
const limits = ({ min, max }: NodeTree): string =>
  max === undefined ? natural(min) : `${natural(min)} ${natural(max)}`;
const globalType = ({ mutable, type }: NodeTree): string => (mutable ? list('mut', lower(type)) : lower(type));

function wanted(tree: NodeTree): string {
  if (tree.$ === 'WantFunc') return list('func', list('type', natural(tree.type)));
  if (tree.$ === 'WantGlobal') return list('global', globalType(tree.globalType));
  return tree.$ === 'WantTable' ? list('table', limits(tree.limits), 'funcref') : list('memory', limits(tree.limits));
}

function funcs({ funcs: all, imports }: NodeTree): string[] {
  const first = imports.filter((each: NodeTree) => each.wanted.$ === 'WantFunc').length;
  const taken = new Set<string>();
  return all.map(({ name, type, locals, body }: NodeTree, i: number) => {
    // An identifier can name one function only.
    const id = naming(name, isId(name) && taken.size < taken.add(name).size, unnamed('func', first + i));
    return list('func', id, list('type', natural(type)), typed('local', locals), code(body, [name]));
  });
}

function segment(keyword: string, { target, offset, items }: NodeTree): string {
  const contents = keyword === 'data' ? [escaped(items)] : items.map(natural);
  return list(keyword, target === 0n ? '' : natural(target), list('offset', code(offset)), ...contents);
}

function moduleText(tree: NodeTree, id = ''): string {
  const each = (part: string, write: (item: never) => string): string[] => tree[part].map(write);
  return list(
    'module',
    id,
    ...each('types', ({ params, results }: NodeTree) =>
      list('type', list('func', typed('param', params), typed('result', results))),
    ),
    ...each('imports', (item: NodeTree) => list('import', string(item.module), string(item.name), wanted(item.wanted))),
    ...funcs(tree),
    ...each('tables', (item: NodeTree) => list('table', limits(item), 'funcref')),
    ...each('memories', (item: NodeTree) => list('memory', limits(item))),
    ...each('globals', ({ type, init }: NodeTree) => list('global', globalType(type), code(init))),
    ...each('elems', (item: NodeTree) => segment('elem', item)),
    ...each('datas', (item: NodeTree) => segment('data', item)),
    ...each('starts', (index: bigint) => list('start', natural(index))),
    ...each('exports', ({ name, extern }: NodeTree) =>
      list('export', string(name), list(lower(extern.kind).slice(2), natural(extern.at))),
    ),
  );
}

function script(commands: NodeTree[]): string {
  // Without a command that is no module, or with one module alone, the text would be read as a module to run.
  demand(commands.length > 1 || (commands.length === 1 && commands[0].$ !== 'Load'));
  let loaded = 0n;
  const id = (module: bigint): string => (demand(module >= 0n && module < loaded), `$${module}`);
  const command = (tree: NodeTree): string => {
    if (tree.$ === 'Load') return moduleText(tree.module, `$${loaded++}`);
    if (tree.$ === 'LimitDepth') return list('limit_depth', natural(tree.int));
    if (tree.$ === 'Register') return list('register', string(tree.as), id(tree.module));
    demand(tree.$ === 'Invoke' || tree.$ === 'Get');
    return list(
      lower(tree),
      id(tree.module),
      string(tree.name),
      ...(tree.args ?? []).map((arg: NodeTree) => list(constant(arg))),
    );
  };
  return commands.map(command).join('\n');
}

export function print(program: NodeTree): string | undefined {
  try {
    return program.$ === 'Run'
      ? moduleText(program.module)
      : program.$ === 'Script'
        ? script(program.commands)
        : undefined;
  } catch (error) {
    if (error instanceof Unwritable) return undefined;
    throw error;
  }
}
