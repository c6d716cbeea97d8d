// Runs a script of the official WebAssembly test suite as one program, and compares each answer with what it asserts.
import { fileURLToPath } from 'node:url';
import { shown } from '../../corpora/wasm/numerics.js';
import { ScriptReader, isBareModule, value } from '../../corpora/wasm/text/script.js';
import { Cursor, type Sexp, sexpsOf } from '../../corpora/wasm/text/syntax.js';
import { InputError, type Language, LimitError, type NodeTree, type ParseTools, run } from '../../src/index.js';
import { parseTools } from '../../src/syntax/concrete.js';
import { readSource } from '../../src/syntax/source.js';

/** A script that loops must end. The longest of the suite takes a tenth of this. */
const MAX_STEPS = 300_000_000;
const SPECTEST = fileURLToPath(new URL('spectest.wat', import.meta.url));
const ACTIONS = ['invoke', 'get'];

/** A command, and the answer that it must give, if it gives one. */
interface Step {
  readonly command: NodeTree;
  readonly expected?: string;
  readonly accepts?: (answer: string) => boolean;
}

export interface ScriptResult {
  /** All but `assert_malformed`. */
  readonly assertions: number;
  readonly held: number;
  /** A line for each assertion that does not hold, and each other command that fails. */
  readonly failures: readonly string[];
}

const exactly = (expected: string): Omit<Step, 'command'> => ({ expected, accepts: (answer) => answer === expected });

/** A script may give only the first words of a reason, or add an index to it. */
function failing(how: string, reason: string): Omit<Step, 'command'> {
  const expected = `${how}: ${reason}`;
  return {
    expected,
    accepts: (answer) => reason !== '' && `${answer} `.startsWith(`${expected.replace(/ \d+$/, '')} `),
  };
}

/** A canonical NaN has only the first bit of its payload set, and an arithmetic one at least that. */
function nan(kind: string, type = 'f(32|64)'): Omit<Step, 'command'> {
  const accepts = (answer: string): boolean => {
    if (!new RegExp(`^${type}:-?nan:0x\\w+$`).test(answer)) return false;
    const [payload, first] = [BigInt(answer.split(':')[2]), 1n << (answer.startsWith('f32') ? 22n : 51n)];
    return kind === 'canonical' ? payload === first : payload >= first;
  };
  return { expected: `nan:${kind}`, accepts };
}

function returning(at: Cursor): Omit<Step, 'command'> {
  const kind = /^nan:(canonical|arithmetic)$/.exec(at.next?.items?.[1]?.text ?? '')?.[1];
  if (kind) return nan(kind, at.take('a result').text.slice(0, 3));
  return exactly(
    at
      .rest(() => value(at))
      .map(({ type, bits }) => shown(type, bits))
      .join(', '),
  );
}

function assertion(at: Cursor, reader: ScriptReader): Step {
  const { text: keyword } = at.list;
  const subject = at.take('a module or an action');
  const isModule = subject.text === 'module';
  if (!isModule && !ACTIONS.includes(subject.text)) at.fail('expected a module or an action');
  const expectations: Record<string, (() => Omit<Step, 'command'>) | undefined> = isModule
    ? {
        assert_invalid: () => (at.name(), exactly('invalid')),
        assert_unlinkable: () => failing('unlinkable', at.name()),
        assert_trap: () => failing('trap', at.name()),
      }
    : {
        assert_return: () => returning(at),
        assert_return_canonical_nan: () => nan('canonical'),
        assert_return_arithmetic_nan: () => nan('arithmetic'),
        assert_trap: () => failing('trap', at.name()),
        assert_exhaustion: () => failing('trap', at.name()),
      };
  const expectation = at.ending(expectations[keyword]?.() ?? at.fail(`\`${keyword}\` is not understood here`, at.list));
  return { ...expectation, command: isModule ? reader.load([subject]) : reader.command(subject) };
}

function stepOf(sexp: Sexp, reader: ScriptReader, tools: ParseTools): Step {
  if (sexp.text.startsWith('assert_')) return assertion(new Cursor(sexp, tools), reader);
  const command = reader.command(sexp);
  if (sexp.text === 'module') return { command, ...exactly('instantiated') };
  if (!ACTIONS.includes(sexp.text)) return { command };
  return { command, expected: 'a result', accepts: (answer) => !/^(trap|error):/.test(answer) };
}

/** The answers, and why there are no more. */
function answersTo(language: Language, commands: readonly NodeTree[]): { answers: string[]; ending: string } {
  const answers: string[] = [];
  const onOutput = (line: string): unknown => answers.push(line.slice(line.lastIndexOf(' => ') + 4, -1));
  try {
    const { status, stuck } = run(language, { tree: { $: 'Script', commands } }, { onOutput, maxSteps: MAX_STEPS });
    return { answers, ending: status === 'limit' ? `the script passed ${MAX_STEPS} steps` : (stuck?.reason ?? status) };
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitError) return { answers, ending: error.message };
    throw error;
  }
}

/** What `read` gives, or else the mistake that it finds. */
function attempt<Result>(read: () => Result): Result | InputError | LimitError {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError) return new LimitError('it nests too deeply');
    if (error instanceof InputError || error instanceof LimitError) return error;
    throw error;
  }
}

function sexpsIn(file: string): { sexps: Sexp[]; tools: ParseTools } {
  const source = readSource(file);
  const tools = parseTools(source);
  return { tools, sexps: sexpsOf(source.text, tools) };
}

export function runScript(language: Language, file: string): ScriptResult {
  const read = attempt(() => sexpsIn(file));
  if (read instanceof Error) return { assertions: 0, held: 0, failures: [read.message] };
  const { tools, sexps } = read;
  const reader = new ScriptReader(tools);
  const host = [reader.load(sexpsIn(SPECTEST).sexps), { $: 'Register', as: 'spectest', module: 0 }];
  const entries = isBareModule(sexps)
    ? [{ sexp: sexps[0], step: attempt((): Step => ({ command: reader.load(sexps), ...exactly('instantiated') })) }]
    : sexps
        .filter(({ text }) => text !== 'assert_malformed')
        .map((sexp) => ({ sexp, step: attempt(() => stepOf(sexp, reader, tools)) }));
  const { answers, ending } = answersTo(language, [
    ...host,
    ...entries.flatMap(({ step }) => (step instanceof Error ? [] : step.command)),
  ]);

  // The first answer is for `spectest`.
  let [assertions, held, next] = [0, 0, 1];
  const problemOf = (step: Step | Error): string | undefined => {
    if (step instanceof Error) return step instanceof InputError ? step.reason : step.message;
    if (!step.accepts) return undefined;
    const answer = answers.at(next++);
    if (answer === undefined) return `no answer: ${ending}`;
    return step.accepts(answer)
      ? undefined
      : `expected ${step.expected || 'no result'}, but got ${answer || 'no result'}`;
  };
  const failures = entries.flatMap(({ sexp, step }) => {
    const [problem, counts] = [problemOf(step), sexp?.text.startsWith('assert_')];
    if (counts) assertions++;
    if (counts && !problem) held++;
    return problem ? `${file}:${tools.span(sexp.start, sexp.end).line}: ${sexp.text}: ${problem}` : [];
  });
  return { assertions, held, failures };
}
