// A counterexample's trace. Every frame is in the page, and the script only chooses which to show.
import type { CounterexampleTrace, Run, RunState } from '../../check/report.js';
import { type Content, type Markup, markup } from '../markup.js';

const ENDINGS = {
  value: 'ends with a value',
  signal: 'ends with a signal',
  stuck: 'stuck',
  limit: 'goes on, not shown',
};

/** `text`, with the words marked that lie between what it shares with `other` at its start and at its end. */
function marked(text: string, other = text): Content {
  const [mine, theirs] = [text, other].map((whole) => whole.match(/[\p{L}\p{N}_]+|[^]/gu) ?? []);
  const most = Math.min(mine.length, theirs.length);
  let [start, end] = [0, 0];
  while (start < most && mine[start] === theirs[start]) start++;
  while (start + end < most && mine.at(-1 - end) === theirs.at(-1 - end)) end++;
  const words = (from: number, to?: number): string => mine.slice(from, to).join('');
  const middle = words(start, mine.length - end);
  return [words(0, start), middle && markup`<mark>${middle}</mark>`, words(mine.length - end)];
}

function cell({ name, states, ending }: Run, index: number, against: RunState | undefined): Markup {
  const shown = states.at(index);
  const by = !!shown?.rules.length && markup` by <span class="by">${shown.rules.join(' › ')}</span>`;
  const end = index >= states.length - 1 && (ending ? ENDINGS[ending] : !shown && 'no more is shown');
  return markup`<div class="cell"><small><b>${name}</b>${by}</small>${
    shown && markup`<pre>${marked(shown.state, against?.state)}</pre>`
  }${end && markup`<small class="ending">${end}</small>`}</div>`;
}

export function traceView(property: string, trace: CounterexampleTrace): Markup {
  const { states, branches, omitted } = trace;
  const length = Math.max(0, ...branches.map((branch) => Math.max(1, branch.states.length)));
  const parts = states.length > 0 && length > 0;
  // One run is compared with its last state, and runs that part with each other.
  const against = (branch: number, i: number): RunState | undefined =>
    parts ? branches[(branch + 1) % branches.length].states.at(i) : branches[branch].states[i - 1];
  const frames = [
    ...states.map((_, i) => [cell(trace, i, states[i - 1])]),
    ...Array.from({ length }, (_, i) => branches.map((branch, j) => cell(branch, i, against(j, i)))),
  ];
  const items = frames.map((cells, i) => {
    const isFork = parts && i === states.length;
    const title = omitted + i === 0 ? 'Start' : `Step ${omitted + i}${isFork ? ': the runs part' : ''}`;
    return markup`<li${isFork && markup` class="fork"`}><h4>${title}</h4><div class="cells">${cells}</div></li>\n`;
  });
  const button = (move: string, label: string): Markup =>
    markup`<button type="button" data-move="${move}">${label}</button>`;
  return markup`<div class="trace" tabindex="0" role="group" aria-label="Trace of ${property}; the arrow keys step through it">
<div class="controls" hidden>${[
    button('first', 'First'),
    button('back', '← Back'),
    button('next', 'Next →'),
    button('last', 'Last'),
    parts && button('fork', 'Where they part'),
  ]}<output></output></div>
${omitted > 0 && markup`<small>The first ${omitted} states are left out.</small>`}<ol aria-live="polite">${items}</ol></div>`;
}
