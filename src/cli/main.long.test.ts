import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { main } from './main.js';

const LOCKSTEP = 'properties/planted/faulty/lockstep.sos';
const EITHER = 'properties/planted/faulty/either-operand-first.sos';
const MACHINES = ['sos', 'pam', 'am'];

let folder;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'stepcheck-cli-'))));
afterEach(() => rmSync(folder, { recursive: true }));

function file(text, name = 'program.term') {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

async function cli(args, terminal = {}) {
  let [out, err] = ['', ''];
  const streams = { out: (text) => (out += text), err: (text) => (err += text), read: () => undefined, color: false };
  const status = await main(args, { ...streams, ...terminal });
  return { status, out, err };
}

const checked = async (...args) => JSON.parse((await cli(['check', ...args, '--json'])).out);

describe('usage', () => {
  test('--version', async () => {
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
    expect(await cli(['--version'])).toEqual({ status: 0, out: `${version}\n`, err: '' });
  });

  test.each(['check', 'run', 'derive', 'merge', 'mutate', 'sample', 'init', 'flow'])(
    'each flag in `%s --help` is documented',
    async (command) => {
      const { status, out } = await cli([command, '--help']);
      expect(status).toBe(0);
      expect(out).toContain(`Usage: stepcheck ${command}`);
      for (const flag of out.match(/--[a-z-]+/g)) expect(readFileSync('docs/cli.md', 'utf8')).toContain(flag);
    },
  );

  test.each([
    ['', 'Usage: stepcheck'],
    ['chek imp', 'Did you mean check?'],
    ['check imp --fast', "unknown option '--fast'"],
    ['check lamda', 'did you mean `lambda`?'],
    ['check absent.sos --json', 'cannot read absent.sos: there is no such file'],
    ['check package.json/imp.sos', 'there is no such file'],
    ['check corpora/imp/programs', 'has no .sos file'],
    ['check imp --runs 0', 'the number of runs must be a whole number, 1 or more'],
    ['check imp --runs many', 'the number of runs must be a whole number'],
    ['check imp --time 0', 'the time must be a number of seconds above 0'],
    ['check imp --only progres', 'did you mean `progress`?'],
    ['run imp absent.term', 'cannot read absent.term'],
    ['run imp corpora/imp/programs/hello.term --machine cek', 'one of sos, pam, am, not `cek`'],
    ['run imp corpora/imp/programs/hello.term --max-steps 1.5', 'must be a whole number, 0 or more'],
    ['derive imp --format latx', 'did you mean `latex`?'],
    ['derive imp --format svg', '--format svg goes with --stage patterns or space'],
    ['derive imp --stage patterns --format latex', 'is for the stages sos, pam, unfused and am'],
    ['derive imp --stage pattern', 'did you mean `patterns`?'],
  ])('`%s` exits with 2', async (line, message) => {
    expect(await cli(line.split(' ').filter(Boolean))).toEqual({
      status: 2,
      out: '',
      err: expect.stringContaining(message),
    });
  });

  test('a mistake in a semantics is shown in its place', async () => {
    const path = file('language l\nsyntax S ::= Flip | value Done\nrule flip\n  Flip --> Dome', 'l.sos');
    const { status, err } = await cli(['check', path]);
    expect(status).toBe(2);
    expect(err.split('\n')).toEqual([
      `error: ${path}:4:12: unknown constructor \`Dome\`; did you mean \`Done\`?`,
      '  2 | syntax S ::= Flip | value Done',
      '  3 | rule flip',
      '> 4 |   Flip --> Dome',
      '    |            ^^^^',
      '',
    ]);
  });
});

describe('check', () => {
  test('--json has the ten properties, the programs and the rules', async () => {
    const report = await checked('imp', '--seed', 's', '--runs', '12');
    expect(report).toMatchObject({ version: 1, language: 'imp', seed: 's', ok: true });
    expect(report.properties.map(({ name }) => name).join(' ')).toBe(
      'determinism progress sos-pam invertibility pam-am lifting abstract-transition graph-patterns termination examples compiled round-trip constants flow-snipping flow-galois flow-simulation flow-termination',
    );
    expect(report.properties[9]).toMatchObject({
      name: 'examples',
      status: 'passed',
      cases: 3,
      exercised: 3,
      undecided: 0,
    });
    const { generated, value, signal, stuck, limit, medianSteps } = report.programs;
    expect([generated, value + signal + stuck + limit, typeof medianSteps]).toEqual([12, 12, 'number']);
    expect(report.rules[1]).toMatchObject({ name: 'assign', file: 'imp.sos', line: 31, fired: expect.any(Number) });
  });

  test('a fresh seed is printed, and gives the same result again', async () => {
    const args = ['check', 'imp', '--runs', '10', '--only', 'progress'];
    const [first, second] = [await cli(args), await cli(args)];
    const seedOf = ({ out }) => /^imp, seed (\w+)\n/.exec(out)[1];
    expect(first.status).toBe(0);
    expect(seedOf(second)).not.toBe(seedOf(first));
    expect(await cli([...args, '--seed', seedOf(first)])).toEqual(first);
  });

  test('--only takes lists, and may be repeated', async () => {
    const { properties } = await checked(
      'typed',
      '--runs',
      '1',
      '--only',
      'preservation, progress',
      '--only',
      'examples',
    );
    expect(properties.map(({ name, stated }) => [name, stated])).toEqual([
      ['progress', undefined],
      ['examples', undefined],
      ['preservation', true],
    ]);
  });

  test('of --time and --runs, the first to run out ends the check', async () => {
    const generated = async (...flags) => (await checked('imp', '--only', 'progress', ...flags)).programs.generated;
    expect(await generated('--time', '0.05', '--runs', '1e6')).toBeLessThan(1e6);
    expect(await generated('--time', '500', '--runs', '3')).toBe(3);
  });

  test('--coverage lists the rules', async () => {
    const args = ['check', 'imp', '--only', 'examples'];
    expect((await cli([...args, '--coverage'])).out).toMatch(/^ +3 {2}read +imp\.sos:\d+ +examples 3$/m);
    expect((await cli(args)).out).not.toContain('imp.sos');
  });

  test('several languages give one document, and one failure fails it', async () => {
    const { status, out } = await cli([
      'check',
      'imp',
      EITHER,
      '--seed',
      's',
      '--runs',
      '300',
      '--only',
      'determinism',
      '--json',
    ]);
    expect(status).toBe(1);
    expect(JSON.parse(out)).toMatchObject({
      version: 1,
      seed: 's',
      ok: false,
      languages: [{ ok: true }, { ok: false }],
    });
  });

  test('--report keeps languages of one name apart', async () => {
    const reports = join(folder, 'new', 'reports');
    const { languages } = await checked('imp', EITHER, '--only', 'examples', '--report', reports);
    const endings = ['html', 'json', 'junit.xml', 'lcov', 'rules.txt'];
    expect(readdirSync(reports).sort()).toEqual(
      ['imp.2', 'imp'].flatMap((stem) => endings.map((ending) => `${stem}.${ending}`)),
    );
    expect(readFileSync(join(reports, 'imp.html'), 'utf8')).toMatch(/rule assign-step[^]*The pattern of While/);
    expect(['imp.json', 'imp.2.json'].map((name) => JSON.parse(readFileSync(join(reports, name), 'utf8')))).toEqual(
      languages,
    );
  });

  test('a report that cannot be written is refused before the check', async () => {
    const { status, out, err } = await cli(['check', 'imp', '--only', 'examples', '--report', file('')]);
    expect([status, out, err]).toEqual([2, '', expect.stringContaining('cannot write a report')]);
  });

  test('warnings go to standard error, and do not fail the check', async () => {
    const path = file(
      'language l\nsyntax S ::= Go | value Done\nrule go\n  Go --> Done\nrule dead\n  1 = 2\n  ---\n  Go --> Go',
      'l.sos',
    );
    expect(await cli(['check', path, '--runs', '40', '--seed', 's', '--only', 'determinism'])).toMatchObject({
      status: 0,
      err: 'warning: l.sos:5:6: the rule `dead` can never apply, since its premise `1 = 2` cannot hold\nwarning: rules that never fired: dead (l.sos:5)\n  dead: its premise `1 = 2` never held\n',
    });
  });

  test('the replay command finds the same counterexample', async () => {
    const { properties } = await checked(
      EITHER,
      '--seed',
      'two words',
      '--only',
      'progress,determinism',
      '--runs',
      '300',
    );
    const { counterexample } = properties[0];
    expect(counterexample).toMatchObject({ size: 4, rules: ['add-left', 'add-right'], input: expect.any(String) });
    const [name, command, ...args] = counterexample.replay
      .match(/'[^']*'|\S+/g)
      .map((word) => word.replaceAll("'", ''));
    expect([name, command]).toEqual(['stepcheck', 'check']);
    expect((await checked(...args)).properties[0].counterexample).toEqual(counterexample);
  });

  test('what --save saves is replayed first under any seed, and passes once the rule is mended', async () => {
    const path = file(readFileSync(EITHER), 'imp.sos');
    const determinism = async (...flags) => (await checked(path, '--only', 'determinism', ...flags)).properties[0];
    await determinism('--seed', 's');
    expect(existsSync(join(folder, 'counterexamples'))).toBe(false);

    const { program, file: saved } = (await determinism('--seed', 's', '--save')).counterexample;
    expect(JSON.parse(readFileSync(saved, 'utf8'))).toMatchObject({ version: 1, terms: [{ term: program }] });
    expect(await determinism('--seed', 't', '--save')).toMatchObject({
      cases: 1,
      counterexample: { program, file: saved },
    });
    expect(readdirSync(join(folder, 'counterexamples'))).toHaveLength(1);

    writeFileSync(path, readFileSync(path, 'utf8').replace("Add(a, b) --> Add(a, b')", "Add(v, b) --> Add(v, b')"));
    expect(await determinism('--runs', '1')).toMatchObject({ status: 'passed', cases: 2 });
  });
});

describe.each(MACHINES)('run on %s', (machine) => {
  const run = (lang, program, ...flags) => cli(['run', lang, file(program), '--machine', machine, ...flags]);

  test.each([
    ['imp', 'Write(Add(Num(1), Num(2)))', 0, '3', 'Skip\n'],
    ['lambda', 'Sub(Num(1), Raise(Num(2)))', 1, '', 'signal: Thrown(Num(2))\n'],
  ])('%s %s', async (lang, program, status, out, err) => {
    expect(await run(lang, program)).toEqual({ status, out, err });
  });

  test.each([
    ['p.term', 'Seq(Write(Num(1)),\n  Write(Add(Var(x), Num(2))))', 13, '^^^^^^'],
    ['p.imp', 'write 1;\nwrite x + 2', 7, '^'],
  ])('a stuck %s is shown in its place', async (name, text, column, marks) => {
    const path = file(text, name);
    const { status, out, err } = await cli(['run', 'imp', path, '--machine', machine]);
    expect([status, out]).toEqual([1, '1']);
    expect(err.split('\n')).toEqual([
      'stuck: Write(Add(Var(x), Num(2)))',
      `${path}:2:${column}: no rule applies to \`Var(x)\``,
      `  1 | ${text.split('\n')[0]}`,
      `> 2 | ${text.split('\n')[1]}`,
      `    | ${' '.repeat(column - 1)}${marks}`,
      expect.stringMatching(/^ {2}rule var \(imp\.sos:\d+\): `env` has no entry for `x`; it is `\{\}`$/),
      '',
    ]);
  });

  test('long terms are cut, except with --json', async () => {
    const program = `${'Seq(Skip, '.repeat(200)}Skip${')'.repeat(200)}`;
    const flags = ['--max-steps', '1', '--trace'];
    const [text, json] = [await run('imp', program, ...flags), await run('imp', program, ...flags, '--json')];
    expect(text.err).toMatch(/^limit: Seq\(Skip, .*…/m);
    expect(text.err.length).toBeLessThan(1000);
    expect(json.err).toContain(program);
    expect(json.out + json.err).not.toContain('…');
  });

  test('--max-steps exits with 3 and names the flag', async () => {
    const { status, out, err } = await run('imp', 'While(Flag(true), Skip)', '--max-steps', '50', '--json');
    expect([status, err]).toEqual([3, 'stopped at the limit of 50 steps; --max-steps raises it\n']);
    expect(JSON.parse(out)).toEqual({
      status: 'limit',
      term: expect.stringContaining('While('),
      state: { env: '{}' },
      output: '',
      steps: 50,
    });
  });
});

describe('run', () => {
  test('--json holds the output, and the default machine is the AM', async () => {
    const { out, err } = await cli(['run', 'imp', file('Write(Add(Num(1), Num(2)))'), '--json']);
    expect([JSON.parse(out), err]).toEqual([
      { status: 'value', term: 'Skip', state: { env: '{}' }, output: '3', steps: 3 },
      '',
    ]);
  });

  test('--trace goes to standard error', async () => {
    expect(await cli(['run', 'imp', file('Write(Add(Num(1), Num(2)))'), '--machine', 'sos', '--trace'])).toEqual({
      status: 0,
      out: '3',
      err: 'Each step lists its rules, from the outermost in, and then the configuration that it leads to.\n0. start\n   ⟨Write(Add(Num(1), Num(2))), env: {}⟩\n1. write-step, add\n   ⟨Write(Num(3)), env: {}⟩\n2. write-number\n   ⟨Skip, env: {}⟩\nSkip\n',
    });
  });

  test('where the streams are merged, the final term starts a line', async () => {
    const errOf = async (program) => (await cli(['run', 'imp', file(program)], { merged: true })).err;
    expect([await errOf('Write(Num(1))'), await errOf('Write(Text("1\\n"))')]).toEqual(['\nSkip\n', 'Skip\n']);
  });

  test('standard input is read only when the program asks', async () => {
    const events = [];
    const terminal = { out: (text) => events.push(text), read: () => (events.push('read'), '7\n') };
    await cli(['run', 'imp', file('Seq(Write(Num(1)), Seq(Write(Read), Write(Num(2))))')], terminal);
    expect(events).toEqual(['1', 'read', '7', '2']);
  });

  test('a fixed limit exits with 3', async () => {
    const path = file('language l\nsyntax S ::= Square(Int)\nrule square\n  Square(n) --> Square(mul(n, n))', 'l.sos');
    expect(await cli(['run', path, file('Square(2)')])).toEqual({
      status: 3,
      out: '',
      err: 'limit: `mul` passed the limit of 16777216 bits in an integer; --limit integer-bits=N raises it\n',
    });
  });
});

describe('derive', () => {
  test.each([
    [['--stage', 'sos'], 'assign-step  (e: non-value)\n'],
    [['--stage', 'pam'], '\nassign-step.up\n'],
    [['--stage', 'unfused'], '\nassign-step.value  (v: value)\n'],
    [['--stage', 'am'], '\nassign-step.value+assign  (v: value)\n'],
    [[], '\nassign-step.value+assign  (v: value)\n'],
    [['--stage', 'sos', '--format', 'latex'], '\\steprule{assign{-}step}'],
    [['--stage', 'patterns'], '\nWhile: 8 states\n'],
  ])('%j', async (flags, text) => {
    expect(await cli(['derive', 'imp', ...flags])).toEqual({ status: 0, out: expect.stringContaining(text), err: '' });
  });
});

describe('a semantics with no abstract machine', () => {
  const refused = { status: 2, out: '', err: expect.stringContaining(`${LOCKSTEP}:41:6: rule \`sub-left\` allows no`) };

  test('runs on sos and pam only', async () => {
    const program = file('Sub(Sub(Num(9), Num(1)), Sub(Num(5), Num(2)))');
    const ran = { status: 0, out: '', err: 'Num(5)\n' };
    const results = await Promise.all(MACHINES.map((machine) => cli(['run', LOCKSTEP, program, '--machine', machine])));
    expect(results).toEqual([ran, ran, refused]);
  });

  test('derives as far as the PAM', async () => {
    for (const stage of ['sos', 'pam']) expect((await cli(['derive', LOCKSTEP, '--stage', stage])).status).toBe(0);
    for (const stage of ['unfused', 'am', 'patterns'])
      expect(await cli(['derive', LOCKSTEP, '--stage', stage])).toEqual(refused);
  });

  test('fails invertibility, and skips what needs the machine', async () => {
    expect((await checked(LOCKSTEP, '--runs', '1', '--only', 'invertibility,pam-am')).properties).toMatchObject([
      { name: 'invertibility', status: 'failed' },
      { name: 'pam-am', status: 'skipped', reason: expect.stringContaining('`sub-left`') },
    ]);
  });
});
