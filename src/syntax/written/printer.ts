// Terms in their written forms. It writes from right to left and knows the parser's state at each subterm, so it can ask
// the parser's own table whether brackets are needed there.
import { limits, termTooLarge } from '../../term/limits.js';
import type { Style } from '../../term/print.js';
import type { Sort } from '../../term/sort.js';
import { type Node, type Term, isMap, isNode, isUnknown, nameText, unlist } from '../../term/term.js';
import { EMPTY, edgesOf } from './edges.js';
import {
  type Nonterminal,
  type Piece,
  type Production,
  type Terminal,
  END,
  MINUS,
  NUMBER,
  OPEN,
  SIGN,
  isHole,
  isTerminal,
  literal,
} from './grammar.js';
import type { Automaton } from './parser.js';
import type { State } from './table.js';

interface Subterm {
  readonly term: Term;
  readonly head: Nonterminal;
  readonly state: State | undefined;
  /** A `-` at its start would be read as an operator. */
  readonly followsOperand: boolean;
  readonly isBracketed?: boolean;
}

interface Token {
  readonly text: string;
  readonly terminal: Terminal;
  readonly isSymbol: boolean;
}

type Task = Subterm | Token | ' ';

/** No symbol, and so no mistake in reading one, is longer. */
const LOOKAHEAD = 40;

export class Printer {
  /** The terminals that can come just before the operator `-`. */
  private readonly operandEnds: Set<Terminal>;

  constructor(private readonly automaton: Automaton) {
    const { productions, literals } = automaton.grammar;
    const operands = productions.flatMap(({ pieces }) =>
      pieces.flatMap(({ symbol }, i) => (symbol === MINUS ? [pieces.slice(0, i)] : [])),
    );
    const last = operands.length > 0 ? edgesOf(productions, 'last') : undefined;
    this.operandEnds = new Set(operands.flatMap((pieces) => [...(last?.(pieces) ?? [])]));
    if (this.operandEnds.has(NUMBER))
      for (const [terminal, text] of literals) if (/^\d/.test(text)) this.operandEnds.add(terminal);
  }

  print(root: Node, sort: Sort, style: Style): string {
    const { grammar, table } = this.automaton;
    const head = grammar.starts.get(sort)?.pieces[0].symbol as Nonterminal;
    const pending: Task[] = [
      { term: root, head, state: table.starts.get(sort), followsOperand: false, isBracketed: true },
    ];
    const [written, { symbol = (text: string): string => text }] = [[] as string[], style];
    let [next, ahead, isSpaced, nodes] = [END, '', false, 0];
    for (let task = pending.pop(); task !== undefined; task = pending.pop()) {
      if (task === ' ') isSpaced = written.length > 0;
      else if ('term' in task) {
        if (++nodes > limits['term-size']) throw termTooLarge();
        for (const part of this.tasksFor(task, next, style)) pending.push(part);
      } else {
        isSpaced ||= this.wouldMerge(task, ahead);
        written.push((task.isSymbol ? symbol(task.text) : task.text) + (isSpaced ? symbol(' ') : ''));
        [next, ahead, isSpaced] = [task.terminal, (task.text + (isSpaced ? ' ' : ahead)).slice(0, LOOKAHEAD), false];
      }
    }
    return written.reverse().join('');
  }

  private wouldMerge({ text, terminal, isSymbol }: Token, ahead: string): boolean {
    const isLetter = isSymbol && /^\P{ASCII}$/u.test(text);
    if (!isLetter && /[\p{L}\p{N}']$/u.test(text.slice(-2)) && /^[\p{L}\p{N}_]/u.test(ahead)) return true;
    if (ahead === '' || (!isSymbol && terminal === OPEN)) return false;
    const readings = this.automaton.scanner.readings(text + ahead, 0);
    return readings.find(({ terminals }) => terminal === MINUS || terminals[0] !== MINUS)?.length !== text.length;
  }

  private tasksFor(subterm: Subterm, next: Terminal, style: Style): Task[] {
    const { term, head, followsOperand, isBracketed } = subterm;
    const [first, second] = head.productions;
    const opaque = (text: string): Task[] => [{ text, terminal: this.standIn(head), isSymbol: false }];
    if (first?.role === 'rows')
      return this.rows(subterm, second.pieces[0].symbol as Nonterminal, style) ?? opaque(style.other(term));
    if (typeof term !== 'object' && first?.role === 'group')
      return this.laidOut(followsOperand && typeof term === 'bigint' && term < 0n ? second : first, [term], subterm);
    if (typeof term === 'boolean') return [{ text: String(term), terminal: literal(String(term)), isSymbol: true }];
    if (typeof term === 'symbol') return opaque(this.automaton.scanner.nameText(nameText(term)));
    if (typeof term !== 'object') return opaque(typeof term === 'string' ? JSON.stringify(term) : String(term));
    const isCollection = isMap(term) ? !term.open : isNode(term) && ['nil', 'cons'].includes(term.ctor.role);
    if (isCollection) return this.laidOut(first, [term], subterm);
    const production = isNode(term) && head.productions.find(({ ctor }) => ctor === term.ctor);
    if (!production) {
      // A signal may stand where the grammar has no place for one.
      const text = style.other(term);
      return opaque(isNode(term) && term.ctor.role === 'declared' && /\s/.test(text) ? `(${text})` : text);
    }
    const [{ ctor, args }, { pieces }] = [term, production];
    if (pieces.length === 1 && !style.hidesInjections && isUnknown(args[0]) && style.other(args[0]) !== '…')
      return opaque(`${ctor.name}(${style.other(args[0])})`);
    const startsWithMinus =
      pieces[0].symbol === SIGN || (isHole(pieces[0]) && typeof args[0] === 'bigint' && args[0] < 0n);
    const isBare =
      this.fits(production, subterm.state, next) && !(followsOperand && startsWithMinus) && !style.bracketsAll;
    if (isBare || isBracketed) return this.laidOut(production, args, subterm);
    const group = head.productions.find(({ role }) => role === 'group') as Production;
    return this.laidOut(group, [term], subterm).map((task) =>
      task !== ' ' && 'term' in task ? { ...task, isBracketed: true } : task,
    );
  }

  /** A terminal that a phrase can start with. The table treats all those of one phrase alike. */
  private standIn(head: Nonterminal): Terminal {
    if (head.sort.kind === 'declared') return OPEN;
    return (
      [...this.automaton.table.first([{ text: '', spaced: false, symbol: head }])].find(
        (terminal) => terminal !== EMPTY,
      ) ?? OPEN
    );
  }

  /** Whether the parser goes through `production` from `start`, and reduces it when it sees `next`. */
  private fits(production: Production, start: State | undefined, next: Terminal): boolean {
    const end = production.pieces.reduce((state, { symbol }, i) => {
      const isStopped = i === 1 && !isTerminal(symbol) && !state?.next.has(this.standIn(symbol));
      return isStopped ? undefined : state?.next.get(symbol);
    }, start);
    return !!end?.reductions.get(next)?.includes(production);
  }

  private laidOut(
    { pieces }: Pick<Production, 'pieces'>,
    parts: readonly Term[],
    start: Omit<Subterm, 'term' | 'head'>,
  ): Task[] {
    let [{ state, followsOperand }, used] = [start, 0];
    return pieces.flatMap((piece: Piece): Task[] => {
      const { symbol, text, spaced } = piece;
      const task = isTerminal(symbol)
        ? { text, terminal: symbol, isSymbol: true }
        : { term: parts[used++], head: symbol, state, followsOperand };
      state = state?.next.get(symbol);
      followsOperand = isTerminal(symbol) ? this.operandEnds.has(symbol) : this.automaton.grammar.hasMinus;
      return spaced ? [' ', task] : [task];
    });
  }

  private rows(start: Subterm, some: Nonterminal, { other }: Style): Task[] | undefined {
    const { term } = start;
    if (!isMap(term) && !(isNode(term) && ['nil', 'cons'].includes(term.ctor.role))) return undefined;
    const { items, tail } = isMap(term) ? { items: [], tail: undefined } : unlist(term);
    const rest: Term[] =
      tail === undefined ? [] : [{ kind: 'variable', name: `..${other(tail)}`, sort: some.sort, matchType: 0 }];
    const rows = isMap(term) ? term.entries() : [...items, ...rest].map((item) => [item]);
    const [first, next] = some.productions;
    const later = { state: start.state?.next.get(some), followsOperand: this.automaton.grammar.hasMinus };
    return rows.flatMap((row, i) =>
      i === 0 ? this.laidOut(first, row, start) : this.laidOut({ pieces: next.pieces.slice(1) }, row, later),
    );
  }
}
