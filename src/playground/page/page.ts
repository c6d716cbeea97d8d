// The playground's page: the menu, the two editors, and the drafts that they hold.
import { groupBy } from '../../term/collections.js';
import type { Draft, Example, Site } from '../messages.js';
import { Editor } from './editor.js';
import { element } from './elements.js';
import { draftOf, fragmentOf, keep, kept, keptDraft } from './links.js';
import { Panel, byId } from './panel.js';

/** How long the typing must pause before work starts. */
const PAUSE_MILLISECONDS = 300;

const site = (await (await fetch('site.json')).json()) as Site;
/** A site that is made for another language opens on that. */
const LAST = `last after ${site.examples[0].id}`;
const menu = byId<HTMLSelectElement>('example');
const notify = (text: string): void => void (byId('notice').textContent = text);

/** Each example, and each link, has a draft of its own, so opening one loses no edits of another. */
let example: Example;
let timer: ReturnType<typeof setTimeout> | undefined;
let needsCheck = false;

const semantics = new Editor(byId('semantics'), 'Semantics', true, () => edited(true));
const program = new Editor(byId('program'), 'Program', false, () => edited(false));
const draft = (): Draft => ({ semantics: semantics.text, program: program.text });
const panel = new Panel(site.files, {
  draft,
  markSemantics: (marks) => semantics.mark(marks),
  markProgram: (marks) => program.mark(marks),
  goTo: (mark) => semantics.goTo(mark),
  setProgram: (text) => program.replace(text),
});

function refresh(isSemantics: boolean, pause: number): void {
  needsCheck ||= isSemantics;
  panel.outdate(isSemantics);
  clearTimeout(timer);
  timer = setTimeout(() => {
    if (needsCheck) panel.check();
    needsCheck = false;
    panel.refreshView();
  }, pause);
}

function edited(isSemantics: boolean): void {
  const isAsGiven = semantics.text === example.semantics && program.text === example.program;
  const isKept = keep(example.id, isAsGiven ? undefined : JSON.stringify(draft()));
  notify(isKept ? '' : 'This browser keeps nothing for the page, so share a link to keep your edits.');
  byId('link').hidden = true;
  refresh(isSemantics, PAUSE_MILLISECONDS);
}

function open(chosen: Example): void {
  example = chosen;
  const all = site.examples.includes(chosen) ? site.examples : [chosen, ...site.examples];
  const option = (each: Example): Node => element('option', { value: each.id, selected: each === chosen }, each.title);
  menu.replaceChildren(
    ...[...groupBy(all, ({ group }) => group)].map(([label, some]) =>
      element('optgroup', { label }, ...some.map(option)),
    ),
  );
  const texts = keptDraft(chosen.id) ?? chosen;
  semantics.open(texts.semantics);
  program.open(texts.program);
  byId('link').hidden = true;
  refresh(true, 0);
}

async function openLocation(): Promise<void> {
  const fragment = location.hash.slice(1);
  const last = site.examples.find(({ id }) => id === kept(LAST)) ?? site.examples[0];
  notify('');
  try {
    open(
      fragment ? { ...(await draftOf(fragment)), id: `link ${fragment}`, title: 'from a link', group: 'Shared' } : last,
    );
  } catch {
    open(last);
    notify('The link is damaged or incomplete, so this is not what it held.');
  }
}

menu.onchange = (): void => {
  keep(LAST, menu.value);
  history.pushState(null, '', location.pathname + location.search);
  open(site.examples.find(({ id }) => id === menu.value) ?? example);
};
byId('reset').onclick = (): void => {
  semantics.replace(example.semantics);
  program.replace(example.program);
};
byId('share').onclick = async (): Promise<void> => {
  const field = byId<HTMLInputElement>('link');
  try {
    Object.assign(field, {
      value: new URL(`#${await fragmentOf(draft())}`, location.href).href,
      hidden: false,
    }).select();
    const isCopied = await navigator.clipboard?.writeText(field.value).then(
      () => true,
      () => false,
    );
    notify(isCopied ? 'The link is copied.' : 'Copy this link.');
  } catch {
    notify('The text is too long for a link.');
  }
};
addEventListener('hashchange', () => void openLocation());
await openLocation();
