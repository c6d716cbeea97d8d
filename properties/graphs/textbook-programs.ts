// Random `jumps` programs that are rich in statements, each as a tree and as text in term notation.
import seedrandom from 'seedrandom';

const TESTS = ['Var(c)', 'Less(Var(x), Num(3))', 'And(Var(c), Var(d))', 'Or(Not(Var(c)), And(Var(d), Var(e)))'];
const VALUES = ['Num(1)', 'Text("a")', 'Var(x)', 'Add(Var(x), Num(1))', 'Or(Var(c), Var(d))'];

/**
 * Each statement and each test starts a line, and `at` is that line. `points` has the lines of those that do
 * something themselves, dead or not, and so are nodes of a textbook's graph.
 */
export function randomProgram(seed, size) {
  const random = seedrandom(seed);
  const below = (n) => Math.floor(random() * n);
  const pick = (items) => items[below(items.length)];
  const lines = [];
  const points = new Set();

  const start = (text) => lines.push(text);
  const add = (text) => void (lines[lines.length - 1] += text);
  function point(text) {
    points.add(start(text));
    return lines.length;
  }
  /** A child, and the text after it. */
  function child(size, inLoop, after) {
    const made = statement(size, inLoop);
    add(after);
    return made;
  }

  function leaf(inLoop) {
    const roll = below(20);
    if (roll < 2) return block(0, 0, inLoop);
    if (roll < 13) return { kind: 'simple', at: point(`${pick(['Assign(x, ', 'Print('])}${pick(VALUES)})`) };
    // Now and then a `break` or `continue` has no loop, and ends the program.
    const way = pick(
      inLoop || roll === 13 ? ['break', 'break', 'continue', 'continue', 'return', 'throw'] : ['return', 'throw'],
    );
    const text = {
      break: 'Break',
      continue: 'Continue',
      return: `Return(${pick(VALUES)})`,
      throw: `Throw(${pick(VALUES)})`,
    };
    return { kind: 'jump', way, at: point(text[way]) };
  }

  function block(length, size, inLoop) {
    start('Block([');
    const items = Array.from({ length }, (_, i) => child(Math.ceil(size / length), inLoop, i < length - 1 ? ',' : ''));
    add('])');
    return { kind: 'block', items };
  }

  function statement(size, inLoop) {
    if (size <= 1) return leaf(inLoop);
    const first = 1 + below(size - 1);
    const second = size - 1 - first;
    switch (pick(['block', 'block', 'block', 'if', 'if', 'if', 'while', 'for', 'catch', 'finally', 'finally'])) {
      case 'block':
        return block(2 + below(2), size - 1, inLoop);
      case 'if':
        return {
          kind: 'if',
          at: point(`If(${pick(TESTS)},`),
          yes: child(first, inLoop, ','),
          no: child(second, inLoop, ')'),
        };
      case 'while':
        return { kind: 'while', at: point(`While(${pick(TESTS)},`), body: child(size - 1, true, ')') };
      case 'for':
        return {
          kind: 'for',
          at: point('For('),
          init: child(below(3), inLoop, ','),
          test: { at: point(`${pick(TESTS)},`) },
          update: child(below(3), inLoop, ','),
          body: child(size - 2, true, ')'),
        };
      case 'catch':
        start('TryCatch(');
        return { kind: 'catch', body: child(first, inLoop, ', x,'), handler: child(second, inLoop, ')') };
      case 'finally':
        start('TryFinally(');
        return { kind: 'finally', body: child(first, inLoop, ','), cleanup: child(second, inLoop, ')') };
    }
  }

  const tree = statement(size, false);
  return { tree, points, text: lines.join('\n') };
}
