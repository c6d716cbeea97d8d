// Graphs as JSON, in pieces, since that of a long program is more than one string can hold.
import type { Listing } from '../cfg/graph/graph.js';

const indented = (value: unknown, indent: string): string =>
  JSON.stringify(value, null, 2).replaceAll('\n', `\n${indent}`);

function* array<Item>(
  items: Iterable<Item>,
  indent: string,
  write: (item: Item, indent: string) => Iterable<string>,
): Generator<string> {
  let before = '[';
  for (const item of items) {
    yield `${before}\n${indent}  `;
    yield* write(item, `${indent}  `);
    before = ',';
  }
  yield before === '[' ? '[]' : `\n${indent}]`;
}

function* graph(listing: Listing, indent: string): Generator<string> {
  let before = '{';
  for (const [key, value] of Object.entries(listing)) {
    yield `${before}\n${indent}  ${JSON.stringify(key)}: `;
    if (key !== 'nodes' && key !== 'edges') yield indented(value, `${indent}  `);
    else yield* array(value as Iterable<unknown>, `${indent}  `, (item, inner) => [indented(item, inner)]);
    before = ',';
  }
  yield `\n${indent}}`;
}

/** Together they are what `JSON.stringify` makes of `{ graphs }`, with two spaces for each level. */
export function* jsonPieces(graphs: readonly Listing[]): Generator<string> {
  yield '{\n  "graphs": ';
  yield* array(graphs, '  ', graph);
  yield '\n}\n';
}
