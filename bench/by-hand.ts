// The machine that a person would write for IMP, for speed: one shape of term, one of frame, big integers and a mutable map.
type Value = bigint | boolean;

const [NUM, VAR, ADD, LESS, ASSIGN, SEQ, WHILE] = [0, 1, 2, 3, 4, 5, 6];

interface Term {
  readonly op: number;
  readonly left: Term;
  readonly right: Term;
  readonly name: string;
  readonly value: bigint;
}

/** A term that waits for a child; with `left`, for its second. */
interface Frame {
  readonly term: Term;
  readonly left: Value | undefined;
  readonly below: Frame | undefined;
}

function execute(program: Term): Map<string, Value> {
  const env = new Map<string, Value>();
  let [focus, stack, value] = [program as Term | undefined, undefined as Frame | undefined, false as Value];
  for (;;) {
    while (focus) {
      if (focus.op > VAR) {
        stack = { term: focus, left: undefined, below: stack };
        focus = focus.left;
      } else {
        value = focus.op === NUM ? focus.value : (env.get(focus.name) as Value);
        focus = undefined;
      }
    }
    if (!stack) return env;
    const { term, left, below }: Frame = stack;
    stack = below;
    if (term.op === ASSIGN) env.set(term.name, value);
    else if (term.op === SEQ) focus = term.right;
    else if (left === undefined) {
      if (term.op === WHILE && !value) continue;
      stack = { term, left: value, below };
      focus = term.right;
    } else if (term.op === WHILE) focus = term;
    else value = term.op === ADD ? (left as bigint) + (value as bigint) : (left as bigint) < (value as bigint);
  }
}

/** The sum of the numbers below `n`, by the benchmark's loop. */
export function sumByHand(n: number): string {
  const make = (op: number, left?: Term, right?: Term, name = '', value = 0n): Term =>
    ({ op, left, right, name, value }) as Term;
  const num = (value: number): Term => make(NUM, undefined, undefined, '', BigInt(value));
  const assign = (name: string, source: Term): Term => make(ASSIGN, source, undefined, name);
  const [i, s] = ['i', 's'].map((name) => make(VAR, undefined, undefined, name));
  const body = make(SEQ, assign('s', make(ADD, s, i)), assign('i', make(ADD, i, num(1))));
  const loop = make(WHILE, make(LESS, i, num(n)), body);
  return String(execute(make(SEQ, assign('i', num(0)), make(SEQ, assign('s', num(0)), loop))).get('s'));
}
