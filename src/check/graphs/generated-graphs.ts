// The module that `derive --stage generator` prints is run, and must give the graphs of compiled mode.
import { transform } from 'sucrase';
import { derivedFor } from '../../cfg/derived.js';
import { generatorModule } from '../../cfg/codegen/module.js';
import type { Level, ProgramGraph } from '../../cfg/graph/graph.js';
import { once } from '../../term/once.js';
import { type NodeTree, type Tree, toTree } from '../../core/tree.js';
import type { Machines } from '../../machine/machines.js';
import { obtain } from '../../term/collections.js';
import { InputError } from '../../term/errors.js';
import type { Span } from '../../term/position.js';
import { type Verdict, rows } from '../property.js';
import type { Subject } from '../subject.js';

interface Edges {
  readonly edges: readonly { readonly from: number; readonly to: number; readonly label?: string }[];
}

type GraphOf = (root: Tree) => Edges & {
  readonly nodes: readonly { readonly kind: string; readonly term?: NodeTree; readonly signal?: string }[];
};

/** Or the first line of why there is none, if a constructor's pattern is to blame. */
function load(machines: Machines, level: 'expression' | 'statement'): GraphOf | string {
  try {
    const { code } = transform(generatorModule(derivedFor(machines, level), level), {
      transforms: ['typescript', 'imports'],
    });
    const exports: { graphOf?: GraphOf } = {};
    new Function('exports', code)(exports);
    return exports.graphOf as GraphOf;
  } catch (error) {
    if (error instanceof InputError && error.place) return error.reason.split(/[\n:;]/)[0];
    throw error;
  }
}

const loaded = once<Machines, Map<Level, GraphOf | string>>(() => new Map());
const generatorOf = (machines: Machines, level: 'expression' | 'statement'): GraphOf | string =>
  obtain(loaded(machines), level, () => load(machines, level));

/** Says so if there is no generator to compare with. */
export function withoutGenerator({ language, machines }: Subject): string | undefined {
  const generator = language.program.steps && generatorOf(machines, 'expression');
  return typeof generator === 'string' ? `no generated generator was checked, since ${generator}` : undefined;
}

function nodeText(kind: string, construct?: string, span?: Span | null, signal?: string): string {
  return [kind, construct, span && `at column ${span.column}`, signal && `with ${signal}`].filter(Boolean).join(' ');
}

function edgeTexts({ edges }: Edges, nodes: readonly string[]): string[] {
  return edges.map(({ from, to, label }) => `${nodes[from]} → ${nodes[to]}${label ? ` (${label})` : ''}`).sort();
}

/** Runs are paths in compiled mode's graph, and so in one with the same nodes, edges and labels. */
export function sameAsGenerator(
  { graph, root, events, outcomes }: ProgramGraph,
  level: Level,
  { machines }: Subject,
): Verdict {
  const graphOf = level !== 'block' && generatorOf(machines, level);
  if (typeof graphOf !== 'function') return 'discarded';
  const generated = graphOf(toTree(root));
  const ours = edgeTexts(
    graph,
    graph.nodes.map(({ id, kind, construct, span }) => {
      const side = events[id].at(0)?.side ?? outcomes.get(id);
      return nodeText(kind, construct, span, typeof side === 'object' ? side.name : undefined);
    }),
  );
  const theirs = edgeTexts(
    generated,
    generated.nodes.map(({ kind, term, signal }) => nodeText(kind, term?.$, term?.$span, signal)),
  );
  const at = [...ours, undefined].findIndex((edge, i) => edge !== theirs[i]);
  if (at < 0) return 'discarded';
  const isExtra = at === ours.length || theirs[at] < ours[at];
  const explanation = rows(
    `at the ${level} level, the generated generator and \`cfg --mode compiled\` give different graphs for \`${graph.name}\``,
    isExtra ? ['only the generator has', theirs[at]] : ['only cfg has', ours[at]],
  );
  return { kind: 'generator', explanation, rules: [] };
}
