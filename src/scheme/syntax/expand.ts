// From Scheme text to a program in A-normal form: resolves names, and gathers the definitions of each body.
import { didYouMean } from '../../core/suggest.js';
import { InputError } from '../../term/errors.js';
import { checkMemory } from '../../term/limits.js';
import { type Source, type Span, spanning } from '../../term/position.js';
import {
  type Core,
  type Step,
  type Variable,
  MAX_NESTING,
  bind,
  block,
  literal,
  named,
  reference,
  temporary,
  tooDeep,
  unspecified,
} from './core.js';
import { type Definition, DEFINITIONS } from './definitions.js';
import { SPECIAL_FORMS } from './forms.js';
import { checkImport } from './imports.js';
import { LIBRARY, VARIANTS, WINDS, fullCallCc } from './library.js';
import { normalise } from './normalise.js';
import { CALL_CC } from '../primitives/primitive.js';
import { HIDDEN, PRIMITIVES } from '../primitives/index.js';
import { type Form, isList, readForms } from './reader.js';
import { type Expansion, Scope, nameOf } from './scope.js';
import type { SchemeProgram } from './syntax.js';
import { UNSUPPORTED } from './unsupported.js';

/** What is known only once all of a program has been seen, and changes the meaning of earlier parts. */
interface Uses {
  /** Built-in names that must be variables which start with the built-in value. */
  readonly changed: Map<string, Form>;
  winds: boolean;
  values: boolean;
}

interface Item {
  readonly form: Form;
  /** What it defines. */
  readonly variables: readonly Variable[];
  readonly definition?: Definition;
}

function isBuiltIn(name: string): boolean {
  return PRIMITIVES.has(name) || LIBRARY.has(name);
}

function placed({ datum, items, tail }: Form, at: Span): Form {
  return { datum, at, items: items?.map((item) => placed(item, at)), tail: tail && placed(tail, at) };
}

class Expander implements Expansion {
  private readonly top = new Scope(this);
  private readonly winds = { ...temporary(WINDS), assigned: true };
  /** The top-level variables whose first definition is still to come. */
  private readonly awaited = new Set<Variable>();
  private readonly texts = new Map<string, Form>();
  private nesting = 0;

  constructor(
    readonly source: Source,
    private readonly uses: Uses,
  ) {}

  program(forms: readonly Form[], at: Span): Core {
    const { top, uses } = this;
    const items = this.scan(forms, top);
    for (const variable of top.variables.values()) this.awaited.add(variable);
    const first = [...uses.changed].map(([name, form]): Step => {
      const variable = top.lookup(name) ?? top.add(form);
      variable.assigned = true;
      return { kind: 'set', variable, value: this.builtIn(name, form.at, top) as Core, at: form.at };
    });
    if (uses.winds) first.push(bind(this.winds, literal(null, at), at));
    return this.assemble(items, first, top, at);
  }

  body(forms: readonly Form[], outer: Scope, at: Span): Core {
    const scope = outer.inner();
    const items = this.scan(forms, scope);
    const last = items.at(-1);
    if (!last || last.definition) scope.fail('a body must end with an expression', last?.form.at ?? at);
    return this.assemble(items, [], scope, at);
  }

  expression(form: Form, scope: Scope, operands?: number): Core {
    const { at } = form;
    checkMemory('reading the program');
    if (typeof form.datum === 'symbol') return this.variable(form, scope, operands);
    if (!isList(form)) return literal(form.datum, at);
    if (form.items.length === 0) scope.fail("`()` is not an expression; the empty list is written '()", at);
    if (++this.nesting > MAX_NESTING) throw tooDeep(this.source, at);
    const special = SPECIAL_FORMS.get(scope.keyword(form.items[0]) ?? '');
    const core = special ? special(form, scope) : this.call(form, scope);
    this.nesting--;
    return core;
  }

  target(form: Form, scope: Scope): Variable {
    const name = nameOf(form) ?? scope.fail('expected the name of a variable', form.at);
    const variable = this.lookup(name, form, scope);
    if (variable) return variable;
    if (!isBuiltIn(name)) this.unbound(name, form.at, scope);
    if (!this.uses.changed.has(name)) this.uses.changed.set(name, form);
    return temporary(name);
  }

  copy(name: string, at: Span, text = (VARIANTS.get(name) ?? LIBRARY.get(name)) as string, library = name): Core {
    this.uses.winds ||= text === LIBRARY.get('dynamic-wind');
    this.uses.values ||= text === LIBRARY.get('call-with-values');
    if (!this.texts.has(text)) this.texts.set(text, readForms({ file: name, text })[0]);
    const scope = new Scope(this, library);
    scope.variables.set(WINDS, this.winds);
    return named(scope.expand(placed(this.texts.get(text) as Form, at)), temporary(name));
  }

  private call(form: Form, scope: Scope): Core {
    const items = scope.items(form, '(procedure operand …)');
    const callee = this.expression(items[0], scope, items.length - 1);
    const args: Core[] = [];
    for (let i = 1; i < items.length; i++) args.push(this.expression(items[i], scope));
    return { kind: 'call', callee, args, written: !scope.library, at: form.at };
  }

  private variable(form: Form, scope: Scope, operands?: number): Core {
    const name = nameOf(form) as string;
    const variable = this.lookup(name, form, scope);
    if (variable) return reference(variable, form.at);
    return this.builtIn(name, form.at, scope, operands) ?? this.unbound(name, form.at, scope);
  }

  private lookup(name: string, form: Form, scope: Scope): Variable | undefined {
    const variable = scope.lookup(name);
    // As in `(define old-car car) (define (car x) …)`, where the second definition is an assignment (R5RS §5.2.1).
    if (variable && !scope.delayed && this.awaited.has(variable) && isBuiltIn(name)) this.uses.changed.set(name, form);
    return variable;
  }

  private builtIn(name: string, at: Span, { library }: Scope, operands?: number): Core | undefined {
    const { uses } = this;
    const primitive = PRIMITIVES.get(name) ?? (library ? HIDDEN.get(name) : undefined);
    if (primitive === CALL_CC && !library && (uses.winds || uses.values))
      return this.copy(name, at, fullCallCc(uses.winds, uses.values));
    const text = VARIANTS.get(`${name} ${operands}`) ?? LIBRARY.get(name);
    return text ? this.copy(name, at, text, library) : primitive && { kind: 'primitive', primitive, at };
  }

  private unbound(name: string, at: Span, scope: Scope): never {
    if (scope.library) scope.fail(`\`${scope.library}\` is not supported`, at);
    if (SPECIAL_FORMS.has(name)) scope.fail(`\`${name}\` is a keyword, not a variable`, at);
    const known = [...scope.names(), ...SPECIAL_FORMS.keys(), ...PRIMITIVES.keys(), ...LIBRARY.keys()];
    return scope.fail(UNSUPPORTED.get(name) ?? `unbound variable \`${name}\`${didYouMean(name, known)}`, at);
  }

  /** Splices each `begin`, and adds what is defined to `scope`. */
  private scan(forms: readonly Form[], scope: Scope): Item[] {
    const items: Item[] = [];
    const keywordOf = (form: Form): string | undefined => (isList(form) ? scope.keyword(form.items[0]) : undefined);
    for (let pending = forms.toReversed(), form; (form = pending.pop());) {
      const keyword = keywordOf(form);
      if (keyword === 'begin')
        for (const part of scope.items(form, '(begin form …)').slice(1).reverse()) pending.push(part);
      else items.push(this.item(form, keyword, scope));
    }
    // Whether `import` is a keyword is known only now, as the program may define it.
    while (scope === this.top && items.length > 0 && keywordOf(items[0].form) === 'import')
      checkImport((items.shift() as Item).form, scope);
    // These come first, or the names that they would bind are blamed as unbound.
    for (const { form } of items) {
      const reason = UNSUPPORTED.get(keywordOf(form) ?? '');
      if (reason) scope.fail(reason, form.items?.[0].at ?? form.at);
    }
    return items;
  }

  private item(form: Form, keyword: string | undefined, scope: Scope): Item {
    const definition = DEFINITIONS.get(keyword ?? '')?.(form, scope);
    return { form, definition, variables: definition?.names.map((name) => this.defined(name, scope)) ?? [] };
  }

  private defined(name: Form, scope: Scope): Variable {
    const text = nameOf(name);
    const earlier = scope === this.top && text !== undefined ? scope.lookup(text) : undefined;
    if (earlier) earlier.assigned = true;
    return earlier ?? scope.add(name);
  }

  private assemble(items: readonly Item[], first: readonly Step[], scope: Scope, at: Span): Core {
    const variables = [...scope.variables.values()];
    const steps: Step[] = variables.length > 0 ? [{ kind: 'declare', variables, at }, ...first] : [...first];
    for (const item of items) {
      const { form, definition } = item;
      if (definition) {
        steps.push(...definition.steps(item.variables));
        for (const variable of item.variables) this.awaited.delete(variable);
      } else if (item === items.at(-1)) return block(steps, this.expression(form, scope), at);
      else steps.push({ kind: 'effect', value: this.expression(form, scope), at: form.at });
    }
    return block(steps, unspecified(items.at(-1)?.form.at ?? at), at);
  }
}

export function parseScheme(source: Source): SchemeProgram {
  const forms = readForms(source);
  if (forms.length === 0)
    throw new InputError('the program is empty', { source, line: 1, column: 1, endLine: 1, endColumn: 1 });
  const at = spanning(forms[0].at, forms[forms.length - 1].at);
  const uses: Uses = { changed: new Map(), winds: false, values: false };
  try {
    const core = new Expander(source, uses).program(forms, at);
    const again = uses.changed.size > 0 || uses.winds || uses.values;
    return normalise(source, again ? new Expander(source, uses).program(forms, at) : core);
  } catch (error) {
    throw error instanceof RangeError && /call stack/.test(error.message) ? tooDeep(source, at) : error;
  }
}
