// The language server: it follows the documents, and publishes their mistakes and the verdicts of checks.
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  type Connection,
  type InitializeResult,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node.js';
import type { Analysis } from '../editor/analysis.js';
import { type Mark, marksOf } from '../editor/verdicts.js';
import { totalsOf } from '../report/verdicts.js';
import { groupBy } from '../term/collections.js';
import type { Place } from '../term/position.js';
import { type Reply, startCheck } from './checker.js';
import { addNavigation } from './navigation.js';
import { diagnosticOf, fileOf, uriOf } from './protocol.js';
import { Workspace, hasFile, keyOf, keyOfFile } from './workspace.js';

const CAPABILITIES: InitializeResult['capabilities'] = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  hoverProvider: true,
  completionProvider: {},
  documentSymbolProvider: true,
};

const UNTRUSTED = 'this is code, so the semantics is checked on save only in a workspace that you trust';

/** A check belongs to one state of the text, and goes with it. */
interface Check {
  readonly cancel?: () => void;
  readonly marks: readonly Mark[];
}

export class Server {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly workspace = new Workspace();
  private readonly checks = new Map<Analysis, Check>();
  /** The addresses that have diagnostics, or had at the last change. */
  private marked = new Set<string>();
  private isDue = false;

  constructor(
    private readonly connection: Connection,
    private trusted: boolean,
  ) {
    const { documents, workspace } = this;
    connection.onInitialize(({ workspaceFolders, rootUri, initializationOptions }) => {
      const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
      workspace.folders = uris.filter((uri) => uri.startsWith('file:')).map(fileOf);
      this.trusted ||= initializationOptions?.trusted === true;
      return { capabilities: CAPABILITIES, serverInfo: { name: 'stepcheck' } };
    });
    documents.onDidChangeContent(({ document }) => this.change(document.uri, document.getText()));
    documents.onDidClose(({ document }) => this.change(document.uri, undefined));
    documents.onDidSave(({ document }) => this.save(keyOfFile(fileOf(document.uri))));
    connection.onDidChangeWatchedFiles(({ changes }) => {
      for (const { uri } of changes) if (!documents.get(uri)) this.change(uri, undefined);
    });
    addNavigation(connection, workspace, (place) => this.uriOf(place));
    documents.listen(connection);
    connection.listen();
  }

  /** An editor knows an open file by the address that it gave. */
  private uriOf({ source }: Place): string {
    return this.documents.keys().find((uri) => keyOfFile(fileOf(uri)) === keyOf(source)) ?? uriOf(source.file);
  }

  private change(uri: string, text: string | undefined): void {
    this.workspace.set(fileOf(uri), text);
    // Edits that have come meanwhile are taken together.
    if (!this.isDue) setTimeout(() => this.publish());
    this.isDue = true;
  }

  private save(key: string): void {
    for (const analysis of this.workspace.active()) {
      if (!hasFile(analysis, key) || analysis.hasErrors) continue;
      this.checks.get(analysis)?.cancel?.();
      const note = (text: string, place: Place = analysis.parts[analysis.parts.length - 1].name): Check => ({
        marks: [{ place, text, severity: 'warning' }],
      });
      const onReply = (reply: Reply): void => {
        const { name } = analysis.language as { name: string };
        if ('report' in reply) this.connection.console.info(`${name}: ${totalsOf(reply.report).join(', ')}`);
        this.checks.set(
          analysis,
          'report' in reply
            ? { marks: marksOf(reply.report, analysis) }
            : note(`not checked: ${reply.reason}`, reply.place),
        );
        this.publish();
      };
      if (analysis.code && !this.trusted) this.checks.set(analysis, note(UNTRUSTED, analysis.code));
      else if (!this.workspace.isSaved(analysis))
        this.checks.set(analysis, note('not checked: one of its files is not saved'));
      else
        this.checks.set(analysis, {
          marks: [],
          cancel: startCheck({ file: analysis.root.file, trusted: this.trusted }, onReply),
        });
    }
    this.publish();
  }

  private publish(): void {
    this.isDue = false;
    const active = this.workspace.active();
    for (const [analysis, { cancel }] of this.checks) {
      if (active.includes(analysis)) continue;
      cancel?.();
      this.checks.delete(analysis);
    }
    const marks = active.flatMap((analysis) => [...analysis.problems, ...(this.checks.get(analysis)?.marks ?? [])]);
    const byUri = groupBy(marks, ({ place }) => this.uriOf(place));
    for (const uri of new Set([...this.marked, ...this.documents.keys(), ...byUri.keys()])) {
      // A file that two semantics share has its mistakes in both.
      const distinct = new Map((byUri.get(uri) ?? []).map(diagnosticOf).map((each) => [JSON.stringify(each), each]));
      void this.connection.sendDiagnostics({
        uri,
        version: this.documents.get(uri)?.version,
        diagnostics: [...distinct.values()],
      });
    }
    this.marked = new Set(byUri.keys());
  }
}
