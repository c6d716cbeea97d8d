// The requests about a position or a document: definition, references, rename, hover, completion and the outline.
import {
  CompletionItemKind,
  type Connection,
  type DocumentSymbol,
  LSPErrorCodes,
  type Location,
  ResponseError,
  type TextDocumentPositionParams,
  type TextEdit,
} from 'vscode-languageserver/node.js';
import type { Analysis } from '../editor/analysis.js';
import {
  type Cursor,
  KEYWORD_COMPLETIONS,
  completionsAt,
  detailOf,
  namedAt,
  obstacleToRenaming,
  touches,
} from '../editor/queries.js';
import { type Named, namesIn, spells } from '../editor/symbols.js';
import { groupBy } from '../term/collections.js';
import type { Place } from '../term/position.js';
import { KINDS, fileOf, rangeOf } from './protocol.js';
import { type Workspace, keyOf, keyOfFile } from './workspace.js';

interface Found {
  readonly analysis: Analysis;
  readonly named: Named;
  readonly place: Place;
}

function outlineOf(analysis: Analysis, key: string): DocumentSymbol[] {
  const all = namesIn(analysis).filter(({ kind }) => kind !== 'variable');
  const symbolOf = ({ kind, name, detail }: Named, place: Place, whole = place): DocumentSymbol => ({
    name,
    detail: kind === 'rule' || kind === 'property' ? kind : detail,
    kind: KINDS[kind][0],
    range: rangeOf(whole),
    selectionRange: rangeOf(place),
  });
  const byPlace = new Map(all.flatMap((named) => named.places.map((place) => [place, named] as const)));
  return analysis.declarations
    .filter(({ place }) => keyOf(place.source) === key)
    .flatMap(({ tokens, place: whole }) => {
      const [{ text: keyword }] = tokens;
      const constructors = all
        .filter(
          ({ kind, declared }) =>
            kind === 'constructor' && declared?.source === whole.source && touches(whole, declared),
        )
        .map((named) => symbolOf(named, named.declared as Place));
      if (keyword === 'signal') return constructors;
      const name = tokens[keyword === 'native' ? 2 : 1];
      const named =
        /^(syntax|context|state|judgment|function|native|rule|property)$/.test(keyword) && byPlace.get(name);
      return named ? { ...symbolOf(named, name, whole), children: constructors } : [];
    });
}

export function addNavigation(connection: Connection, workspace: Workspace, uriOf: (place: Place) => string): void {
  const at = ({ textDocument, position }: TextDocumentPositionParams): [Analysis | undefined, Cursor] => {
    const key = keyOfFile(fileOf(textDocument.uri));
    const isIn = ({ source }: Place): boolean => keyOf(source) === key;
    return [workspace.semanticsOf(key), { isIn, line: position.line + 1, column: position.character + 1 }];
  };
  const found = (params: TextDocumentPositionParams): Found | undefined => {
    const [analysis, cursor] = at(params);
    const here = analysis && namedAt(analysis, cursor);
    return here && { analysis, ...here };
  };
  const locationOf = (place: Place): Location => ({ uri: uriOf(place), range: rangeOf(place) });
  /** The same name in each semantics that has its declaration, such as one that extends this. */
  const everywhere = ({ analysis, named }: Found): Omit<Found, 'place'>[] => {
    const { kind, name, declared } = named;
    if (kind === 'variable' || !declared) return [{ analysis, named }];
    return [...new Set([analysis, ...workspace.allWith(declared.source)])].flatMap((each) =>
      namesIn(each)
        .filter((other) => other.kind === kind && other.name === name)
        .map((other) => ({ analysis: each, named: other })),
    );
  };
  const distinct = (places: readonly Place[]): Location[] => [
    ...new Map(places.map(locationOf).map((location) => [JSON.stringify(location), location])).values(),
  ];
  const renamable = (params: TextDocumentPositionParams, name?: string): Found => {
    const here = found(params);
    const obstacle =
      here && spells(here.place, here.named.name)
        ? everywhere(here)
            .map(({ analysis, named }) => obstacleToRenaming(analysis, named, name))
            .find(Boolean)
        : 'there is no name here';
    if (!here || obstacle) throw new ResponseError(LSPErrorCodes.RequestFailed, obstacle as string);
    return here;
  };

  connection.onDefinition((params) => {
    const declared = found(params)?.named.declared;
    return declared ? locationOf(declared) : null;
  });
  connection.onReferences(({ context, ...params }) => {
    const here = found(params);
    const uses = ({ named: { places, declared } }: Omit<Found, 'place'>): Place[] =>
      places.filter((place) => context.includeDeclaration || place !== declared);
    return here ? distinct(everywhere(here).flatMap(uses)) : [];
  });
  connection.onPrepareRename((params) => rangeOf(renamable(params).place));
  connection.onRenameRequest(({ newName, ...params }) => {
    const places = everywhere(renamable(params, newName)).flatMap(({ named }) =>
      named.places.filter((place) => spells(place, named.name)),
    );
    const edits = (same: readonly Location[]): TextEdit[] => same.map(({ range }) => ({ range, newText: newName }));
    return {
      changes: Object.fromEntries(
        [...groupBy(distinct(places), ({ uri }) => uri)].map(([uri, same]) => [uri, edits(same)]),
      ),
    };
  });
  connection.onHover((params) => {
    const here = found(params);
    const value = here && detailOf(here.named);
    return here && value ? { contents: { kind: 'plaintext', value }, range: rangeOf(here.place) } : null;
  });
  connection.onCompletion((params) => {
    const [analysis, cursor] = at(params);
    const named = analysis ? completionsAt(analysis, cursor) : [];
    return [
      ...named.map(({ kind, name, detail }) => ({ label: name, detail, kind: KINDS[kind][1] })),
      ...KEYWORD_COMPLETIONS.map((label) => ({ label, kind: CompletionItemKind.Keyword })),
    ];
  });
  connection.onDocumentSymbol(({ textDocument }) => {
    const key = keyOfFile(fileOf(textDocument.uri));
    const analysis = workspace.semanticsOf(key);
    return analysis ? outlineOf(analysis, key) : [];
  });
}
