// What the page, its workers and the command that writes the site tell each other.
import type { PropertyResult } from '../check/report.js';
import type { ShownDerivation } from '../logic/explain.js';
import type { Span } from '../term/position.js';

/** What a visitor edits, and a link holds. */
export interface Draft {
  readonly semantics: string;
  readonly program: string;
}

export interface Example extends Draft {
  readonly id: string;
  readonly title: string;
  readonly group: string;
}

/** The file `site.json`. */
export interface Site {
  readonly examples: readonly Example[];
  /** The semantics that `extends` may name. */
  readonly files: Readonly<Record<string, string>>;
}

export type View = 'steps' | 'derivation' | 'flow' | 'states';

export interface Request extends Draft, Pick<Site, 'files'> {
  readonly view: View | 'verdicts';
  /** The machine, the judgment or the level. If the view has no such choice, it takes its first. */
  readonly choice?: string;
}

export interface TextMark {
  readonly span: Span;
  readonly text: string;
  readonly severity: 'error' | 'warning' | 'unused';
}

export interface Verdict extends Pick<PropertyResult, 'name' | 'status'> {
  readonly summary: string;
  readonly failure?: { readonly program?: string; readonly explanation: string };
}

export interface Step {
  readonly state: string;
  readonly rules: readonly string[];
}

export type Shown =
  | { readonly kind: 'steps'; readonly steps: readonly Step[]; readonly ending: string }
  | { readonly kind: 'tree'; readonly tree: ShownDerivation }
  | { readonly kind: 'drawing'; readonly svg: string; readonly caption: string }
  | { readonly kind: 'note'; readonly text: string; readonly marks?: readonly TextMark[] };

export type Reply =
  | { readonly kind: 'mistakes'; readonly marks: readonly TextMark[] }
  | {
      readonly kind: 'verdicts';
      readonly totals: string;
      readonly groups: readonly (readonly [string, readonly Verdict[]])[];
      readonly marks: readonly TextMark[];
    }
  | { readonly kind: 'view'; readonly choices: readonly string[]; readonly choice: string; readonly shown: Shown }
  /** The last reply to each request. */
  | { readonly kind: 'done'; readonly failure?: string };
