// Places and kinds, as the Language Server Protocol has them.
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  CompletionItemKind,
  type Diagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
  type Range,
  SymbolKind,
} from 'vscode-languageserver/node.js';
import type { Kind } from '../editor/symbols.js';
import type { Mark } from '../editor/verdicts.js';
import type { Span } from '../term/position.js';

/** A document that was never saved has no path, and goes by its address. */
export const fileOf = (uri: string): string =>
  uri.startsWith('file:') ? fileURLToPath(uri) : uri.replace(/[/\\]/g, '_');
export const uriOf = (file: string): string => pathToFileURL(file).href;

/** Both count columns in UTF-16 units. */
export const rangeOf = ({ line, column, endLine, endColumn }: Span): Range => ({
  start: { line: line - 1, character: column - 1 },
  end: { line: endLine - 1, character: endColumn - 1 },
});

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  unused: DiagnosticSeverity.Hint,
};

export const diagnosticOf = ({ place, text, severity }: Mark): Diagnostic => ({
  range: rangeOf(place),
  message: text,
  severity: SEVERITIES[severity],
  source: 'stepcheck',
  ...(severity === 'unused' && { tags: [DiagnosticTag.Unnecessary] }),
});

export const KINDS: Record<Kind, readonly [SymbolKind, CompletionItemKind]> = {
  sort: [SymbolKind.Enum, CompletionItemKind.Enum],
  constructor: [SymbolKind.Constructor, CompletionItemKind.Constructor],
  function: [SymbolKind.Function, CompletionItemKind.Function],
  judgment: [SymbolKind.Interface, CompletionItemKind.Interface],
  component: [SymbolKind.Field, CompletionItemKind.Field],
  rule: [SymbolKind.Method, CompletionItemKind.Method],
  property: [SymbolKind.Property, CompletionItemKind.Property],
  variable: [SymbolKind.Variable, CompletionItemKind.Variable],
};
