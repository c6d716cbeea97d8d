// What JSON has beside a term, in a language with written forms.
import { showTerm } from '../term/print.js';
import type { Term } from '../term/term.js';
import type { Language } from './language.js';

export const sourceField = ({ written }: Language, term: Term): { source?: string } =>
  written ? { source: showTerm(term) } : {};
