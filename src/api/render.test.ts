import { describe, expect, test } from 'vitest';
import { InputError, LimitError } from '../term/errors.js';
import { renderGraphs } from './render.js';

const SPAN = { line: 2, column: 3, endLine: 2, endColumn: 9 };

function graphWith({ name = 'main', label = 'x < 1', branch = 'true' } = {}) {
  return {
    name,
    entry: 0,
    exits: [2, 3],
    nodes: [
      { id: 0, kind: 'entry', label: 'entry', span: null },
      { id: 1, kind: 'enter', label, span: SPAN },
      { id: 2, kind: 'exit', label: 'exit', span: null },
      { id: 3, kind: 'exit', label: 'exit Oops', span: null },
    ],
    edges: [
      { from: 0, to: 1 },
      { from: 1, to: 2, label: branch },
      { from: 1, to: 3, label: 'Oops', signal: true },
    ],
  };
}

function chain(length) {
  const nodes = Array.from({ length }, (_, id) => ({ id, kind: 'enter', label: `n${id}`, span: null }));
  return {
    name: 'chain',
    entry: 0,
    exits: [],
    nodes,
    edges: nodes.slice(1).map(({ id }) => ({ from: id - 1, to: id })),
  };
}

const ENTITIES = { lt: '<', gt: '>', amp: '&', quot: '"' };

/** The lines that a viewer shows. */
function textsOf(svg) {
  return [...svg.matchAll(/<text[^>]*>([^<]*)<\/text>/g)].map(([, text]) =>
    text
      .replace(/&(?:#(\d+)|(\w+));/g, (_, code, name) => (code ? String.fromCodePoint(code) : ENTITIES[name]))
      .replaceAll('\u00a0', ' ')
      .trim(),
  );
}

test('DOT has labelled branches, dashed signals, and a shape each for entry and exits', async () => {
  const dot = await renderGraphs([graphWith()], 'dot');
  expect(dot).toContain('g0n0 -> g0n1 [weight=8];');
  expect(dot).toContain('g0n1 -> g0n2 [label="\u00a0true\u00a0"];');
  expect(dot).toContain('g0n1 -> g0n3 [label="\u00a0Oops\u00a0", style=dashed');
  expect(dot).toMatch(/g0n0 \[label="entry", shape=oval(?!.*peripheries)/);
  expect(dot).toMatch(/g0n1 \[label="x < 1", shape=box.*tooltip="line 2, column 3"/);
  expect(dot).toMatch(/g0n2 \[label="exit", shape=oval.*peripheries=2/);
});

test('so has Mermaid', async () => {
  expect((await renderGraphs([graphWith()], 'mermaid')).split('\n').slice(0, 11)).toEqual([
    'flowchart TB',
    '  subgraph g0 ["main"]',
    '    direction TB',
    '    g0n0(["entry"]):::entryNode',
    '    g0n1["x #60; 1"]:::enterNode',
    '    g0n2((("exit"))):::exitNode',
    '    g0n3((("exit Oops"))):::exitNode',
    '    g0n0 --> g0n1',
    '    g0n1 -->|"true"| g0n2',
    '    g0n1 -.->|"Oops"| g0n3',
    '  end',
  ]);
});

test('graphs with the same name and ids stay apart, a cluster each', async () => {
  const svg = await renderGraphs([graphWith(), graphWith()], 'svg');
  const count = (text) => svg.split(text).length - 1;
  expect(['class="cluster"', 'class="node"', 'class="edge"', 'stroke-dasharray'].map(count)).toEqual([2, 8, 6, 2]);
});

test('JSON holds the graphs as they are', async () => {
  expect(JSON.parse(await renderGraphs([graphWith()], 'json'))).toEqual({ graphs: [graphWith()] });
});

describe("users' text stays text", () => {
  describe.each([
    ['"]; a -> b ["'],
    ['ends in \\'],
    ['\\N \\G \\E \\l \\n \\"'],
    ['<b>bold</b> <script>'],
    ['a && b &lt; &#65; &amp;'],
    ['#quot; #35; %%{init}%%'],
    ['`code` **bold** _x_ $$y$$ fa:fa-car {a|b}'],
    ['λ 日本 😀'],
    ['one\ntwo\r\nthree\rfour', ['one', 'two', 'three', 'four']],
    ['a\0\t\x1b\x7f\x85\uffff\ud800z', ['a␀␉␛␡\\u0085\\uffff\\ud800z']],
    ['w'.repeat(250), ['w'.repeat(100), 'w'.repeat(100), 'w'.repeat(50)]],
  ])('%j', (text, lines = [text]) => {
    const graphs = [graphWith({ name: text, label: text, branch: text })];

    test('in DOT, as Graphviz draws it', async () => {
      const shown = textsOf(await renderGraphs(graphs, 'svg'));
      expect(shown.sort()).toEqual([...lines, ...lines, ...lines, 'entry', 'exit', 'exit Oops', 'Oops'].sort());
    });

    test('in Mermaid', async () => {
      const quoted = [...(await renderGraphs(graphs, 'mermaid')).matchAll(/"([^"\n]*)"/g)].map((found) => found[1]);
      expect(quoted).toHaveLength(7);
      for (const label of [quoted[0], quoted[2], quoted[5]]) {
        expect(label.replace(/#\d+;|<br>/g, '')).not.toMatch(/[#<>&`*_$%:\\|{}]/);
        const decode = (line) => line.replace(/#(\d+);/g, (_, code) => String.fromCharCode(code));
        expect(label.split('<br>').map(decode)).toEqual(lines);
      }
    });
  });

  test.each([
    ['', ' '],
    ['- 1', '#45; 1'],
    ['1. a', '1#46; a'],
    ['direction LR', 'direction#32;LR'],
  ])('Mermaid does not take %j for syntax', async (label, written) => {
    expect(await renderGraphs([graphWith({ label })], 'mermaid')).toContain(`g0n1["${written}"]`);
  });

  test('a label of 50,000 characters', async () => {
    const shown = textsOf(await renderGraphs([graphWith({ label: 'w'.repeat(50_000) })], 'svg'));
    expect(shown.filter((line) => line === 'w'.repeat(100))).toHaveLength(500);
  });
});

test('SVG has a limit on the nodes of all graphs together, which can be raised', async () => {
  await expect(renderGraphs([chain(2001)], 'svg')).rejects.toThrow(/2001 nodes.*limit of 2000.*--max-svg-nodes/);
  await expect(renderGraphs([chain(3), chain(3)], 'svg', { maxSvgNodes: 5 })).rejects.toThrow(LimitError);
  expect(await renderGraphs([chain(3), chain(3)], 'svg', { maxSvgNodes: 6 })).toContain('<svg');
  expect(await renderGraphs([chain(2000)], 'svg')).toContain('>n1999<');
  expect(await renderGraphs([chain(2001)], 'dot')).toContain('g0n1999 -> g0n2000');
});

test('bad options are refused', async () => {
  await expect(renderGraphs([], 'mermiad')).rejects.toThrow('did you mean `mermaid`?');
  await expect(renderGraphs([], 'svg', { maxSvgNodes: 0 })).rejects.toThrow(InputError);
});
