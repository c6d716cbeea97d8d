// Reads instructions, plain and folded (6.5).
import type { NodeTree } from 'stepcheck';
import { INSTRUCTIONS, TYPES, constructorOf, naturalAlignment, unnamed } from './mnemonics.js';
import { type Names, Space, namesAt, results } from './names.js';
import { Cursor, type Sexp } from './syntax.js';

const BLOCKS = ['block', 'loop', 'if'];

interface Label {
  readonly id: string | undefined;
  /** In the semantics. */
  readonly name: string;
}

/** The code of one function, or one constant expression. */
export class Code {
  /** A branch by depth has gone to a label whose name a nearer one hides. */
  hasCapture = false;
  private readonly labels: Label[];

  constructor(
    private readonly names: Names,
    private readonly locals = new Space('local'),
    /** Of the function. */
    name?: string,
    private readonly keepsNames = true,
  ) {
    this.labels = name === undefined ? [] : [{ id: undefined, name }];
  }

  /** Up to the end of the list, or an `else` or `end`. */
  sequence(at: Cursor): NodeTree[] {
    const into: NodeTree[] = [];
    while (at.next && (at.next.items || !['else', 'end'].includes(at.next.text))) {
      const first = at.take('an instruction');
      if (first.items) this.folded(first, at, into);
      else {
        const instruction = BLOCKS.includes(first.text) ? this.block(first.text, at) : this.plain(first, at);
        into.push({ ...instruction, $span: at.spanFrom(first) });
      }
    }
    return into;
  }

  /** Adds the operands of `list`, and then its own instruction. */
  folded(list: Sexp, around: Cursor, into: NodeTree[]): void {
    const at = new Cursor(list, around.tools);
    const [first = list] = list.items ?? at.fail('expected an instruction in brackets', list);
    const operands = (): void => {
      while (at.next && at.next.text !== 'then') this.folded(at.take('an operand'), at, into);
    };
    if (!BLOCKS.includes(first.text)) {
      const instruction = { ...this.plain(first, at), $span: at.spanFrom(list, list) };
      operands();
      return void into.push(at.ending(instruction));
    }
    const [given, types] = [namesAt(at), results(at)];
    if (first.text === 'if') operands();
    const arm = (keyword: string): NodeTree[] | undefined => at.within(keyword, (inner) => this.sequence(inner));
    const parts = this.under(given, () =>
      first.text === 'if'
        ? { then: arm('then') ?? at.expected('`(then`'), else: arm('else') ?? [] }
        : { body: this.sequence(at) },
    );
    into.push(at.ending({ ...constructorOf(first.text), results: types, ...parts, $span: at.spanFrom(list, list) }));
  }

  private block(keyword: string, at: Cursor): NodeTree {
    const [given, types] = [namesAt(at), results(at)];
    const closes = (word: RegExp): boolean => {
      const found = at.token(word);
      if (found && ![undefined, given.id].includes(at.id())) at.fail('this is not the label of the block');
      return found !== undefined;
    };
    const parts = this.under(given, () =>
      keyword === 'if'
        ? { then: this.sequence(at), else: closes(/^else$/) ? this.sequence(at) : [] }
        : { body: this.sequence(at) },
    );
    return closes(/^end$/) ? { ...constructorOf(keyword), results: types, ...parts } : at.expected('`end`');
  }

  private under(given: Partial<Label>, read: () => object): object {
    const name = (this.keepsNames ? given.name : undefined) ?? unnamed('label', this.labels.length);
    this.labels.push({ id: given.id, name });
    const parts = read();
    this.labels.pop();
    return { label: name, ...parts };
  }

  /** A depth that has no label gives a name that nothing binds, which validation refuses. */
  private label(at: Cursor): string {
    const id = at.id();
    const depth = id === undefined ? Number(at.natural()) : undefined;
    const label =
      depth === undefined
        ? (this.labels.findLast((each) => each.id === id) ?? at.fail(`no label is named \`$${id}\``))
        : this.labels.at(-1 - depth);
    this.hasCapture ||= !!label && this.labels.findLast(({ name }) => name === label.name) !== label;
    return label?.name ?? `depth ${depth}`;
  }

  private plain(first: Sexp, at: Cursor): NodeTree {
    const { text } = first;
    const [prefix, suffix] = text.split('.');
    const known = INSTRUCTIONS.get(text);
    if (known) return known.pack ? { ...known, ...memoryArgument(known, at) } : known;
    if (suffix === 'const' && TYPES.includes(prefix))
      return { $: 'Const', type: constructorOf(prefix), bits: at.literal(prefix) };
    switch (text) {
      case 'local.get':
      case 'local.set':
      case 'local.tee':
        return { ...constructorOf(text), index: this.locals.index(at) };
      case 'global.get':
      case 'global.set':
        return { ...constructorOf(text), index: this.names.spaces.global.index(at) };
      case 'call':
        return { $: 'Call', index: this.names.spaces.func.index(at) };
      case 'call_indirect':
        return { $: 'CallIndirect', index: this.names.typeUse(at) };
      case 'br':
      case 'br_if':
        return { ...constructorOf(text), label: this.label(at) };
      case 'br_table': {
        const labels = [this.label(at)];
        while (at.next && !at.next.items && /^[$\d]/.test(at.next.text)) labels.push(this.label(at));
        return { $: 'BrTable', default: labels.pop(), labels };
      }
      default:
        return at.fail(`\`${text.slice(0, 40)}\` is not an instruction of WebAssembly 1.0`, first);
    }
  }
}

function memoryArgument(access: NodeTree, at: Cursor): { offset: bigint; align: bigint } {
  const field = (pattern: RegExp): bigint | undefined => {
    const token = at.token(pattern);
    return token === undefined ? undefined : at.natural(token.replace(/^\w+=/, ''));
  };
  const [offset = 0n, bytes] = [field(/^offset=\d/), field(/^align=\d/)];
  if (bytes === undefined) return { offset, align: naturalAlignment(access) };
  if (bytes === 0n || bytes & (bytes - 1n)) at.fail('an alignment must be a power of two');
  return { offset, align: BigInt(bytes.toString(2).length - 1) };
}
