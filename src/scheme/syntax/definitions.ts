// The forms that define variables in a body (R7RS §5.3 and §5.5).
import {
  type Core,
  type Step,
  type Variable,
  bind,
  block,
  call,
  callPrimitive,
  literal,
  named,
  reference,
  temporary,
  unspecified,
} from './core.js';
import { formalsOf, procedure, receiving } from './forms.js';
import { type Form, isList } from './reader.js';
import { RECORD_PROCEDURES } from './library.js';
import { type Scope, nameOf } from './scope.js';

export interface Definition {
  readonly names: readonly Form[];
  /** Gives each name's variable its value. It is called once all of the body's variables are in scope. */
  readonly steps: (variables: readonly Variable[]) => Step[];
}

function define(form: Form, scope: Scope): Definition {
  const { at } = form;
  const shape = '(define variable expression)';
  const [, head, ...rest] = scope.items(form, `${shape}\` or \`(define (name parameter …) body …)`, 3);
  if (!isList(head)) scope.items(form, shape, 3, 3);
  const value = (): Core =>
    isList(head) ? procedure(head.items.slice(1), head.tail, rest, scope, at) : scope.expand(rest[0]);
  return {
    names: [isList(head) ? (head.items[0] ?? head) : head],
    steps: ([variable]) => [{ kind: 'set', variable, value: named(value(), variable), at }],
  };
}

function defineValues(form: Form, scope: Scope): Definition {
  const { at } = form;
  const [, head, producer] = scope.items(form, '(define-values (variable …) expression)', 3, 3);
  const [params, rest] = formalsOf(head);
  return {
    names: rest ? [...params, rest] : params,
    steps(variables) {
      const held = variables.map(() => temporary());
      const sets = variables.map((variable, i): Step => {
        variable.assigned = true;
        return { kind: 'set', variable, value: reference(held[i], at), at };
      });
      const receive = receiving(scope.expand(producer), held.slice(0, params.length), rest && held.at(-1), scope, at);
      return [{ kind: 'effect', value: receive(block(sets, unspecified(at), at)), at }];
    },
  };
}

function defineRecordType(form: Form, scope: Scope): Definition {
  const { at } = form;
  const shape = '(define-record-type name (constructor field …) predicate (field accessor [modifier]) …)';
  const [, type, constructor, predicate, ...rest] = scope.items(form, shape, 4);
  const specs = rest.map((spec) => scope.items(spec, '(field accessor [modifier])', 2, 3));
  const [maker, ...given] = scope.items(constructor, '(constructor field …)', 1);
  const [fieldScope, givenScope] = [scope.inner(), scope.inner()];
  const fields = specs.map(([field]) => fieldScope.add(field).name);
  const positions = given.map((field) => {
    const { name } = givenScope.add(field);
    return fields.includes(name)
      ? fields.indexOf(name)
      : scope.fail(`\`${name}\` is not a field of this record`, field.at);
  });
  const { make, test, get, set } = RECORD_PROCEDURES;
  const procedures: (readonly [Form, string])[] = [
    [maker, make(fields.length, positions)],
    [predicate, test],
    ...specs.flatMap(([, ...names], i) => names.map((name, j) => [name, [get, set][j](i)] as const)),
  ];
  return {
    names: [type, ...procedures.map(([name]) => name)],
    steps([typeVariable, ...variables]) {
      // A new pair, so each evaluation of the definition makes a type of its own.
      const tag = temporary();
      return [
        bind(tag, callPrimitive('list', [literal(type.datum, type.at)], type.at), at),
        { kind: 'set', variable: typeVariable, value: reference(tag, at), at },
        ...procedures.map(([name, text], i): Step => {
          const close = scope.expansion.copy(nameOf(name) as string, name.at, `(lambda (type name) ${text})`);
          const value = call(close, [reference(tag, at), literal(name.datum, name.at)], name.at);
          return { kind: 'set', variable: variables[i], value, at };
        }),
      ];
    },
  };
}

export const DEFINITIONS: ReadonlyMap<string, (form: Form, scope: Scope) => Definition> = new Map([
  ['define', define],
  ['define-values', defineValues],
  ['define-record-type', defineRecordType],
]);
