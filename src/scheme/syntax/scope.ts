// Names in scope, and what every special form needs to take itself apart.
import { InputError } from '../../term/errors.js';
import type { Source, Span } from '../../term/position.js';
import type { Core, Variable } from './core.js';
import { type Form, isList } from './reader.js';

/** What the special forms ask of the expander. */
export interface Expansion {
  readonly source: Source;
  expression(form: Form, scope: Scope): Core;
  /** Definitions and expressions. */
  body(forms: readonly Form[], scope: Scope, at: Span): Core;
  /** The variable that `set!` changes. */
  target(name: Form, scope: Scope): Variable;
  /** A fresh copy of a library procedure, or of `text`, which sees only the built-in names. */
  copy(name: string, at: Span, text?: string): Core;
}

export class Scope {
  readonly variables = new Map<string, Variable>();

  constructor(
    readonly expansion: Expansion,
    /** The library procedure that is being copied, if any. */
    readonly library?: string,
    readonly parent?: Scope,
    /** Whether a `lambda` or a `delay` puts off what is in it. */
    readonly delayed = false,
  ) {}

  inner(delayed = this.delayed): Scope {
    return new Scope(this.expansion, this.library, this, delayed);
  }

  lookup(name: string): Variable | undefined {
    let variable = this.variables.get(name);
    for (let outer = this.parent; outer && !variable; outer = outer.parent) variable = outer.variables.get(name);
    return variable;
  }

  names(): string[] {
    const maps = [this.variables];
    for (let outer = this.parent; outer; outer = outer.parent) maps.push(outer.variables);
    return maps.flatMap((variables) => [...variables.keys()]);
  }

  /** The name of a symbol that no variable hides. */
  keyword(form: Form | undefined): string | undefined {
    const name = form && nameOf(form);
    return name === undefined || this.lookup(name) ? undefined : name;
  }

  add(form: Form): Variable {
    const name = nameOf(form) ?? this.fail('expected the name of a variable', form.at);
    if (this.variables.has(name)) this.fail(`\`${name}\` is bound twice`, form.at);
    const variable = { name, at: this.library ? undefined : form.at, assigned: false };
    this.variables.set(name, variable);
    return variable;
  }

  expand(form: Form): Core {
    return this.expansion.expression(form, this);
  }

  /** The items of a proper list that should look like `shape`. */
  items(form: Form, shape: string, least = 0, most = Infinity): readonly Form[] {
    if (isList(form) && !form.tail && form.items.length >= least && form.items.length <= most) return form.items;
    return this.fail(`expected \`${shape}\``, form.at);
  }

  fail(reason: string, at: Span): never {
    throw new InputError(reason, { ...at, source: this.expansion.source });
  }
}

export function nameOf({ datum }: Form): string | undefined {
  return typeof datum === 'symbol' ? datum.description : undefined;
}
