import { distance } from 'fastest-levenshtein';

/** `; did you mean …?` for the candidate nearest to `word`, or nothing if none is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  let best: string | undefined;
  let least = Math.max(1, Math.ceil(word.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(word.length - candidate.length) >= least) continue;
    const [a, b] = [word.toLowerCase(), candidate.toLowerCase()];
    // Swapped letters are one slip of the fingers, though two edits.
    const swapped = [...a].sort().join('') === [...b].sort().join('');
    const apart = Math.min(distance(a, b), swapped ? 1 : Infinity);
    if (candidate !== word && apart < least && apart < Math.max(word.length, candidate.length)) {
      [best, least] = [candidate, apart];
    }
  }
  return best === undefined ? '' : `; did you mean \`${best}\`?`;
}

/** As much of a user's text as a message should quote. */
export function abridged(text: string, most = 60): string {
  return text.length > most ? `${text.slice(0, most)}…` : text;
}

/** `1 field`, `2 fields`. */
export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? '' : 's'}`;
}
