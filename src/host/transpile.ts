// From a user's TypeScript or JavaScript to CommonJS.
import type * as TsNode from 'ts-node';
import type * as TypeScript from 'typescript';
import { InputError } from '../term/errors.js';
import type { Source } from '../term/position.js';
import { cached, requireTool } from './cache.js';
import { Lines } from '../syntax/lines.js';

/** CommonJS has no `import.meta`, so a variable of this name stands for it. */
export const IMPORT_META = 'stepcheck$meta';

const COMPILER_OPTIONS = { module: 'commonjs', target: 'es2022', esModuleInterop: true, ignoreDeprecations: '6.0' };

let service: TsNode.Service | undefined;

/** Does `work` while `object` lacks the keys that match `pattern`. */
function without<Result>(object: object, pattern: RegExp, work: () => Result): Result {
  const hidden = Object.entries(object).filter(([key]) => pattern.test(key));
  for (const [key] of hidden) Reflect.deleteProperty(object, key);
  try {
    return work();
  } finally {
    Object.assign(object, Object.fromEntries(hidden));
  }
}

function createService(): TsNode.Service {
  const ts = requireTool('typescript') as typeof TypeScript;
  const replaceMeta: TypeScript.TransformerFactory<TypeScript.SourceFile> = (context) => (file) => {
    const visit = (node: TypeScript.Node): TypeScript.Node =>
      ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword
        ? ts.factory.createIdentifier(IMPORT_META)
        : ts.visitEachChild(node, visit, context);
    return ts.visitEachChild(file, visit, context);
  };
  const options = {
    transpileOnly: true,
    skipProject: true,
    skipIgnore: true,
    // By its path, or ts-node would take whichever version the current folder has.
    compiler: requireTool.resolve('typescript'),
    compilerOptions: COMPILER_OPTIONS,
    transformers: { before: [replaceMeta] },
  };
  // The TS_NODE_ variables are meant for the user's own project. If that has loaded ts-node, they are its defaults already.
  const tsNode = without(process.env, /^TS_NODE_/i, () => requireTool('ts-node') as typeof TsNode);
  return without(Reflect.get(tsNode, 'DEFAULTS') as object, /./, () => tsNode.create(options));
}

export function transpile(source: Source): string {
  return cached(['ts-node', 'typescript'], [COMPILER_OPTIONS, IMPORT_META, source.text], () => {
    service ??= createService();
    try {
      // Under one name, since an extension such as `.mts` would change the kind of module.
      return service.compile(source.text, 'companion.ts').replace(/\/\/# sourceMappingURL=.*$/, '');
    } catch (error) {
      const first = (error as Partial<TsNode.TSError>).diagnostics?.at(0);
      if (first?.start === undefined) throw error;
      const { start, length = 1, messageText } = first;
      const reason = typeof messageText === 'string' ? messageText : messageText.messageText;
      throw new InputError(reason, new Lines(source).place(start, start + length));
    }
  });
}
