// Keeps a person company during a long command.
import type { Terminal } from './terminal.js';

/** The first Ctrl-C aborts the signal, and a second one ends the process as usual. */
export async function untilInterrupted(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  process.once('SIGINT', abort);
  await work(controller.signal).finally(() => process.off('SIGINT', abort));
}

export async function withProgress<Result>(
  { screen }: Terminal,
  title: string,
  work: (onProgress?: (fraction: number) => void) => Promise<Result>,
): Promise<Result> {
  if (!screen) return work();
  const { SingleBar, Presets } = (await import('cli-progress')).default;
  const options = { stream: screen(), format: '{title} {bar} {percentage}%', clearOnComplete: true, linewrap: true };
  const bar = new SingleBar(options, Presets.shades_classic);
  bar.start(1, 0, { title });
  return work((fraction) => bar.update(fraction)).finally(() => bar.stop());
}
