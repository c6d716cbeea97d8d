// Which of a language's maps hold its variables, and how a variable's value is reached from its entry.
// Both are read off the rules, by following their variables back from the terms that they give.
import { type Guard, DIFFER, ENTRY } from '../../../core/guards.js';
import type { Condition, DefinedFunction, Language } from '../../../core/language.js';
import { once } from '../../../term/once.js';
import { isCall } from '../../../core/premises.js';
import type { MachineRule } from '../../../machine/rule.js';
import type { State } from '../../../machine/state.js';
import { obtain, reachable } from '../../../term/collections.js';
import { type Field, type Sort, VALUE } from '../../../term/sort.js';
import { type Node, type Term, type Variable, isNode, isVariable, matchTypeOf } from '../../../term/term.js';
import { subterms, variablesOf } from '../../../term/walk.js';
import { FOCUS } from './contents.js';
import type { StateSpace } from './state-space.js';

/** A variable, a field, a premise, an update, a component's number, or a function's parameter or result. */
export type Place = object | number | string | typeof FOCUS;
type Placed = readonly [Term, Place];
type Lookup = Condition & { readonly callee: Guard };

/** A rule or a clause: the patterns that take terms from places, and the templates that give terms to them. */
interface Body {
  readonly patterns: readonly Placed[];
  readonly conditions: readonly Condition[];
  readonly templates: readonly Placed[];
}

const isNameMap = ({ kind, parameters }: Sort): boolean => kind === 'Map' && parameters[0].kind === 'Name';
const isLookup = (place: Place): place is Lookup => (place as Condition).callee === ENTRY;
const isByName = (place: Place): place is Lookup => isLookup(place) && isNameMap(place.sorts[0]);

function ruleBody({ from, conditions, to }: MachineRule): Body {
  const placed = ({ term, stack, store }: State): Placed[] => [
    [term, FOCUS],
    [stack, FOCUS],
    ...store.map((part, i): Placed => [part, i]),
  ];
  return { patterns: placed(from), conditions, templates: placed(to) };
}

function clauseBodies({ name, clauses }: DefinedFunction): Body[] {
  return clauses.map(({ patterns, conditions, result }) => ({
    patterns: patterns.map((pattern, i) => [pattern, `${name} ${i}`]),
    conditions,
    templates: [[result, `${name} -1`]],
  }));
}

/** Where the parts of some rules and clauses come from, within one step. */
class Sources {
  readonly patterns: Placed[] = [];
  readonly templates: Placed[] = [];
  private readonly edges = new Map<Place, Place[]>();

  constructor(bodies: readonly Body[]) {
    for (const { patterns, conditions, templates } of bodies) {
      this.patterns.push(...patterns);
      this.templates.push(...templates);
      for (const condition of conditions) this.meet(condition);
    }
    for (const [pattern, place] of this.patterns)
      if (place !== FOCUS) for (const each of variablesOf([pattern])) obtain(this.edges, each, () => []).push(place);
    for (const [template, place] of this.templates)
      obtain(this.edges, place, () => []).push(...variablesOf([template]));
  }

  /** All that flows to `places`, as far back as the look-ups by name. */
  of(places: readonly Place[]): Set<Place> {
    return reachable(places, (place) => (isByName(place) ? [] : (this.edges.get(place) ?? [])));
  }

  /** The fields through which patterns get at `places`. */
  fieldsTo(places: ReadonlySet<Place>): Set<Field> {
    const nodes = this.patterns.flatMap(([pattern]) => subterms(pattern).filter(isNode));
    const leads = (arg: Term): boolean => variablesOf([arg]).some((each) => places.has(each));
    return new Set(nodes.flatMap(({ ctor, args }) => ctor.fields.filter((_, i) => leads(args[i]))));
  }

  private meet(condition: Condition): void {
    const { callee, args, result } = condition;
    if (callee === DIFFER) return;
    const place = (i: number): Place => (callee.kind === 'defined' ? `${callee.name} ${i}` : condition);
    // What a look-up gives depends on its key here. Its map is followed apart.
    this.templates.push(...args.map((arg, i): Placed => [arg, place(i)]).slice(callee === ENTRY ? 1 : 0));
    this.patterns.push([result, place(-1)]);
  }
}

/** A look-up whose key comes out of a variable's entry. */
export interface Dereference {
  readonly environments: ReadonlySet<Place>;
  /** The fields of the entry that lead to the key. */
  readonly fields: ReadonlySet<Field>;
  /** The key is worked out from the entry, and so may be any. */
  readonly isComputed: boolean;
  readonly sort: Sort;
  /** The components that hold the map. None, if it is a part of something else. */
  readonly components: readonly number[];
}

/** Whether a term is an occurrence of a variable. In a language that marks none, that is one with only a name in it. */
export function isOccurrence(term: Term, { constructors }: Language): term is Node {
  if (!isNode(term) || term.ctor.role !== 'declared') return false;
  if ([...constructors.values()].some(({ variable }) => variable)) return term.ctor.variable;
  return term.args.length === 1 && term.ctor.fields[0].sort.kind === 'Name';
}

export class Environments {
  readonly dereferences: readonly Dereference[];
  /** The fields from which reading a variable takes its value, out of an entry that holds more. */
  readonly contents: ReadonlySet<Field>;
  /** The places that may hold the same map, as a union-find forest. */
  private readonly parents = new Map<Place, Place>();
  /** The maps from which a look-up by name takes something for a rule's result. Unset if no term reads a variable. */
  private readonly read: ReadonlySet<Place> | undefined;

  constructor({ language, rules }: StateSpace) {
    const bodies = [...rules.map(ruleBody), ...language.functions.flatMap(clauseBodies)];
    const all = new Sources(bodies);
    for (const [term, place] of [...all.patterns, ...all.templates]) this.join(term, place);
    const mapsOf = (places: Iterable<Place>): Set<Place> =>
      new Set([...places].filter(isByName).map(({ args: [map] }) => this.rootOf(map as object)));

    const readers = bodies.filter(({ patterns }) => patterns.some(([pattern]) => isOccurrence(pattern, language)));
    const callees = ({ conditions }: Pick<Body, 'conditions'>): DefinedFunction[] =>
      conditions.filter(isCall).flatMap(({ callee }) => (callee.kind === 'defined' ? [callee] : []));
    const called = reachable(readers.flatMap(callees), ({ clauses }) => clauses.flatMap(callees));
    const reading = new Sources([...readers, ...[...called].flatMap(clauseBodies)]);
    const resultsOf = (some: readonly Body[]): Variable[] =>
      variablesOf(some.map(({ templates: [[result]] }) => result));
    const results = resultsOf(readers);
    const used = reading.of(results);
    const givesValue = ({ patterns, templates: [[result]] }: Body): boolean =>
      matchTypeOf(result) === VALUE || patterns.some(([pattern]) => isNode(pattern) && pattern.ctor.variable);
    const readsVariables = mapsOf(reading.of(resultsOf(readers.filter(givesValue)))).size > 0;
    this.read = readsVariables ? mapsOf(all.of([FOCUS])) : undefined;
    const sorts = new Set(results.map(({ sort }) => sort));
    const wrappers = [...language.constructors.values()].filter(({ sort }) => !sorts.has(sort));
    const taken = reading.fieldsTo(used);
    this.contents = new Set(
      wrappers.flatMap(({ fields }) =>
        fields.filter((field) => taken.has(field) && field.sort.kind === 'declared' && holds(field.sort, sorts)),
      ),
    );
    this.dereferences = [...used]
      .filter((place) => isLookup(place) && !isByName(place))
      .map((place) => {
        const { args, sorts } = place as Lookup;
        const [map, key] = args;
        const sources = reading.of(variablesOf([key]));
        const computes = (source: Place): boolean =>
          isLookup(source) ? !isByName(source) : isCall(source as Condition);
        return {
          environments: mapsOf(sources),
          fields: reading.fieldsTo(sources),
          isComputed: [...sources].some(computes),
          sort: sorts[0],
          components: [...language.components.keys()].filter((i) => this.rootOf(i) === this.rootOf(map as object)),
        };
      });
  }

  /** What stands for the map that `update` changes; nothing if that only marks names, beside a map with their values. */
  updatedBy(update: object): Place | undefined {
    const map = this.rootOf(update);
    return !this.read || this.read.has(map) ? map : undefined;
  }

  private rootOf(place: Place): Place {
    let root = place;
    while (this.parents.has(root)) root = this.parents.get(root) as Place;
    return root;
  }

  private join(term: Term, place: Place): void {
    if (isNode(term))
      term.args.forEach((arg, i) =>
        this.join(arg, term.ctor.role === 'update' && i === 0 ? term : term.ctor.fields[i]),
      );
    if (!(isNode(term) || isVariable(term)) || (isNode(term) ? term.ctor : term).sort.kind !== 'Map') return;
    const ours = this.rootOf(term);
    const theirs = this.rootOf(isLookup(place) ? place.sorts[0].constructors[0].fields[2] : place);
    if (ours !== theirs) this.parents.set(ours, theirs);
  }
}

/** Whether a term of `sort` may be, or have in a field, one of `sorts`. */
function holds(sort: Sort, sorts: ReadonlySet<Sort>): boolean {
  const parts = ({ constructors }: Sort): Sort[] =>
    constructors.flatMap(({ fields }) => fields.map((field) => field.sort));
  return [...reachable([sort], parts)].some((part) => sorts.has(part));
}

export const environmentsOf = once((space: StateSpace): Environments => new Environments(space));
