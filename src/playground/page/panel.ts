// The panel of results: the verdicts, and the views of the program.
import type { Draft, Reply, Site, TextMark, View } from '../messages.js';
import { element, mistakesView, shownView, verdictsView } from './elements.js';
import { Runner } from './runner.js';

export const byId = <Made extends HTMLElement = HTMLElement>(id: string): Made => document.getElementById(id) as Made;

const CHOICES: Record<View, string> = { steps: 'Machine', derivation: 'Of', flow: 'Level', states: 'By' };

/** What the panel needs of the editors. */
export interface Editors {
  readonly draft: () => Draft;
  readonly markSemantics: (marks: readonly TextMark[]) => void;
  readonly markProgram: (marks: readonly TextMark[]) => void;
  readonly goTo: (mark: TextMark) => void;
  readonly setProgram: (text: string) => void;
}

export class Panel {
  private readonly checker = new Runner((reply) => this.onVerdicts(reply));
  private readonly viewer = new Runner((reply) => this.onView(reply));
  private readonly tabs = [...document.querySelectorAll<HTMLButtonElement>('[role=tab]')];
  private readonly chosen = new Map<string, string>();
  private view: View | 'verdicts' = 'verdicts';
  /** What the check has found so far. */
  private summary = '';

  constructor(
    private readonly files: Site['files'],
    private readonly editors: Editors,
  ) {
    const { tabs } = this;
    tabs.forEach((tab, i) => {
      tab.onclick = (): void => this.select(tab);
      tab.onkeydown = ({ key }): void => {
        const next = { ArrowLeft: i - 1, ArrowRight: (i + 1) % tabs.length, Home: 0, End: -1 }[key];
        if (next !== undefined) this.select(tabs.at(next) as HTMLButtonElement);
      };
    });
    byId('stop').onclick = (): void => {
      if (this.checker.stop()) this.say(`Stopped. ${this.summary}`, false);
      if (this.viewer.stop()) this.showView(['Stopped.']);
    };
    const menu = byId<HTMLSelectElement>('choice');
    menu.onchange = (): void => {
      this.chosen.set(this.view, menu.value);
      this.refreshView();
    };
  }

  /** What is shown is of an earlier text from now on. */
  outdate(semantics: boolean): void {
    this.viewer.stop();
    byId('shown').ariaBusy = 'true';
    if (!semantics) return;
    this.checker.stop();
    byId('verdicts').ariaBusy = 'true';
    this.summary = '';
    this.say('Checking…', true);
  }

  check(): void {
    this.checker.ask({ ...this.editors.draft(), files: this.files, view: 'verdicts' });
  }

  refreshView(): void {
    const { view, files } = this;
    if (view === 'verdicts') return;
    byId('shown').ariaBusy = 'true';
    this.viewer.ask({ ...this.editors.draft(), files, view, choice: this.chosen.get(view) });
  }

  private select(tab: HTMLButtonElement): void {
    for (const each of this.tabs)
      Object.assign(each, { ariaSelected: String(each === tab), tabIndex: each === tab ? 0 : -1 });
    tab.focus();
    this.view = tab.value as View | 'verdicts';
    byId('verdicts').hidden = this.view !== 'verdicts';
    byId('view').hidden = this.view === 'verdicts';
    byId('view').setAttribute('aria-labelledby', tab.id);
    byId('shown').replaceChildren('Working…');
    this.viewer.stop();
    this.refreshView();
  }

  private say(text: string, isBusy: boolean): void {
    Object.assign(byId('status'), { textContent: text, className: isBusy ? 'busy' : '' });
  }

  private onVerdicts(reply: Reply): void {
    const { editors } = this;
    const show = (nodes: Node[]): void => {
      byId('verdicts').replaceChildren(...nodes);
      byId('verdicts').ariaBusy = 'false';
    };
    if (reply.kind === 'done')
      return this.say(reply.failure ? `The check could not go on: ${reply.failure}` : this.summary, false);
    if (reply.kind === 'view') return;
    editors.markSemantics(reply.marks);
    if (reply.kind === 'verdicts') {
      this.say(`${(this.summary = reply.totals)}…`, true);
      show(verdictsView(reply, (program) => (editors.setProgram(program), this.select(this.tabs[1]))));
    } else if (reply.marks.some(({ severity }) => severity === 'error')) {
      this.summary = 'The semantics has mistakes.';
      show([mistakesView(reply.marks, editors.goTo)]);
    }
  }

  private showView(nodes: (Node | string)[]): void {
    byId('shown').replaceChildren(...nodes);
    byId('shown').ariaBusy = 'false';
  }

  private onView(reply: Reply): void {
    if (reply.kind === 'done' && reply.failure) this.showView([`This could not be shown: ${reply.failure}`]);
    if (reply.kind !== 'view') return;
    const { choices, choice, shown } = reply;
    byId('choosing').hidden = choices.length === 0;
    byId('what').textContent = CHOICES[this.view as View];
    byId('choice').replaceChildren(...choices.map((each) => element('option', { selected: each === choice }, each)));
    this.editors.markProgram((shown.kind === 'note' && shown.marks) || []);
    this.showView(shownView(shown));
  }
}
