// IMP's companion: a printer for the syntax that imp.peggy reads.
import type { NodeTree } from 'stepcheck';

export { analyses } from './analyses.js';

/** Text, a node still to be printed, or a line break after which the indentation changes by so many levels. */
type Piece = string | NodeTree | number;

const KEYWORDS = ['if', 'then', 'else', 'while', 'do', 'write', 'skip', 'read', 'true', 'false'];

const isName = (name: string) =>
  /^[\p{L}_][\p{L}\p{M}0-9_']*$/u.test(name) && name === name.normalize() && !KEYWORDS.includes(name);

/** `node`, in parentheses if it is one of the `loose` constructors. */
const operand = (node: NodeTree, ...loose: string[]): Piece[] => (loose.includes(node.$) ? ['(', node, ')'] : [node]);

const block = (node: NodeTree, ...loose: string[]): Piece[] =>
  node.$ === 'Seq' ? ['(', 1, node, -1, ')'] : operand(node, ...loose);

function piecesOf(node: NodeTree): Piece[] | undefined {
  switch (node.$) {
    case 'Assign':
      return isName(node.target) ? [`${node.target} := `, node.source] : undefined;
    case 'Seq':
      return [...block(node.first), ';', 0, node.second];
    case 'If':
      if (node.else.$ === 'Skip') return ['if ', node.test, ' then ', ...block(node.then)];
      // An `else` goes with the nearest `if`, and the first branch may end in one.
      return ['if ', node.test, ' then ', ...block(node.then, 'If', 'While'), ' else ', ...block(node.else)];
    case 'While':
      return ['while ', node.test, ' do ', ...block(node.body)];
    case 'Write':
      return ['write ', node.exp];
    case 'Skip':
      return ['skip'];
    case 'Var':
      return isName(node.name) ? [node.name] : undefined;
    case 'Read':
      return ['read'];
    case 'Add':
      return [...operand(node.left, 'Less'), ' + ', ...operand(node.right, 'Less', 'Add')];
    case 'Less':
      return [...operand(node.left, 'Less'), ' < ', ...operand(node.right, 'Less')];
    case 'Num':
      return [String(node.int)];
    case 'Flag':
      return [String(node.bool)];
    case 'Text':
      return [JSON.stringify(node.string)];
    default:
      return undefined;
  }
}

/** A long program is a deep tree, so this keeps its own stack. */
export function print(program: NodeTree): string | undefined {
  const pending: Piece[] = [program];
  let [text, depth] = ['', 0];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === 'string') text += next;
    else if (typeof next === 'number') text += `\n${'  '.repeat((depth += next))}`;
    else {
      const pieces = piecesOf(next);
      if (!pieces) return undefined;
      pending.push(...pieces.reverse());
    }
  }
  return text;
}
