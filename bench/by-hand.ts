// The machine that a person would write for IMP: a stack of frames, big integers and one mutable map.
type Value = bigint | boolean;
type Exp = { op: 'num'; value: bigint } | { op: 'var'; name: string } | { op: 'add' | 'less'; left: Exp; right: Exp };
type Stmt =
  | { op: 'assign'; name: string; source: Exp }
  | { op: 'seq'; first: Stmt; second: Stmt }
  | { op: 'while'; test: Exp; body: Stmt };
type Frame =
  | { op: 'left'; of: 'add' | 'less'; right: Exp }
  | { op: 'add' | 'less'; left: bigint }
  | { op: 'assign'; name: string }
  | { op: 'then'; next: Stmt }
  | { op: 'test'; loop: Stmt & { op: 'while' } };

function execute(program: Stmt): Map<string, Value> {
  const env = new Map<string, Value>();
  const stack: Frame[] = [];
  let focus: Stmt | Exp | undefined = program;
  let value: Value = false;
  for (;;) {
    if (focus) {
      const term: Stmt | Exp = focus;
      focus = undefined;
      if (term.op === 'num') value = term.value;
      else if (term.op === 'var') value = env.get(term.name) as Value;
      else if (term.op === 'assign') {
        stack.push({ op: 'assign', name: term.name });
        focus = term.source;
      } else if (term.op === 'seq') {
        stack.push({ op: 'then', next: term.second });
        focus = term.first;
      } else if (term.op === 'while') {
        stack.push({ op: 'test', loop: term });
        focus = term.test;
      } else {
        stack.push({ op: 'left', of: term.op, right: term.right });
        focus = term.left;
      }
      continue;
    }
    const frame = stack.pop();
    if (!frame) return env;
    if (frame.op === 'left') {
      stack.push({ op: frame.of, left: value as bigint });
      focus = frame.right;
    } else if (frame.op === 'add') value = frame.left + (value as bigint);
    else if (frame.op === 'less') value = frame.left < (value as bigint);
    else if (frame.op === 'assign') env.set(frame.name, value);
    else if (frame.op === 'then') focus = frame.next;
    else if (frame.op === 'test' && value) {
      stack.push({ op: 'then', next: frame.loop });
      focus = frame.loop.body;
    }
  }
}

/** The sum of the numbers below `n`, by the benchmark's loop. */
export function sumByHand(n: number): string {
  const num = (value: number): Exp => ({ op: 'num', value: BigInt(value) });
  const [i, s]: Exp[] = ['i', 's'].map((name) => ({ op: 'var', name }));
  const assign = (name: string, source: Exp): Stmt => ({ op: 'assign', name, source });
  const seq = (first: Stmt, second: Stmt): Stmt => ({ op: 'seq', first, second });
  const body = seq(assign('s', { op: 'add', left: s, right: i }), assign('i', { op: 'add', left: i, right: num(1) }));
  const loop: Stmt = { op: 'while', test: { op: 'less', left: i, right: num(n) }, body };
  return String(execute(seq(assign('i', num(0)), seq(assign('s', num(0)), loop))).get('s'));
}
