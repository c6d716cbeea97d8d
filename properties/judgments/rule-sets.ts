// Random rule sets, with a naive bottom-up solver and a checker of derivations. None of this shares code with stepcheck.
// A term or a goal is an array of its root and its parts, and a variable is a string.
import fc from 'fast-check';

const ARITIES = { p: 1, q: 2, r: 2 };
/** Rules for these may deny the others, which never mention them. */
const UPPER = ['r'];
export const CONSTANTS = [['A'], ['B'], ['C']];

const isVariable = (term) => typeof term === 'string';
export const show = (term) =>
  isVariable(term) ? term : term.length > 1 ? `${term[0]}(${term.slice(1).map(show).join(', ')})` : term[0];
const put = (term, env) =>
  isVariable(term) ? (env[term] ?? term) : [term[0], ...term.slice(1).map((part) => put(part, env))];
const variablesIn = (term) => (isVariable(term) ? [term] : term.slice(1).flatMap(variablesIn));

export function read(text) {
  const stack = [[]];
  for (const [, word, opens, closes] of text.matchAll(/([\w?]+)(\()?|(\))/g)) {
    if (closes) stack.pop();
    else stack.at(-1).push(word.startsWith('?') ? word : [word]);
    if (opens) stack.push(stack.at(-1).at(-1));
  }
  return stack[0][0];
}

export function matches(pattern, term, env) {
  if (isVariable(pattern)) return show((env[pattern] ??= term)) === show(term);
  return (
    !isVariable(term) && pattern[0] === term[0] && pattern.slice(1).every((part, i) => matches(part, term[i + 1], env))
  );
}

/** With `isFinite`, terms are constants, so that the naive solver finds all that holds, and rules may say `not`. */
export function ruleSets(isFinite) {
  const leaf = fc.oneof({ weight: 3, arbitrary: fc.constantFrom('x', 'y', 'z') }, fc.constantFrom(...CONSTANTS));
  const term = isFinite
    ? leaf
    : fc.oneof(
        { weight: 4, arbitrary: leaf },
        fc.tuple(fc.constant('F'), leaf),
        fc.tuple(fc.constant('G'), leaf, leaf),
      );
  const goal = (names) =>
    fc.constantFrom(...names).chain((name) => fc.tuple(fc.constant(name), ...Array(ARITIES[name]).fill(term)));
  const lower = Object.keys(ARITIES).filter((name) => !UPPER.includes(name));
  const rule = goal(Object.keys(ARITIES)).chain((conclusion) => {
    const isUpper = UPPER.includes(conclusion[0]);
    return fc.record({
      conclusion: fc.constant(conclusion),
      premises: fc.array(goal(isUpper ? Object.keys(ARITIES) : lower), { maxLength: 2 }),
      differs: fc
        .option(fc.tuple(term, term), { freq: 2 })
        .map((pair) => (pair && show(pair[0]) < show(pair[1]) ? [pair] : [])),
      denies: fc.array(goal(lower), { maxLength: isFinite && isUpper ? 1 : 0 }),
    });
  });
  // A variable that only a `!=` has would wait for ever.
  const settled = ({ differs, ...rest }) => {
    const known = [rest.conclusion, ...rest.premises].flatMap(variablesIn);
    return {
      ...rest,
      differs: differs.filter((pair) => pair.flatMap(variablesIn).every((name) => known.includes(name))),
    };
  };
  return fc.array(rule.map(settled), { minLength: 3, maxLength: 8 });
}

export function textOf(rules) {
  const judgments = Object.entries(ARITIES).map(
    ([name, arity]) => `judgment ${name}(${Array(arity).fill('T').join(', ')})`,
  );
  const written = rules.map(({ conclusion, premises, differs, denies }, i) => {
    const above = [
      ...differs.map((pair) => pair.map(show).join(' != ')),
      ...denies.map((goal) => `not ${show(goal)}`),
      ...premises.map(show),
    ];
    return `rule r${i}\n${above.join('\n')}\n---\n${show(conclusion)}`;
  });
  return ['language random', 'syntax T ::= A | B | C | F(T) | G(T, T)', ...judgments, ...written].join('\n');
}

export function* assignments(names, universe) {
  if (names.length === 0) return yield {};
  for (const rest of assignments(names.slice(1), universe))
    for (const term of universe) yield { ...rest, [names[0]]: term };
}

export const groundGoals = (universe) =>
  Object.entries(ARITIES).flatMap(([name, arity]) =>
    [...assignments(['a', 'b'].slice(0, arity), universe)].map((env) => [name, ...Object.values(env)]),
  );

function sideConditionsHold({ differs, denies }, env, facts) {
  return (
    differs.every(([a, b]) => show(put(a, env)) !== show(put(b, env))) &&
    denies.every((goal) => ![...facts].some((fact) => matches(goal, read(fact), { ...env })))
  );
}

/** All that follows when variables stand for terms of `universe`, as texts. */
export function bottomUp(rules, universe) {
  const facts = new Set();
  for (const isUpper of [false, true]) {
    for (let size = -1; size < facts.size;) {
      size = facts.size;
      for (const rule of rules.filter(({ conclusion }) => UPPER.includes(conclusion[0]) === isUpper)) {
        for (const env of assignments([...new Set([rule.conclusion, ...rule.premises].flatMap(variablesIn))], universe))
          if (rule.premises.every((goal) => facts.has(show(put(goal, env)))) && sideConditionsHold(rule, env, facts))
            facts.add(show(put(rule.conclusion, env)));
      }
    }
  }
  return facts;
}

/** Whether each step of `derivation` is an instance of its rule. `facts` say what a `not` may deny. */
export function isDerivation({ rule: name, conclusion, premises }, rules, facts) {
  const [rule, env] = [rules[Number(name.slice(1))], {}];
  return (
    premises.length === rule.premises.length &&
    [rule.conclusion, ...rule.premises].every((goal, i) =>
      matches(goal, read(i === 0 ? conclusion : premises[i - 1].conclusion), env),
    ) &&
    sideConditionsHold(rule, env, facts) &&
    premises.every((premise) => isDerivation(premise, rules, facts))
  );
}
