// An editor with colours and marks.
import { StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorState, type Extension } from '@codemirror/state';
import { classHighlighter } from '@lezer/highlight';
import { EditorView, basicSetup } from 'codemirror';
import { KEYWORDS, PHRASES, SOFT_KEYWORDS } from '../../syntax/lexer.js';
import type { TextMark } from '../messages.js';

const DECLARATIONS = [...KEYWORDS, ...SOFT_KEYWORDS.keys(), ...PHRASES.keys()].join('|');
const LABELLED = /\b(language|rule|property)\s+$/;

/** The first that fits gives a token its style. */
const TOKENS: readonly (readonly [RegExp, string | null])[] = [
  [/^#.*/, 'comment'],
  [/^"(?:[^"\\]|\\.)*"?|^`[^`]*`?/, 'string'],
  [/^(?:---+|-->\*?|::=|:=|!=|[|=→⟶⊢⇓⇒⇛])/, 'operator'],
  [/^-?\d+/, 'number'],
  [
    /^(?:value|runtime|variable|binds|declares|when|written|separated|extends|where|each|not|in|hole)(?![\p{L}\d_'(])/u,
    'keyword',
  ],
  [/^\p{Lu}[\p{L}\d_']*/u, 'typeName'],
  [/^\p{L}[\p{L}\d_']*/u, null],
];

const sos = StreamLanguage.define({
  languageData: { commentTokens: { line: '#' }, closeBrackets: { brackets: ['(', '[', '{'] } },
  token(stream) {
    const before = stream.string.slice(0, stream.pos);
    if (stream.eatSpace()) return null;
    if (before.trim() === '' && stream.match(new RegExp(`^(?:${DECLARATIONS})(?=\\s|$)`))) return 'keyword';
    if (LABELLED.test(before) && stream.match(/^[\p{L}\d_'-]+/u)) return 'labelName';
    const found = TOKENS.find(([pattern]) => stream.match(pattern));
    if (!found) stream.next();
    return found?.[1] ?? null;
  },
});

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(parent: HTMLElement, label: string, isSemantics: boolean, onEdit: () => void) {
    this.extensions = [
      basicSetup,
      isSemantics ? [sos, syntaxHighlighting(classHighlighter)] : EditorView.lineWrapping,
      lintGutter(),
      EditorView.contentAttributes.of({ 'aria-label': label }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
    ];
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts anew, with nothing to undo. */
  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
  }

  /** As an edit, which can be undone. */
  replace(text: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
  }

  mark(marks: readonly TextMark[]): void {
    const diagnostics = marks.map(({ span, text, severity }) => ({
      from: this.offsetOf(span.line, span.column),
      to: this.offsetOf(span.endLine, span.endColumn),
      message: text,
      ...(severity === 'unused' ? { severity: 'hint' as const, markClass: 'unused' } : { severity }),
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  goTo({ span }: TextMark): void {
    this.view.dispatch({ selection: { anchor: this.offsetOf(span.line, span.column) }, scrollIntoView: true });
    this.view.focus();
  }

  private offsetOf(line: number, column: number): number {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.max(Math.min(line, doc.lines), 1));
    return Math.min(from + Math.max(column - 1, 0), to);
  }
}
