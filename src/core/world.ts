import { howToRaise, limits } from '../term/limits.js';

/** A program's input. `more` is asked for further text only when a read needs it. */
export class Input {
  constructor(
    private text = '',
    private more: (() => string | undefined) | undefined = undefined,
  ) {}

  private pull(): boolean {
    const chunk = this.more?.();
    if (chunk === undefined) this.more = undefined;
    else this.text += chunk;
    return chunk !== undefined;
  }

  /** The code point at `offset`; empty at the end of input. */
  characterAt(offset: number): string {
    // A chunk may end between the halves of a surrogate pair.
    const isWhole = (): boolean =>
      offset + ((this.text.charCodeAt(offset) & 0xfc00) === 0xd800 ? 1 : 0) < this.text.length;
    while (!isWhole() && this.pull());
    const code = this.text.codePointAt(offset);
    return code === undefined ? '' : String.fromCodePoint(code);
  }

  /** The line at `offset` with its line break; empty at the end of input. */
  lineAt(offset: number): string {
    let end = this.text.indexOf('\n', offset);
    while (end < 0 && this.pull()) end = this.text.indexOf('\n', offset);
    return this.text.slice(offset, end < 0 ? undefined : end + 1);
  }
}

/** Input and output as a value, so that a rule that does not apply leaves no trace. */
export interface World {
  readonly input: Input;
  /** How much of the input has been read. */
  readonly offset: number;
  readonly output: string;
  /** How many calls one call may lead to, and how many rules the search for one step may try. */
  readonly budget: number;
}

/** A state or configuration of a run. */
export type Live<Config> = Config & { readonly world: World };

export function newWorld(input: string | Input = '', budget = limits.calls): World {
  return { input: typeof input === 'string' ? new Input(input) : input, offset: 0, output: '', budget };
}

/** The end of a message about a spent `budget`. Those that the checker picks for its own searches have no flag. */
export function budgetHint(budget: number): string {
  const name = (['calls', 'case-calls'] as const).find((name) => limits[name] === budget);
  return name ? `; ${howToRaise(name)}` : '';
}

export function sameWorld(a: World, b: World): boolean {
  return a.offset === b.offset && a.output === b.output;
}
