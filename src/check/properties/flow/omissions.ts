// What a run shows that the findings of a flow analysis must have. Each function says what they leave out, if anything.
import { isOccurrence } from '../../../analysis/flow/derived/environments.js';
import type { Findings, FlowPlace, FlowValue } from '../../../analysis/flow/findings.js';
import type { Language } from '../../../core/language.js';
import type { MachineRule } from '../../../machine/rule.js';
import { type State, isFrame, ownerOf } from '../../../machine/state.js';
import type { Position } from '../../../term/position.js';
import { printTerm } from '../../../term/print.js';
import { NON_VALUE, SIGNAL, VALUE } from '../../../term/sort.js';
import { type Node, type Term, isMap, isNode, isResult, matchTypeOf, nameText } from '../../../term/term.js';
import { subterms } from '../../../term/walk.js';

/** The nodes of the program, each with the constructor around it. */
type Text = ReadonlyMap<Node, { readonly parent: Node | undefined }>;

const isAt = (at: Position | undefined) => (place: Partial<FlowPlace>) =>
  place.line === at?.line && place.column === at?.column;

function describes(values: readonly FlowValue[], term: Term): boolean {
  return values.some(({ kind, value }) =>
    value === undefined ? !isNode(term) || kind === term.ctor.name : value === printTerm(term),
  );
}

export function omittedResult({ result }: Findings, term: Term): string | undefined {
  return describes(result, term) ? undefined : "a run's result is not reported";
}

export function omittedStuck({ stuck = [] }: Findings, at: Position | undefined): string | undefined {
  return !at || stuck.some(isAt(at)) ? undefined : 'a run gets stuck at a place that is not reported';
}

export function omittedSignal({ signals = [] }: Findings, from: State, { term }: State): string | undefined {
  const at = ownerOf(from);
  if (!at || !isNode(term) || term.ctor.matchType !== SIGNAL || term === from.term) return undefined;
  return signals.find(isAt(at))?.kinds.includes(term.ctor.name) ? undefined : 'a signal is raised that is not reported';
}

/** A variable that the program has bound, and that gives a value out of the state, must be reported with it. */
export function omittedValue({ variables }: Findings, from: State, to: State, language: Language): string | undefined {
  if (!isOccurrence(from.term, language) || matchTypeOf(to.term) !== VALUE) return undefined;
  const name = from.term.args.find((arg) => typeof arg === 'symbol');
  const binds = (part: Term): boolean => isMap(part) && name !== undefined && part.get(name) !== undefined;
  const held = from.store.flatMap(subterms);
  const isPredefined = language.components.some(({ initial }) => subterms(initial).some(binds));
  if (name === undefined || isPredefined || !held.some(binds)) return undefined;
  const value = subterms(to.term).find((part) => isNode(part) && part.ctor.role === 'declared' && held.includes(part));
  const reported = variables.flatMap((variable) => (variable.name === nameText(name) ? variable.values : []));
  if (value === undefined || describes(reported, value)) return undefined;
  // A term may read just a part of a variable's value.
  const isWhole = (part: Term): boolean => isNode(part) && describes(reported, part) && subterms(part).includes(value);
  return held.some(isWhole) ? undefined : 'a variable has a value that is not reported';
}

/** The parts of the program that `term` has yet to run, as against those that it keeps in a value or a map. */
function codeIn(term: Term, text: Text): Term[] {
  if (!isNode(term)) return [];
  if (text.has(term)) return subterms(term);
  return term.ctor.role === 'declared' && isResult(term) ? [] : term.args.flatMap((arg) => codeIn(arg, text));
}

/** What stands in `term` for the variables of `template`, outside values and maps. */
function filling(template: Term, term: Term): Term[] {
  if (!isNode(template)) return [term];
  if (!isNode(term) || (term.ctor.role === 'declared' && isResult(term))) return [];
  return template.args.flatMap((arg, i) => filling(arg, term.args[i]));
}

/** A step that goes on with a part of the program that the rewritten term did not have is a call. */
export function omittedCall(
  { calls }: Findings,
  from: State,
  rule: MachineRule,
  to: State,
  text: Text,
): string | undefined {
  const at = ownerOf(from);
  if (!at) return undefined;
  const captured = isResult(from.term) && isFrame(from.stack) ? from.stack.args.slice(1) : [];
  const own = new Set([from.term, ...captured].flatMap((part) => codeIn(part, text)));
  const isOmitted = (body: Term): boolean => {
    const owner = isNode(body) && body.ctor.matchType === NON_VALUE && !own.has(body) && text.get(body)?.parent;
    return !!owner && !calls.find(isAt(at))?.callees.some(isAt(owner.at));
  };
  return filling(rule.to.term, to.term).some(isOmitted) ? 'a call is made that is not reported' : undefined;
}
