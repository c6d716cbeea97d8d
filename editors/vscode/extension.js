// Starts `stepcheck lsp` for `.sos` files.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { commands, workspace } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node.js';

let client;

/** A workspace's own copy of stepcheck is its code too, so it runs only once that is trusted. */
function server() {
  const [command, ...args] = workspace.getConfiguration('stepcheck').get('command') ?? [];
  const folders = workspace.isTrusted ? (workspace.workspaceFolders ?? []) : [];
  const own = folders.map(({ uri }) => join(uri.fsPath, 'node_modules/stepcheck/dist/cli/bin.js')).find(existsSync);
  const lsp = (program, before, options) => ({
    command: program,
    args: [...before, 'lsp'],
    transport: TransportKind.stdio,
    options,
  });
  if (command) return lsp(command, args, {});
  if (own) return lsp('node', [own], {});
  // On Windows the command is a script for the shell, which would look for it in the working folder first.
  return lsp('stepcheck', [], { shell: process.platform === 'win32', cwd: homedir() });
}

export async function activate({ subscriptions }) {
  const files = workspace.createFileSystemWatcher('**/*.sos');
  const start = async () => {
    await deactivate();
    client = new LanguageClient('stepcheck', 'stepcheck', server(), {
      documentSelector: ['file', 'untitled'].map((scheme) => ({ scheme, language: 'sos' })),
      initializationOptions: { trusted: workspace.isTrusted },
      synchronize: { fileEvents: files },
    });
    await client.start();
  };
  subscriptions.push(
    files,
    workspace.onDidGrantWorkspaceTrust(start),
    commands.registerCommand('stepcheck.restart', start),
  );
  await start();
}

export async function deactivate() {
  if (client?.isRunning()) await client.stop();
}
