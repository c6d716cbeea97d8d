// The standalone generators: really compiled, imported and run, they give compiled mode's graphs.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import ts from 'typescript';
import { afterAll, describe, expect, test } from 'vitest';
import { programGraphs } from '../../src/cfg/build.js';
import { Streams } from '../../src/check/runner/streams.js';
import { derive, loadLanguage, parseLanguage, patternGraphs } from '../../src/index.js';
import { readTerm } from '../../src/syntax/notation.js';
import { sourceOf } from '../../src/syntax/source.js';
import { toTree } from '../../src/core/tree.js';
import { opened } from '../../src/api/language.js';
import { machinesOf } from '../../src/machine/machines.js';
import { printTerm } from '../../src/term/print.js';
import { ROOT } from '../support/corpora.js';

const folder = mkdtempSync(join(tmpdir(), 'stepcheck-'));
afterAll(() => rmSync(folder, { recursive: true }));

const unusual = (name) => join(ROOT, `properties/languages/unusual/${name}.sos`);
const LANGUAGES = [
  'imp',
  'lambda',
  'closures',
  'typed',
  'jumps',
  'mitscript',
  'tiger',
  ...['lists', 'walks', 'by-name', 'stored'].map(unusual),
];
const modules = [];
for (const name of LANGUAGES) {
  const language = await loadLanguage(name);
  for (const level of opened(language).expressions.length > 0 ? ['expression', 'statement'] : ['expression']) {
    const file = join(folder, `${basename(name, '.sos')}-${level}.mts`);
    writeFileSync(file, derive(language, { stage: 'generator', level }));
    modules.push({ name: language.name, language: opened(language), level, file });
  }
}

const place = (span) => (span ? `${span.column}-${span.endColumn}` : '');
const edgesOf = ({ nodes, edges }, describeNode) =>
  edges.map(({ from, to, label }) => `${describeNode(nodes[from])} → ${describeNode(nodes[to])} ${label ?? ''}`).sort();

function differences({ language, level }, graphOf, programs) {
  const machines = machinesOf(language);
  const streams = new Streams(machines, 'generator');
  return Array.from({ length: programs }, (_, i) => printTerm(streams.program(i).terms[0].term)).filter((text) => {
    const source = sourceOf('program.term', text);
    return programGraphs(machines, readTerm(language, source), source, { mode: 'compiled', level }).some(
      ({ graph, root, events, outcomes }) => {
        const signalAt = (id) => (events[id][0]?.side ?? outcomes.get(id))?.name;
        const ours = edgesOf(graph, ({ id, kind, span }) => `${kind} ${place(span)} ${signalAt(id)}`);
        const theirs = edgesOf(
          graphOf(toTree(root)),
          ({ kind, term, signal }) => `${kind} ${place(term?.$span)} ${signal}`,
        );
        return ours.join('\n') !== theirs.join('\n');
      },
    );
  });
}

test.each(modules)('the $level generator of $name equals compiled mode', async (module) => {
  const { graphOf } = await import(module.file);
  expect(differences(module, graphOf, 120).slice(0, 3)).toEqual([]);
});

test('the comparison sees a `connect` that is missing', async () => {
  const [module] = modules;
  const file = join(folder, 'planted.mts');
  writeFileSync(file, readFileSync(module.file, 'utf8').replace('connect(body.out, self.in);', ''));
  expect(differences(module, (await import(file)).graphOf, 50)[0]).toContain('While');
});

test('every generator passes tsc --strict, and imports nothing', () => {
  const options = {
    strict: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2022.d.ts'],
    types: [],
    skipLibCheck: true,
  };
  const problems = ts.getPreEmitDiagnostics(
    ts.createProgram(
      modules.map(({ file }) => file),
      options,
    ),
  );
  expect(
    problems.map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`),
  ).toEqual([]);
  for (const { file } of modules) expect(readFileSync(file, 'utf8')).not.toMatch(/\b(import|require)\b/);
});

describe('a case', () => {
  const caseOf = (name, ctor) =>
    new RegExp(`case '${ctor}': \\{\\n(.*?)\\n +break;`, 's')
      .exec(readFileSync(modules.find((module) => module.name === name).file, 'utf8'))[1]
      .replace(/^ {6}/gm, '')
      .split('\n');

  test('has one line for each edge, with names from the fields', () => {
    expect(caseOf('imp', 'While').slice(2)).toEqual([
      'connect(self.in, test.in);',
      "connect(test.out, body.in).when('true');",
      "connect(test.out, self.leave).when('false');",
      'connect(body.out, self.in);',
    ]);
  });

  test('loops over a list of children', () => {
    expect(caseOf('jumps', 'Block').slice(3)).toEqual([
      'for (const [i, item] of term.stmts.entries()) {',
      '  const stmt = piece(item);',
      '  connect(before(i), stmt.in);',
      '  connect(stmt.out, before(i + 1));',
      '  self.passOn([stmt]);',
      '}',
    ]);
  });
});

test('an infinite pattern is named, and its growth shown and drawn', async () => {
  const language = await loadLanguage(unusual('growing'));
  expect(() => derive(language, { stage: 'generator' })).toThrow(
    /growing.sos:4:.*`Loop` is infinite[^]*Scope\(□\)\] ∘ \[Scope/,
  );
  expect(patternGraphs(language)[0].name).toMatch(/^Loop \(infinite/);
});

test('a pattern with no projection is named', () => {
  const language = parseLanguage(`
    language chain
    syntax S ::= Walk(Chain) | value Done
    syntax Chain ::= End | Link(Chain)
    rule end
      Walk(End) --> Done
    rule link
      Walk(Link(rest)) --> Walk(rest)`);
  expect(() => derive(language, { stage: 'generator' })).toThrow(
    /`Walk` has no projection .* not a `List`[^]*chain = Link\(chain\)/,
  );
});
