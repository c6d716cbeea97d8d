// The written form of data. A cycle gets a label, as in R7RS: `#0=(1 . #0#)`.
import { checkMemory, limits, pastLimit } from '../../term/limits.js';
import { Char, type Datum, Opaque, Pair, Procedure, Str } from './datum.js';
import { parseNumber, printNumber } from './numbers.js';

type Compound = Pair | Datum[];

const CHAR_NAMES: Record<number, string> = {
  0: 'nul',
  9: 'tab',
  10: 'newline',
  13: 'return',
  32: 'space',
  127: 'delete',
};
const ESCAPES: Record<string, string> = { '\n': 'n', '\t': 't', '\r': 'r' };
const BRIEF = 80;
/** Among what is still to be printed, marks the pair below it as the rest of a list whose bracket is open. */
const REST = 'rest';

const isCompound = (datum: Datum): datum is Compound => datum instanceof Pair || Array.isArray(datum);
const escaped = (text: string, special: RegExp): string => text.replace(special, (c) => `\\${ESCAPES[c] ?? c}`);

function atom(datum: Exclude<Datum, Compound>, quoting: boolean): string {
  if (datum === null) return '()';
  if (typeof datum === 'boolean') return datum ? '#t' : '#f';
  if (typeof datum === 'symbol') {
    const name = datum.description ?? '';
    const plain = !quoting || (!/^\.?$|^#|[\s()[\]"';`,|]/.test(name) && parseNumber(name) === undefined);
    return plain ? name : `|${escaped(name, /[|\\\n\t\r]/g)}|`;
  }
  if (datum instanceof Str) return quoting ? `"${escaped(datum.text, /["\\\n\t\r]/g)}"` : datum.text;
  if (datum instanceof Char) {
    const text = String.fromCodePoint(datum.code);
    if (!quoting) return text;
    return `#\\${CHAR_NAMES[datum.code] ?? (/[\p{Cc}\s]/u.test(text) ? `x${datum.code.toString(16)}` : text)}`;
  }
  if (datum instanceof Procedure) return datum.name ? `#<procedure ${datum.name}>` : '#<procedure>';
  return datum instanceof Opaque ? `#<${datum.name}>` : printNumber(datum);
}

/** The targets of the back edges of a depth-first search. Every cycle has one. */
function cycleHeads(root: Compound): Set<Datum> {
  const heads = new Set<Datum>();
  const open = new Map<Compound, boolean>([[root, true]]);
  const path = [{ node: root, next: 0 }];
  while (path.length > 0) {
    const top = path[path.length - 1];
    const part = (top.node instanceof Pair ? [top.node.car, top.node.cdr] : top.node).at(top.next++);
    if (part === undefined) {
      open.set(top.node, false);
      path.pop();
    } else if (!isCompound(part)) continue;
    else if (open.get(part)) heads.add(part);
    else if (!open.has(part)) {
      checkMemory('writing a value');
      open.set(part, true);
      path.push({ node: part, next: 0 });
    }
  }
  return heads;
}

/** Stops once the text is longer than `most`. */
function print(root: Datum, quoting: boolean, most: number): string {
  if (!isCompound(root)) return atom(root, quoting);
  const heads = cycleHeads(root);
  const labels = new Map<Datum, number>();
  const pending: (Datum | string)[] = [root];
  let text = '';
  const pushPair = ({ car, cdr }: Pair): void => {
    if (cdr === null) pending.push(car);
    else if (cdr instanceof Pair && !heads.has(cdr)) pending.push(cdr, REST, car);
    else pending.push(cdr, ' . ', car);
  };
  while (pending.length > 0 && text.length <= most) {
    checkMemory('writing a value');
    const next = pending.pop() as Datum | string;
    if (next === REST) {
      text += ' ';
      pushPair(pending.pop() as Pair);
    } else if (typeof next === 'string') text += next;
    else if (!isCompound(next)) text += atom(next, quoting);
    else if (labels.has(next)) text += `#${labels.get(next)}#`;
    else {
      if (heads.has(next)) {
        text += `#${labels.size}=`;
        labels.set(next, labels.size);
      }
      text += next instanceof Pair ? '(' : '#(';
      pending.push(')');
      if (next instanceof Pair) pushPair(next);
      else for (let i = next.length - 1; i >= 0; i--) pending.push(...(i > 0 ? [next[i], ' '] : [next[i]]));
    }
  }
  return text;
}

function whole(datum: Datum, quoting: boolean): string {
  const text = print(datum, quoting, limits['string-length']);
  if (text.length > limits['string-length']) throw pastLimit('string-length', 'a value, written out,', 'characters');
  return text;
}

export const writeDatum = (datum: Datum): string => whole(datum, true);
export const displayDatum = (datum: Datum): string => whole(datum, false);

/** The start of what `writeDatum` gives, for a message. */
export function briefDatum(datum: Datum): string {
  const text = print(datum, true, BRIEF);
  return text.length > BRIEF ? `${text.slice(0, BRIEF)}…` : text;
}
