// An analysis's answer in terms of the program's text.
import type { Graph } from '../../cfg/graph/graph.js';
import { obtain } from '../../term/collections.js';
import { type Findings, type FlowValue, byPlace, graphOf, listed, placeOf } from '../../analysis/flow/findings.js';
import type { Made } from './domain.js';
import type { Flow } from './flow.js';
import type { Lambda, SchemeProgram } from '../syntax/syntax.js';
import { expressionsOf } from '../syntax/walk.js';
import { writeDatum } from '../data/write.js';

const WRITTEN: Partial<Record<Made['kind'], FlowValue>> = {
  true: { kind: 'boolean', value: '#t' },
  false: { kind: 'boolean', value: '#f' },
  null: { kind: 'null', value: '()' },
  void: { kind: 'void', value: '#<void>' },
  eof: { kind: 'any', value: '#<eof>' },
  port: { kind: 'any', value: '#<port>' },
};

export function describe({ kind, constant, at, primitive, lambda }: Made): FlowValue {
  if (constant !== undefined) return { kind, value: writeDatum(constant) };
  const name =
    kind !== 'procedure' ? undefined : lambda ? (lambda.library ?? lambda.name) : (primitive?.name ?? 'continuation');
  return WRITTEN[kind] ?? { kind, ...(at && placeOf(at)), ...(name && { name }) };
}

export function findingsOf({ bindings, calls }: SchemeProgram, { result, variables, callees, states }: Flow): Findings {
  const written = bindings.flatMap((binding) => {
    const held = variables.get(binding)?.items ?? [];
    const values = listed(held.map(describe));
    // Continuations of one place differ from call to call.
    const isOne = ({ lambda, primitive }: Made): boolean => !!(lambda ?? primitive ?? values[0].value);
    const singleton = values.length === 1 && held.every(isOne);
    return binding.at ? [{ name: binding.name, ...placeOf(binding.at), values, ...(singleton && { singleton }) }] : [];
  });
  return {
    result: listed(result.items.map(describe)),
    variables: written.sort(byPlace),
    calls: calls
      .filter((call) => call.written)
      .map((call) => ({ ...placeOf(call.at), callees: listed([...(callees.get(call) ?? [])].map(describe)) })),
    states,
  };
}

/** The program and its lambdas. Each use of a library procedure is one node. */
export function callGraph({ body, lambdas }: SchemeProgram, { callees }: Flow): Graph {
  const copies = new Map<string, Lambda>();
  const shown = (lambda: Lambda): Lambda =>
    lambda.library ? obtain(copies, `${lambda.at.line}:${lambda.at.column}`, () => lambda) : lambda;
  const links = [undefined, ...lambdas].flatMap((caller) =>
    expressionsOf(caller?.body ?? body).flatMap((exp) =>
      [...((exp.kind === 'call' && callees.get(exp)) || [])].flatMap(({ lambda }: Made) => {
        const [from, to] = [caller && shown(caller), lambda && shown(lambda)];
        return to && !(to.library && from === to) ? [{ from, to, label: `${exp.at.line}:${exp.at.column}` }] : [];
      }),
    ),
  );
  return graphOf<Lambda | undefined>('calls', undefined, links, (lambda) =>
    lambda
      ? { label: `${lambda.library ?? lambda.name ?? 'λ'} ${lambda.at.line}:${lambda.at.column}`, span: lambda.at }
      : { label: 'program' },
  );
}
