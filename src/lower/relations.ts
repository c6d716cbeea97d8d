// Lowers premises that are read as relations: those of a judgment's rule, and those that are solved together elsewhere.
// A call, a list with `..`, an update and a plugged context each become a premise on a new variable.
import { type Context, plugging } from '../core/contexts.js';
import { type Guard, ALL_VALUES, APPEND, DIFFER, ENTRY, IS_SIGNAL, IS_VALUE, MATCH, UPDATE } from '../core/guards.js';
import type { Callee, Condition, Judgment } from '../core/language.js';
import { fails, holds } from '../logic/guards.js';
import { writeJudgment } from '../syntax/parse/forms.js';
import { premiseText, termText } from '../syntax/print.js';
import { isLocal, sharedBy, writtenName } from '../syntax/scopes.js';
import type { Signature } from '../syntax/sorts/signature.js';
import type { SortChecker } from '../syntax/sorts/checker.js';
import type {
  Application,
  JudgmentSyntax,
  JudgmentUse,
  NestedSyntax,
  PremiseSyntax,
  TermSyntax,
} from '../syntax/syntax.js';
import { namesIn, termsIn } from '../syntax/walk.js';
import { obtain } from '../term/collections.js';
import { TermMap } from '../term/map.js';
import { once } from '../term/once.js';
import type { Place } from '../term/position.js';
import { type Constructor, type Sort, ANY, SIGNAL, VALUE, makeSort } from '../term/sort.js';
import { type Term, type Variable, list, name, node, variable } from '../term/term.js';

/** The sort of a test's result, which never becomes part of a term. */
export const TRUTH = makeSort('Bool', 'Bool');

export function condition(
  callee: Callee | Guard,
  args: readonly Term[],
  sorts: readonly Sort[],
  result: Term = true,
  sort = TRUTH,
): Condition {
  return { kind: 'condition', callee, args, result, sorts, sort };
}

export const asserting = (judgment: Judgment, args: readonly Term[]): Condition =>
  condition(holds(judgment), args, judgment.parameters);

const declarationOf = ({ syntax }: Signature, name: string): JudgmentSyntax =>
  syntax.judgments.find((each) => each.name.text === name) as JudgmentSyntax;

const closures = once<Signature, Map<Judgment, Judgment>>(() => new Map());

/** The step comes last, so that the search for all that a term leads to keeps one table. */
function closureOf(step: Judgment, signature: Signature): Judgment {
  const written = (args: readonly string[]): string => writeJudgment(declarationOf(signature, step.name), true, args);
  const judgment: Judgment = { ...step, name: `${step.name}*`, role: 'closure', rules: [], written };
  const [a, b, c] = ['a', 'b', 'c'].map((text) => variable(text, step.parameters[0], ANY));
  const common = { name: judgment.name, place: step.place, judgment };
  judgment.rules.push(
    { ...common, conclusion: [a, a], premises: [] },
    { ...common, conclusion: [a, c], premises: [asserting(judgment, [a, b]), asserting(step, [b, c])] },
  );
  return judgment;
}

export function judgmentUsed({ name, closure }: JudgmentUse, signature: Signature): Judgment {
  const judgment = signature.judgments.get(name.text) as Judgment;
  return closure ? obtain(closures(signature), judgment, () => closureOf(judgment, signature)) : judgment;
}

/** `premises` as text, in which the arguments stand for the variables `names`. */
export function writing(
  premises: readonly PremiseSyntax[],
  names: readonly string[],
  signature: Signature,
): Judgment['written'] {
  return (args) => {
    const wording = {
      variable: (name: string): string | undefined => args[names.indexOf(name)],
      judgment: (use: JudgmentUse, parts: readonly string[]): string => judgmentUsed(use, signature).written(parts),
    };
    return premises.map((premise) => premiseText(premise, wording)).join(', ');
  };
}

/** What the terms of one premise have given rise to. Outer structure comes before inner. */
interface Hoisted {
  readonly calls: Condition[];
  readonly structure: Condition[];
}

export class Relator {
  private readonly variables = new Map<string, Variable>();
  private hoisted: Hoisted = { calls: [], structure: [] };

  constructor(
    private readonly signature: Signature,
    private readonly checked: SortChecker,
  ) {}

  variable(text: string): Variable {
    return obtain(this.variables, text, () => variable(writtenName(text), this.checked.variableSort(text), ANY));
  }

  /** The tests that variables for values and signals need. */
  tests(names: readonly string[]): Condition[] {
    const { signature } = this;
    return names.flatMap((text) => {
      const [own, matchType] = [this.variable(text), signature.matchTypeOf(text)];
      const mayBeOther = own.sort.steps || signature.signalSort.constructors.length > 0;
      const guard = signature.holdsValues(text)
        ? ALL_VALUES
        : matchType === SIGNAL
          ? IS_SIGNAL
          : matchType === VALUE && mayBeOther
            ? IS_VALUE
            : undefined;
      return guard ? [condition(guard, [own], [own.sort])] : [];
    });
  }

  terms(written: readonly TermSyntax[]): Hoisted & { terms: Term[] } {
    return this.hoisting(() => ({ terms: written.map((term) => this.term(term)) }));
  }

  premises(written: readonly PremiseSyntax[]): Condition[] {
    return written.flatMap((syntax) => {
      const { own, calls, structure } = this.hoisting(() => ({ own: this.premise(syntax) }));
      // A judgment learns all that can be known first. What a pattern takes apart must be matched first.
      return syntax.kind === 'equation' ? [...calls, own, ...structure] : [...calls, ...structure, own];
    });
  }

  /** A judgment whose one rule has `premises`, and tests the variables `own`. */
  auxiliary(
    premises: readonly PremiseSyntax[],
    given: readonly string[],
    own: readonly string[],
    place: Place,
    result?: readonly [Term, Sort],
  ): Judgment {
    const inputs = given.map((text) => this.variable(text));
    const judgment = this.judgment(
      [...inputs.map(({ sort }) => sort), ...(result ? [result[1]] : [])],
      writing(premises, given, this.signature),
      place,
    );
    const conclusion = [...inputs, ...(result ? [result[0]] : [])];
    judgment.rules.push({
      name: '',
      place,
      judgment,
      conclusion,
      premises: [...this.tests(own), ...this.premises(premises)],
    });
    return judgment;
  }

  private judgment(parameters: readonly Sort[], written: Judgment['written'], place: Place): Judgment {
    return { name: '', place, role: 'auxiliary', parameters, rules: [], written };
  }

  private hoisting<Made>(make: () => Made): Made & Hoisted {
    const outer = this.hoisted;
    this.hoisted = { calls: [], structure: [] };
    const made = { ...make(), ...this.hoisted };
    this.hoisted = outer;
    return made;
  }

  private premise(syntax: PremiseSyntax): Condition {
    switch (syntax.kind) {
      case 'test':
        return this.call(syntax.call as Application, true);
      case 'equation':
        if (syntax.right.kind === 'call') return this.call(syntax.right, this.term(syntax.left));
        return this.on(MATCH, [syntax.right], this.term(syntax.left), this.checked.sortOf(syntax.right));
      case 'differ':
        return this.on(DIFFER, [syntax.left, syntax.right]);
      case 'judgment':
        return asserting(
          judgmentUsed(syntax, this.signature),
          syntax.args.map((arg) => this.term(arg)),
        );
      case 'not': {
        const shared = sharedBy(syntax);
        const judgment = this.auxiliary(syntax.premises, shared, localsOf(syntax), syntax.place);
        const guard = { ...fails(judgment), written: writing([syntax], shared, this.signature) };
        return condition(
          guard,
          shared.map((text) => this.variable(text)),
          judgment.parameters,
        );
      }
      case 'each':
        return this.each(syntax);
      default:
        throw new Error('a step is no relation');
    }
  }

  /** A judgment on the lists and the shared variables, with a rule for empty lists and one for the others. */
  private each(syntax: NestedSyntax): Condition {
    const { lists, premises, place } = syntax;
    const names = sharedBy(syntax);
    const shared = names.map((text) => this.variable(text));
    const sorts = lists.map((each) => this.checked.sortOf(each.list));
    const named = lists.map(({ item }, i) => ({ item, list: { kind: 'variable', name: `#${i}`, place } as const }));
    const written = writing(
      [{ ...syntax, lists: named }],
      [...named.map((each) => each.list.name), ...names],
      this.signature,
    );
    const judgment = this.judgment([...sorts, ...shared.map(({ sort }) => sort)], written, place);
    const rests = sorts.map((sort) => variable('rest', sort, ANY));
    const { terms, calls, structure } = this.terms(lists.map(({ item }) => item));
    const common = { name: '', place, judgment };
    judgment.rules.push(
      { ...common, conclusion: [...sorts.map((sort) => list(sort, [])), ...shared], premises: [] },
      {
        ...common,
        conclusion: [...sorts.map((sort, i) => list(sort, [terms[i]], rests[i])), ...shared],
        premises: [
          ...this.tests(localsOf(syntax)),
          ...structure,
          ...calls,
          ...this.premises(premises),
          asserting(judgment, [...rests, ...shared]),
        ],
      },
    );
    return asserting(judgment, [...lists.map((each) => this.term(each.list)), ...shared]);
  }

  private on(callee: Callee | Guard, args: readonly TermSyntax[], result?: Term, sort?: Sort): Condition {
    return condition(
      callee,
      args.map((arg) => this.term(arg)),
      args.map((arg) => this.checked.sortOf(arg)),
      result,
      sort,
    );
  }

  private call(syntax: Application, result: Term): Condition {
    return this.on(this.checked.callee(syntax.name) as Callee, syntax.args, result, this.checked.sortOf(syntax));
  }

  /** A new variable of `sort`, of which `make` says what it is. */
  private standIn(sort: Sort, make: (whole: Variable) => Condition): Variable {
    const [whole, { structure }] = [variable('_', sort, ANY), this.hoisted];
    const { length } = structure;
    structure.splice(length, 0, make(whole));
    return whole;
  }

  private items(items: readonly TermSyntax[], sort: Sort): Term {
    const index = items.findIndex(({ kind }) => kind === 'spread');
    const before = items.slice(0, index < 0 ? undefined : index).map((item) => this.term(item));
    if (index < 0) return list(sort, before);
    const front = (): Term => this.term(items[index]);
    if (index === items.length - 1) return list(sort, before, front());
    const append = (whole: Term): Condition =>
      condition(APPEND, [front(), this.items(items.slice(index + 1), sort)], [sort, sort], whole, sort);
    return list(sort, before, this.standIn(sort, append));
  }

  private term(syntax: TermSyntax): Term {
    const sort = this.checked.sortOf(syntax);
    const set = (map: () => Term, key: TermSyntax, value: TermSyntax): Term =>
      this.standIn(sort, (whole) =>
        condition(UPDATE, [map(), this.term(key), this.term(value)], [sort, ...sort.parameters], whole, sort),
      );
    switch (syntax.kind) {
      case 'constant':
        return sort.kind === 'Name' ? name(syntax.value as string) : syntax.value;
      case 'quote':
        throw new Error('a quote was not replaced');
      case 'wildcard':
        return variable('_', sort, ANY);
      case 'variable':
        return this.variable(syntax.name);
      case 'list':
        return this.items(syntax.items, sort);
      case 'spread':
        return this.term(syntax.list);
      case 'plug': {
        const context = this.signature.contextNamed(termText(syntax.context)) as Context;
        const sorts = [this.checked.sortOf(syntax.inner), sort];
        return this.standIn(sort, (whole) =>
          plugging(context, [this.term(syntax.context), this.term(syntax.inner)], whole, sorts),
        );
      }
      case 'map':
        return syntax.entries.reduce<Term>((map, [key, value]) => set(() => map, key, value), TermMap.of(sort));
      case 'update': {
        if (this.checked.useOf(syntax) !== 'pattern') return set(() => this.term(syntax.map), syntax.key, syntax.value);
        const map = this.term(syntax.map);
        this.standIn(sort, () =>
          condition(
            ENTRY,
            [map, this.term(syntax.key)],
            [sort, sort.parameters[0]],
            this.term(syntax.value),
            sort.parameters[1],
          ),
        );
        return map;
      }
      case 'call': {
        const result = variable('r', sort, ANY);
        this.hoisted.calls.push(this.call(syntax, result));
        return result;
      }
      case 'constructor':
        return node(
          this.signature.constructors.get(syntax.name.text) as Constructor,
          syntax.args.map((arg) => this.term(arg)),
        );
    }
  }
}

/** The variables that belong to `nested` itself. */
function localsOf(nested: NestedSyntax): string[] {
  return namesIn([...nested.lists.map(({ item }) => item), ...termsIn(nested.premises, true)]).filter((text) =>
    isLocal(text, nested),
  );
}
