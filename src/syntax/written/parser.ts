// An LR parser that follows each side of a conflict on a stack of its own (Tomita), so its time is linear while the sides are few.
import { abridged } from '../../core/suggest.js';
import { obtain } from '../../term/collections.js';
import { equal } from '../../term/compare.js';
import { InputError } from '../../term/errors.js';
import { checkMemory } from '../../term/limits.js';
import type { Place, Source } from '../../term/position.js';
import { printTerm } from '../../term/print.js';
import { ANY, type Sort } from '../../term/sort.js';
import { type Term, type Variable, nameText, variable } from '../../term/term.js';
import { checkLength } from '../lexer.js';
import { codeOf } from '../spelling.js';
import { built, finishedAs } from './build.js';
import {
  type Grammar,
  type Production,
  type Terminal,
  END,
  MINUS,
  NAME,
  NUMBER,
  STRING,
  isHole,
  isTerminal,
} from './grammar.js';
import type { Reading, Scanner } from './scanner.js';
import type { State, Table } from './table.js';

const MAX_STACKS = 200;
const MAX_EMPTY_LISTS = 2000;
const MAX_EXPECTED = 12;

export interface Automaton {
  readonly grammar: Grammar;
  readonly table: Table;
  readonly scanner: Scanner;
}

interface Entry {
  readonly state: State;
  readonly below: Entry | undefined;
  readonly value: Term | undefined;
  /** Where its first token is. An empty list has none. */
  readonly first: Place | undefined;
  /** The top of the stack that was reduced to it. */
  readonly from?: Entry;
  /** Another term that the same text can be read as. */
  rival?: { readonly value: Term; readonly sort: Sort; readonly place: Place };
}

export class TwoReadings extends InputError {
  constructor(
    readonly readings: readonly Term[],
    place: Place,
  ) {
    const shown = readings.map((term) => `\`${abridged(printTerm(term))}\``).join(' and as ');
    super(`this can be read in two ways, as ${shown}; round brackets tell them apart`, place);
  }
}

/** Reads one text. `within` is where it lies in a line of its source, if it is not all of that. */
export class Parser {
  /** Where each variable of a rule stands. */
  readonly places = new Map<Variable, Place>();
  private readonly variables = new Map<string, Variable>();
  private readonly text: string;
  private offset = 0;
  private line: number;
  private lineStart: number;
  private last: Place;
  private hasRivals = false;

  constructor(
    private readonly automaton: Automaton,
    private readonly source: Source,
    within?: Place & { readonly text: string },
  ) {
    [this.text, this.line, this.lineStart] = within ? [within.text, within.line, -within.column] : [source.text, 1, 0];
    this.last = this.place(0);
  }

  parse(sort: Sort): Term {
    const { scanner, table } = this.automaton;
    let stacks: Entry[] = [
      { state: table.starts.get(sort) as State, below: undefined, value: undefined, first: undefined },
    ];
    for (;;) {
      checkMemory(this.source.file);
      this.moveTo(scanner.skip(this.text, this.offset));
      const readings = scanner.readings(this.text, this.offset);
      const before = stacks;
      const taken = readings.find((reading) => (stacks = this.shifted(before, reading)).length > 0);
      if (!taken) throw this.mistake(before, readings.at(0));
      if (taken.terminals[0] === END) return this.result(stacks[0].below as Entry);
      this.last = this.place(taken.length);
      if (stacks.length > MAX_STACKS) throw this.tooManyReadings();
      this.offset += taken.length;
    }
  }

  private moveTo(end: number): void {
    for (; this.offset < end; this.offset++)
      if (this.text[this.offset] === '\n') [this.line, this.lineStart] = [this.line + 1, this.offset + 1];
  }

  private place(length: number): Place {
    const [{ source, line }, column] = [this, this.offset - this.lineStart + 1];
    return { source, line, column, endLine: line, endColumn: column + length };
  }

  private tooManyReadings(): InputError {
    return new InputError('the text up to here can go on in too many ways; round brackets tell them apart', this.last);
  }

  private valueOf({ value, terminals }: Reading, place: Place): Term | undefined {
    if (terminals.includes(NUMBER) || terminals.includes(NAME))
      checkLength(terminals.includes(NAME) ? 'word' : 'integer', place);
    try {
      return value?.();
    } catch {
      throw new InputError('this has a bad escape or a control character; strings are written as in JSON', place);
    }
  }

  private shifted(stacks: readonly Entry[], reading: Reading): Entry[] {
    const first = this.place(reading.length);
    const value = this.valueOf(reading, first);
    return reading.terminals.flatMap((terminal) =>
      this.readyFor(stacks, terminal).map((below) => ({
        state: below.state.next.get(terminal) as State,
        below,
        value,
        first,
      })),
    );
  }

  /** The stacks that can shift `terminal`, after any reductions. Two with the same state on the same stack become one. */
  private readyFor(stacks: readonly Entry[], terminal: Terminal): Entry[] {
    const [agenda, above] = [[...stacks], new Map<Entry | undefined, Entry[]>()];
    let empty = 0;
    for (const top of agenda)
      for (const production of top.state.reductions.get(terminal) ?? []) {
        if (production.pieces.length === 0 && ++empty > MAX_EMPTY_LISTS) throw this.tooManyReadings();
        const [entry, place] = this.reduced(top, production);
        if (entry.value === undefined) continue;
        const others = obtain(above, entry.below, () => []);
        const same = others.find(({ state }) => state === entry.state);
        if (!same) agenda.push(others[others.push(entry) - 1]);
        else if (!equal(same.value as Term, entry.value))
          [same.rival, this.hasRivals] = [{ value: entry.value, sort: production.head.sort, place }, true];
      }
    return agenda.filter(({ state }) => state.next.has(terminal));
  }

  private reduced(top: Entry, production: Production): [Entry, Place] {
    const { pieces, role, head } = production;
    const parts: Term[] = [];
    let [below, first] = [top, undefined as Place | undefined];
    for (let i = pieces.length - 1; i >= 0; i--, below = below.below as Entry) {
      if (isHole(pieces[i]) || pieces[i].text === '') parts.unshift(below.value as Term);
      first = below.first ?? first;
    }
    const { line, column } = first ?? this.last;
    const place = { ...this.last, line, column };
    const value = role === 'variable' ? this.variable(parts[0], head.sort, place) : built(production, parts, place);
    return [{ state: below.state.next.get(head) as State, below, value, first, from: top }, place];
  }

  private variable(name: Term, sort: Sort, place: Place): Variable {
    const made = obtain(this.variables, `${place.column} ${sort.name}`, () =>
      variable(nameText(name as symbol), sort, ANY),
    );
    this.places.set(made, place);
    return made;
  }

  /** A rival counts only if the phrase that has it is a part of the whole. */
  private result(whole: Entry): Term {
    const parts = new Set(this.hasRivals ? [whole] : []);
    for (const { rival, value, from, below } of parts) {
      if (rival)
        throw new TwoReadings(
          [value as Term, rival.value].map((term) => finishedAs(rival.sort, term, rival.place)),
          rival.place,
        );
      for (const part of [from, below]) if (part) parts.add(part);
    }
    return whole.value as Term;
  }

  /** All the ways to start a term of one sort are named by that sort. */
  private expected(stacks: readonly Entry[]): string[] {
    const { grammar, table } = this.automaton;
    const ready = [...grammar.literals.keys(), NAME, NUMBER, STRING, END].map(
      (terminal) => [terminal, this.readyFor(stacks, terminal)] as const,
    );
    const terminals = new Set(ready.filter(([, tops]) => tops.length > 0).map(([terminal]) => terminal));
    const heads = new Set(
      stacks.flatMap(({ state }) => [...state.next.keys()]).flatMap((symbol) => (isTerminal(symbol) ? [] : symbol)),
    );
    const sorts: string[] = [];
    for (const head of [...heads].filter(({ sort }) => sort.kind === 'declared')) {
      const covered = [...table.first([{ text: '', spaced: false, symbol: head }])].filter((terminal) =>
        terminals.delete(terminal),
      );
      if (covered.length > 0) sorts.push(`a term of sort \`${head.sort.name}\``);
    }
    return [
      ...new Set([...sorts, ...[...terminals].map((terminal) => (terminal === MINUS ? terminal.trim() : terminal))]),
    ];
  }

  private mistake(stacks: readonly Entry[], reading: Reading | undefined): InputError {
    const { text, offset } = this;
    const length = reading?.length ?? String.fromCodePoint(text.codePointAt(offset) as number).length;
    const [found, place] = [text.slice(offset, offset + length), this.place(length)];
    if (this.automaton.scanner.opensComment(text, offset)) return new InputError('this comment is never closed', place);
    if (!reading && /["`]/.test(found)) return new InputError(`this ${found} is not closed on its line`, place);
    const all = this.expected(stacks);
    const wanted =
      all.length > MAX_EXPECTED ? [...all.slice(0, MAX_EXPECTED), `${all.length - MAX_EXPECTED} more`] : all;
    const list =
      wanted.length > 1 ? `${wanted.slice(0, -1).join(', ')} or ${wanted.at(-1)}` : (wanted[0] ?? 'something else');
    if (length === 0) return new InputError(`expected ${list}, but found the end`, this.last);
    const shown = /^\p{C}$/u.test(found) ? codeOf(found) : `\`${abridged(found)}\``;
    return new InputError(
      `expected ${list}, but found ${shown}${reading ? this.hint(stacks, reading, found) : ''}`,
      place,
    );
  }

  private hint(stacks: readonly Entry[], { terminals: [terminal] }: Reading, found: string): string {
    const forms = this.automaton.grammar.productions.filter(({ precedence }) => precedence);
    const isOperator = forms.some(({ pieces }) => pieces[Number(isHole(pieces[0]))].symbol === terminal);
    const isPrefix = forms.some(
      ({ pieces, head }) => pieces[0].symbol === terminal && stacks.some((top) => this.mayStart(top, head)),
    );
    if (isPrefix) return '; what it starts needs round brackets here';
    if (/^\p{L}/u.test(found) && terminal !== NAME && this.readyFor(stacks, NAME).length > 0)
      return ', which is a keyword';
    const isChained =
      isOperator &&
      stacks.some((top) => this.readyFor([top], END).length > 0 || this.readyFor([top], '`)`').length > 0);
    return isChained ? '; if two operators meet here, round brackets must say which comes first' : '';
  }

  private mayStart(top: Entry, head: Production['head']): boolean {
    return this.readyFor([top], '`(`').some(({ state }) => state.next.has(head));
  }
}
