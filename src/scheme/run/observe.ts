// A concrete run, summed up as an analysis would be.
import { obtain } from '../../term/collections.js';
import { CompiledClosure } from './compile.js';
import { Closure, runScheme } from './concrete.js';
import type { Datum, Procedure } from '../data/datum.js';
import { Domain, WITH_CONSTANTS } from '../analysis/domain.js';
import type { Flow } from '../analysis/flow.js';
import type { Io } from './io.js';
import { Primitive } from '../primitives/primitive.js';
import { type Outcome, restarts, runFast } from './restart.js';
import type { Binding, Call, Lambda, SchemeProgram } from '../syntax/syntax.js';
import { type Value, type Values, KINDS, kindOf } from '../analysis/values.js';

const OBSERVED_STEPS = 5_000_000;

/** With no `maxSteps`, a run that outlasts `observed` steps is finished unobserved, and is `partial`. */
export function observe(
  program: SchemeProgram,
  io: Io,
  maxSteps?: number,
  observed = OBSERVED_STEPS,
): Flow & { run: Outcome; partial: boolean } {
  const domain = new Domain();
  const { sets } = domain;
  const [held, callees, closures] = [[] as Values[], new Map<Call, Set<Value>>(), new Map<Lambda, Values>()];
  const procedureOf = (procedure: Procedure): Values => {
    if (procedure instanceof Primitive) return domain.primitive(procedure);
    if (!(procedure instanceof Closure || procedure instanceof CompiledClosure)) return domain.all('procedure');
    const { lambda } = procedure;
    return obtain(closures, lambda, () =>
      sets.one(domain.value({ kind: 'procedure', mask: KINDS.procedure, lambda, at: lambda.at })),
    );
  };
  const adding = (values: Values, datum: Datum): Values => {
    const kind = kindOf(datum);
    if (kind === 'procedure') return sets.union(values, procedureOf(datum as Procedure));
    const widened = sets.union(values, domain.all(kind));
    return widened === values || !WITH_CONSTANTS.includes(kind)
      ? widened
      : sets.union(values, sets.one(domain.leaf(datum)));
  };
  const observer = {
    bound({ id, at }: Binding, datum: Datum): void {
      if (at) held[id] = adding(held[id] ?? sets.none, datum);
    },
    called: (call: Call, callee: Procedure): void =>
      void obtain(callees, call, () => new Set()).add(procedureOf(callee).items[0]),
  };
  const restart = maxSteps === undefined ? restarts(program, io) : undefined;
  const first = runScheme(program, { io: restart?.() ?? io, maxSteps: maxSteps ?? observed, observer });
  const run = restart && first.status === 'limit' ? runFast(program, restart) : first;
  const variables = new Map(program.bindings.map((binding) => [binding, held[binding.id] ?? sets.none]));
  const result = run.status === 'value' ? adding(sets.none, run.value) : sets.none;
  return { result, variables, callees, states: first.steps, run, partial: run !== first };
}
