// The companion of jumps: a printer for the syntax that jumps.peggy reads.
import type { NodeTree } from 'stepcheck';

export { analyses } from './analyses.js';

/** Text, a node still to be printed, or a line break after which the indentation changes by so many levels. */
type Piece = string | NodeTree | number | undefined;

const KEYWORDS = 'if else while for break continue return throw try catch finally print true false'.split(' ');
/** Loosest first. All group to the left. */
const OPERATORS: Record<string, string> = { Or: '||', And: '&&', Equal: '==', Less: '<', Add: '+' };
const BINARY = Object.keys(OPERATORS);

/** A name that the grammar cannot read is `undefined`, which leaves the program without a printed form. */
const name = (text: string): Piece =>
  /^[\p{L}_][\p{L}\p{M}0-9_']*$/u.test(text) && text === text.normalize() && !KEYWORDS.includes(text)
    ? text
    : undefined;

const isEmpty = (node: NodeTree) => node.$ === 'Block' && node.stmts.length === 0;

/** `node`, in parentheses if its operator is one of the `loosest` so many. */
const operand = (node: NodeTree, loosest: number): Piece[] =>
  BINARY.slice(0, loosest).includes(node.$) ? ['(', node, ')'] : [node];

const braces = (stmts: NodeTree[]): Piece[] =>
  stmts.length === 0 ? ['{}'] : ['{', ...stmts.flatMap((stmt, i) => [i === 0 ? 1 : 0, stmt]), -1, '}'];

/** Required braces make no block around one statement, so a block of one needs its own. */
const body = (node: NodeTree): Piece[] => braces(node.$ === 'Block' && node.stmts.length !== 1 ? node.stmts : [node]);

const clause = (node: NodeTree): Piece[] => simple(node) ?? (isEmpty(node) ? [] : body(node));

/** A statement that ends in a semicolon, without it. */
function simple(node: NodeTree): Piece[] | undefined {
  switch (node.$) {
    case 'Assign':
      return [name(node.target), ' = ', node.source];
    case 'Print':
      return ['print(', node.exp, ')'];
    case 'Break':
    case 'Continue':
      return [node.$.toLowerCase()];
    case 'Return':
    case 'Throw':
      return [`${node.$.toLowerCase()} `, node.exp];
    default:
      return undefined;
  }
}

/** An `else` goes with the nearest `if`, so each `if` that `node` ends in must be `closed` by one of its own. */
const closed = (node: NodeTree): NodeTree => ({ ...node, $closed: true });

function piecesOf(node: NodeTree): Piece[] {
  const last = (child: NodeTree) => (node.$closed ? closed(child) : child);
  const level = BINARY.indexOf(node.$);
  if (level >= 0) return [...operand(node.left, level), ` ${OPERATORS[node.$]} `, ...operand(node.right, level + 1)];
  switch (node.$) {
    case 'Block':
      return braces(node.stmts);
    case 'If':
      if (isEmpty(node.else) && !node.$closed) return ['if (', node.test, ') ', node.then];
      return ['if (', node.test, ') ', closed(node.then), ' else ', last(node.else)];
    case 'While':
      return ['while (', node.test, ') ', last(node.body)];
    case 'For':
      return ['for (', ...clause(node.init), '; ', node.test, '; ', ...clause(node.update), ') ', last(node.body)];
    case 'TryCatch':
      return ['try ', ...body(node.body), ' catch (', name(node.caught), ') ', ...body(node.handler)];
    case 'TryFinally':
      return ['try ', ...body(node.body), ' finally ', ...body(node.cleanup)];
    case 'Var':
      return [name(node.name)];
    case 'Not':
      return ['!', ...operand(node.exp, BINARY.length)];
    case 'Num':
      return [String(node.int)];
    case 'Flag':
      return [String(node.bool)];
    case 'Text':
      return [JSON.stringify(node.string)];
    default:
      return [...(simple(node) ?? [undefined]), ';'];
  }
}

/** A program may be a deep tree, so this keeps its own stack. */
export function print(program: NodeTree): string | undefined {
  const bare = program.$ === 'Block' && program.stmts.length > 1;
  const pending: Piece[] = bare ? braces(program.stmts).slice(2, -2).reverse() : [program];
  let [text, depth] = ['', 0];
  while (pending.length > 0) {
    const next = pending.pop();
    if (next === undefined) return undefined;
    if (typeof next === 'string') text += next;
    else if (typeof next === 'number') text += `\n${'  '.repeat((depth += next))}`;
    else for (const piece of piecesOf(next).reverse()) pending.push(piece);
  }
  return text;
}
