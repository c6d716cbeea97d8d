// What a running program reads and writes.

export interface Io {
  /** More of standard input, or undefined at its end. */
  readonly read: () => string | undefined;
  readonly write: (text: string) => void;
}
