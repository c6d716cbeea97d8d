// A persistent radix trie from small whole numbers to anything. It backs the larger maps.

const BITS = 4;
const WIDTH = 1 << BITS;
const MASK = WIDTH - 1;

/** `WIDTH` children, then who may change it in place. */
export type Branch = unknown[];

const BLANK: Branch = Array.from({ length: WIDTH + 1 });

/** Whether a trie whose root looks at the bits from `shift` up has room for `slot`. */
export const hasRoom = (shift: number, slot: number): boolean => slot >>> shift <= MASK;

export function lookUp(root: Branch | undefined, shift: number, slot: number): unknown {
  if (!hasRoom(shift, slot)) return undefined;
  let at: unknown = root;
  for (let bits = shift; bits >= 0 && at !== undefined; bits -= BITS) at = (at as Branch)[(slot >>> bits) & MASK];
  return at;
}

/** Written out, since a literal is several times as fast as `slice`. */
function copyOf(b: Branch): Branch {
  return [
    b[0],
    b[1],
    b[2],
    b[3],
    b[4],
    b[5],
    b[6],
    b[7],
    b[8],
    b[9],
    b[10],
    b[11],
    b[12],
    b[13],
    b[14],
    b[15],
    undefined,
  ];
}

function isBlank(branch: Branch): boolean {
  for (let i = 0; i < WIDTH; i++) if (branch[i] !== undefined) return false;
  return true;
}

/** The trie with `item` at `slot`, or with nothing there. The branches that `owner` made are changed in place. */
export function store(
  root: Branch | undefined,
  shift: number,
  slot: number,
  item: unknown,
  owner?: object,
): Branch | undefined {
  const branch = root !== undefined && owner !== undefined && root[WIDTH] === owner ? root : copyOf(root ?? BLANK);
  const index = (slot >>> shift) & MASK;
  const child = shift === 0 ? item : store(branch[index] as Branch | undefined, shift - BITS, slot, item, owner);
  branch[index] = child;
  branch[WIDTH] = owner;
  return child === undefined && isBlank(branch) ? undefined : branch;
}

/** The same trie, one level taller. */
export function heighten(root: Branch | undefined, shift: number): [Branch | undefined, number] {
  return [root && BLANK.with(0, root), shift + BITS];
}

export function largestSlot(root: Branch, shift: number): number {
  let [at, slot] = [root, 0];
  for (let bits = shift; bits >= 0; bits -= BITS) {
    let index = MASK;
    while (at[index] === undefined) index--;
    slot |= index << bits;
    at = at[index] as Branch;
  }
  return slot;
}

export function forEachSlot(
  root: Branch | undefined,
  shift: number,
  visit: (slot: number, item: unknown) => void,
  prefix = 0,
): void {
  for (let i = 0; root && i < WIDTH; i++) {
    if (root[i] === undefined) continue;
    if (shift === 0) visit(prefix | i, root[i]);
    else forEachSlot(root[i] as Branch, shift - BITS, visit, prefix | (i << shift));
  }
}
