import type { Command } from 'commander';
import { setLimits } from '../../api/options.js';

/** A first value may call a function that runs away, and the server must answer the next key. */
const CALLS_WHILE_TYPING = 200_000;

export function addLsp(program: Command): void {
  program
    .command('lsp')
    .description('serve an editor by the Language Server Protocol')
    .option('--stdio', 'talk on standard input and output, which is the only way')
    .option('--trusted', 'let the check after a save run grammars and companions')
    .option('--clientProcessId <pid>', 'end when this process does')
    .action(async ({ trusted = false }: { trusted?: boolean }) => {
      const [{ createConnection }, { Server }, { leaveExitToCommand }] = await Promise.all([
        import('vscode-languageserver/node.js'),
        import('../../lsp/server.js'),
        import('../exit.js'),
      ]);
      // The protocol's library ends the process, with the status that the protocol asks for.
      leaveExitToCommand();
      setLimits({ calls: CALLS_WHILE_TYPING });
      await new Promise(() => new Server(createConnection(process.stdin, process.stdout), trusted));
    });
}
