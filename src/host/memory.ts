// Watches the heap, so that a run that would fill it ends with an error.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { resourceLimits } from 'node:worker_threads';
import { OutOfMemory, memory } from '../term/limits.js';

/** The share of the heap that may be in use. V8 ends the process, with no error to catch, some way above it. */
const FULL = 0.7;
/** What is in use includes garbage. Past this share, that is collected to see what is left. */
const CROWDED = 0.75;
/** The share that the heap should grow by, at most, from one look to the next. */
const GROWTH_PER_LOOK = 1 / 128;
const MOST_WORK_PER_LOOK = 1024;
const MB = 2 ** 20;
/** The part of the heap that V8 keeps for new objects by default. */
const YOUNG_MB = parseInt(process.versions.node) > 22 ? 192 : 48;

/** The last value that Node.js was given for `--max-NAME-space-size`. */
function spaceFlag(name: string): number | undefined {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ').replaceAll('_', '-');
  const given = [...flags.matchAll(new RegExp(`--max-${name}-space-size=(\\d+)`, 'g'))].at(-1);
  return given && Number(given[1]);
}

/** The bytes that lasting objects may take. V8 tells only the sum of that and the part for new ones. */
function oldSpace(): number {
  const whole = getHeapStatistics().heap_size_limit / MB;
  const [old = Infinity, semi] = [spaceFlag('old'), spaceFlag('semi')];
  const young = semi ? 3 * semi : (resourceLimits.maxYoungGenerationSizeMb ?? YOUNG_MB);
  // A small heap has a smaller part for new objects.
  return MB * Math.max(whole - young, old < whole ? old : whole / 2);
}

const room = oldSpace();
let lastUsed = 0;
let collectGarbage = globalThis.gc as (() => void) | undefined;

function liveBytes(): number {
  if (!collectGarbage) {
    setFlagsFromString('--expose-gc');
    collectGarbage = runInNewContext('gc') as () => void;
    setFlagsFromString('--no-expose-gc');
  }
  collectGarbage();
  return getHeapStatistics().used_heap_size;
}

export function outOfMemory(what: string): OutOfMemory {
  return new OutOfMemory(
    `${what} nearly filled the limit of ${Math.round(room / MB)} MB of memory; ` +
      'NODE_OPTIONS=--max-old-space-size=MB raises it',
  );
}

/** The faster the heap grows, the sooner the next look comes. */
export function look(what: string): void {
  const used = getHeapStatistics().used_heap_size;
  const isFast = used - lastUsed > GROWTH_PER_LOOK * room;
  memory.workLeft = memory.workPerLook = isFast ? 1 : Math.min(2 * memory.workPerLook, MOST_WORK_PER_LOOK);
  lastUsed = used;
  if (used > CROWDED * room && (lastUsed = liveBytes()) > FULL * room) throw outOfMemory(what);
}
