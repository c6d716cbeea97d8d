// The part of a generated module that is the same for every language.

/** What the text below declares, or uses of the standard library. */
export const RUNTIME_NAMES =
  `Term Signal Graph GraphNode GraphEdge Port Wire Piece Map Set ReadonlyMap ReadonlyArray Omit Partial
  SIGNALS EXPRESSIONS ARRANGERS wire graphOf connect junction junctions piece self term`.split(/\s+/);

export const TYPES = `export interface GraphNode {
  readonly id: number;
  readonly kind: 'entry' | 'exit' | 'enter' | 'leave' | 'raise';
  /** The term that it enters or leaves. */
  readonly term?: Term;
  readonly signal?: Signal;
}

export interface GraphEdge {
  readonly from: number;
  readonly to: number;
  readonly label?: string;
}

export interface Graph {
  readonly entry: number;
  readonly exits: number[];
  readonly nodes: GraphNode[];
  readonly edges: GraphEdge[];
}`;

export const PORTS = `/** A node of the graph or, without a kind, a junction where wires meet. */
interface Port extends Omit<Partial<GraphNode>, 'id'> {
  wires: Wire[];
}

class Wire {
  readonly to: Port;
  branch?: string;
  signal?: Signal;
  needs?: Port[];

  constructor(to: Port) {
    this.to = to;
  }

  /** Labels it as a branch. */
  when(branch: string | undefined): this {
    this.branch = branch;
    return this;
  }

  /** It exists only if control can reach one of these ports. */
  after(...ports: Port[]): this {
    this.needs = ports;
    return this;
  }
}

function connect(from: Port, to: Port): Wire {
  const wire = new Wire(to);
  from.wires.push(wire);
  return wire;
}

function junction(): Port {
  return { wires: [] };
}

function memo<Key, Value>(make: (key: Key) => Value, known = new Map<Key, Value>()): (key: Key) => Value {
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key) as Value;
  };
}

/** A junction before each item of a list, and one after the last. */
function junctions(): (index: number) => Port {
  return memo(junction);
}

/** The ports of one term. Its own \`leave\` and \`raise\` nodes lead to \`out\` and \`signal\`, as a child's exits may. */
class Piece {
  readonly in: Port;
  readonly leave: Port;
  readonly raise: (signal: Signal) => Port;
  readonly out = junction();
  readonly signal = memo<Signal, Port>(junction);

  constructor(term: Term) {
    this.in = { kind: 'enter', term, wires: [] };
    this.leave = { kind: 'leave', term, wires: [new Wire(this.out)] };
    this.raise = memo((signal) => ({ kind: 'raise', term, signal, wires: [new Wire(this.signal(signal))] }));
  }

  /** The children's signals end this term too. */
  passOn(children: Piece[], { except }: { except: Signal[] } = { except: [] }): void {
    for (const signal of SIGNALS.filter((each) => !except.includes(each))) {
      for (const child of children) connect(child.signal(signal), this.signal(signal));
    }
  }
}

/** Cuts the wires whose \`after\` is never reached. */
function prune(entry: Port): void {
  const reached = new Set([entry]);
  const waiting = memo<Port, Port[]>(() => []);
  const holds = ({ needs }: Wire) => !needs || needs.some((port) => reached.has(port));
  for (const port of reached) {
    for (const to of waiting(port)) reached.add(to);
    for (const wire of port.wires) {
      if (holds(wire)) reached.add(wire.to);
      else for (const needed of wire.needs ?? []) waiting(needed).push(wire.to);
    }
  }
  for (const port of reached) {
    port.wires = port.wires.filter(holds);
    for (const wire of port.wires) wire.needs = wire.needs?.filter((needed) => reached.has(needed));
  }
}

/** A piece with no statement in it gets a copy for each way in, so that each leads on only to its own way out. */
function separateIfEmpty({ in: start, out }: Piece): void {
  const ways = new Set(out.wires.flatMap((wire) => wire.needs ?? []));
  const inside = new Set(ways.size > 1 ? [start] : []);
  for (const port of inside) {
    if (port.term && !ARRANGERS.includes(port.term.$)) return;
    if (port !== out) for (const wire of port.wires) inside.add(wire.to);
  }
  for (const way of inside.size > 0 ? ways : []) {
    const copy = memo((port: Port): Port => ({ ...port }));
    for (const port of inside) {
      const kept = port.wires.filter(({ needs }) => port !== out || !needs || needs.includes(way));
      copy(port).wires = kept.map(({ to, branch }) => new Wire(inside.has(to) && port !== out ? copy(to) : to).when(branch));
    }
    const others = way.wires.filter((wire) => wire.to !== start);
    way.wires = [...others, new Wire(copy(start)).when(way.wires.find((wire) => wire.to === start)?.branch)];
  }
  if (inside.size > 0) out.wires = out.wires.filter((wire) => !wire.needs);
}

/** Rewires the graph so that only the ports to \`keep\` are left, and gives those that the entry reaches. */
function contract(entry: Port, keep: (port: Port) => boolean): Port[] {
  const stays = (port: Port) => port.kind === 'exit' || keep(port);
  const kept = new Set([entry]);
  for (const source of kept) {
    const found: Wire[] = [];
    const seen = memo<Port, Set<string>>(() => new Set());
    const open = new Set<Port>();
    const path = [{ port: source, branch: undefined as string | undefined, signal: source.signal, next: 0 }];
    while (path.length > 0) {
      const top = path[path.length - 1];
      const wire: Wire | undefined = top.port.wires[top.next++];
      if (!wire) {
        open.delete(top.port);
        path.pop();
        continue;
      }
      // A cycle that is merged away leaves a self-loop.
      const port = open.has(wire.to) ? source : wire.to;
      const branch = wire.branch ?? top.branch;
      const signal = wire.to.signal ?? wire.signal ?? top.signal;
      const labels = seen(port);
      if (labels.size === labels.add(branch + ' ' + signal).size) continue;
      if (port === source || stays(port)) {
        found.push(Object.assign(new Wire(port).when(branch), { signal }));
        kept.add(port);
      } else {
        open.add(port);
        path.push({ port, branch, signal, next: 0 });
      }
    }
    source.wires = found;
  }
  return [...kept];
}

/** Branches that all lead the same way get no label. */
function labelOf(from: Port, to: Port): string {
  const plain = from.wires.filter((wire) => !wire.signal);
  const branches = plain.length === 1 || plain.some((wire) => wire.to !== plain[0].to);
  const parallel = from.wires.filter((wire) => wire.to === to);
  const labels = parallel.map(({ branch, signal }) => {
    const shown = (branches || signal) && parallel.every((wire) => wire.signal !== signal || wire.branch);
    return [shown && branch, signal].filter(Boolean).join(', ');
  });
  return [...new Set(labels)].filter(Boolean).sort().join(' / ');
}

function numbered(ports: Port[]): Graph {
  const ids = new Map(ports.map((port, id) => [port, id]));
  const nodes = ports.map(({ kind, term, signal }, id) => ({ id, kind, term, signal }) as GraphNode);
  const edges = ports.flatMap((port, from) =>
    [...new Set(port.wires.map((wire) => wire.to))].map((to) => ({ from, to: ids.get(to) as number, label: labelOf(port, to) || undefined })),
  );
  return { entry: 0, exits: nodes.filter((node) => node.kind === 'exit').map((node) => node.id), nodes, edges };
}`;

const KEEP_ALL = `  return numbered(contract(entry, (port) => port.kind !== undefined));`;

const KEEP_STATEMENTS = `  // A statement's node stands for its expressions too, but for those that are evaluated after another statement.
  const isExpression = ({ term }: Port) => term !== undefined && EXPRESSIONS.includes(term.$);
  const statementOf = (port: Port) => (isExpression(port) ? parents.get(port.term as Term) : port.term);
  const late = new Set<Port>();
  for (const from of contract(entry, (port) => port.kind === 'enter')) {
    for (const { to } of from.wires) if (from === entry || statementOf(from) !== statementOf(to)) late.add(to);
  }
  return numbered(contract(entry, (port) => (isExpression(port) ? late.has(port) : !ARRANGERS.includes((port.term as Term).$))));`;

export function graphOf(level: 'expression' | 'statement'): string {
  const parents = level === 'statement';
  return `/** The graph of a program, or of a function's body. No object may stand twice in the tree. */
export function graphOf(root: Term): Graph {
  const pieces = new Map<Term, Piece>();${parents ? '\n  const parents = new Map<Term, Term>();' : ''}
  const piece = memo((term: Term) => new Piece(term), pieces);
  const entry: Port = { kind: 'entry', wires: [new Wire(piece(root).in)] };
  connect(piece(root).out, { kind: 'exit', wires: [] });
  for (const signal of SIGNALS) connect(piece(root).signal(signal), { kind: 'exit', signal, wires: [] });
${
  parents
    ? `  for (const [term, self] of pieces) {
    wire(term, self, (child) => {
      parents.set(child, term);
      return piece(child);
    });
  }`
    : '  for (const [term, self] of pieces) wire(term, self, piece);'
}
  prune(entry);
  for (const each of [...pieces.values()].reverse()) separateIfEmpty(each);
${parents ? KEEP_STATEMENTS : KEEP_ALL}
}`;
}
