// Lets any grammar read a program as people save and paste it. Text is changed only where the grammar has refused it,
// so the contents of a string never are.
import { type PeggyError, isPeggyError } from './parser-errors.js';
import { ODD_SPACES, PLAIN } from './spelling.js';

/** Each change costs another parse. Past this many characters in all, the error stands and names the plain spelling. */
const MAX_REREAD = 2 ** 22;

/** Where an offset of the changed text lies in the file. */
export type Origin = (offset: number) => number;

interface Draft {
  readonly text: string;
  /** Latest first. Each made the text up to its `end` longer by `growth`. */
  readonly changes: readonly { readonly end: number; readonly growth: number }[];
}

function replaced({ text, changes }: Draft, start: number, end: number, plain: string): Draft {
  return {
    text: text.slice(0, start) + plain + text.slice(end),
    changes: [{ end: start + plain.length, growth: plain.length - (end - start) }, ...changes],
  };
}

function originOf({ changes }: Draft): Origin {
  return (offset) => changes.reduce((at, { end, growth }) => (at >= end ? at - growth : at), offset);
}

/** The plain spellings of what stands at `offset`. */
function respellings(draft: Draft, offset: number): Draft[] {
  const { text } = draft;
  const plain = ODD_SPACES.includes(text[offset]) ? ' ' : PLAIN.get(text[offset]);
  if (plain) return (plain === '!=' ? ['<>', plain] : [plain]).map((sign) => replaced(draft, offset, offset + 1, sign));
  // The grammar stops at an accent that follows its letter, or at that letter.
  const start = Math.max(offset - 1, 0);
  const accented = /^.?\P{M}\p{M}+/su.exec(text.slice(start, start + 16))?.[0];
  if (!accented || accented === accented.normalize()) return [];
  return [replaced(draft, start, start + accented.length, accented.normalize())];
}

/** The text with and without a final line break. */
function endings(draft: Draft, offset: number): Draft[] {
  const { text } = draft;
  const end = text.trimEnd().length;
  if (!text.endsWith('\n')) return [replaced(draft, text.length, text.length, '\n')];
  return offset >= end ? ['', '\n'].map((ending) => ({ ...draft, text: text.slice(0, end) + ending })) : [];
}

/** What `parse` makes of `text`, or the error that is left. */
export function parseRespelling(
  text: string,
  parse: (text: string, origin: Origin) => unknown,
): { tree: unknown } | { error: PeggyError; origin: Origin } {
  let allowance = MAX_REREAD;
  const attempt = (draft: Draft): { tree: unknown } | { error: PeggyError; draft: Draft } => {
    allowance -= draft.text.length;
    try {
      return { tree: parse(draft.text, originOf(draft)) };
    } catch (error) {
      if (isPeggyError(error)) return { error, draft };
      throw error;
    }
  };
  for (let outcome = attempt({ text, changes: [] }); ;) {
    if ('tree' in outcome) return outcome;
    const { error, draft } = outcome;
    const origin = originOf(draft);
    const { offset } = error.location.start;
    // An action's own complaint may be about a string.
    if (!error.expected) return { error, origin };
    const tried = allowance > 0 ? respellings(draft, offset).map(attempt) : [];
    const better =
      tried.find((next) => 'tree' in next) ??
      tried.find((next) => 'error' in next && next.error.location.start.offset >= next.draft.changes[0].end) ??
      endings(draft, offset)
        .map(attempt)
        .find((next) => 'tree' in next);
    if (!better) return { error, origin };
    outcome = better;
  }
}
