// A client of the language server, over the standard streams of a process.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node.js';

export async function connect(command, folder, initializationOptions = {}) {
  const child = spawn(command[0], [...command.slice(1), 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const [texts, latest, log, waiting] = [new Map(), new Map(), [], new Set<() => void>()];
  const uriOf = (name) => pathToFileURL(join(folder, name)).href;
  let version = 0;
  connection.onNotification('textDocument/publishDiagnostics', (published) => {
    latest.set(published.uri, published);
    for (const look of waiting) look();
  });
  connection.onNotification('window/logMessage', ({ message }) => {
    log.push(message);
    for (const look of waiting) look();
  });
  connection.listen();
  const workspaceFolders = [{ uri: uriOf(''), name: 'test' }];
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: null,
    capabilities: {},
    workspaceFolders,
    initializationOptions,
  });
  await connection.sendNotification('initialized', {});

  const until = (find) =>
    new Promise((resolve) => {
      const look = () => find() && (waiting.delete(look), resolve(find()));
      waiting.add(look);
      look();
    });
  const published = async (name) =>
    (await until(() => latest.get(uriOf(name))?.version === version && latest.get(uriOf(name)))).diagnostics;

  return {
    pid: child.pid,
    log,
    uriOf,
    until,
    diagnosticsOf: (name) => latest.get(uriOf(name))?.diagnostics ?? [],
    /** Opens a file or changes its text, and gives its diagnostics. */
    async type(name, text = readFileSync(join(folder, name), 'utf8')) {
      const textDocument = { uri: uriOf(name), version: ++version };
      await (texts.has(name)
        ? connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] })
        : connection.sendNotification('textDocument/didOpen', {
            textDocument: { ...textDocument, languageId: 'sos', text },
          }));
      texts.set(name, text);
      return published(name);
    },
    notify: (what, name) => connection.sendNotification(`textDocument/${what}`, { textDocument: { uri: uriOf(name) } }),
    /** A request at the `^` in `around`, which is otherwise a piece of the file. */
    ask(what, name, around = '^', more = {}) {
      const start = texts.get(name).indexOf(around.replace('^', ''));
      if (start < 0) throw new Error(`${name} does not hold ${around}`);
      const lines = texts
        .get(name)
        .slice(0, start + around.indexOf('^'))
        .split('\n');
      const position = { line: lines.length - 1, character: lines.at(-1).length };
      return connection.sendRequest(`textDocument/${what}`, { textDocument: { uri: uriOf(name) }, position, ...more });
    },
    /** Gives the exit status. */
    async end() {
      await connection.sendRequest('shutdown');
      await connection.sendNotification('exit');
      const [status] = await once(child, 'exit');
      connection.dispose();
      return status;
    },
  };
}
