// A recipe as the statements of one `case`.
import { groupBy, obtain } from '../../term/collections.js';
import { type Access, type Loop, keyOf, loopsAround } from './access.js';
import { type Guard, printGuard, simplify } from './guards.js';
import { type Names, quoted } from './names.js';
import type { Entry, Junction, Port, Recipe, Wire } from './recipe.js';

const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function guarded(guard: Guard, lines: readonly string[]): string[] {
  if (guard.length === 0) return [...lines];
  return lines.length === 1
    ? [`if (${printGuard(guard)}) ${lines[0]}`]
    : [`if (${printGuard(guard)}) {`, ...indent(lines), '}'];
}

const entryOf = (port: Port): Entry | undefined => (port.kind === 'child' ? port.entry : undefined);

export class CaseWriter {
  private readonly wires: readonly Wire[];
  private readonly junctions: Junction[];
  /** The children that have a constant of their own. */
  private readonly locals = new Map<string, { name: string; child: Access }>();
  /** Wires that also lead to a junction which records that they were taken. */
  private readonly taps: { wire: Wire; junction: Junction; after: readonly string[] | undefined }[] = [];
  private readonly witnesses = new Map<Entry, string[]>();

  constructor(
    recipe: Recipe,
    private readonly names: Names,
  ) {
    [this.wires, this.junctions] = [recipe.wires, [...recipe.junctions]];
    for (const { child } of this.wires.flatMap(({ to }) => entryOf(to) ?? [])) {
      if (child.needs.length > 0) continue;
      const wanted =
        child.text === child.loop?.item
          ? child.sort.name.toLowerCase()
          : (child.text.match(/[\p{L}\p{N}_]+/gu)?.at(-1) ?? 'child');
      obtain(this.locals, child.text, () => ({ name: names.fresh(wanted), child }));
    }
  }

  lines(): string[] {
    const conditions = new Map(
      this.wires.filter((wire) => this.isConditional(wire)).map((wire) => [wire, [] as string[]]),
    );
    for (const [wire, after] of conditions) after.push(...this.witnessesOf(entryOf(wire.from) as Entry));
    return this.block(undefined, conditions);
  }

  private piece(child: Access): string {
    return this.locals.get(child.text)?.name ?? `piece(${child.text})`;
  }

  private port(port: Port): string {
    if (port.kind === 'in') return 'self.in';
    if (port.kind === 'junction') return port.index ? `${port.junction.name}(${port.index})` : port.junction.name;
    const [owner, side] = port.kind === 'child' ? [this.piece(port.entry.child), port.side] : ['self', port.outcome];
    const own = port.kind === 'end' && !port.passes;
    if (typeof side === 'object') return `${owner}.${own ? 'raise' : 'signal'}(${quoted(side.name)})`;
    return `${owner}.${side === 'in' ? 'in' : own ? 'leave' : 'out'}`;
  }

  private connect({ from, to, branch }: Wire): string {
    return `connect(${this.port(from)}, ${this.port(to)})${branch ? `.when(${quoted(branch)})` : ''}`;
  }

  /**
   * A child's entries share its ports, so a wire that follows only some of them must say which. With `toEntry`,
   * it counts as following another only if it leads on to the same entry from there.
   */
  private isConditional(wire: Wire, toEntry = false): boolean {
    const entry = entryOf(wire.from);
    if (!entry) return false;
    const all = new Set(
      this.wires.flatMap(({ to }) => entryOf(to) ?? []).filter(({ child }) => keyOf(child) === keyOf(entry.child)),
    );
    const text = (each: Wire): string => this.connect(each) + printGuard(each.guard);
    const follows = (other: Entry): boolean =>
      other.scope === entry.child.loop &&
      this.wires.some(
        (twin) =>
          entryOf(twin.from) === other &&
          text(twin) === text(wire) &&
          (!toEntry || entryOf(twin.to) === entryOf(wire.to)),
      );
    return ![...all].every(follows);
  }

  /** Ports of which one is reached just when `entry` is. */
  private witnessesOf(entry: Entry): string[] {
    return obtain(this.witnesses, entry, () => {
      const incoming = this.wires.filter(({ to }) => entryOf(to) === entry);
      const isPlain = (wire: Wire): boolean =>
        wire.guard.length === 0 && wire.scope === entry.scope && !this.isConditional(wire, true);
      if (incoming.every(isPlain)) return incoming.map(({ from }) => this.port(from));
      const junction = { name: this.names.fresh('entered'), scope: entry.scope, list: false };
      this.junctions.push(junction);
      // A loop leads back to the entry itself.
      this.witnesses.set(entry, [junction.name]);
      for (const wire of incoming) {
        const after = this.isConditional(wire, true) ? this.witnessesOf(entryOf(wire.from) as Entry) : undefined;
        this.taps.push({ wire, junction, after });
      }
      return [junction.name];
    });
  }

  /** `self.passOn(…)` for the wires that hand a child's signal straight on. */
  private passOn(wires: readonly Wire[]): string[] {
    const byChild = groupBy(wires, ({ from }) => (entryOf(from) as Entry).child.text);
    const clauses = [...byChild.values()].map((own) => {
      const { child } = entryOf(own[0].from) as Entry;
      const passed = new Set(own.map(({ from }) => (from.kind === 'child' ? from.side : undefined)));
      const caught = [...child.sort.signals].filter((signal) => !passed.has(signal)).map(({ name }) => quoted(name));
      return { piece: this.piece(child), except: caught.length > 0 ? `, { except: [${caught.join(', ')}] }` : '' };
    });
    return [...groupBy(clauses, ({ except }) => except)].map(
      ([except, same]) => `self.passOn([${same.map(({ piece }) => piece).join(', ')}]${except});`,
    );
  }

  private statements(
    wires: readonly Wire[],
    conditions: ReadonlyMap<Wire, readonly string[]>,
    scope: Loop | undefined,
  ): string[] {
    const isPassed = (wire: Wire): boolean => {
      const { from, to, guard, branch } = wire;
      return (
        from.kind === 'child' &&
        to.kind === 'end' &&
        to.passes &&
        to.outcome !== 'value' &&
        !branch &&
        guard.length === 0 &&
        !conditions.has(wire)
      );
    };
    const taps = this.taps.filter(({ wire }) => wire.scope === scope);
    const drafts = [
      ...wires
        .filter((wire) => !isPassed(wire))
        .map((wire) => ({ text: this.connect(wire), guard: wire.guard, after: conditions.get(wire) })),
      ...taps.map(({ wire, junction, after }) => ({
        text: this.connect({ ...wire, to: { kind: 'junction', junction }, branch: undefined }),
        guard: wire.guard,
        after,
      })),
    ];
    const alike = [...groupBy(drafts, ({ text, guard }) => text + printGuard(guard)).values()].map((same) => {
      const after = same.every((draft) => draft.after)
        ? `.after(${[...new Set(same.flatMap((draft) => draft.after))].join(', ')})`
        : '';
      return { line: `${same[0].text}${after};`, guard: same[0].guard };
    });
    const lines = [...groupBy(alike, ({ line }) => line)].flatMap(([line, same]) =>
      simplify(same.map(({ guard }) => guard)).map((guard) => ({ line, guard })),
    );
    const blocks = [...groupBy(lines, ({ guard }) => printGuard(guard)).values()];
    return [
      ...blocks.flatMap((same) =>
        guarded(
          same[0].guard,
          same.map(({ line }) => line),
        ),
      ),
      ...this.passOn(wires.filter(isPassed)),
    ];
  }

  private block(scope: Loop | undefined, conditions: ReadonlyMap<Wire, readonly string[]>): string[] {
    const inner = new Set(
      this.wires.flatMap((wire) => loopsAround(wire.scope)).filter(({ list }) => list.loop === scope),
    );
    return [
      ...[...this.locals.values()]
        .filter(({ child }) => child.loop === scope)
        .map(({ name, child }) => `const ${name} = piece(${child.text});`),
      ...this.junctions
        .filter((junction) => junction.scope === scope)
        .map(({ name, list }) => `const ${name} = ${list ? 'junctions' : 'junction'}();`),
      ...this.statements(
        this.wires.filter((wire) => wire.scope === scope),
        conditions,
        scope,
      ),
      ...[...inner].flatMap((loop) =>
        guarded(loop.list.needs, [
          `for (const [${loop.index}, ${loop.item}] of ${loop.list.text}.entries()) {`,
          ...indent(this.block(loop, conditions)),
          '}',
        ]),
      ),
    ];
  }
}
