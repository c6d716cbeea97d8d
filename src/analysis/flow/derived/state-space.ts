// The dependence graph of a language's state space ("Abstract Interpreters for Free", §4).
import type { Condition, Language } from '../../../core/language.js';
import { once } from '../../../term/once.js';
import { callsOf, isCall, isStep } from '../../../core/premises.js';
import { conditionText } from '../../../logic/print.js';
import { redexRules } from '../../../machine/derive/refocus.js';
import { GUARDS } from './interpreter.js';
import { graphObstacle, type Machines } from '../../../machine/machines.js';
import type { MachineRule } from '../../../machine/rule.js';
import { isFrame } from '../../../machine/state.js';
import { printTerm } from '../../../term/print.js';
import { type Constructor, type Field, type Sort, NON_VALUE } from '../../../term/sort.js';
import { type Content, CODE, Contents, FOCUS } from './contents.js';
import { Overlaps } from './overlaps.js';

/** A constructor that rules apply, a frame or a map; or by name, the state, the stack or a leaf. */
export type Vertex = Constructor | string;

export interface Edge {
  readonly name: string;
  readonly from: Vertex;
  readonly to: readonly Vertex[];
  readonly sort: Sort;
  /** It may lead to a part of the program that is yet to run. */
  readonly code: boolean;
}

export const STATE = 'state';
export const STACK = 'stack';

export function isLeaf({ kind }: Sort): boolean {
  return kind === 'Int' || kind === 'Bool' || kind === 'String' || kind === 'Name';
}

/** Data such as an operator. */
export function isEnumeration({ kind, steps, constructors }: Sort): boolean {
  return kind === 'declared' && !steps && constructors.every(({ fields }) => fields.length === 0);
}

export function vertexName(vertex: Vertex): string {
  return typeof vertex === 'string'
    ? vertex
    : vertex.role === 'declared' || vertex.role === 'frame'
      ? vertex.name
      : vertex.sort.name;
}

/** Why the method does not apply to a language, if it does not. */
export function obstacleIn(machines: Machines): string | undefined {
  const [{ language }, obstacle] = [machines, graphObstacle(machines)];
  if (obstacle) return obstacle.text;
  const builtIns = callsOf(language).flatMap(({ callee }) =>
    callee.kind === 'native' && !('place' in callee) ? callee.name : [],
  );
  const builder = builtIns.find((name) => ['subst', 'substAll', 'freshName'].includes(name));
  if (builder) return `the language builds syntax at run time, with \`${builder}\`, so its program text is not finite`;
  const unknown = builtIns.find((name) => ['freeNames', 'indexed'].includes(name));
  if (unknown) return `calls of \`${unknown}\` have no flow analysis`;
  const native = callsOf(language).find(
    ({ callee, sort }) => callee.kind === 'native' && 'place' in callee && !isLeaf(sort),
  );
  if (native)
    return `the native function \`${native.callee.name}\` gives a ${native.sort.name}, and nothing says which`;
  const conditional = [...language.constructors.values()].find(({ when }) => when);
  if (conditional)
    return `\`${conditional.name}\` is a value only \`when\` its fields are, which a flow analysis cannot follow`;
  const owners = [
    ...redexRules(language).map(
      ({ name, onStack = [], premises }) => [`rule \`${name}\``, [...onStack, ...premises]] as const,
    ),
    ...language.functions.map(
      ({ name, clauses }) => [`function \`${name}\``, clauses.flatMap(({ conditions }) => conditions)] as const,
    ),
  ];
  for (const [owner, premises] of owners) {
    const other = premises.find(
      (premise) => !isStep(premise) && !isCall(premise) && !GUARDS.some((guard) => guard === premise.callee),
    ) as Condition | undefined;
    if (other)
      return `in ${owner}, \`${conditionText(other, [...other.args, other.result], printTerm)}\` has no flow analysis`;
  }
  const map = language.sorts.find(
    ({ kind, parameters: [key] }) => kind === 'Map' && !isLeaf(key) && !isEnumeration(key),
  );
  return map && `the keys of a ${map.name} have parts`;
}

export class StateSpace {
  readonly language: Language;
  readonly overlaps: Overlaps;
  /** Those of the abstract machine, and those that leave a subterm before it is done. */
  readonly rules: readonly MachineRule[];
  readonly contents: Contents;
  readonly frames: readonly Constructor[];
  /** To the focus when it is yet to run, and when it is a value or a signal. */
  readonly term: Edge;
  readonly result: Edge;
  readonly components: readonly Edge[];
  /** All that the state leads to, but for those that chain frames into a stack. */
  readonly edges: Edge[];
  private readonly fields = new Map<Field, Edge>();

  constructor(readonly machines: Machines) {
    const { language, am } = machines;
    this.overlaps = new Overlaps(machines);
    this.rules = [...am.rules, ...this.overlaps.upRules.values()];
    const contents = (this.contents = new Contents(language, this.rules));
    this.language = language;
    this.frames = [...new Set(am.rules.flatMap(({ to: { stack } }) => (isFrame(stack) ? [stack.ctor] : [])))];
    const isCode = (content: Content): boolean => content === CODE || content.matchType === NON_VALUE;
    const focus = [...contents.of(FOCUS)];
    this.term = edge(STATE, 'term', language.program, focus.filter(isCode));
    this.result = edge(
      STATE,
      'result',
      language.program,
      focus.filter((content) => !isCode(content)),
    );
    this.components = language.components.map(({ name, sort }, i) => edge(STATE, name, sort, [...contents.of(i)]));
    this.edges = [this.term, this.result, ...this.components, ...this.frames.flatMap((frame) => this.edgesOf(frame))];
    const seen = new Set<Vertex>();
    for (const { to } of this.edges)
      for (const vertex of to)
        if (typeof vertex !== 'string' && !seen.has(vertex) && seen.add(vertex))
          this.edges.push(...this.edgesOf(vertex));
  }

  /** A map's fields are the rest of it, a key and a value. The rest is no part of a cycle, since it can be written out. */
  field(ctor: Constructor, index: number): Edge {
    const field = ctor.fields[index];
    let found = this.fields.get(field);
    if (!found) {
      const isRest = ctor.role === 'update' && index === 0;
      found = edge(ctor, isRest ? 'rest' : field.name, field.sort, isRest ? [] : [...this.contents.of(field)]);
      this.fields.set(field, isRest ? (found = { ...found, to: [] }) : found);
    }
    return found;
  }

  private edgesOf(ctor: Constructor): Edge[] {
    return ctor.fields.flatMap((_, i) => (ctor.role === 'frame' && i === 0 ? [] : [this.field(ctor, i)]));
  }
}

function edge(from: Vertex, field: string, sort: Sort, contents: readonly Content[]): Edge {
  const built = contents.filter((content) => content !== CODE).filter(({ role }) => role !== 'nil');
  const code = contents.includes(CODE);
  const leaves = isLeaf(sort) ? [sort.name] : code || built.length === 0 ? ['program text'] : [];
  return { name: `${vertexName(from)}.${field}`, from, to: [...built, ...leaves], sort, code };
}

export const stateSpaceOf = once((machines: Machines): StateSpace => new StateSpace(machines));
