// Prints a program in the syntax that mitscript.peggy reads.
import type { NodeTree } from 'stepcheck';

const KEYWORDS = 'global if else while return fun true false None'.split(' ');

/** How tightly each form binds. Binary operators group to the left. */
const [ANY, OR, AND, NOT, COMPARISON, SUM, PRODUCT, NEGATION, ATOM] = Array(9).keys();
const OPERATORS: Record<string, [sign: string, level: number]> = {
  Or: ['|', OR],
  And: ['&', AND],
  Equal: ['==', COMPARISON],
  Less: ['<', COMPARISON],
  LessEq: ['<=', COMPARISON],
  Greater: ['>', COMPARISON],
  GreaterEq: ['>=', COMPARISON],
  Add: ['+', SUM],
  Minus: ['-', SUM],
  Times: ['*', PRODUCT],
  Over: ['/', PRODUCT],
};

/** Thrown at a name or a constant that no source text gives. */
class Unwritable extends Error {}

function only(condition: boolean, text: string): string {
  if (!condition) throw new Unwritable();
  return text;
}

const isName = (text: string) => /^[a-zA-Z_]\w*$/.test(text) && !KEYWORDS.includes(text);
const name = (text: string) => only(isName(text), text);

const braces = (lines: string[]) => (lines.length === 0 ? '{}' : `{\n${lines.join('\n').replace(/^/gm, '  ')}\n}`);
const block = (stmts: NodeTree[]) => braces(stmts.map(statement));

const call = ({ callee, args }: NodeTree) =>
  `${expression(callee)}(${args.map((arg: NodeTree) => expression(arg)).join(', ')})`;

const selection = ({ record, key }: NodeTree) =>
  expression(record) + (key.$ === 'Text' && isName(key.string) ? `.${key.string}` : `[${expression(key)}]`);

function form(node: NodeTree): [text: string, level: number] {
  switch (node.$) {
    case 'Var':
    case 'Named':
      return [name(node.name), ATOM];
    case 'Index':
    case 'Part':
      return [selection(node), ATOM];
    case 'Call':
      return [call(node), ATOM];
    case 'Fun':
      return [`fun(${node.params.map(name).join(', ')}) ${block(node.body.stmts)}`, ANY];
    case 'Record':
      return [braces(node.fields.map((field: NodeTree) => `${name(field.name)}: ${expression(field.content)};`)), ANY];
    case 'Not':
      return [`!${expression(node.exp, NOT)}`, NOT];
    case 'Negate':
      return [`-${expression(node.exp, NEGATION)}`, NEGATION];
    case 'None':
      return ['None', ATOM];
    case 'Flag':
      return [String(node.bool), ATOM];
    // A literal has no sign, so a negative one is written as the large number that wraps to it.
    case 'Num':
      return [only(BigInt.asIntN(32, node.int) === node.int, String(BigInt.asUintN(32, node.int))), ATOM];
    case 'Text':
      return [only(/^[ -~\n\t]*$/.test(node.string), JSON.stringify(node.string)), ATOM];
    default: {
      const [sign, level] = OPERATORS[(node.operator ?? node).$];
      return [`${expression(node.left, level)} ${sign} ${expression(node.right, level + 1)}`, level];
    }
  }
}

/** `node`, in parentheses if it binds less tightly than `least`. */
function expression(node: NodeTree, least = ANY): string {
  const [text, level] = form(node);
  return level < least ? `(${text})` : text;
}

function statement(node: NodeTree): string {
  switch (node.$) {
    case 'Assign':
      return `${name(node.target)} = ${expression(node.source)};`;
    case 'Store':
      return `${selection(node)} = ${expression(node.source)};`;
    case 'Do':
      return `${call(node)};`;
    case 'Global':
      return `global ${name(node.name)};`;
    case 'Return':
      return `return ${expression(node.exp)};`;
    case 'While':
      return `while (${expression(node.test)}) ${block(node.body)}`;
    default:
      return `if (${expression(node.test)}) ${block(node.then)}${node.else.length > 0 ? ` else ${block(node.else)}` : ''}`;
  }
}

export function print(program: NodeTree): string | undefined {
  try {
    return program.body.stmts.map(statement).join('\n');
  } catch (error) {
    if (error instanceof Unwritable) return undefined;
    throw error;
  }
}
