// Says why no rule applies to a stuck configuration.
import { firstSolution, resultsOf } from '../../core/evaluate.js';
import { DIFFER, ENTRY, MATCH } from '../../core/guards.js';
import { fileIn } from '../../core/host.js';
import type { Call, Claim, Config, Language, Premise, Rule } from '../../core/language.js';
import { buildConfig, isCall, partsOf } from '../../core/premises.js';
import type { World } from '../../core/world.js';
import { sourceField } from '../../core/written.js';
import { type Bindings, build, match, matchAll } from '../../term/match.js';
import type { Span } from '../../term/position.js';
import { printTerm, showTerm } from '../../term/print.js';
import { ANY, NON_VALUE, SIGNAL, VALUE } from '../../term/sort.js';
import { type Term, type Variable, isNode, isResult, isVariable, matchTypeOf, variable } from '../../term/term.js';
import { variablesOf } from '../../term/walk.js';
import { briefTerm } from '../../term/brief.js';
import type { Sos } from '../../core/sos.js';
import type { Live } from '../state.js';
import { IN_CONTEXT } from './contexts.js';
import { findStuck, tryRule } from './stuck.js';

/** Where a run is stuck, and why. The reasons are for people: their wording may change, and long terms in them are cut. */
export interface Stuck {
  /** The innermost subterm that cannot step, in term notation. */
  readonly term: string;
  /** The same in written forms, if the language has any. */
  readonly source?: string;
  /** The piece of the program that it comes from, if that is known. */
  readonly span: Span | null;
  readonly reason: string;
  /** Each written rule of its constructor, and what failed. `file` is from the language's folder. */
  readonly rules: readonly {
    readonly name: string;
    readonly file: string;
    readonly line: number;
    readonly reason: string;
  }[];
}

const KINDS = new Map([
  [VALUE, 'a value'],
  [NON_VALUE, 'a non-value'],
  [SIGNAL, 'a signal'],
]);
const READERS = ['readLine', 'readChar'];
/** How many functions deep a call without a result is followed. */
const MAX_CALL_DEPTH = 3;

const quote = (term: Term): string => `\`${briefTerm(term)}\``;
const kindOf = (term: Term): string | undefined => KINDS.get(matchTypeOf(term));

/** A rule or a function's clause, part of the way through its premises. */
interface Scope {
  readonly language: Language;
  readonly premises: readonly Premise[];
  readonly bindings: Bindings;
  readonly world: World;
  /** The variables that stand for components of the state. */
  readonly components: ReadonlyMap<Term, string>;
  readonly depth: number;
}

/** A term of a rule as its author wrote it: straightening put the variable `r` in the place of each call. */
function written(term: Term, scope: Scope): string {
  const nameOf = (part: Variable): string => {
    const call = part.name === 'r' && scope.premises.filter(isCall).find(({ result }) => result === part);
    return call ? writtenCall(call, scope, part) : (part.name === '_' && scope.components.get(part)) || part.name;
  };
  return showTerm(term, { variable: nameOf });
}

function writtenCall(call: Call, scope: Scope, result?: Variable): string {
  const before = result ? { ...scope, premises: scope.premises.slice(0, scope.premises.indexOf(call)) } : scope;
  return `${call.callee.name}(${call.args.map((arg) => written(arg, before)).join(', ')})`;
}

/** What the variables of `terms` stand for. */
function withValues(terms: readonly Term[], scope: Scope): string {
  const values = variablesOf(terms).map(
    (part) => `${written(part, scope)} = ${briefTerm(build(part, scope.bindings))}`,
  );
  return values.length > 0 ? `, with ${values.join(', ')}` : '';
}

/** The first part of `patterns` that does not match, and why. A list is blamed whole for its length. */
function mismatch(patterns: readonly Term[], terms: readonly Term[], known: Bindings): string | undefined {
  const bindings = new Map(known);
  const compare = (pattern: Term, term: Term, whole: readonly [Term, Term]): string | undefined => {
    if (isNode(pattern) && isNode(term) && pattern.ctor === term.ctor) {
      for (const [i, arg] of pattern.args.entries()) {
        const isPiece = typeof arg !== 'object' || (pattern.ctor.role === 'cons' && i === 1);
        const found = compare(arg, term.args[i], isPiece ? whole : [arg, term.args[i]]);
        if (found) return found;
      }
      return undefined;
    }
    if (match(pattern, term, bindings)) return undefined;
    if (!isVariable(pattern)) {
      const early = matchTypeOf(pattern) === VALUE && matchTypeOf(term) === NON_VALUE;
      return `${quote(whole[0])} does not match ${quote(whole[1])}${early ? ', which is not yet a value' : ''}`;
    }
    const bound = bindings.get(pattern);
    if (bound !== undefined) return `\`${pattern.name}\` is ${quote(bound)}, which differs from ${quote(term)}`;
    const wanted = [...KINDS].flatMap(([type, kind]) => (pattern.matchType & type ? [kind] : [])).join(' or ');
    return `\`${pattern.name}\` must be ${wanted}, but ${quote(term)} is ${kindOf(term)}`;
  };
  for (const [i, pattern] of patterns.entries()) {
    const found = compare(pattern, terms[i], [pattern, terms[i]]);
    if (found) return found;
  }
  return undefined;
}

function configMismatch(language: Language, pattern: Config, config: Config, known: Bindings): string | undefined {
  const [patterns, terms, bindings] = [partsOf(pattern), partsOf(config), new Map(known)];
  const index = patterns.findIndex((part, i) => !match(part, terms[i], bindings));
  const where = index > 0 ? `in \`${language.components[index - 1].name}\`, ` : '';
  return where + mismatch(patterns, terms, known);
}

/** Why a call has no result, if there is more to say. */
function noResult({ callee }: Call, args: readonly Term[], scope: Scope): string {
  if (callee.kind === 'native') return READERS.includes(callee.name) && !callee.pure ? ': the input is exhausted' : '';
  const name = `\`${callee.name}\` (${fileIn(scope.language, callee.place.source)}:${callee.place.line})`;
  const matching = callee.clauses.flatMap((clause, index) => {
    const bindings: Bindings = new Map();
    return matchAll(clause.patterns, args, bindings) ? [{ clause, index, bindings }] : [];
  });
  const last = matching.at(-1);
  if (!last) return `: no clause of ${name} matches`;
  const premises = last.clause.conditions;
  let known = { bindings: last.bindings, world: scope.world };
  for (const premise of scope.depth < MAX_CALL_DEPTH ? premises : []) {
    const after = firstSolution([premise], known);
    if (!after) {
      const inner = { ...scope, ...known, premises, depth: scope.depth + 1 };
      return `: no clause of ${name} fits; in clause ${last.index + 1}, ${failure(premise, inner)}`;
    }
    known = after;
  }
  return `: no clause of ${name} fits`;
}

function callFailure(call: Call, scope: Scope): string {
  const [text, values] = [
    `\`${writtenCall(call, scope, variable('r', call.sort, ANY))}\``,
    withValues(call.args, scope),
  ];
  const args = call.args.map((arg) => build(arg, scope.bindings));
  const [{ term: returned } = { term: undefined }] = resultsOf(call, args, scope.world);
  if (returned === undefined) return `${text} has no result${values}${noResult(call, args, scope)}`;
  if (typeof call.result === 'boolean' && typeof returned === 'boolean') return `${text} is ${returned}${values}`;
  return `${text} is ${quote(returned)}${values}: ${mismatch([call.result], [returned], scope.bindings)}`;
}

/** Why `premise` does not hold. `stepped` is the result of its step, if it has one. */
function failure(premise: Premise, scope: Scope, stepped?: Config): string {
  const { language, bindings } = scope;
  if (premise.kind === 'step') {
    const { term } = buildConfig(premise.from, bindings);
    if (!stepped) return `${quote(term)} ${isResult(term) ? `is ${kindOf(term)}, so it takes no step` : 'cannot step'}`;
    return `${quote(term)} steps to ${quote(stepped.term)}, but ${configMismatch(language, premise.to, stepped, bindings)}`;
  }
  const { callee, args, result } = premise;
  if (callee.kind !== 'guard') return callFailure(premise as Call, scope);
  const [terms, texts] = [args.map((arg) => build(arg, bindings)), args.map((arg) => written(arg, scope))];
  const [first] = callee.results(terms, scope.world, undefined);
  const found = first && mismatch([result], [first.term], bindings);
  if (callee === IN_CONTEXT) return 'the context around it is not one that the rule takes, or a premise does not hold';
  if (callee === ENTRY) {
    const known = scope.components.get(args[0]) ?? texts[0];
    const [name, key] = [known === '_' ? 'the map' : `\`${known}\``, quote(terms[1])];
    return found
      ? `in the entry of ${name} for ${key}, ${found}`
      : `${name} has no entry for ${key}; it is ${quote(terms[0])}`;
  }
  const text = callee === DIFFER ? texts.join(' != ') : callee.written(texts, showTerm(result));
  if (callee.inPattern && !callee.isTest) return `\`${text.replace(/ = \S+$/, '')}\` does not match ${quote(terms[0])}`;
  return callee === MATCH ? `in \`${text}\`, ${found}` : `\`${text}\` is false${withValues(args, scope)}`;
}

/** Why the call `premise`, one of `premises`, has no result. */
export function whyNoResult(
  language: Language,
  premises: readonly Claim[],
  premise: Call,
  bindings: Bindings,
  world: World,
): string {
  const scope = { language, premises: premises.filter(isCall), bindings, world, components: new Map(), depth: 0 };
  return noResult(
    premise,
    premise.args.map((arg) => build(arg, bindings)),
    scope,
  );
}

function whyNot(language: Language, sos: Sos, rule: Rule, config: Live<Config>): string {
  const attempt = tryRule(rule, config, sos);
  if (!attempt) return configMismatch(language, rule.from, config, new Map()) as string;
  const { premises } = rule;
  const { held, bindings, world, stepped } = attempt;
  if (held === premises.length) return 'it applies, but the machine did not take it';
  const stores = [rule.from, ...premises.flatMap((premise) => (premise.kind === 'step' ? [premise.to] : []))];
  const components = new Map(
    stores.flatMap(({ store }) => store.map((part, i) => [part, language.components[i].name] as const)),
  );
  return failure(premises[held], { language, premises, bindings, world, components, depth: 0 }, stepped);
}

function summary(term: Term, hasRules: boolean): string {
  if (hasRules || !isNode(term)) return `no rule applies to ${quote(term)}`;
  if (!term.ctor.variable) return `${quote(term)} is not a value, and \`${term.ctor.name}\` has no rules`;
  return `${quote(term.args.find((arg) => typeof arg === 'symbol') ?? term)} is a free variable: nothing has replaced ${quote(term)}, and it has no rules`;
}

/** Explains a configuration that is not a result and cannot step. */
export function explainStuck(language: Language, sos: Sos, whole: Live<Config>): Stuck {
  const { config, at } = findStuck(sos, whole);
  const rules = sos.rulesFor(config.term).filter(({ written, frame }) => written || frame);
  return {
    term: printTerm(config.term),
    ...sourceField(language, config.term),
    span: at ? { line: at.line, column: at.column, endLine: at.endLine, endColumn: at.endColumn } : null,
    reason: summary(config.term, rules.length > 0),
    rules: rules.map((rule) => ({
      name: rule.name,
      file: fileIn(language, rule.place.source),
      line: rule.place.line,
      reason: whyNot(language, sos, rule, config),
    })),
  };
}

/** One indented line for each rule. */
export function ruleLines({ rules }: Stuck): string[] {
  return rules.map(({ name, file, line, reason }) => `  rule ${name} (${file}:${line}): ${reason}`);
}
