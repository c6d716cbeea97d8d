// Quasiquotation (R5RS §4.2.6). A part with nothing to evaluate stays one literal.
import { type Core, type Step, bind, block, callPrimitive, literal, reference, temporary } from './core.js';
import { listOf } from '../data/datum.js';
import { type Form, isList, listForm } from './reader.js';
import type { Scope } from './scope.js';

const LEVELS = new Map<string | undefined, number>([
  ['quasiquote', 1],
  ['unquote', -1],
  ['unquote-splicing', -1],
]);

export function quasiquote(form: Form, scope: Scope): Core {
  return template(form, 1, scope) ?? literal(form.datum, form.at);
}

function markOf(form: Form, scope: Scope): string | undefined {
  const name = isList(form) ? scope.keyword(form.items[0]) : undefined;
  return LEVELS.has(name) ? name : undefined;
}

function unquoted(form: Form, mark: string, scope: Scope): Core {
  return scope.expand(scope.items(form, `(${mark} expression)`, 2, 2)[1]);
}

/** Undefined for a constant. */
function template(form: Form, outer: number, scope: Scope): Core | undefined {
  const { at } = form;
  let { items, tail } = form;
  if (!items) return undefined;
  const mark = markOf(form, scope);
  const level = outer + (LEVELS.get(mark) ?? 0);
  if (level === 0 && mark === 'unquote') return unquoted(form, mark, scope);
  if (level === 0) scope.fail('`,@` must be an item of a list or a vector', at);
  // `(a . ,b)` is read as `(a unquote b)`.
  if (isList(form) && !tail && items.length > 2 && LEVELS.has(scope.keyword(items.at(-2))))
    [items, tail] = [items.slice(0, -2), listForm(items.slice(-2), undefined, at)];

  const splices = items.map((item) => level === 1 && markOf(item, scope) === 'unquote-splicing');
  const parts = items.map((item, i) =>
    splices[i] ? unquoted(item, 'unquote-splicing', scope) : template(item, level, scope),
  );
  const end = tail && template(tail, level, scope);
  const count = end ? items.length : parts.findLastIndex((part) => part) + 1;
  if (count === 0) return undefined;

  // Each part and each pair gets a temporary, so that a long list is not a deep expression.
  const steps: Step[] = [];
  const held = (value: Core): Core => {
    if (value.kind === 'literal') return value;
    const variable = temporary();
    steps.push(bind(variable, value, at));
    return reference(variable, at);
  };
  const heads = items.slice(0, count).map((item, i) => held(parts[i] ?? literal(item.datum, item.at)));
  const constants = items.slice(count).map((item) => item.datum);
  // A splice that ends the list is its tail and is not copied, as the last argument of `append` is not.
  const shared = !tail && splices.at(-1) ? heads.pop() : undefined;
  let list = shared ?? end ?? literal(listOf(constants, tail ? tail.datum : null), at);
  for (let i = heads.length - 1; i >= 0; i--)
    list = callPrimitive(splices[i] ? 'append' : 'cons', [heads[i], held(list)], splices[i] ? items[i].at : at);
  return block(steps, isList(form) ? list : callPrimitive('list->vector', [list], at), at);
}
