// A printer for the syntax that tiger.peggy reads. Trees have no types, so it writes `any` for each.
import type { NodeTree } from 'stepcheck';
import { wrap } from './primitives.js';

/** Text, a node still to be printed, or a line break after which the indentation changes by so many levels. */
type Piece = string | NodeTree | number | undefined;

const KEYWORDS = 'array break do else end for function if in let nil of then to type var while'.split(' ');
const ESCAPES: Record<string, string> = { '\n': '\\n', '\t': '\\t', '"': '\\"', '\\': '\\\\' };

/** How tightly each form binds. Those that are `OPEN` reach as far right as they can. */
const [OPEN, OR, AND, COMPARISON, SUM, PRODUCT, TIGHT] = [0, 1, 2, 3, 4, 5, 6];
const OPEN_FORMS = ['If', 'IfThen', 'While', 'For', 'Assign', 'SetField', 'SetSlot', 'NewArray'];
const INFIX: Record<string, [sign: string, level: number] | undefined> = {
  Or: ['|', OR],
  And: ['&', AND],
  Equal: ['=', COMPARISON],
  Unequal: ['<>', COMPARISON],
  Less: ['<', COMPARISON],
  LessEq: ['<=', COMPARISON],
  Greater: ['>', COMPARISON],
  GreaterEq: ['>=', COMPARISON],
  Plus: ['+', SUM],
  Minus: ['-', SUM],
  Times: ['*', PRODUCT],
  Divide: ['/', PRODUCT],
};

const infixOf = (node: NodeTree) => INFIX[node.$ === 'Binary' ? node.operator.$ : node.$];
const levelOf = (node: NodeTree) => infixOf(node)?.[1] ?? (OPEN_FORMS.includes(node.$) ? OPEN : TIGHT);
const atLeast = (level: number, node: NodeTree): Piece[] => (levelOf(node) < level ? ['(', node, ')'] : [node]);

/** A name that the grammar cannot read is `undefined`, which leaves the program without a printed form. */
const name = (text: string): Piece => (/^[a-zA-Z]\w*$/.test(text) && !KEYWORDS.includes(text) ? text : undefined);

const escaped = (character: string) => ESCAPES[character] ?? `\\${String(character.charCodeAt(0)).padStart(3, '0')}`;

const joined = (items: Piece[][], ...between: Piece[]): Piece[] =>
  items.flatMap((item, i) => (i === 0 ? item : [...between, ...item]));

/** The items of a sequence, one to a line, indented. */
function lines(node: NodeTree): Piece[] {
  const items: Piece[][] = [];
  for (; node.$ === 'Seq'; node = node.second) items.push([node.first]);
  return [1, ...joined([...items, [node]], ';', 0), -1];
}

/** Nested declarations share a `let`, unless that would join two groups of functions or lose an empty one. */
function declarations(node: NodeTree): Piece[] {
  const items: Piece[][] = [];
  for (let afterGroup = false; ; node = node.body) {
    if (node.$ === 'LetVar') items.push(['var ', name(node.name), ' := ', node.init]);
    else if (node.$ === 'LetFunctions' && node.group.length > 0 && !afterGroup)
      for (const member of node.group) items.push([member]);
    else return ['let', 1, ...joined(items, 0), -1, 'in', ...lines(node), 'end'];
    afterGroup = node.$ === 'LetFunctions';
  }
}

function piecesOf(node: NodeTree): Piece[] {
  const infix = infixOf(node);
  if (infix) {
    const [sign, level] = infix;
    const left = atLeast(level === COMPARISON ? level + 1 : level, node.left);
    return [...left, ` ${sign} `, ...atLeast(level + 1, node.right)];
  }
  const commas = (items: Piece[]) =>
    joined(
      items.map((item) => [item]),
      ', ',
    );
  switch (node.$) {
    case 'Main':
      return [node.body];
    case 'Num':
      return [wrap(node.int) === node.int ? String(node.int) : undefined];
    case 'Text':
      return [`"${node.string.replace(/["\\\p{Cc}]/gu, escaped)}"`];
    case 'Nil':
    case 'Break':
      return [node.$.toLowerCase()];
    case 'Unit':
      return ['()'];
    // A minus sign straight before a number is part of it.
    case 'Negate':
      return node.operand.$ === 'Num' ? ['-(', node.operand, ')'] : ['-', ...atLeast(TIGHT, node.operand)];
    case 'Seq':
      return ['(', ...lines(node), ')'];
    case 'If':
      return ['if ', node.test, ' then ', ...atLeast(OR, node.then), ' else ', node.else];
    case 'IfThen':
      return ['if ', node.test, ' then ', node.then];
    case 'While':
      return ['while ', node.test, ' do ', node.body];
    case 'For':
      return ['for ', name(node.name), ' := ', node.low, ' to ', node.high, ' do ', node.body];
    case 'Var':
    case 'Root':
    case 'Named':
      return [name(node.name)];
    case 'Assign':
      return [node.target, ' := ', node.source];
    case 'LetVar':
      return declarations(node);
    case 'LetFunctions':
      return node.group.length > 0 ? declarations(node) : ['let in', ...lines(node.body), 'end'];
    case 'Function': {
      const params = node.params.map((param: string) => [name(param), ': any']);
      return ['function ', name(node.name), '(', ...joined(params, ', '), ') = ', node.body];
    }
    case 'Call':
      return [name(node.name), '(', ...commas(node.args), ')'];
    case 'NewRecord':
      return ['any {', ...commas(node.fields), '}'];
    case 'Field':
      return [name(node.name), ' = ', node.init];
    case 'NewArray':
      return ['any[', node.length, '] of ', node.init];
    case 'GetField':
    case 'Dot':
      return [node.record, '.', name(node.field)];
    case 'GetSlot':
    case 'Sub':
      return [node.array, '[', node.index, ']'];
    case 'SetField':
      return [node.record, '.', name(node.field), ' := ', node.source];
    case 'SetSlot':
      return [node.array, '[', node.index, '] := ', node.source];
    default:
      return [undefined];
  }
}

/** A program may be a deep tree, so this keeps its own stack. */
export function print(program: NodeTree): string | undefined {
  const pending: Piece[] = [program];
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
