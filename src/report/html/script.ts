/** Runs in the browser. Without it, a trace shows all its frames at once. */
export const SCRIPT = `
const KEYS = { ArrowLeft: 'back', ArrowRight: 'next', Home: 'first', End: 'last' };
const movers = new Map();

for (const trace of document.querySelectorAll('.trace')) {
  const frames = [...trace.querySelectorAll('li')];
  const buttons = trace.querySelectorAll('button');
  const fork = frames.findIndex((frame) => frame.classList.contains('fork'));
  const last = frames.length - 1;
  let at = 0;
  const target = (move) => ({ first: 0, back: Math.max(0, at - 1), next: Math.min(last, at + 1), last, fork })[move];
  const go = (move) => {
    at = target(move);
    frames.forEach((frame, i) => {
      frame.hidden = i !== at && i !== at - 1;
      frame.setAttribute('aria-current', i === at ? 'step' : 'false');
    });
    // A disabled button would lose the focus.
    for (const button of buttons) button.setAttribute('aria-disabled', target(button.dataset.move) === at);
    trace.querySelector('output').textContent = at + 1 + ' of ' + frames.length;
  };
  for (const button of buttons) button.addEventListener('click', () => go(button.dataset.move));
  trace.querySelector('.controls').hidden = false;
  movers.set(trace, go);
  go(fork < 0 ? 'first' : 'fork');
}

function isInView(element) {
  const { top, bottom } = element.getBoundingClientRect();
  return bottom > 0 && top < innerHeight;
}

document.addEventListener('keydown', (event) => {
  const move = KEYS[event.key];
  if (!move || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  // With nothing in focus, the arrows go to the first trace in view.
  const isLoose = event.target === document.body && event.key.startsWith('Arrow');
  const trace = isLoose ? [...movers.keys()].find(isInView) : event.target.closest('.trace');
  if (!trace) return;
  event.preventDefault();
  movers.get(trace)(move);
});
`;
