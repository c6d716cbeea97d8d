// A language that extends another is the two files' declarations, merged.
import { InputError } from '../../term/errors.js';
import { didYouMean } from '../../core/suggest.js';
import { refuseRepeats } from '../sorts/signature.js';
import type { Extending, InferenceSyntax, LanguageSyntax, Word } from '../syntax.js';

interface Named {
  readonly name: Word;
}

/** Each of `own` takes the place of the inherited one with its name, as `combine` says, or else comes after them all. */
function merged<Item extends Named & Extending>(
  what: string,
  inherited: readonly Item[],
  own: readonly Item[],
  combine: (old: Item, item: Item) => Item,
): Item[] {
  refuseRepeats(
    own.map(({ name }) => name),
    `a ${what}`,
  );
  const all = new Map(inherited.map((item) => [item.name.text, item]));
  for (const item of own) {
    const [old, { name, dots }] = [all.get(item.name.text), item];
    if (!old && dots) {
      const hint = didYouMean(
        name.text,
        inherited.map((each) => each.name.text),
      );
      throw new InputError(
        `\`...\` stands for what is inherited, but no ${what} \`${name.text}\` is${hint}`,
        dots.place,
      );
    }
    all.set(name.text, old ? combine(old, item) : item);
  }
  return [...all.values()];
}

function spliced<Part>({ name, dots }: Named & Extending, old: readonly Part[], own: readonly Part[]): Part[] {
  if (dots) return own.toSpliced(dots.index, 0, ...old);
  throw new InputError(`\`${name.text}\` is inherited; to add to it, write \`${name.text} ::= ... | …\``, name);
}

function relationOf({ conclusions: [conclusion] }: InferenceSyntax): string {
  return conclusion.kind === 'judgment' ? `the judgment \`${conclusion.name.text}\`` : 'the step relation';
}

function replacing(old: InferenceSyntax, rule: InferenceSyntax): InferenceSyntax {
  if (relationOf(old) === relationOf(rule)) return rule;
  const { text, source, line } = old.name;
  throw new InputError(
    `\`${text}\` is a rule of ${relationOf(rule)}, and would replace one of ${relationOf(old)} (${source.file}:${line}); ` +
      `rename it, or write \`drop rule ${text}\``,
    rule.name,
  );
}

function kept(
  what: 'rule' | 'property',
  inherited: readonly InferenceSyntax[],
  { dropped }: LanguageSyntax,
): InferenceSyntax[] {
  const names = inherited.map(({ name }) => name.text);
  const gone = dropped.filter((each) => each.what === what).map(({ name }) => name);
  const missing = gone.find(({ text }) => !names.includes(text));
  if (missing)
    throw new InputError(`no ${what} \`${missing.text}\` is inherited${didYouMean(missing.text, names)}`, missing);
  return inherited.filter(({ name }) => !gone.some(({ text }) => text === name.text));
}

/** A language that extends none has an empty `base`, so that `...` and `drop` are refused there. */
export function extended(base: LanguageSyntax, own: LanguageSyntax): LanguageSyntax {
  const words = (key: 'expressions' | 'valueNames' | 'valueListNames' | 'signalNames' | 'evaluated'): Word[] => [
    ...base[key],
    ...own[key].filter(({ text }) => !base[key].some((old) => old.text === text)),
  ];
  return {
    name: own.name,
    sorts: merged('sort', base.sorts, own.sorts, (old, sort) => ({
      name: old.name,
      constructors: spliced(sort, old.constructors, sort.constructors),
    })),
    contexts: merged('context', base.contexts, own.contexts, (old, context) => ({
      name: old.name,
      alternatives: spliced(context, old.alternatives, context.alternatives),
    })),
    functions: merged('function', base.functions, own.functions, (old, defined) => {
      if (defined.dots && old.native)
        throw new InputError(`\`${old.name.text}\` is native, and has no clauses to inherit`, defined.dots.place);
      return defined.dots
        ? { ...defined, dots: undefined, clauses: spliced(defined, old.clauses, defined.clauses) }
        : defined;
    }),
    rules: merged('rule', kept('rule', base.rules, own), own.rules, replacing),
    properties: merged('property', kept('property', base.properties, own), own.properties, (_, property) => property),
    signals: [...base.signals, ...own.signals],
    components: [...base.components, ...own.components],
    judgments: [...base.judgments, ...own.judgments],
    program: own.program.length > 0 ? own.program : base.program,
    expressions: words('expressions'),
    valueNames: words('valueNames'),
    valueListNames: words('valueListNames'),
    signalNames: words('signalNames'),
    evaluated: words('evaluated'),
    dropped: [],
    total: base.total || own.total,
    withoutMachine:
      [own, base].find((part) => part.withoutMachine?.text === 'nondeterministic')?.withoutMachine ??
      own.withoutMachine ??
      base.withoutMachine,
    grammar: own.grammar ?? base.grammar,
    companion: own.companion ?? base.companion,
  };
}
