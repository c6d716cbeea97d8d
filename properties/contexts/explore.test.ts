import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { main } from '../../src/cli/main.js';
import { explore, parseLanguage } from '../../src/index.js';
import { bundled, edited, local, verdictOf } from './support.js';

const threads = edited(bundled('threads'));
const INCREMENT = 'Assign(x, Add(Load(x), Num(1)))';
const par = (count, thread) => `Par([${Array(count).fill(thread).join(', ')}])`;
const DEADLOCK =
  'Par([Seq(Lock(a), Seq(Lock(b), Seq(Unlock(a), Unlock(b)))), Seq(Lock(b), Seq(Lock(a), Seq(Unlock(a), Unlock(b))))])';

describe('explore', () => {
  // The counts are those of Maude's `search` on bench/peers/threads.maude.
  test.each([
    [par(2, INCREMENT), 23, ['{x: 1}', '{x: 2}']],
    [par(3, INCREMENT), 144, ['{x: 1}', '{x: 2}', '{x: 3}']],
    [par(2, `Seq(${INCREMENT}, ${INCREMENT})`), 153, ['{x: 2}', '{x: 3}', '{x: 4}']],
  ])('finds every state of %s', async (program, states, stores) => {
    const result = await explore(threads, program);
    expect(result).toMatchObject({ states, complete: true, loops: false });
    expect(result.outcomes.map(({ state }) => state.store).sort()).toEqual(stores);
  });

  test('tells a loop from two paths that meet', async () => {
    expect(await explore(threads, 'While(Num(1), Skip)')).toMatchObject({
      states: 3,
      transitions: 3,
      loops: true,
      outcomes: [],
    });
    expect(await explore(threads, 'Par([Unlock(a), Unlock(b)])')).toMatchObject({
      states: 5,
      transitions: 5,
      loops: false,
    });
  });

  test('gives what it has when it is cut off or stopped', async () => {
    const endless = `While(Num(1), ${INCREMENT})`;
    expect(await explore(threads, endless, { maxStates: 50 })).toMatchObject({ states: 50, complete: false });
    const controller = new AbortController();
    const stopped = await explore(threads, endless, {
      signal: controller.signal,
      onProgress: () => controller.abort(),
    });
    expect(stopped).toMatchObject({ complete: false, limit: 'the search was interrupted' });
    expect(stopped.states).toBeGreaterThan(1);
  });

  test('keeps apart states that differ only in their output', async () => {
    const language = parseLanguage(`language talk
      nondeterministic
      syntax P ::= value Done | Say(String) | Both(P, P)
      context E ::= Both(E, _) | Both(_, E)
      evaluate in E
      rule say   print(s)  ---  Say(s) --> Done
      rule join  Both(Done, Done) --> Done`);
    const { outcomes } = await explore(language, 'Both(Say("a"), Say("b"))');
    expect(outcomes.map(({ output }) => output).sort()).toEqual(['ab', 'ba']);
  });
});

describe("Peterson's algorithm", () => {
  const peterson = edited(local('peterson'));
  const system = (order) => {
    const thread = (own, other) => {
      const entry = order([`Set(flag${own}, 1)`, `Set(turn, ${other})`]);
      return `At(0, [${entry.join(', ')}, Await(flag${other}, 0, turn, ${own}), Enter, Leave, Set(flag${own}, 0), Goto(0)])`;
    };
    return `Threads([${thread(0, 1)}, ${thread(1, 0)}])`;
  };

  // `leave` is stuck when two threads are inside.
  test('has mutual exclusion, and no deadlock', async () => {
    expect(
      await explore(
        peterson,
        system((entry) => entry),
      ),
    ).toMatchObject({ complete: true, loops: true, outcomes: [] });
  });

  test('loses it when two assignments are swapped', async () => {
    const [{ status, state, trace }] = (
      await explore(
        peterson,
        system((entry) => entry.toReversed()),
      )
    ).outcomes;
    expect([status, state.inside]).toEqual(['stuck', '2']);
    // Each thread needs four steps to enter, so no schedule is shorter.
    expect(
      trace
        .slice(1)
        .map(({ rules }) => rules.at(-1))
        .sort(),
    ).toEqual(['await', 'await', 'enter', 'enter', 'set', 'set', 'set', 'set']);
  });
});

test('a counterexample has the schedule that reaches it', async () => {
  const claim = `\nproperty atomic\n  Par([Assign("x", Add(Load("x"), Num(1))), Assign("x", Add(Load("x"), Num(1)))]) -->* <Skip, store: m>\n  ---\n  2 = get(m, "x")\n`;
  const { status, counterexample } = await verdictOf(edited(bundled('threads'), [/$/, claim]), 'atomic', 5);
  expect(status).toBe('failed');
  expect(JSON.stringify(counterexample)).toMatch(/load.*load.*assign.*assign.*join/);
});

describe('the command', () => {
  const folder = mkdtempSync(join(tmpdir(), 'stepcheck-explore-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'program.term');

  async function cli(language, program, ...flags) {
    writeFileSync(file, program);
    let [out, err] = ['', ''];
    const streams = { out: (text) => (out += text), err: (text) => (err += text), read: () => undefined, color: false };
    return { status: await main(['explore', language, file, ...flags], streams), out, err };
  }

  test('exits with 0, 1 or 3', async () => {
    expect(await cli('threads', par(2, INCREMENT))).toMatchObject({
      status: 0,
      out: expect.stringMatching(/^23 states/),
    });
    expect(await cli('threads', DEADLOCK)).toMatchObject({
      status: 1,
      out: expect.stringContaining('a shortest run that gets stuck'),
    });
    expect(await cli('threads', DEADLOCK, '--max-states', '3')).toMatchObject({
      status: 3,
      out: expect.stringMatching(/^3 states.* so far/),
      err: expect.stringContaining('--max-states'),
    });
  });

  test('prints JSON', async () => {
    expect(JSON.parse((await cli('threads', 'Assign(x, Num(1))', '--json')).out)).toEqual({
      states: 2,
      transitions: 1,
      complete: true,
      loops: false,
      outcomes: [
        {
          status: 'value',
          term: 'Skip',
          source: 'skip',
          state: { store: '{x: 1}', locks: '{}' },
          output: '',
          trace: [expect.objectContaining({ rules: [] }), expect.objectContaining({ rules: ['assign'] })],
        },
      ],
    });
  });

  test.each(['dot', 'mermaid', 'svg'])('marks the outcomes in %s', async (format) => {
    const { out } = await cli('threads', DEADLOCK, '--format', format);
    expect(out).toMatch(/stuck(:|#58;) /);
    expect(out).toMatch(/value(:|#58;) /);
  });

  test('follows a judgment', async () => {
    expect(await cli('beta', 'Var(x)', '--relation', 'nothing')).toMatchObject({
      status: 2,
      err: expect.stringContaining('`nothing`'),
    });
    const redexes = 'App(App(Lam(x, Var(x)), Var(f)), App(Lam(x, Var(x)), Var(a)))';
    expect(JSON.parse((await cli('beta', redexes, '--relation', 'reduces', '--json')).out)).toMatchObject({
      states: 4,
      transitions: 4,
      outcomes: [{ term: 'App(Var(f), Var(a))' }],
    });
  });

  test('does not write over the program', async () => {
    expect((await cli('threads', 'Skip', '--format', 'dot', '--output', file)).status).toBe(2);
    expect(readFileSync(file, 'utf8')).toBe('Skip');
  });
});
