// Keeps users' code from ending the process. An exit from a companion would pass for the verdict of the check.
import { inspect } from 'node:util';

type Method = (...args: unknown[]) => unknown;

const methods = process as unknown as Record<string, Method | undefined>;
const ENDINGS = ['exit', 'reallyExit', 'abort', 'execve', 'kill'].filter((name) => methods[name]);
const ORIGINALS = ENDINGS.map((name) => methods[name] as Method);

/** The signal 0 only asks whether a process exists, and the process 0 is the caller's whole group. */
const isHarmless = (name: string, [pid, signal]: unknown[]): boolean =>
  name === 'kill' && (signal === 0 || ![0, process.pid, -process.pid].includes(Number(pid)));

const REFUSALS = ENDINGS.map((name, i): Method => (...args) => {
  if (isHarmless(name, args)) return ORIGINALS[i].apply(process, args);
  throw new Error(`it called process.${name}(${args.map((arg) => inspect(arg)).join(', ')})`);
});

/** `process` as users' modules see it, at any time. */
export const usersProcess = new Proxy(process, {
  get: (real, key): unknown => REFUSALS[ENDINGS.indexOf(key as string)] ?? Reflect.get(real, key),
  set: (real, key, value) => Reflect.set(real, key, value),
});

let isForbidden = false;
let isGuarded = false;

/**
 * Guards the real `process`, which packages and `globalThis` lead to. A run may make millions of calls, so the guards
 * stay until it yields. They refuse only while exits are forbidden, since the host or a package may call them too.
 */
function guard(): void {
  const undoings = ENDINGS.map((name, i) => {
    const method = methods[name] as Method;
    const guarded: Method = (...args) => (isForbidden ? REFUSALS[i] : method).apply(process, args);
    methods[name] = guarded;
    return () => methods[name] === guarded && (methods[name] = method);
  });
  isGuarded = true;
  void Promise.resolve().then(() => {
    if (isForbidden) return;
    for (const undo of undoings) undo();
    isGuarded = false;
  });
}

/** Answers false if exits are forbidden already. */
export function forbidExit(): boolean {
  if (isForbidden) return false;
  if (!isGuarded) guard();
  return (isForbidden = true);
}

export function allowExit(): void {
  isForbidden = false;
}
