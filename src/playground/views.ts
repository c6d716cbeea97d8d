// What the playground shows of a program.
import { cfg } from '../api/cfg.js';
import { explore } from '../api/explore.js';
import { type Language, opened, parseLanguage } from '../api/language.js';
import { readProgram } from '../api/program.js';
import { renderGraphs } from '../api/render.js';
import { runTerm } from '../api/run.js';
import { LEVELS, type Level } from '../cfg/graph/graph.js';
import type { Language as Loaded } from '../core/language.js';
import { startConfig } from '../core/sos.js';
import { count } from '../core/suggest.js';
import { newWorld } from '../core/world.js';
import type { Phase } from '../machine/derive/split.js';
import { Printer } from '../machine/explain/print.js';
import { MACHINE_NAMES, type MachineName } from '../machine/run/run.js';
import { EMPTY, type State } from '../machine/state.js';
import { InputError, LimitError } from '../term/errors.js';
import { derivationAbout, firstStep, judgmentsAbout } from './derivations.js';
import type { Reply, Request, Shown, Step, View } from './messages.js';
import { FILE } from './verdicts.js';

const MAX_STEPS = 500;
const MAX_STATES = 150;
const LONGEST_STATE = 5000;
/** The choice that stands for the step rules, beside the judgments. No judgment has a space in its name. */
const STEPS = 'the step rules';

interface Subject {
  readonly language: Language;
  readonly loaded: Loaded;
  readonly program: { readonly file: string; readonly text: string };
}

interface Viewer {
  readonly choices: (language: Loaded) => readonly string[];
  readonly show: (subject: Subject, choice: string) => Shown | Promise<Shown>;
}

function steps({ loaded, program }: Subject, choice: string): Shown {
  const { term } = readProgram(loaded, program);
  const machine = choice as MachineName;
  const cut = (text: string): string => (text.length > LONGEST_STATE ? `${text.slice(0, LONGEST_STATE)}…` : text);
  const textOf = (state: State, phase?: Phase): string =>
    cut(machine === 'sos' ? new Printer(loaded).bracketed(state) : new Printer(loaded).state(state, phase));
  const start = { ...startConfig(loaded, term, newWorld()), stack: EMPTY };
  const all: Step[] = [{ state: textOf(start, machine === 'pam' ? 'down' : undefined), rules: [] }];
  const { result } = runTerm(loaded, term, { machine, maxSteps: MAX_STEPS }, ({ rules, state, phase }) =>
    all.push({ state: textOf(state, phase), rules: rules.map(({ name }) => name) }),
  );
  const endings = {
    value: 'ends with a value',
    signal: 'ends with a signal',
    stuck: `is stuck: ${result.stuck?.reason}`,
    limit: `is cut off after ${MAX_STEPS} steps`,
  };
  const printed = result.output && ` It prints ${JSON.stringify(cut(result.output))}.`;
  return { kind: 'steps', steps: all, ending: `The run ${endings[result.status]}.${printed}` };
}

async function states({ language, program }: Subject, choice: string): Promise<Shown> {
  const relation = choice === STEPS ? undefined : choice;
  const found = await explore(language, program, { relation, maxStates: MAX_STATES, graph: true });
  const caption = `${count(found.states, 'state')} and ${count(found.outcomes.length, 'outcome')}${found.complete ? '' : ', before the search was cut off'}.`;
  return { kind: 'drawing', svg: await renderGraphs(found.graph ? [found.graph] : [], 'svg'), caption };
}

async function flow({ language, program }: Subject, level: string): Promise<Shown> {
  const { graphs } = cfg(language, program, { level: level as Level });
  return {
    kind: 'drawing',
    svg: await renderGraphs(graphs, 'svg'),
    caption: `Control flow of ${graphs.map(({ name }) => name).join(', ')}.`,
  };
}

const withSteps = (language: Loaded): string[] => (language.rules.length > 0 ? [STEPS] : []);

const VIEWERS: Record<View, Viewer> = {
  steps: { choices: () => MACHINE_NAMES, show: steps },
  derivation: {
    choices: (language) => [...judgmentsAbout(language).map(({ name }) => name), ...withSteps(language)],
    show: ({ loaded, program }, choice) => {
      const [{ term }, judgment] = [readProgram(loaded, program), loaded.judgments.find(({ name }) => name === choice)];
      return judgment ? derivationAbout(loaded, judgment, term) : firstStep(loaded, term);
    },
  },
  flow: { choices: () => LEVELS, show: flow },
  states: {
    choices: (language) => [
      ...withSteps(language),
      ...judgmentsAbout(language).flatMap(({ name, parameters }) =>
        parameters.length > 1 && parameters[0] === language.program && parameters.at(-1) === language.program
          ? name
          : [],
      ),
    ],
    show: states,
  },
};

/** A text that starts with a constructor and a bracket is in term notation, even if the language has written forms. */
function programOf({ written, constructors }: Loaded, text: string): Subject['program'] {
  const isTerm = !written || constructors.has(/^\s*(\p{L}+)\(/u.exec(text)?.[1] ?? '');
  return { file: `program${isTerm ? '.term' : written.extension}`, text };
}

export async function viewOf(view: View, { semantics, program: text, choice: wanted = '' }: Request): Promise<Reply> {
  let [choices, choice]: [readonly string[], string] = [[], wanted];
  const reply = (shown: Shown): Reply => ({ kind: 'view', choices, choice, shown });
  try {
    const language = parseLanguage(semantics, FILE);
    const loaded = opened(language);
    choices = VIEWERS[view].choices(loaded);
    choice = choices.includes(wanted) ? wanted : (choices[0] ?? STEPS);
    return reply(await VIEWERS[view].show({ language, loaded, program: programOf(loaded, text) }, choice));
  } catch (error) {
    if (!(error instanceof InputError || error instanceof LimitError)) throw error;
    const place =
      error instanceof InputError && error.place?.source.file.startsWith('program.') ? error.place : undefined;
    const marks = place && [
      { span: { ...place, source: undefined }, text: (error as InputError).reason, severity: 'error' as const },
    ];
    return reply({ kind: 'note', text: error.message, marks });
  }
}
