// A worker that does one request at a time. A new request ends the one before it.
import type { Reply, Request } from '../messages.js';

export class Runner {
  private worker: Worker | undefined;
  private isBusy = false;

  constructor(private readonly onReply: (reply: Reply) => void) {}

  ask(request: Request): void {
    this.stop();
    this.worker ??= this.start();
    this.isBusy = true;
    this.worker.postMessage(request);
  }

  /** Answers whether there was anything to stop. */
  stop(): boolean {
    if (!this.isBusy) return false;
    this.worker?.terminate();
    [this.worker, this.isBusy] = [undefined, false];
    return true;
  }

  private start(): Worker {
    const worker = new Worker('worker.js');
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
      if (worker !== this.worker) return;
      if (data.kind === 'done') this.isBusy = false;
      this.onReply(data);
    };
    worker.onerror = ({ message }): void => {
      if (worker === this.worker && this.stop())
        this.onReply({ kind: 'done', failure: message ?? 'the worker could not be loaded' });
    };
    return worker;
  }
}
