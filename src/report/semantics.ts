// What a report's files show of the language itself, which the JSON report does not hold.
import { derivedFor } from '../cfg/derived.js';
import { patternGraph } from '../cfg/patterns/draw.js';
import { printPattern } from '../cfg/patterns/print.js';
import type { Language } from '../core/language.js';
import { fileIn, host, paths } from '../core/host.js';
import { graphObstacle, machinesOf } from '../machine/machines.js';
import { InputError, LimitError } from '../term/errors.js';
import type { Source } from '../term/position.js';
import { type Figure, figureOf } from './figure.js';
import { formatSvg } from './svg.js';

/** A larger pattern is easier to read as text. */
const MAX_DRAWN_STATES = 30;
/** Over all patterns, the smallest first. It bounds the time that a page takes. */
const MAX_DRAWN_TOTAL = 500;

export interface ShownPattern {
  readonly name: string;
  /** None if it is infinite. */
  readonly states: number | undefined;
  readonly text: string;
  readonly svg?: string;
}

export interface Semantics {
  /** That of the language's file, from the current one. */
  readonly folder: string;
  /** Named as in the report: from `folder`. */
  readonly sources: readonly Source[];
  readonly figure: Figure;
  /** Or why there are none. */
  readonly patterns: readonly ShownPattern[] | string;
}

async function patternsOf(language: Language): Promise<Semantics['patterns']> {
  const machines = machinesOf(language);
  const obstacle = graphObstacle(machines);
  if (obstacle) return obstacle.text;
  const patterns = [...derivedFor(machines, 'expression').patterns.values()];
  const graphs = patterns.map((pattern) => patternGraph(language, pattern));
  const drawn = new Map<unknown, string>();
  let total = 0;
  for (const graph of graphs.toSorted((a, b) => a.nodes.length - b.nodes.length)) {
    if (graph.nodes.length > MAX_DRAWN_STATES || (total += graph.nodes.length) > MAX_DRAWN_TOTAL) break;
    drawn.set(graph, await formatSvg([graph]));
  }
  return patterns.map((pattern, i) => ({
    name: pattern.ctor.name,
    states: pattern.growth ? undefined : pattern.states.length,
    text: printPattern(language, pattern),
    svg: drawn.get(graphs[i]),
  }));
}

/** An included file may have been removed during a long check, whose report must not be lost for that. */
function readableSources(language: Language): Source[] {
  try {
    return host?.sourcesOf(language) ?? [language.source];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [...new Set([language.source, ...language.rules.map(({ place }) => place.source)])];
  }
}

export async function semanticsOf(language: Language): Promise<Semantics> {
  return {
    folder: paths.relative('.', paths.dirname(language.source.file)),
    sources: readableSources(language).map((source) => ({ file: fileIn(language, source), text: source.text })),
    figure: figureOf(language),
    patterns: await patternsOf(language).catch((error: unknown) => {
      if (error instanceof LimitError || error instanceof InputError) return error.message;
      throw error;
    }),
  };
}
