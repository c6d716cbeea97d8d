// The results as elements. Every text goes in as a text node, and a drawing as an image, in which no script runs.
import type { ShownDerivation } from '../../logic/explain.js';
import type { Reply, Shown, TextMark, Verdict } from '../messages.js';

const MARKS: Record<Verdict['status'], string> = {
  passed: '✓',
  undecided: '~',
  vacuous: '?',
  skipped: '-',
  failed: '✗',
};

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** What may scroll must be within reach of the keyboard. */
const scrolling = (...children: Node[]): HTMLElement =>
  element('div', { className: 'scrolling', tabIndex: 0 }, ...children);

export const mistakesView = (marks: readonly TextMark[], onChoose: (mark: TextMark) => void): Node =>
  element(
    'ul',
    { className: 'mistakes' },
    ...marks.map((mark) =>
      element(
        'li',
        { className: mark.severity },
        element('button', { onclick: () => onChoose(mark) }, `Line ${mark.span.line}`),
        ` ${mark.text}`,
      ),
    ),
  );

export function verdictsView({ groups }: Reply & { kind: 'verdicts' }, onTry: (program: string) => void): Node[] {
  const failures = groups
    .flatMap(([, verdicts]) => verdicts)
    .flatMap(({ name, failure }) => {
      if (!failure) return [];
      const { program, explanation } = failure;
      const found = program
        ? [
            element(
              'p',
              {},
              element('code', {}, program),
              ' ',
              element('button', { onclick: () => onTry(program) }, 'Run it'),
            ),
          ]
        : [];
      return element(
        'section',
        { className: 'failure' },
        element('h2', {}, `${name} fails`),
        ...found,
        scrolling(element('pre', {}, explanation)),
      );
    });
  const row = ({ name, status, summary }: Verdict): Node =>
    element('li', { className: status }, element('b', {}, `${MARKS[status]} ${name}`), element('span', {}, summary));
  return [
    ...failures,
    ...groups.flatMap(([title, verdicts]) => [
      element('h2', {}, title),
      element('ul', { className: 'verdicts' }, ...verdicts.map(row)),
    ]),
  ];
}

function stepsView({ steps, ending }: Shown & { kind: 'steps' }): Node[] {
  const slider = element('input', {
    type: 'range',
    min: '0',
    max: String(steps.length - 1),
    value: '0',
    ariaLabel: 'Step',
  });
  const [heading, state] = [element('p', { ariaLive: 'polite' }), element('pre', { className: 'state' })];
  const show = (): void => {
    const index = slider.valueAsNumber;
    const { rules, state: text } = steps[index];
    heading.textContent = `Step ${index} of ${steps.length - 1}${rules.length > 0 ? `, by ${rules.join(', ')}` : ''}`;
    state.textContent = text;
  };
  const button = (label: string, by: number): Node =>
    element('button', { onclick: () => (slider.stepUp(by), show()) }, label);
  slider.oninput = show;
  show();
  return [
    element('div', { className: 'row' }, button('Back', -1), button('Forward', 1), slider),
    heading,
    state,
    element('p', {}, ending),
  ];
}

const treeView = ({ rule, conclusion, premises }: ShownDerivation): Node =>
  element(
    'div',
    { className: 'inference' },
    element('div', { className: 'premises' }, ...premises.map(treeView)),
    element('small', {}, rule),
    element('div', { className: 'conclusion' }, conclusion),
  );

export function shownView(shown: Shown): Node[] {
  if (shown.kind === 'steps') return stepsView(shown);
  if (shown.kind === 'tree') return [scrolling(treeView(shown.tree))];
  if (shown.kind === 'note') return [element('pre', { className: 'state' }, shown.text)];
  const { svg, caption } = shown;
  return [
    element('p', {}, caption),
    scrolling(element('img', { alt: caption, src: `data:image/svg+xml,${encodeURIComponent(svg)}` })),
  ];
}
