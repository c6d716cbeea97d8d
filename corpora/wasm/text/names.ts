// Index spaces, and the types that a module declares or uses (6.6.1 to 6.6.3).
import type { NodeTree } from 'stepcheck';
import { TYPES, constructorOf } from './mnemonics.js';
import type { Cursor } from './syntax.js';

export class Space {
  size = 0n;
  private readonly named = new Map<string, bigint>();

  constructor(private readonly what: string) {}

  /** Gives the next index, to the identifier too if there is one. */
  declare(at: Cursor, id?: string): bigint {
    if (id !== undefined && this.named.has(id)) at.fail(`the ${this.what} \`$${id}\` is declared twice`);
    if (id !== undefined) this.named.set(id, this.size);
    return this.size++;
  }

  /** A number is not checked, since that is for validation. */
  index(at: Cursor): bigint {
    const id = at.id();
    return id === undefined ? at.natural() : (this.named.get(id) ?? at.fail(`no ${this.what} is named \`$${id}\``));
  }
}

/** The identifier of a function or a label, and its name, which an annotation of later standards may give instead. */
export function namesAt(at: Cursor): { id?: string; name?: string } {
  const id = at.id();
  return { id, name: at.within('@name', (inner) => inner.name()) ?? id };
}

const TYPE = new RegExp(`^(${TYPES.join('|')})$`);

export const valueType = (at: Cursor): NodeTree =>
  constructorOf(at.token(TYPE) ?? at.expected(`one of the types ${TYPES.join(', ')}`));

/** Parameters or locals. */
export function variables(at: Cursor, keyword: string, space: Space): NodeTree[] {
  return at
    .each(keyword, (inner) => {
      const id = inner.id();
      const one = (): NodeTree => (space.declare(inner, id), valueType(inner));
      return id === undefined ? inner.rest(one) : [one()];
    })
    .flat();
}

export const results = (at: Cursor): NodeTree[] =>
  at.each('result', (inner) => inner.rest(() => valueType(inner))).flat();

export const signature = (at: Cursor, locals = new Space('parameter')): NodeTree => ({
  $: 'FuncType',
  params: variables(at, 'param', locals),
  results: results(at),
});

const isSame = (a: NodeTree, b: NodeTree): boolean => JSON.stringify(a) === JSON.stringify(b);

export class Names {
  readonly types: NodeTree[] = [];
  readonly spaces: Readonly<Record<string, Space>> = Object.fromEntries(
    ['type', 'func', 'table', 'memory', 'global'].map((what) => [what, new Space(what)]),
  );

  /** The index of a function's type. One that is only written out is added to the module, unless it is there. */
  typeUse(at: Cursor, locals = new Space('parameter')): bigint {
    const index = at.within('type', (inner) => this.spaces.type.index(inner));
    const written = signature(at, locals);
    if (index === undefined) {
      const found = this.types.findIndex((type) => isSame(type, written));
      return BigInt(found < 0 ? this.types.push(written) - 1 : found);
    }
    const declared = this.types.at(Number(index));
    if (written.params.length + written.results.length === 0) declared?.params.forEach(() => locals.declare(at));
    else if (!declared || !isSame(declared, written))
      at.fail('these are not the parameters and results of the type that is named');
    return index;
  }
}
