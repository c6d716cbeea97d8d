// What an editor asks about a position in a semantics.
import { BUILTINS, type SortScheme } from '../core/builtins.js';
import { KEYWORDS, PHRASES, SOFT_KEYWORDS, tokenize } from '../syntax/lexer.js';
import type { Place, Span } from '../term/position.js';
import type { Analysis, Declaration } from './analysis.js';
import { type Kind, type Named, namesIn } from './symbols.js';

/** Lines and columns count from 1. */
export interface Cursor {
  readonly isIn: (place: Place) => boolean;
  readonly line: number;
  readonly column: number;
}

export const touches = (span: Span, { line, column }: Pick<Span, 'line' | 'column'>): boolean =>
  (span.line - line || span.column - column) <= 0 && (span.endLine - line || span.endColumn - column) >= 0;

const schemeText = (scheme: SortScheme): string =>
  typeof scheme === 'string'
    ? scheme
    : `${scheme[0]}(${scheme
        .slice(1)
        .map((each) => schemeText(each as SortScheme))
        .join(', ')})`;

const BUILT_IN: readonly Named[] = [
  ...BUILTINS.map(({ name, parameters, result, variadic }): Named => {
    const listed = variadic ? '…' : parameters.map(schemeText).join(', ');
    return { kind: 'function', name, detail: `function ${name}(${listed}): ${schemeText(result)}`, places: [] };
  }),
  ...['Int', 'Bool', 'String', 'Name', 'List', 'Map'].map((name): Named => ({
    kind: 'sort',
    name,
    detail: name,
    places: [],
  })),
];

export const detailOf = ({ kind, name, detail }: Named): string | undefined =>
  detail ?? BUILT_IN.find((each) => each.kind === kind && each.name === name)?.detail;

export const declarationAt = ({ declarations }: Analysis, cursor: Cursor): Declaration | undefined =>
  declarations.find(({ place }) => cursor.isIn(place) && touches(place, cursor));

/** The name under the cursor, and where it is written there. */
export function namedAt(analysis: Analysis, cursor: Cursor): { named: Named; place: Place } | undefined {
  const all = namesIn(analysis);
  const isHere = (place: Place): boolean => touches(place, cursor) && cursor.isIn(place);
  const width = (place: Place): number => (place.endLine > place.line ? Infinity : place.endColumn - place.column);
  const [found] = all
    .flatMap((named) => named.places.filter(isHere).map((place) => ({ named, place })))
    .sort((a, b) => width(a.place) - width(b.place));
  if (found) return found;
  // In a declaration that cannot be read, the word alone must do.
  const declaration = declarationAt(analysis, cursor);
  const place = declaration?.tokens.find((token) => ['word', 'capital'].includes(token.kind) && isHere(token));
  const named = ['constructor', 'function', 'judgment', 'sort'].flatMap((kind) =>
    all.filter((each) => each.kind === kind && each.name === place?.text),
  );
  return place && !declaration?.isRead && named.length > 0 ? { named: named[0], place } : undefined;
}

export const KEYWORD_COMPLETIONS = [...KEYWORDS, ...SOFT_KEYWORDS.keys(), ...PHRASES.keys()];

/** What may be written at the cursor: all that is declared, and the variables of the declaration that it is in. */
export function completionsAt(analysis: Analysis, cursor: Cursor): Named[] {
  const around = declarationAt(analysis, cursor)?.place;
  const isNear = ({ kind, declared }: Named): boolean =>
    kind !== 'variable' || (!!around && !!declared && cursor.isIn(declared) && touches(around, declared));
  const own = namesIn(analysis).filter(
    (named) => named.declared && !['rule', 'property'].includes(named.kind) && isNear(named),
  );
  return [...new Map([...BUILT_IN, ...own].map((named) => [`${named.kind} ${named.name}`, named])).values()];
}

const CAPITALS: readonly Kind[] = ['sort', 'constructor'];

function isWellFormed(kind: Kind, name: string): boolean {
  const isLabel = kind === 'rule' || kind === 'property';
  const tokens = tokenize({ file: '', text: isLabel ? `rule ${name}` : `${name} x` }, KEYWORDS, { lenient: true });
  const token = tokens[isLabel ? 1 : 0];
  return (
    tokens.length === 3 &&
    token.text === name &&
    token.kind === (isLabel ? 'label' : CAPITALS.includes(kind) ? 'capital' : 'word')
  );
}

/** Why `named` cannot be renamed at all, or not to `name`, if so. */
export function obstacleToRenaming(analysis: Analysis, named: Named, name?: string): string | undefined {
  const { kind, declared, detail } = named;
  const { signature, declarations } = analysis;
  if (!declared) return `\`${named.name}\` is not declared in this semantics`;
  if (detail?.startsWith('native')) return `\`${named.name}\` is also a name in the companion; change both by hand`;
  if (!signature || declarations.some(({ isRead }) => !isRead))
    return 'a declaration cannot be read, and may use this name; mend it first';
  if (name === undefined) return undefined;
  if (!isWellFormed(kind, name) || ['true', 'false'].includes(name))
    return `\`${name}\` cannot name a ${kind}${CAPITALS.includes(kind) ? ', which starts with a capital' : ''}`;
  const cursor = { ...declared, isIn: ({ source }: Place) => source === declared.source };
  const rivals = kind === 'function' || kind === 'judgment' ? ['function', 'judgment'] : [kind];
  const others = kind === 'variable' ? completionsAt(analysis, cursor) : [...namesIn(analysis), ...BUILT_IN];
  if (others.some((other) => other.name === name && rivals.includes(other.kind))) return `\`${name}\` is taken`;
  const matches = (text: string): string => `${signature.matchTypeOf(text)} ${signature.holdsValues(text)}`;
  return kind === 'variable' && matches(name) !== matches(named.name)
    ? `by the \`values\` and \`signals\` declarations, \`${name}\` would match other terms than \`${named.name}\` does`
    : undefined;
}
