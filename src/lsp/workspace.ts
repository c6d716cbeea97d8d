// The open documents, and the semantics that each belongs to.
import { dirname } from 'node:path';
import { type Host, host, installHost } from '../core/host.js';
import { Analysis } from '../editor/analysis.js';
import { identityOf, readFile } from '../host/files.js';
import { semanticsUnder } from '../host/find.js';
import { sourceOf } from '../syntax/source.js';
import { obtain } from '../term/collections.js';
import { InputError, LimitError } from '../term/errors.js';
import { once } from '../term/once.js';
import type { Source } from '../term/position.js';

/** The same for all paths to one file. */
export const keyOf = once(identityOf);
export const keyOfFile = (file: string): string => identityOf({ file, text: '' });

export const hasFile = ({ sources }: Analysis, key: string): boolean => sources.some((source) => keyOf(source) === key);
const isWhole = ({ text }: Source): boolean => /^\s*language\b/m.test(text);

function orNothing<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitError) return undefined;
    throw error;
  }
}

export class Workspace {
  folders: readonly string[] = [];
  private readonly open = new Map<string, Source>();
  /** By the key of their first file. */
  private readonly analyses = new Map<string, Analysis>();
  /** For each open file that is only a part, the file of its semantics. */
  private readonly roots = new Map<string, string>();

  /** From now on, an included file is read from its document if that is open. */
  constructor() {
    const disk = host as Host;
    installHost({ ...disk, withFile: (path, work) => disk.withFile(path, (source) => work(this.current(source))) });
  }

  /** Without a text, the file is closed, or has changed on the disk. */
  set(file: string, text: string | undefined): void {
    const key = keyOfFile(file);
    if (text === undefined) this.open.delete(key);
    else this.open.set(key, sourceOf(file, text));
    // A file that could not be read may be this one.
    for (const [root, analysis] of this.analyses)
      if (analysis.hasErrors || hasFile(analysis, key)) this.analyses.delete(root);
  }

  /** Whether every file of the semantics is on the disk as it is in the editor. */
  isSaved({ sources }: Analysis): boolean {
    return sources.every(({ file, text }) => orNothing(() => readFile(file))?.text === text);
  }

  /** The semantics of the open documents. All others are forgotten. */
  active(): Analysis[] {
    const active = new Set([...this.open.keys()].flatMap((key) => this.semanticsOf(key) ?? []));
    for (const [root, analysis] of this.analyses) if (!active.has(analysis)) this.analyses.delete(root);
    for (const key of this.roots.keys()) if (!this.open.has(key)) this.roots.delete(key);
    return [...active];
  }

  /** The semantics that an open document is, or else one that includes it. */
  semanticsOf(key: string): Analysis | undefined {
    const source = this.open.get(key);
    if (!source) return undefined;
    if (isWhole(source)) return this.analysisOf(source.file);
    const known = this.roots.has(key) ? this.analysisOf(this.roots.get(key) as string) : undefined;
    // While its first lines are being typed, a semantics does not get as far as its `include`s.
    if (known && (hasFile(known, key) || known.hasErrors)) return known;
    const [found] = this.allWith(source);
    if (found) this.roots.set(key, found.root.file);
    return found ?? this.analysisOf(source.file);
  }

  /** Each semantics that has the file: of those that are open, in the workspace, or in the file's folder. */
  *allWith(source: Source): Generator<Analysis> {
    const [key, seen] = [keyOf(source), new Set<string>()];
    const open = [...this.open.values()].filter(isWhole).map(({ file }) => file);
    for (const folder of [undefined, dirname(source.file), ...this.folders]) {
      for (const file of folder === undefined ? open : (orNothing(() => semanticsUnder(folder)) ?? [])) {
        const root = seen.size < seen.add(keyOfFile(file)).size ? this.sourceOf(file) : undefined;
        const mayHave = root && isWhole(root) && (keyOf(root) === key || /\b(include|extends)\s*"/.test(root.text));
        const analysis = mayHave ? this.analysisOf(file) : undefined;
        if (analysis && hasFile(analysis, key)) yield analysis;
      }
    }
  }

  private current(source: Source): Source {
    return { ...source, text: (this.open.get(keyOf(source)) ?? source).text };
  }

  private sourceOf(file: string): Source | undefined {
    return this.open.get(keyOfFile(file)) ?? orNothing(() => readFile(file));
  }

  private analysisOf(file: string): Analysis | undefined {
    const source = this.sourceOf(file);
    return source && obtain(this.analyses, keyOf(source), () => new Analysis(source));
  }
}
