// The special forms (R5RS and R7RS §4), each as core forms.
import type { Span } from '../../term/position.js';
import {
  type Core,
  type CoreLambda,
  type Step,
  type Variable,
  bind,
  block,
  branch,
  call,
  callPrimitive,
  literal,
  named,
  reference,
  temporary,
  unspecified,
} from './core.js';
import { byCount } from './library.js';
import { EITHER } from '../primitives/primitive.js';
import { quasiquote } from './quasiquote.js';
import { type Form, isList } from './reader.js';
import { type Scope, nameOf } from './scope.js';

type Special = (form: Form, scope: Scope) => Core;
/** A clause of a conditional, given what happens if it does not apply. */
type Clause = (otherwise: Core) => Core;

export function procedure(
  params: readonly Form[],
  rest: Form | undefined,
  body: readonly Form[],
  scope: Scope,
  at: Span,
): CoreLambda {
  const inner = scope.inner(true);
  return {
    kind: 'lambda',
    params: params.map((param) => inner.add(param)),
    rest: rest && inner.add(rest),
    body: scope.expansion.body(body, inner, at),
    at,
    library: scope.library,
  };
}

/** The parameters and the rest parameter in `(a b)`, `(a . b)` or `a`. */
export function formalsOf(head: Form): [params: readonly Form[], rest: Form | undefined] {
  return isList(head) ? [head.items, head.tail] : [[], head];
}

function lambda(form: Form, scope: Scope): Core {
  const [, head, ...body] = scope.items(form, '(lambda (parameter …) body …)', 3);
  return procedure(...formalsOf(head), body, scope, form.at);
}

function caseLambda(form: Form, scope: Scope): Core {
  const { at } = form;
  const clauses = scope.items(form, '(case-lambda ((parameter …) body …) …)').slice(1);
  const procedures = clauses.map((clause) => {
    const [head, ...body] = scope.items(clause, '((parameter …) body …)', 2);
    return procedure(...formalsOf(head), body, scope, clause.at);
  });
  return call(scope.expansion.copy('case-lambda', at, byCount(procedures)), procedures, at);
}

/** Given a body, runs it with the values of `producer` in these variables. */
export function receiving(
  producer: Core,
  params: readonly Variable[],
  rest: Variable | undefined,
  { expansion, library }: Scope,
  at: Span,
): (body: Core) => Core {
  const thunk: Core = { kind: 'lambda', params: [], body: producer, at, library };
  return (body) =>
    call(expansion.copy('call-with-values', at), [thunk, { kind: 'lambda', params, rest, body, at, library }], at);
}

function letValues(name: 'let-values' | 'let*-values'): Special {
  return (form, scope) => {
    const [, list, ...body] = scope.items(form, `(${name} (((variable …) expression) …) body …)`, 3);
    let inner = scope.inner();
    const receivers = scope.items(list, '(((variable …) expression) …)').map((clause) => {
      const [head, init] = scope.items(clause, '((variable …) expression)', 2, 2);
      const [producer, [params, rest]] = [(name === 'let-values' ? scope : inner).expand(init), formalsOf(head)];
      if (name === 'let*-values') inner = inner.inner();
      const variables = params.map((param) => inner.add(param));
      return receiving(producer, variables, rest && inner.add(rest), scope, clause.at);
    });
    return receivers.reduceRight((rest, receive) => receive(rest), scope.expansion.body(body, inner, form.at));
  };
}

function effects(forms: readonly Form[], scope: Scope): Step[] {
  return forms.map((form) => ({ kind: 'effect', value: scope.expand(form), at: form.at }));
}

function sequence(forms: readonly Form[], scope: Scope, at: Span): Core {
  if (forms.length === 0) return unspecified(at);
  return block(effects(forms.slice(0, -1), scope), scope.expand(forms[forms.length - 1]), at);
}

function conditional(form: Form, scope: Scope): Core {
  const parts = scope.items(form, '(if test then [else])', 3, 4).slice(1);
  const [test, then, otherwise = unspecified(form.at)] = parts.map((part) => scope.expand(part));
  return branch(test, then, otherwise, form.at);
}

function choice(form: Form, scope: Scope): Core {
  const { at } = form;
  const [, first, second] = scope.items(form, '(choose expression expression)', 3, 3);
  return branch(
    call({ kind: 'primitive', primitive: EITHER, at }, [], at),
    scope.expand(first),
    scope.expand(second),
    at,
  );
}

function oneArmed(name: 'when' | 'unless'): Special {
  return (form, scope) => {
    const [, test, ...body] = scope.items(form, `(${name} test expression …)`, 3);
    const [value, arm, none] = [scope.expand(test), sequence(body, scope, form.at), unspecified(form.at)];
    return name === 'when' ? branch(value, arm, none, form.at) : branch(value, none, arm, form.at);
  };
}

function assignment(form: Form, scope: Scope): Core {
  const { at } = form;
  const [, name, value] = scope.items(form, '(set! variable expression)', 3, 3);
  const variable = scope.expansion.target(name, scope);
  variable.assigned = true;
  return block([{ kind: 'set', variable, value: scope.expand(value), at }], unspecified(at), at);
}

/** Evaluates `value` once, for code that uses it more often. */
function sharing(value: Core, at: Span, use: (value: Core) => Core): Core {
  const variable = temporary();
  return block([bind(variable, value, at)], use(reference(variable, value.at)), at);
}

function orElse(value: Core, otherwise: Core, at: Span): Core {
  const choose = (test: Core): Core => branch(test, test, otherwise, at);
  return value.kind === 'variable' ? choose(value) : sharing(value, at, choose);
}

function connective(name: 'and' | 'or'): Special {
  return (form, scope) => {
    const { at } = form;
    const parts = scope
      .items(form, `(${name} expression …)`)
      .slice(1)
      .map((part) => scope.expand(part));
    if (parts.length === 0) return literal(name === 'and', at);
    return parts.reduceRight((rest, part) =>
      name === 'and' ? branch(part, rest, literal(false, at), at) : orElse(part, rest, at),
    );
  };
}

function isElse(head: Form, isLast: boolean, scope: Scope): boolean {
  if (scope.keyword(head) !== 'else') return false;
  return isLast || scope.fail('`else` must be the last clause', head.at);
}

function chain(clauses: readonly Clause[], at: Span): Core {
  return clauses.reduceRight((otherwise, clause) => clause(otherwise), unspecified(at));
}

function cond(form: Form, scope: Scope): Core {
  const clauses = scope.items(form, '(cond (test expression …) …)', 2).slice(1);
  const expanded = clauses.map((clause, i): Clause => {
    const { at } = clause;
    const [head, ...body] = scope.items(clause, '(test expression …)', 1);
    if (isElse(head, i === clauses.length - 1, scope)) {
      const result = sequence(scope.items(clause, '(else expression …)', 2).slice(1), scope, at);
      return () => result;
    }
    const test = scope.expand(head);
    if (body.length === 0) return (otherwise) => orElse(test, otherwise, at);
    if (scope.keyword(body[0]) === '=>') {
      const receiver = scope.expand(scope.items(clause, '(test => procedure)', 3, 3)[2]);
      return (otherwise) => sharing(test, at, (value) => branch(value, call(receiver, [value], at), otherwise, at));
    }
    const then = sequence(body, scope, at);
    return (otherwise) => branch(test, then, otherwise, at);
  });
  return chain(expanded, form.at);
}

function dispatch(form: Form, scope: Scope): Core {
  const [, key, ...clauses] = scope.items(form, '(case key ((datum …) expression …) …)', 3);
  return sharing(scope.expand(key), form.at, (value) => {
    const expanded = clauses.map((clause, i): Clause => {
      const { at } = clause;
      const [head, ...body] = scope.items(clause, '((datum …) expression …)', 2);
      const data = isElse(head, i === clauses.length - 1, scope) ? undefined : scope.items(head, '(datum …)');
      const then =
        scope.keyword(body[0]) === '=>'
          ? call(scope.expand(scope.items(clause, '((datum …) => procedure)', 3, 3)[2]), [value], at)
          : sequence(body, scope, at);
      if (!data) return () => then;
      const [name, { datum }] = data.length === 1 ? ['eqv?', data[0]] : ['memv', head];
      return (otherwise) => branch(callPrimitive(name, [value, literal(datum, head.at)], head.at), then, otherwise, at);
    });
    return chain(expanded, form.at);
  });
}

function bindingsOf(list: Form, scope: Scope): (readonly Form[])[] {
  return scope.items(list, '((variable expression) …)').map((each) => scope.items(each, '(variable expression)', 2, 2));
}

function parallel(form: Form, scope: Scope): Core {
  const { at } = form;
  const [, list, ...body] = scope.items(form, '(let ((variable expression) …) body …)', 3);
  if (nameOf(list) !== undefined) return namedLet(form, scope);
  const [bindings, inner] = [bindingsOf(list, scope), scope.inner()];
  const variables = bindings.map(([name]) => inner.add(name));
  const values = bindings.map(([, value], i) => named(scope.expand(value), variables[i]));
  return block([{ kind: 'let', variables, values, at }], scope.expansion.body(body, inner, at), at);
}

function sequential(form: Form, scope: Scope): Core {
  const { at } = form;
  const [, list, ...body] = scope.items(form, '(let* ((variable expression) …) body …)', 3);
  const inner = scope.inner();
  const steps = bindingsOf(list, scope).map(([name, init]) => {
    const value = inner.expand(init);
    inner.variables.delete(nameOf(name) ?? '');
    const variable = inner.add(name);
    return bind(variable, named(value, variable), at);
  });
  return block(steps, scope.expansion.body(body, inner, at), at);
}

function recursive(form: Form, scope: Scope): Core {
  const { at } = form;
  const [, list, ...body] = scope.items(form, '(letrec ((variable expression) …) body …)', 3);
  const [bindings, inner] = [bindingsOf(list, scope), scope.inner()];
  const variables = bindings.map(([name]) => inner.add(name));
  const steps = variables.map((variable, i): Step => ({
    kind: 'set',
    variable,
    value: named(inner.expand(bindings[i][1]), variable),
    at,
  }));
  return block([{ kind: 'declare', variables, at }, ...steps], scope.expansion.body(body, inner, at), at);
}

function loop(
  self: Variable,
  params: readonly Variable[],
  inits: readonly Core[],
  body: Core,
  scope: Scope,
  at: Span,
): Core {
  const value: Core = { kind: 'lambda', params, body, at, name: self.name, library: scope.library };
  const steps: Step[] = [
    { kind: 'declare', variables: [self], at },
    { kind: 'set', variable: self, value, at },
  ];
  return block(steps, call(reference(self, at), inits, at), at);
}

function namedLet(form: Form, scope: Scope): Core {
  const [, name, list, ...body] = scope.items(form, '(let name ((variable expression) …) body …)', 4);
  const [bindings, outer] = [bindingsOf(list, scope), scope.inner()];
  const [self, inner] = [outer.add(name), outer.inner()];
  const params = bindings.map(([param]) => inner.add(param));
  const inits = bindings.map(([, init]) => scope.expand(init));
  return loop(self, params, inits, scope.expansion.body(body, inner, form.at), scope, form.at);
}

function iteration(form: Form, scope: Scope): Core {
  const { at } = form;
  const [, list, exit, ...commands] = scope.items(form, '(do ((variable init step) …) (test result …) command …)', 3);
  const specs = scope
    .items(list, '((variable init step) …)')
    .map((spec) => scope.items(spec, '(variable init [step])', 2, 3));
  const [self, inner] = [temporary('do'), scope.inner()];
  const params = specs.map(([name]) => inner.add(name));
  const inits = specs.map(([, init]) => scope.expand(init));
  const nexts = specs.map(([name, , step = name]) => inner.expand(step));
  const [test, ...results] = scope.items(exit, '(test result …)', 1);
  const [done, result] = [inner.expand(test), sequence(results, inner, exit.at)];
  const again = block(effects(commands, inner), call(reference(self, at), nexts, at), at);
  return loop(self, params, inits, branch(done, result, again, at), scope, at);
}

function delay(form: Form, scope: Scope): Core {
  const { at } = form;
  const body = scope.inner(true).expand(scope.items(form, '(delay expression)', 2, 2)[1]);
  return call(
    scope.expansion.copy('delay', at),
    [{ kind: 'lambda', params: [], body, at, library: scope.library }],
    at,
  );
}

function misplaced(name: string, where: string): [string, Special] {
  return [name, ({ at }, scope) => scope.fail(`\`${name}\` may stand only ${where}`, at)];
}

export const SPECIAL_FORMS: ReadonlyMap<string, Special> = new Map<string, Special>([
  ['quote', (form, scope) => literal(scope.items(form, '(quote datum)', 2, 2)[1].datum, form.at)],
  ['quasiquote', (form, scope) => quasiquote(scope.items(form, '(quasiquote template)', 2, 2)[1], scope)],
  ['lambda', lambda],
  ['λ', lambda],
  ['case-lambda', caseLambda],
  ['if', conditional],
  ['choose', choice],
  ['when', oneArmed('when')],
  ['unless', oneArmed('unless')],
  ['set!', assignment],
  ['begin', (form, scope) => sequence(scope.items(form, '(begin expression …)', 2).slice(1), scope, form.at)],
  ['and', connective('and')],
  ['or', connective('or')],
  ['cond', cond],
  ['case', dispatch],
  ['let', parallel],
  ['let*', sequential],
  ['letrec', recursive],
  ['letrec*', recursive],
  ['let-values', letValues('let-values')],
  ['let*-values', letValues('let*-values')],
  ['do', iteration],
  ['delay', delay],
  ['time', (form, scope) => scope.expand(scope.items(form, '(time expression)', 2, 2)[1])],
  ...['define', 'define-values', 'define-record-type'].map((name) =>
    misplaced(name, 'at the top level or directly in a body'),
  ),
  misplaced('import', 'at the start of the program'),
  misplaced('unquote', 'within a quasiquote'),
  misplaced('unquote-splicing', 'within a quasiquote'),
  misplaced('else', 'in the last clause of `cond` or `case`'),
  misplaced('=>', 'after the test of a `cond` or `case` clause'),
]);
