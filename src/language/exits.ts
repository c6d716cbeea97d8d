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

/** What `process` had before `forbidExit`, while that lasts. */
let saved: (Method | undefined)[] | undefined;

/** A package may keep one of these for its other callers, so each refuses only while exits are forbidden. */
const GUARDS = ENDINGS.map(
  (_, i): Method =>
    (...args) =>
      (saved ? REFUSALS : ORIGINALS)[i].apply(process, args),
);

/** Guards the real `process`, which packages and `globalThis` lead to. Answers false if it is guarded already. */
export function forbidExit(): boolean {
  if (saved) return false;
  saved = ENDINGS.map((name) => methods[name]);
  ENDINGS.forEach((name, i) => (methods[name] = GUARDS[i]));
  return true;
}

export function allowExit(): void {
  saved?.forEach((method, i) => (methods[ENDINGS[i]] = method));
  saved = undefined;
}
