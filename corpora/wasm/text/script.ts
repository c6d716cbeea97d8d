// Reads a program: one module, or a script of modules and actions in the syntax of the official tests.
import type { NodeTree, ParseTools } from 'stepcheck';
import { TYPES, constructorOf } from './mnemonics.js';
import { FIELDS, moduleIn } from './module.js';
import { Cursor, type Sexp, sexpsOf } from './syntax.js';

/** Stands for a module that is not there. */
const NONE = -1;

export function value(around: Cursor): NodeTree {
  const type = TYPES.find((each) => around.next?.text === `${each}.const`);
  const bits = type && around.within(`${type}.const`, (at) => at.literal(type));
  return type && bits !== undefined
    ? { $: 'Val', type: constructorOf(type), bits }
    : around.expected('a constant, such as `(i32.const 1)`');
}

/** Numbers the modules of a script as the semantics does. */
export class ScriptReader {
  private loaded = 0;
  private current = NONE;
  private readonly named = new Map<string, number>();

  constructor(private readonly tools: ParseTools) {}

  /** A module that later commands do not refer to. */
  load(sexps: readonly Sexp[]): NodeTree {
    const module = moduleIn(sexps, this.tools);
    this.loaded++;
    return { $: 'Load', module };
  }

  command(sexp: Sexp): NodeTree {
    const at = new Cursor(sexp, this.tools);
    const { items, text } = sexp;
    const $span = at.spanFrom(sexp, sexp);
    if (items && text === 'module') {
      const id = at.id();
      this.current = NONE;
      const load = this.load([sexp]);
      this.current = this.loaded - 1;
      if (id !== undefined) this.named.set(id, this.current);
      return { ...load, $span };
    }
    switch (items && text) {
      case 'register':
        return at.ending({ $: 'Register', as: at.name(), module: this.module(at), $span });
      case 'invoke':
        return { $: 'Invoke', module: this.module(at), name: at.name(), args: at.rest(() => value(at)), $span };
      case 'get':
        return at.ending({ $: 'Get', module: this.module(at), name: at.name(), $span });
      case 'limit_depth':
        return at.ending({ $: 'LimitDepth', int: at.natural(), $span });
      default:
        return at.fail(
          text.startsWith('assert_')
            ? 'a program has no assertions; `npm run wast` in the repository runs scripts that do'
            : `expected \`(module\`, \`(register\`, \`(invoke\` or \`(get\`, but found \`${text.slice(0, 40)}\``,
          items?.[0] ?? sexp,
        );
    }
  }

  private module(at: Cursor): number {
    const id = at.id();
    return id === undefined ? this.current : (this.named.get(id) ?? at.fail(`no module is named \`$${id}\``));
  }
}

/** A module may be written as its fields alone. */
export const isBareModule = (sexps: readonly Sexp[]): boolean => sexps.length === 0 || FIELDS.includes(sexps[0].text);

export function parse(text: string, tools: ParseTools): NodeTree {
  const sexps = sexpsOf(text, tools);
  if (isBareModule(sexps) || (sexps.length === 1 && sexps[0].text === 'module'))
    return { $: 'Run', module: moduleIn(sexps, tools) };
  const reader = new ScriptReader(tools);
  return { $: 'Script', commands: sexps.map((sexp) => reader.command(sexp)) };
}
