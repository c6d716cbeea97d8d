// What an editor knows of a semantics as it is being typed. No companion or grammar is run for it.
import { hiddenClauses } from '../check/runner/warnings.js';
import type { Companion } from '../core/companion.js';
import { hostFor } from '../core/host.js';
import type { Language } from '../core/language.js';
import { languageOf } from '../lower/load.js';
import type { Token } from '../syntax/lexer.js';
import { type Listener, eachOf } from '../syntax/listener.js';
import { parseDeclarations } from '../syntax/parse/files.js';
import { Signature, Unfinished } from '../syntax/sorts/signature.js';
import type { LanguageSyntax } from '../syntax/syntax.js';
import { InputError, LimitError } from '../term/errors.js';
import { type Place, type Source, spanning } from '../term/position.js';

export interface Problem {
  readonly place: Place;
  readonly text: string;
  readonly severity: 'error' | 'warning';
}

export interface Declaration {
  readonly tokens: readonly Token[];
  readonly place: Place;
  readonly isRead: boolean;
}

export interface Variable {
  readonly name: string;
  readonly places: readonly Place[];
  readonly sort: string;
}

const NOT_RUN = 'is not run while you type';

function standIn({ functions }: LanguageSyntax): Companion {
  const refuse = (): never => {
    throw new Error(NOT_RUN);
  };
  return { functions: Object.fromEntries(functions.map(({ name }) => [name.text, refuse])) };
}

export class Analysis {
  readonly sources: Source[] = [];
  readonly declarations: Declaration[] = [];
  /** The language, and each that it extends, without what it inherits. */
  readonly parts: LanguageSyntax[] = [];
  readonly variables: Variable[] = [];
  readonly problems: readonly Problem[];
  /** Without the rules and clauses that have a mistake. It cannot be run. */
  readonly language: Language | undefined;
  signature: Signature | undefined;
  private readonly mistakes: (InputError | LimitError)[] = [];

  constructor(readonly root: Source) {
    this.language = this.load({
      onMistake: (error) => this.mistakes.push(error),
      onFile: (source) => this.sources.push(source),
      onLanguage: (own) => this.parts.push(own),
      onVariable: (name, places, sort) => this.variables.push({ name, places, sort }),
      onDeclaration: (tokens, isRead) => {
        const [first, last] = [tokens[0], tokens[tokens.length - 1]];
        this.declarations.push({ tokens, isRead, place: { source: first.source, ...spanning(first, last) } });
      },
    });
    const { language } = this;
    const start = { source: root, line: 1, column: 1, endLine: 1, endColumn: 2 };
    const errors = this.mistakes
      .filter((error) => !this.isConsequence(error))
      .map((error): Problem => {
        const place = error instanceof InputError ? error.place : undefined;
        return { place: place ?? start, text: place ? (error as InputError).reason : error.message, severity: 'error' };
      });
    // With a rule left out, others may seem never to apply.
    const doubted = errors.length > 0 ? /can never/ : undefined;
    const warnings = language
      ? [
          ...language.warnings,
          ...hiddenClauses(language).map((each) => ({ ...each, text: `${each.name} ${each.text}` })),
        ]
      : [];
    this.problems = [
      ...errors,
      ...warnings
        .filter(({ text }) => !doubted?.test(text))
        .map(({ place, text }): Problem => ({ place, text, severity: 'warning' })),
    ];
  }

  get hasErrors(): boolean {
    return this.problems.some(({ severity }) => severity === 'error');
  }

  /** The `grammar` or `companion` that a check would run, if there is one. */
  get code(): Place | undefined {
    const named = this.signature?.syntax;
    return (named?.companion ?? named?.grammar)?.path;
  }

  private load(listener: Listener): Language | undefined {
    try {
      const syntax = parseDeclarations(this.root, listener);
      const paths = [syntax.grammar, syntax.companion].flatMap((named) => named?.path ?? []);
      eachOf(paths, listener, (path) => hostFor('a grammar or a companion', path).withFile(path, () => undefined));
      this.signature = new Signature(syntax, syntax.companion && standIn(syntax), listener);
      return languageOf(this.signature, () => ({
        source: this.root,
        onDisk: false,
        parser: undefined,
        companion: undefined,
      }));
    } catch (error) {
      if (error instanceof InputError || error instanceof LimitError) this.mistakes.push(error);
      else if (!(error instanceof Unfinished)) throw error;
      return undefined;
    }
  }

  /** A declaration that cannot be read makes its names unknown elsewhere, which is no further mistake. */
  private isConsequence({ message }: Error): boolean {
    if (message.includes(NOT_RUN)) return true;
    const broken = this.declarations.filter(
      ({ isRead, tokens }) => !isRead && !['rule', 'property'].includes(tokens[0].text),
    );
    const unknown = /: unknown [a-z ]+ `(.*?)`/.exec(message)?.[1];
    if (unknown) return broken.some(({ tokens }) => tokens.some(({ text }) => text === unknown));
    return broken.length > 0 && /needs at least one `syntax`|has a rule, so its terms are values/.test(message);
  }
}
