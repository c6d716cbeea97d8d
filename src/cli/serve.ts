// Serves files from memory, to this machine alone.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { InputError } from '../term/errors.js';

const LOOPBACK = '127.0.0.1';
const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
};

/** Gives the address, once it listens. */
export function serve(files: ReadonlyMap<string, Buffer>, port: number): Promise<string> {
  const server = createServer(({ url = '', method, headers }, response) => {
    const name = url.replace(/^\/|\?.*/g, '') || 'index.html';
    const body = files.get(name);
    // Another site could point its own name at this address, and so read the semantics.
    const isLocal = [LOOPBACK, 'localhost'].includes(headers.host?.replace(/:\d+$/, '') ?? '');
    const status = !isLocal ? 403 : method !== 'GET' && method !== 'HEAD' ? 405 : body ? 200 : 404;
    response.writeHead(status, {
      'Content-Type': `${TYPES[extname(name)] ?? 'text/plain'}; charset=utf-8`,
      'Cache-Control': 'no-cache',
      'X-Content-Type-Options': 'nosniff',
    });
    response.end(status === 200 ? body : undefined);
  });
  return new Promise((resolve, reject) => {
    server.on('error', ({ code, message }: NodeJS.ErrnoException) =>
      reject(
        new InputError(
          code === 'EADDRINUSE'
            ? `port ${port} is in use; choose another with --port`
            : `cannot listen on port ${port}: ${message}`,
        ),
      ),
    );
    server.listen(port, LOOPBACK, () => resolve(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`));
  });
}
