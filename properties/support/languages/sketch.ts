// A semantics as data: parts that can be dropped one by one, and printed as `.sos` text.

export interface Declaration {
  readonly kind: 'sort' | 'constructor' | 'signal' | 'state' | 'expressions' | 'style' | 'judgment';
  /** Unique in the language, so a part depends on exactly those whose names its text has. */
  readonly name: string;
  /** The sort that a constructor belongs to. */
  readonly sort?: string;
  readonly declaration: string;
  readonly rules: readonly string[];
  /** A program that uses it may get stuck. */
  readonly partial?: boolean;
  /** One of a sort's values. */
  readonly sample?: string;
}

/** The first part is the sort of programs. */
export type Sketch = readonly Declaration[];

function declare(part: Declaration, sketch: Sketch): string[] {
  if (part.kind === 'constructor' || part.kind === 'style') return [];
  if (part.kind !== 'sort') return [`${part.kind} ${part.declaration}`];
  const alternatives = [part, ...sketch.filter(({ sort }) => sort === part.name)];
  return [`syntax ${part.name} ::=`, ...alternatives.map(({ declaration }) => `  | ${declaration}`)];
}

/** A sort with no rule would be data, which other rules may not step. So one that has lost them all gets a stand-in. */
function standIns(sketch: Sketch): Declaration[] {
  return sketch.flatMap(({ name: sort, sample }) => {
    if (!sample || sketch.some((part) => part.sort === sort && part.rules.length > 0)) return [];
    const name = `Idle${sort}`;
    return { kind: 'constructor', name, sort, declaration: name, rules: [`  ${name} --> ${sample}`] };
  });
}

const CONGRUENCE = /^ {2}e --> e'\n {2}---\n {2}(\w.*) --> /;

/** With the style `frames`, congruence rules become a context. With `whole`, the other rules also read `E[…] --> E[…]`. */
function restyled(rules: readonly [string, string][], style: string | undefined): string[] {
  const frameOf = (rule: string): string | undefined =>
    (style && CONGRUENCE.exec(rule)?.[1].replace(/\be\b/, 'E')) || undefined;
  const inContext = (side: string): string => side.replace(/^(<?)(.*?)(, cell\d+: .*>)?$/, '$1E[$2]$3');
  const whole = (rule: string): string =>
    rule.replace(/(\S.*) --> (.*)$/, (_, from, to) => `${inContext(from)} --> ${inContext(to)}`);
  const frames = rules.flatMap(([, rule]) => frameOf(rule) ?? []);
  return [
    ...(style ? [['context E ::= hole', ...frames].join('\n  | ')] : []),
    ...(style === 'frames' ? ['evaluate in E'] : []),
    ...rules.flatMap(([name, rule]) =>
      frameOf(rule) ? [] : `rule ${name}\n${style === 'whole' ? whole(rule) : rule}`,
    ),
  ];
}

export function printSketch(parts: Sketch): string {
  const sketch = [...parts, ...standIns(parts)];
  const rules = sketch.flatMap(({ name, rules }) =>
    rules.map((rule, i): [string, string] => [`${name.toLowerCase()}-${i + 1}`, rule]),
  );
  return [
    'language random',
    ...sketch.flatMap((part) => declare(part, sketch)),
    'values v, ..vs',
    'signals g',
    ...(sketch.some(({ partial }) => partial) ? [] : ['total']),
    ...restyled(rules, sketch.find(({ kind }) => kind === 'style')?.declaration),
    '',
  ].join('\n');
}

const hasWord = (text: string, word: string): boolean => text.split(/\W+/).includes(word);

function mentions({ sort, declaration, rules }: Declaration, name: string): boolean {
  return hasWord([sort, declaration, ...rules].join(' '), name);
}

function constructorsIn({ declaration }: Declaration): string[] {
  return declaration.split(' | ').map((alternative) => alternative.replace(/^value |\(.*/g, ''));
}

/** Drops a part and all that depend on it. A constructor's rules go together, so what is left is still sound. */
export function without(sketch: Sketch, dropped: Declaration): Sketch {
  const rest = sketch.filter((part) => part !== dropped);
  const names = dropped.kind === 'sort' ? [dropped.name, ...constructorsIn(dropped)] : [dropped.name];
  const dependent = rest.filter((part) => names.some((name) => mentions(part, name)));
  return dependent.reduce<Sketch>((left, part) => (left.includes(part) ? without(left, part) : left), rest);
}

/** The sketch with the result of one rule made a plain value, for each rule whose result keeps other parts alive. */
function plainer(sketch: Sketch, part: Declaration): Sketch[] {
  const sample = sketch.find(({ name }) => name === part.sort)?.sample;
  const others = sketch.filter((other) => other !== part && other.kind !== 'sort');
  return part.rules.flatMap((rule, i) => {
    const [left, result, ...more] = rule.split(' --> ');
    const isCongruence = more.length > 0;
    if (isCongruence || !others.some(({ name }) => hasWord(result, name))) return [];
    return [sketch.with(sketch.indexOf(part), { ...part, rules: part.rules.with(i, `${left} --> ${sample}`) })];
  });
}

/** Shrinks the language for as long as it `fails`. Early parts go first, since each takes many others with it. */
export function shrinkSketch(sketch: Sketch, fails: (smaller: Sketch) => boolean): Sketch {
  let smallest = sketch;
  for (const part of sketch.slice(1)) {
    if (!smallest.includes(part)) continue;
    const smaller = without(smallest, part);
    if (fails(smaller)) smallest = smaller;
  }
  if (smallest === sketch) smallest = sketch.flatMap((part) => plainer(sketch, part)).find(fails) ?? sketch;
  return smallest === sketch ? sketch : shrinkSketch(smallest, fails);
}
