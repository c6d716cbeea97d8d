// Small mechanical changes to a TypeScript file, of the kinds that mutation testers make.
import ts from 'typescript';

export interface Change {
  readonly file: string;
  readonly line: number;
  readonly start: number;
  readonly end: number;
  readonly before: string;
  readonly after: string;
}

const OPERATORS: Record<string, string> = {
  '===': '!==',
  '!==': '===',
  '&&': '||',
  '||': '&&',
  '<': '<=',
  '<=': '<',
  '>': '>=',
  '>=': '>',
  '+': '-',
  '-': '+',
  '&': '|',
  '|': '&',
};
const WORDS: Record<string, string> = {
  true: 'false',
  false: 'true',
  some: 'every',
  every: 'some',
  '0': '1',
  '1': '0',
};
/** Methods whose call can be left out. */
const DROPPED = ['filter', 'slice', 'reverse', 'toReversed', 'sort'];

/** Each part of `node` that can be replaced, with its replacement. */
function replacements(node: ts.Node): [ts.Node, string][] {
  const both = (condition: ts.Node): [ts.Node, string][] => ['true', 'false'].map((text) => [condition, text]);
  if (ts.isIfStatement(node)) return both(node.expression);
  if (ts.isConditionalExpression(node)) return both(node.condition);
  if (ts.isBinaryExpression(node) && Object.hasOwn(OPERATORS, node.operatorToken.getText()))
    return [[node.operatorToken, OPERATORS[node.operatorToken.getText()]]];
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
    return [[node, node.operand.getText()]];
  if (ts.isExpressionStatement(node)) return [[node, ';']];
  if (ts.isSpreadElement(node) && ts.isArrayLiteralExpression(node.parent)) return [[node, '...[]']];
  if (
    ts.isCallExpression(node) &&
    ts.isPropertyAccessExpression(node.expression) &&
    DROPPED.includes(node.expression.name.text)
  )
    return [[node, node.expression.expression.getText()]];
  return node.getChildCount() === 0 && Object.hasOwn(WORDS, node.getText()) ? [[node, WORDS[node.getText()]]] : [];
}

export function changesOf(file: string, text: string): Change[] {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const changes: Change[] = [];
  const visit = (node: ts.Node): void => {
    // Types do not run, and the wording of an error is no result.
    if (ts.isTypeNode(node) || ts.isThrowStatement(node)) return;
    for (const [part, after] of replacements(node)) {
      const [start, end] = [part.getStart(), part.getEnd()];
      const line = source.getLineAndCharacterOfPosition(start).line + 1;
      changes.push({ file, line, start, end, before: part.getText().replace(/\s+/g, ' '), after });
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return changes;
}

export function javascriptWith({ start, end, after }: Change, text: string): string {
  const compilerOptions = { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ESNext, verbatimModuleSyntax: true };
  return ts.transpileModule(text.slice(0, start) + after + text.slice(end), { compilerOptions }).outputText;
}
