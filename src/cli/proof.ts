// What `prove` prints.
import type { DerivationTree, Proof, ProveResult } from '../api/prove.js';
import { derivationLines, furthestLines } from '../logic/explain.js';
import { showTerm } from '../term/print.js';

export function formatProof(proof: Proof): string {
  const { answer, found, limit, goal, furthest } = proof;
  const solutions = found.map((terms) => [
    ...goal.variables.map(({ name }, i) => `${name} = ${showTerm(terms[i])}`),
    ...derivationLines([proof.derivationOf(terms)]),
  ]);
  const attempt = furthest ? [['the attempt that got furthest:', ...furthestLines(furthest, 1)]] : [];
  const why = limit ? [[answer === 'yes' ? `there may be more solutions: ${limit}` : limit]] : [];
  return `${answer}\n${[...solutions, ...attempt, ...why].map((lines) => `${lines.join('\n')}\n`).join('\n')}`;
}

/** `JSON.stringify` recurses, and a derivation is as deep as its term. */
function writeTree(root: DerivationTree, write: (text: string) => void): void {
  const pending: (DerivationTree | string)[] = [root];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === 'string') write(next);
    else {
      write(`{"rule": ${JSON.stringify(next.rule)}, "conclusion": ${JSON.stringify(next.conclusion)}, `);
      write(`${next.source === undefined ? '' : `"source": ${JSON.stringify(next.source)}, `}"premises": [`);
      pending.push(']}');
      next.premises.toReversed().forEach((premise, i) => pending.push(...(i > 0 ? [', '] : []), premise));
    }
  }
}

export function writeProofJson(result: ProveResult, write: (text: string) => void): void {
  const { answer, solutions, ...rest } = result;
  const trees = solutions.map(({ derivation }) => derivation);
  write(`{\n  "answer": "${answer}",\n  "solutions": [`);
  solutions.forEach(({ bindings, sources }, i) => {
    write(`${i > 0 ? ',' : ''}\n    {\n      "bindings": ${JSON.stringify(bindings)},`);
    write(`${sources ? `\n      "sources": ${JSON.stringify(sources)},` : ''}\n      "derivation": `);
    writeTree(trees[i], write);
    write(`\n    }${i === solutions.length - 1 ? '\n  ' : ''}`);
  });
  const others = Object.entries(rest).filter(([, value]) => value !== undefined);
  write(`]${others.map(([key, value]) => `,\n  "${key}": ${JSON.stringify(value)}`).join('')}\n}\n`);
}
