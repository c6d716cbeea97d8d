// Reads a module's fields, with their abbreviations (6.6).
import type { NodeTree, ParseTools, Span } from 'stepcheck';
import { disassembled } from './binary.js';
import { Code } from './instructions.js';
import { constructorOf, unnamed } from './mnemonics.js';
import { Names, Space, namesAt, signature, valueType, variables } from './names.js';
import { Cursor, type Sexp, sexpsOf } from './syntax.js';

const KINDS = ['func', 'table', 'memory', 'global'];
export const FIELDS = [...KINDS, 'type', 'import', 'export', 'start', 'elem', 'data'];
const PAGE = 65536;

function limits(at: Cursor): NodeTree {
  const [min, max] = [at.natural(), at.token(/^\d/)];
  return max === undefined ? { $: 'AtLeast', min } : { $: 'Between', min, max: at.natural(max) };
}

const exactly = (size: number): NodeTree => ({ $: 'Between', min: size, max: size });
const funcref = (at: Cursor): string | undefined => at.token(/^(funcref|anyfunc)$/);

function tableType(at: Cursor): NodeTree {
  const type = limits(at);
  return funcref(at) ? type : at.expected('`funcref`');
}

function globalType(at: Cursor): NodeTree {
  const mutable = at.within('mut', valueType);
  return { $: 'GlobalType', mutable: !!mutable, type: mutable ?? valueType(at) };
}

const bytesIn = (at: Cursor): number[] => at.rest(() => [...at.bytes()]).flat();
const extern = (kind: string, index: bigint): NodeTree => ({
  $: 'Extern',
  kind: constructorOf(`of_${kind}`),
  at: index,
});

/** A cursor in the next item, which must be a list of one of the four kinds. */
function described(at: Cursor): Cursor {
  const kind = KINDS.find((each) => each === at.next?.text);
  return (kind ? at.into(kind) : undefined) ?? at.expected('a function, a table, a memory or a global');
}

class ModuleReader {
  private readonly names = new Names();
  private readonly parts: Record<string, unknown[]> = Object.fromEntries(
    'imports funcs tables memories globals elems datas starts exports'.split(' ').map((part) => [part, []]),
  );
  private hasDefinition = false;

  /** A field may use what a later one declares, so all are declared before any is read. */
  read(module: Cursor): NodeTree {
    const fields = module.rest(() =>
      module.next?.items && FIELDS.includes(module.next.text)
        ? new Cursor(module.take('a field'), module.tools)
        : module.expected('a field of a module, such as `(func`'),
    );
    const readers = fields.map((at) => this.declare(at));
    readers.forEach((read, i) => fields[i].ending(read()));
    return { $: 'Module', types: this.names.types, ...this.parts };
  }

  private declare(at: Cursor): () => unknown {
    const { names, parts } = this;
    const { text: keyword } = at.list;
    if (KINDS.includes(keyword)) return this.declareItem(at);
    if (keyword === 'import') {
      const [from, inner] = [{ module: at.name(), name: at.name() }, described(at)];
      const read = this.declareItem(inner, from);
      return () => inner.ending(read());
    }
    if (keyword === 'type') {
      names.spaces.type.declare(at, at.id());
      names.types.push(at.within('func', signature) ?? at.expected('`(func`'));
    }
    return () => {
      if (keyword === 'start') parts.starts.push(names.spaces.func.index(at));
      else if (keyword === 'export') {
        const [name, inner] = [at.name(), described(at)];
        const { text: kind } = inner.list;
        parts.exports.push({ $: 'Export', name, extern: inner.ending(extern(kind, names.spaces[kind].index(inner))) });
      } else if (keyword !== 'type') this.segment(at);
    };
  }

  private declareItem(at: Cursor, imported?: { module: string; name: string }): () => unknown {
    const { text: kind } = at.list;
    const { id, name: given } = namesAt(at);
    const index = this.names.spaces[kind].declare(at, id);
    const exported = imported ? [] : at.each('export', (inner) => inner.name());
    const from = imported ?? at.within('import', (inner) => ({ module: inner.name(), name: inner.name() }));
    if (from && this.hasDefinition)
      at.fail('imports must come before the functions, tables, memories and globals', at.list);
    this.hasDefinition ||= !from;
    return () => {
      for (const name of exported) this.parts.exports.push({ $: 'Export', name, extern: extern(kind, index) });
      if (from) this.parts.imports.push({ $: 'Import', ...from, wanted: this.wanted(at) });
      else if (kind === 'func') this.func(at, given ?? unnamed('func', index));
      else if (kind === 'table') this.table(at, index);
      else if (kind === 'memory') this.memory(at, index);
      else this.parts.globals.push({ $: 'Global', type: globalType(at), init: new Code(this.names).sequence(at) });
    };
  }

  private wanted(at: Cursor): NodeTree {
    const { text: kind } = at.list;
    if (kind === 'func') return { $: 'WantFunc', type: this.names.typeUse(at) };
    if (kind === 'global') return { $: 'WantGlobal', globalType: globalType(at) };
    return { ...constructorOf(`want_${kind}`), limits: kind === 'table' ? tableType(at) : limits(at) };
  }

  private func(at: Cursor, name: string): void {
    const { names } = this;
    const space = new Space('local');
    const [type, locals] = [names.typeUse(at, space), variables(at, 'local', space)];
    const [code, again] = [new Code(names, space, name), at.copy()];
    const written = code.sequence(at);
    const body = code.hasCapture ? new Code(names, space, name, false).sequence(again) : written;
    this.parts.funcs.push({ $: 'Func', name, type, locals, body, $span: at.spanFrom(at.list, at.list) });
  }

  private table(at: Cursor, index: bigint): void {
    if (!funcref(at)) return void this.parts.tables.push(tableType(at));
    const items = at.within('elem', (inner) => this.elements(inner)) ?? at.expected('`(elem`');
    this.parts.tables.push(exactly(items.length));
    this.parts.elems.push(fromStart(index, items, at.spanFrom(at.last)));
  }

  private memory(at: Cursor, index: bigint): void {
    const items = at.within('data', bytesIn);
    this.parts.memories.push(items ? exactly(Math.ceil(items.length / PAGE)) : limits(at));
    if (items) this.parts.datas.push(fromStart(index, items, at.spanFrom(at.last)));
  }

  private elements(at: Cursor): bigint[] {
    at.token(/^func$/);
    return at.rest(() => this.names.spaces.func.index(at));
  }

  private segment(at: Cursor): void {
    const isData = at.list.text === 'data';
    const [code, space] = [new Code(this.names), this.names.spaces[isData ? 'memory' : 'table']];
    const target = at.next?.items ? 0n : space.index(at);
    const offset = at.within('offset', (inner) => code.sequence(inner)) ?? [];
    if (at.last.text !== 'offset') code.folded(at.take('an offset'), at, offset);
    const items = isData ? bytesIn(at) : this.elements(at);
    this.parts[isData ? 'datas' : 'elems'].push({ $: 'Segment', target, offset, items });
  }
}

function fromStart(target: bigint, items: readonly (number | bigint)[], $span: Span): NodeTree {
  return { $: 'Segment', target, offset: [{ $: 'Const', type: { $: 'I32' }, bits: 0n, $span }], items };
}

/** The module that `sexps` are, or are the fields of. */
export function moduleIn(sexps: readonly Sexp[], tools: ParseTools): NodeTree {
  const [only] = sexps;
  if (sexps.length !== 1 || only.text !== 'module')
    return new ModuleReader().read(new Cursor({ text: '', items: sexps, start: 0, end: 0 }, tools, 0));
  const at = new Cursor(only, tools);
  at.id();
  const format = at.token(/^(binary|quote)$/);
  if (!format) return { ...new ModuleReader().read(at), $span: at.spanFrom(only, only) };
  // What is written in strings has no positions of its own.
  const inner: ParseTools = {
    span: () => at.spanFrom(only, only),
    fail: (reason) => at.fail(`in this module: ${reason}`, only),
  };
  const bytes = Uint8Array.from(bytesIn(at));
  let text: string;
  try {
    text = format === 'binary' ? disassembled(bytes) : new TextDecoder().decode(bytes);
  } catch (error) {
    return at.fail(`these bytes are not a module: ${(error as Error).message}`, only);
  }
  return moduleIn(sexpsOf(text, inner), inner);
}
