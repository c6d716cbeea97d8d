// The slips that a `faults.json` lists: each is a few edits of a sound semantics in the same folder.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Slip {
  readonly name: string;
  /** The sound file, and its text with the slip in it. */
  readonly file: string;
  readonly text: string;
  readonly property: string;
  /** That of a witness, which need not be the smallest. */
  readonly size: number;
}

export function slipsIn(folder: string): Slip[] {
  const rows: (Slip & { base: string; edits: [string, string][] })[] = JSON.parse(
    readFileSync(join(folder, 'faults.json'), 'utf8'),
  );
  return rows.map(({ name, base, edits, property, size }) => {
    const file = join(folder, base);
    const text = edits.reduce(
      (old, [from, to]) => {
        if (old.split(from).length !== 2) throw new Error(`${name}: \`${from}\` must occur once in ${file}`);
        return old.replace(from, () => to);
      },
      readFileSync(file, 'utf8'),
    );
    return { name, file, text, property, size };
  });
}
