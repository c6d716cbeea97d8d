// Keeps a record of which of the user's JavaScript functions is running. No count can stop a loop in one, so a second
// thread reads the record. Nothing depends on the time until the process is ended.
import { Worker, getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { howToRaise, limits } from '../term/limits.js';
import { allowExit, forbidExit } from './exits.js';

/** Set if the process may be ended. It holds a latch, so that one thread's watchdog speaks for all. */
const ARMED = 'stepcheck.watchdog';
const [WHO, SERIAL] = [0, 1];
const NOBODY = 0;
/** The key of `globalThis` under which the watchdog finds an exit that is never forbidden. */
const EXIT = 'stepcheck.exit';

// It counts ticks, so that time for which the process was suspended does not count. Only the inspector can make a busy
// main thread exit, and it would add a line of its own to standard error.
const WATCHDOG = `
  const { parentPort, workerData: { record, latch, seconds, suffix, status } } = require('node:worker_threads');
  const { closeSync, writeSync } = require('node:fs');
  const names = new Map();
  parentPort.on('message', ([id, name]) => names.set(id, name));
  let [seen, ticks] = [0, 0];
  setInterval(() => {
    const [who, serial] = [Atomics.load(record, ${WHO}), Atomics.load(record, ${SERIAL})];
    ticks = who !== ${NOBODY} && serial === seen ? ticks + 1 : 0;
    seen = serial;
    if (ticks < 4 * seconds || Atomics.exchange(latch, 0, 1) === 1) return;
    try {
      writeSync(2, 'limit: ' + names.get(who) + suffix);
      closeSync(2);
    } catch {}
    try {
      const session = new (require('node:inspector').Session)();
      session.connectToMainThread();
      session.post('Runtime.evaluate', { expression: 'globalThis[Symbol.for("${EXIT}")](' + status + ')' });
      session.disconnect();
    } finally {
      Atomics.wait(latch, 0, 1, 5000);
      process.kill(process.pid, 'SIGKILL');
    }
  }, 250);`;

interface Armed {
  readonly latch: Int32Array;
  readonly status: number;
}

const record = new Int32Array(new SharedArrayBuffer(8));
const ids = new Map<string, number>();
let watchdog: Worker | undefined;

/** From now on, in this thread and its workers, a user's function that does not return ends the process with `status`. */
export function armWatchdog(status: number): void {
  // Under a debugger, a function may stand at a breakpoint.
  if (/--inspect/.test([...process.execArgv, process.env.NODE_OPTIONS].join(' '))) return;
  Reflect.set(globalThis, Symbol.for(EXIT), Reflect.get(process, 'reallyExit'));
  setEnvironmentData(ARMED, { latch: new Int32Array(new SharedArrayBuffer(4)), status } satisfies Armed);
}

function startWatchdog(): Worker | undefined {
  const armed = getEnvironmentData(ARMED) as Armed | undefined;
  if (!armed) return undefined;
  const seconds = limits['companion-seconds'];
  const suffix = ` did not return within the limit of ${seconds} s; ${howToRaise('companion-seconds')}\n`;
  const workerData = { ...armed, record, seconds, suffix };
  const worker = new Worker(WATCHDOG, { eval: true, execArgv: [], env: {}, workerData });
  worker.unref();
  return worker;
}

function idOf(name: string): number {
  if (!ids.has(name)) {
    ids.set(name, ids.size + 1);
    (watchdog ??= startWatchdog())?.postMessage([ids.size, name]);
  }
  return ids.get(name) as number;
}

/** `action` as a method of `owner`, on record as `name` while it runs. Without a name it is our own work, and not timed. */
export function watched<Args extends unknown[], Result>(
  name: string | undefined,
  action: (...args: Args) => Result,
  owner?: unknown,
): (...args: Args) => Result {
  const id = name === undefined ? NOBODY : idOf(name);
  return (...args) => {
    const outer = record[WHO];
    record[WHO] = id;
    record[SERIAL]++;
    const isOutermost = forbidExit();
    try {
      const result = action.apply(owner, args);
      // The caller refuses a promise. If that is also rejected, Node.js must not end the process for it.
      if (result instanceof Promise) result.catch(() => {});
      return result;
    } finally {
      record[WHO] = outer;
      if (isOutermost) allowExit();
    }
  };
}
