// The playground's worker. The page ends it to stop it, so nothing here need ever return.
import { installFiles } from '../../core/host.js';
import type { Reply, Request } from '../messages.js';
import { verdictsOn } from '../verdicts.js';
import { viewOf } from '../views.js';

const send = (reply: Reply): void => postMessage(reply);

addEventListener('message', async ({ data: request }: MessageEvent<Request>) => {
  installFiles(request.files);
  try {
    if (request.view === 'verdicts') for await (const reply of verdictsOn(request.semantics)) send(reply);
    else send(await viewOf(request.view, request));
    send({ kind: 'done' });
  } catch (error) {
    send({ kind: 'done', failure: (error as Error).message });
  }
});
