// A language's concrete syntax, from the `written` marks of its constructors.
import type { Written } from '../../core/language.js';
import { abridged } from '../../core/suggest.js';
import { equal } from '../../term/compare.js';
import { InputError } from '../../term/errors.js';
import type { Source } from '../../term/position.js';
import { printTerm, setWriter } from '../../term/print.js';
import { type Constructor, type Sort, SIGNAL } from '../../term/sort.js';
import { type Node, type Term, isNode } from '../../term/term.js';
import { subterms } from '../../term/walk.js';
import type { Signature } from '../sorts/signature.js';
import type { WrittenSyntax } from '../syntax.js';
import { HOLE, formOf } from './forms.js';
import { Grammar, MINUS, SIGN } from './grammar.js';
import { type Automaton, Parser, TwoReadings } from './parser.js';
import { Printer } from './printer.js';
import { samplesOf } from './samples.js';
import { Scanner } from './scanner.js';
import { tableOf } from './table.js';

const automatonOf = (grammar: Grammar): Automaton => ({
  grammar,
  table: tableOf(grammar),
  scanner: new Scanner(grammar),
});

export class WrittenForms implements Written {
  readonly extension: string;
  private readonly automaton: Automaton;
  private readonly printer: Printer;
  private readonly grammarOf: (isForRules: boolean) => Grammar;
  private ofRules: Automaton | undefined;

  /** Throws an `InputError` if two forms cannot be told apart. */
  constructor(
    { syntax, constructors, program, signalSort }: Signature,
    private readonly marks: ReadonlyMap<string, WrittenSyntax>,
  ) {
    this.extension = `.${syntax.name.text}`;
    const forms = new Map([...constructors.values()].map((ctor) => [ctor, formOf(ctor, marks.get(ctor.name))]));
    // Which sorts a signal can come out of is not known before the rules are read, and those may be in written forms.
    const withValues = syntax.sorts
      .flatMap((sort) => sort.constructors)
      .filter((ctor) => ctor.marks.some(({ text }) => text === 'value'));
    const raising = [program, ...withValues.map(({ name }) => (constructors.get(name.text) as Constructor).sort)];
    this.grammarOf = (isForRules) => new Grammar(forms, raising, isForRules);
    this.automaton = automatonOf(this.grammarOf(false));
    this.printer = new Printer(this.automaton);
    for (const sort of [...this.automaton.grammar.starts.keys(), signalSort])
      setWriter(sort, (term, style) => this.printer.print(term, sort === signalSort ? program : sort, style));
    this.refuseAmbiguity();
  }

  /** For text in backquotes. */
  get forRules(): Automaton {
    return (this.ofRules ??= automatonOf(this.grammarOf(true)));
  }

  parse(source: Source, sort: Sort, runtime = false): Term {
    const term = new Parser(this.automaton, source).parse(sort);
    const made = runtime
      ? undefined
      : subterms(term)
          .filter(isNode)
          .find(({ ctor }) => ctor.runtime);
    if (made?.at)
      throw new InputError(`\`${made.ctor.name}\` is made only by rules, and cannot stand in a program`, {
        ...made.at,
        source,
      });
    return term;
  }

  /** No search finds every ambiguity, so a text that does not read back as `term` gets more brackets. */
  print(term: Node, sort: Sort): string {
    const text = this.printer.print(term, sort, { other: printTerm });
    return this.misreading(text, term, sort)
      ? this.printer.print(term, sort, { other: printTerm, bracketsAll: true })
      : text;
  }

  /** What `text` can be read as besides `term`, or why it cannot be read. */
  private misreading(text: string, term: Term, sort: Sort): readonly Term[] | InputError | undefined {
    try {
      const parsed = this.parse({ file: '', text }, sort, true);
      return equal(parsed, term) ? undefined : [term, parsed];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return error;
    }
  }

  private refuseAmbiguity(): void {
    const { grammar, table } = this.automaton;
    const numbers = [...grammar.literals.values()].filter((text) => /^[0-9]+$/.test(text)).map(BigInt);
    // The table does not know that one token can be two terminals.
    const hasInnerSign = grammar.productions.some(({ pieces }) =>
      pieces.slice(1).some(({ symbol }) => symbol === SIGN),
    );
    const emptied = grammar.productions.find(
      ({ ctor, pieces }) => ctor && table.first(pieces).has(MINUS) && pieces[1]?.symbol === MINUS,
    );
    if (emptied?.ctor)
      throw new InputError(
        `the written forms cannot be told apart: what comes before this \`-\` can be empty, so \`-1\` has two readings`,
        this.marks.get(emptied.ctor.name)?.form,
      );
    if (!table.hasConflicts && numbers.length === 0 && !hasInnerSign) return;
    const isSampled = (ctor: Constructor): boolean => ctor.matchType !== SIGNAL || this.marks.has(ctor.name);
    const sorts = [...grammar.starts].map(([sort, { pieces }]) => {
      const productions = typeof pieces[0].symbol === 'object' ? pieces[0].symbol.productions : [];
      return [sort, productions.flatMap(({ ctor }) => ctor ?? []).filter(isSampled)] as const;
    });
    for (const [term, sort] of samplesOf(new Map(sorts), numbers)) {
      const text = this.printer.print(term, sort, { other: printTerm });
      const found = this.misreading(text, term, sort);
      if (found) throw this.refusal(text, term, found);
    }
  }

  private refusal(whole: string, term: Term, found: readonly Term[] | InputError): InputError {
    const isTwo = found instanceof TwoReadings;
    const readings = isTwo ? found.readings : found instanceof InputError ? [term] : found;
    const text = isTwo && found.place ? whole.slice(found.place.column - 1, found.place.endColumn - 1) : whole;
    const used = [
      ...new Set(
        readings
          .flatMap(subterms)
          .filter(isNode)
          .map(({ ctor }) => ctor),
      ),
    ].filter(({ name }) => this.marks.has(name));
    const markOf = ({ name }: Constructor): WrittenSyntax => this.marks.get(name) as WrittenSyntax;
    const lacking = used.find((ctor) => {
      const { form, precedence } = markOf(ctor);
      const edges = form.text.trim();
      return !precedence && edges !== HOLE && (edges.startsWith(HOLE) || edges.endsWith(HOLE));
    });
    const [first, second] = readings.map((each) => `\`${abridged(printTerm(each), 200)}\``);
    const what = second
      ? `\`${text}\` has two readings, ${first} and ${second}`
      : `\`${text}\` is how ${first} is written, but it has no reading, or too many`;
    const hint = lacking
      ? `; \`left\`, \`right\` or \`level\` after the form of \`${lacking.name}\` may settle that`
      : '';
    const blamed = lacking ?? used.at(0);
    return new InputError(
      `the written forms cannot be told apart: ${what}${hint}`,
      (blamed ? markOf(blamed) : [...this.marks.values()][0]).form,
    );
  }
}

/** Nothing, if no constructor has a mark. */
export function writtenFormsOf(signature: Signature): WrittenForms | undefined {
  const { sorts, signals, name, grammar } = signature.syntax;
  const declared = [...sorts.flatMap((sort) => sort.constructors), ...signals];
  const marks = new Map(declared.flatMap(({ name, written }) => (written ? [[name.text, written] as const] : [])));
  if (marks.size === 0) return undefined;
  if (!grammar && /^(term|in|out|result)$/i.test(name.text))
    throw new InputError(
      "a program's extension is the language's name, but term notation and examples use term, in, out and result",
      name,
    );
  return new WrittenForms(signature, marks);
}
