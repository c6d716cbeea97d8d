// Where each piece of code stands in a program.
import type { Position } from '../../term/position.js';
import { type Node, type Term, isNode, nameText } from '../../term/term.js';
import { childrenOf } from '../../term/walk.js';

const isCode = ({ ctor }: Node): boolean => ctor.role === 'declared' && ctor.sort.steps;

/** For each node that is `chosen`, what `entry` makes of it and of the nearest such node around it. */
function table<Key>(
  program: Term,
  chosen: (node: Node) => boolean,
  entry: (node: Node, around: Node | undefined) => [Key, Node | undefined],
): Map<Key, Node> {
  const [found, pending, arounds] = [new Map<Key, Node>(), [program], [undefined] as (Node | undefined)[]];
  for (let term = pending.pop(); term !== undefined; term = pending.pop()) {
    let around = arounds.pop();
    if (isNode(term) && chosen(term)) {
      const [key, value] = entry(term, around);
      if (value) found.set(key, value);
      around = term;
    }
    for (const child of childrenOf(term)) {
      pending.push(child);
      arounds.push(around);
    }
  }
  return found;
}

/** Each table is as large as the program, and is made when it is first used. */
export class Outline {
  private readonly known: {
    sources?: Map<Position | undefined, Node>;
    parents?: Map<Term, Node>;
    holders?: Map<Term, Node>;
  } = {};

  constructor(private readonly program: Term) {}

  /** The piece of code at each position. */
  get sources(): ReadonlyMap<Position | undefined, Node> {
    return (this.known.sources ??= table(this.program, isCode, (code) => [code.at, code]));
  }

  /** The nearest piece of code around each. */
  get parents(): ReadonlyMap<Term, Node> {
    return (this.known.parents ??= table(this.program, isCode, (code, around) => [code, around]));
  }

  /** The nearest declared constructor around each, which may be data. */
  private get holders(): ReadonlyMap<Term, Node> {
    return (this.known.holders ??= table(
      this.program,
      ({ ctor }) => ctor.role === 'declared',
      (part, around) => [part, around],
    ));
  }

  /** A body is called by the name that its function declares or is given, or else by where that stands. */
  nameOf(body: Node): string {
    const holder = this.holders.get(body) as Node;
    const isParameter = (index: number): boolean => holder.ctor.binders.some(({ names }) => names === index);
    const outer = this.holders.get(holder);
    // The one form of its sort is a declaration, such as that of a function.
    const isDeclaration = body.ctor.sort.constructors.every((ctor) => ctor === body.ctor || ctor.runtime);
    const given = [
      ...(isDeclaration ? body.args.filter((_, i) => !body.ctor.binders.some(({ names }) => names === i)) : []),
      ...holder.args.filter((_, i) => !isParameter(i)),
      ...(outer?.args.find(isNode) === holder ? outer.args : []),
    ];
    const name = given.find((arg) => typeof arg === 'symbol');
    return name ? nameText(name) : `${holder.ctor.name} at ${holder.at?.line}:${holder.at?.column}`;
  }
}
