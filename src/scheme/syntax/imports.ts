// The `import` declarations that start an R7RS program. They are checked, and bind nothing: every built-in name is in scope anyway.
import { didYouMean } from '../../core/suggest.js';
import { type Form, isList } from './reader.js';
import { type Scope, nameOf } from './scope.js';
import { briefDatum } from '../data/write.js';

const LIBRARIES =
  'base case-lambda char complex cxr eval file inexact lazy load process-context r5rs read repl time write'
    .split(' ')
    .map((name) => `(scheme ${name})`);
const MODIFIERS = ['only', 'except', 'prefix', 'rename'];

export function checkImport(form: Form, scope: Scope): void {
  for (const set of scope.items(form, '(import (scheme library) …)', 2).slice(1)) {
    const [head, inner] = scope.items(set, '(scheme library)', 1);
    const [first, name] = [nameOf(head) ?? '', briefDatum(set.datum)];
    if (MODIFIERS.includes(first) && inner && isList(inner))
      scope.fail(`\`${first}\` is not supported in an import; import the whole library`, head.at);
    if (LIBRARIES.includes(name)) continue;
    const advice =
      (first === 'scheme' && didYouMean(name, LIBRARIES)) || '; only those of R7RS, such as `(scheme base)`, are known';
    scope.fail(`unknown library \`${name}\`${advice}`, set.at);
  }
}
