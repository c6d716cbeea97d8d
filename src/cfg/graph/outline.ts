// Where each piece of code stands in a program.
import type { Position } from '../../term/position.js';
import { type Node, type Term, isNode, nameText } from '../../term/term.js';
import { childrenOf } from '../../term/walk.js';

export class Outline {
  /** The piece of code at each position. */
  readonly sources = new Map<Position | undefined, Node>();
  /** The nearest piece of code around each. */
  readonly parents = new Map<Term, Node>();
  /** The nearest declared constructor around each, which may be data. */
  private readonly holders = new Map<Term, Node>();

  constructor(program: Term) {
    const pending: { term: Term; parent?: Node; holder?: Node }[] = [{ term: program }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { term, parent, holder } = next;
      const declared = isNode(term) && term.ctor.role === 'declared' ? term : undefined;
      const code = declared?.ctor.sort.steps ? declared : undefined;
      if (declared && holder) this.holders.set(declared, holder);
      if (code && parent) this.parents.set(code, parent);
      if (code) this.sources.set(code.at, code);
      for (const child of childrenOf(term))
        pending.push({ term: child, parent: code ?? parent, holder: declared ?? holder });
    }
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
