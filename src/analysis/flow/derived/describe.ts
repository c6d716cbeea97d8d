// A derived analysis's answer in terms of the program's text.
import type { Graph } from '../../../cfg/graph/graph.js';
import type { Position, Source } from '../../../term/position.js';
import { printTerm } from '../../../term/print.js';
import { SIGNAL } from '../../../term/sort.js';
import { type Node, type Term, node } from '../../../term/term.js';
import { type Findings, type FlowValue, byPlace, excerpts, graphOf, listed, placeOf } from '../findings.js';
import type { Analysis } from './analysis.js';
import { mayHoldCode } from './contents.js';
import { type Abstract, type AbstractField, type TermTable, constructorOf, itemsOf, positionIn } from './terms.js';
import { bindingsOf } from './variables.js';

/** A value that may be more terms than this is shown by its constructor. */
const MAX_WRITTEN = 8;

/** Every term that a part stands for, if they are few and small. */
function spelledOut(part: AbstractField, depth = 3): Term[] | undefined {
  const each = itemsOf(part).map((term): Term[] | undefined => {
    if (term.kind === 'constant' || term.kind === 'text') return [term.kind === 'text' ? term.term : term.value];
    if (term.kind !== 'node' || depth === 0) return undefined;
    let rows: Term[][] = [[]];
    for (const arg of term.args) {
      const options = spelledOut(arg, depth - 1);
      if (!options || rows.length * options.length > MAX_WRITTEN) return undefined;
      rows = rows.flatMap((row) => options.map((option) => [...row, option]));
    }
    return rows.map((row) => node(term.ctor, row));
  });
  return each.includes(undefined) ? undefined : (each.flat() as Term[]);
}

/** The part of the program that a value is a closure over, if it is one. */
function functionIn(term: Abstract, { text }: TermTable): Node | undefined {
  if (term.kind === 'text') return text.get(term.term)?.hasCode ? term.term : undefined;
  if (term.kind !== 'node' || term.mask === SIGNAL) return undefined;
  const isCode = (
    sort: (typeof term.ctor.fields)[number]['sort'],
    part: Abstract,
  ): part is Extract<Abstract, { kind: 'text' }> => part.kind === 'text' && mayHoldCode(sort) && text.has(part.term);
  // A literal in a snipped field is a value, not a body.
  const bodies = term.args.flatMap((arg, i) =>
    itemsOf(arg).flatMap((part) =>
      isCode(term.ctor.fields[i].sort, part) && (part === arg || text.get(part.term)?.hasCode) ? [part.term] : [],
    ),
  );
  return bodies.length > 0 ? text.get(bodies[0])?.parent : undefined;
}

function describe(term: Abstract, table: TermTable): FlowValue[] {
  const sorts: Partial<Record<string, string>> = { bigint: 'Int', boolean: 'Bool', string: 'String', symbol: 'Name' };
  const kind =
    constructorOf(term)?.name ??
    ('sort' in term ? term.sort.name : term.kind === 'constant' ? sorts[typeof term.value] : 'Int') ??
    '';
  const at = functionIn(term, table)?.at;
  if (at) return [{ kind, ...placeOf(at) }];
  const written = spelledOut(term);
  if (written) return written.map((each) => ({ kind, value: printTerm(each) }));
  const made = constructorOf(term)?.runtime ? positionIn(term) : undefined;
  return [{ kind, ...(made && placeOf(made)) }];
}

export function findingsOf(analysis: Analysis): Findings {
  const { table, results, calls, stuck, raised, states } = analysis;
  const valuesOf = (terms: readonly Abstract[]): FlowValue[] => {
    const values = terms.flatMap((term) => describe(term, table));
    const unknown = new Set(
      values.filter(({ value, line }) => value === undefined && line === undefined).map(({ kind }) => kind),
    );
    return listed(values.filter(({ kind, value }) => value === undefined || !unknown.has(kind)));
  };
  const isFunction = (term: Abstract): boolean => functionIn(term, table) !== undefined;
  const bindings = bindingsOf(analysis, isFunction).map(({ name, at, values: terms }) => {
    const values = valuesOf([...new Set(terms)]);
    const singleton = values.length === 1 && (values[0].value !== undefined || terms.every(isFunction));
    return { name, ...placeOf(at), values, ...(singleton && { singleton }) };
  });
  const located = <Item, Row>(
    items: Iterable<[Position | undefined, Item]>,
    row: (item: Item) => Row,
  ): (Row & ReturnType<typeof placeOf>)[] =>
    [...items].flatMap(([at, item]) => (at ? [{ ...placeOf(at), ...row(item) }] : [])).sort(byPlace);
  return {
    result: valuesOf(results.value.items),
    variables: bindings.sort(byPlace),
    calls: located(calls, (bodies) => ({
      callees: listed(
        [...bodies].map(([body, holder]) => {
          const owner = table.text.get(body)?.parent as Node;
          return { kind: (holder ?? owner.ctor).name, ...placeOf(owner.at as Position) };
        }),
      ),
    })),
    stuck: located(stuck.entries(), () => ({})),
    signals: located(raised, (signals) => ({ kinds: [...signals].map(({ name }) => name).sort() })),
    states: states.size,
  };
}

export function callGraph({ table: { text }, calls }: Analysis, source: Source): Graph {
  const excerpt = excerpts(source);
  const bodies = new Set([...calls.values()].flatMap((entered) => [...entered.keys()]));
  const owners = new Set([...bodies].map((body) => text.get(body)?.parent));
  const nodes = new Map([...text.keys()].map((each) => [each.at, each]));
  const callerAt = (at: Position | undefined): Node | undefined => {
    let around = text.get(nodes.get(at) as Node)?.parent;
    while (around && !owners.has(around)) around = text.get(around)?.parent;
    return around;
  };
  const links = [...calls].flatMap(([at, entered]) =>
    [...entered.keys()].map((body) => ({
      from: callerAt(at),
      to: text.get(body)?.parent,
      label: `${at?.line}:${at?.column}`,
    })),
  );
  return graphOf<Node | undefined>('calls', undefined, links, (owner) =>
    owner?.at ? { label: excerpt(owner.at), span: owner.at } : { label: 'program' },
  );
}

export function stateGraph({ start, states }: Analysis, source: Source): Graph {
  const excerpt = excerpts(source);
  const links = [...states.values()].flatMap((from) => [...from.next].map((to) => ({ from, to })));
  return graphOf('states', start, links, ({ term, isResult, next }) => {
    const span = isResult || term.kind === 'address' ? undefined : positionIn(term);
    const roots = new Set(itemsOf(term).map((each) => constructorOf(each)?.name));
    return {
      label: span ? `${[...roots].join()} ${excerpt(span)}` : [...roots].join(', '),
      span,
      isExit: isResult && next.size === 0,
    };
  });
}
