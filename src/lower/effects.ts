// Which premises take steps, read or print, going by how they are written.
import { BUILTINS } from '../core/builtins.js';
import type { Signature } from '../syntax/sorts/signature.js';
import type { Application, PremiseSyntax, TermSyntax } from '../syntax/syntax.js';
import { flattened, termsIn, within } from '../syntax/walk.js';
import { InputError } from '../term/errors.js';
import { once } from '../term/once.js';

const callsIn = (terms: readonly TermSyntax[]): Application[] =>
  terms.flatMap((term) => within(term)).filter((term): term is Application => term.kind === 'call');

/** The names of the functions that may read or print, and `stuck`, which takes steps. */
const impureFunctions = once(({ functions, syntax }: Signature): Set<string> => {
  const builtIn = ['stuck', ...BUILTINS.filter(({ pure }) => !pure).map(({ name }) => name)];
  const natives = [...functions.values()]
    .filter((each) => each.kind === 'native' && !each.pure)
    .map(({ name }) => name);
  const impure = new Set([...builtIn.filter((name) => !functions.has(name)), ...natives]);
  const callers = syntax.functions.map(({ name, clauses }) => ({
    name: name.text,
    calls: callsIn(clauses.flatMap(({ premises, result }) => [...termsIn(premises), result])),
  }));
  for (const callee of impure)
    for (const { name, calls } of callers) if (calls.some((call) => call.name.text === callee)) impure.add(name);
  return impure;
});

const impureCall = (premise: PremiseSyntax, signature: Signature): Application | undefined =>
  callsIn(termsIn([premise])).find(({ name }) => impureFunctions(signature).has(name.text));

export function isPurePremise(premise: PremiseSyntax, signature: Signature): boolean {
  return flattened([premise]).every(({ kind }) => kind !== 'step' && kind !== 'run') && !impureCall(premise, signature);
}

export function refuseEffects(premise: PremiseSyntax, signature: Signature): void {
  const call = impureCall(premise, signature);
  const effect = call?.name.text === 'stuck' ? 'takes steps' : 'may read or print';
  if (call)
    throw new InputError(
      `\`${call.name.text}\` ${effect}, which a judgment cannot; call it in a premise of a step rule or a property`,
      call.place,
    );
}
