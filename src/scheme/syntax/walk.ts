// What can be read off a program's text.
import { reachable } from '../../term/collections.js';
import type { Atom, Binding, Exp, Lambda, SchemeProgram } from './syntax.js';

export function atomsOf(exp: Exp): readonly Atom[] {
  if (exp.kind === 'call') return [exp.callee, ...exp.args];
  return exp.kind === 'return' ? [exp.atom] : exp.kind === 'if' ? [exp.test] : exp.kind === 'set' ? [exp.value] : [];
}

function partsOf(exp: Exp): Exp[] {
  if (exp.kind === 'if') return [exp.then, exp.else];
  return exp.kind === 'let' ? [exp.bound, exp.body] : 'body' in exp ? [exp.body] : [];
}

/** The expressions of a body, but not of the lambdas in it. */
export function expressionsOf(body: Exp): Exp[] {
  return [...reachable([body], partsOf)];
}

function everything(body: Exp): Exp[] {
  const inner = (exp: Exp): Exp[] => atomsOf(exp).flatMap((atom) => (atom.kind === 'lambda' ? [atom.body] : []));
  return [...reachable([body], (exp) => [...partsOf(exp), ...inner(exp)])];
}

export function freeVariables({ body, depth }: Lambda): Binding[] {
  const read = everything(body)
    .flatMap(atomsOf)
    .flatMap((atom) => (atom.kind === 'variable' ? [atom.binding] : []));
  return [...new Set(read)].filter((binding) => binding.depth < depth);
}

/** The target of each assignment, a definition's included. */
export function assignedVariables({ body }: SchemeProgram): Binding[] {
  return everything(body).flatMap((exp) => (exp.kind === 'set' ? [exp.binding] : []));
}

/** The user's variables that may change after they get their first value. */
export function mutableVariables(program: SchemeProgram): Set<Binding> {
  const unset = new Set(everything(program.body).flatMap((exp) => (exp.kind === 'declare' ? exp.bindings : [])));
  return new Set(assignedVariables(program).filter((binding) => !unset.delete(binding) && binding.at));
}
