// HTML and XML in which whatever is put in stays text, unless it is markup itself.
import { printable } from './drawing.js';

export interface Markup {
  readonly markup: string;
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

/** Line breaks and tabs become references too, since XML would make spaces of them in an attribute. */
function escaped(text: string): string {
  return text.replace(/[^\n\t]+/g, printable).replace(/[&<>"'\n\t]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function written(content: Content): string {
  if (content === undefined || content === false) return '';
  if (typeof content !== 'object') return escaped(String(content));
  return 'markup' in content ? content.markup : content.map(written).join('');
}

export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return { markup: parts.map((part, i) => part + written(contents[i])).join('') };
}
