// Conditions on the shape of a term, in generated code.
import { quoted } from './names.js';

/** Stands for every name that a pattern does not mention. */
export const OTHER = '\0';

/** The table of a subject that is a condition itself. */
const TRUTHS = ['true', 'false'];

/** The expression `subject` is one of the `allowed` members of `table`. */
export interface Test {
  readonly subject: string;
  readonly table: readonly string[];
  readonly allowed: readonly string[];
}

/** A conjunction, with each subject tested once, and a whole before its parts. */
export type Guard = readonly Test[];

export function lengthTest(index: string, list: string, within: boolean): Test {
  return { subject: `${index} < ${list}.length`, table: TRUTHS, allowed: [String(within)] };
}

/** Both guards at once, unless they contradict each other. */
export function conjoin(first: Guard, second: Guard): Guard | undefined {
  const tests = new Map<string, Test>();
  for (const test of [...first, ...second]) {
    const allowed = tests.get(test.subject)?.allowed.filter((member) => test.allowed.includes(member)) ?? test.allowed;
    if (allowed.length === 0) return undefined;
    tests.set(test.subject, { ...test, allowed });
  }
  return [...tests.values()].filter(({ allowed, table }) => allowed.length < table.length);
}

function implies(strong: Guard, weak: Guard): boolean {
  return weak.every((test) =>
    strong.some(
      ({ subject, allowed }) => subject === test.subject && allowed.every((member) => test.allowed.includes(member)),
    ),
  );
}

/** One guard for two that differ in a single test. */
function union(a: Guard, b: Guard): Guard | undefined {
  if (implies(a, b) || implies(b, a)) return implies(a, b) ? b : a;
  const differing = a.filter((test) => !b.some((other) => implies([test], [other]) && implies([other], [test])));
  const other = b.find(({ subject }) => subject === differing[0].subject);
  if (a.length !== b.length || differing.length > 1 || !other) return undefined;
  const allowed = other.table.filter(
    (member) => other.allowed.includes(member) || differing[0].allowed.includes(member),
  );
  return conjoin(
    [],
    a.map((test) => (test === differing[0] ? { ...test, allowed } : test)),
  );
}

/** As few guards as can be found of which one holds just when one of `guards` does. */
export function simplify(guards: readonly Guard[]): Guard[] {
  for (const [i, a] of guards.entries()) {
    for (const [j, b] of guards.slice(0, i).entries()) {
      const both = union(b, a);
      if (both) return simplify(guards.with(j, both).toSpliced(i, 1));
    }
  }
  return [...guards];
}

function printTest({ subject, table, allowed }: Test): string {
  if (table === TRUTHS) return allowed[0] === 'true' ? subject : subject.replace(' < ', ' >= ');
  const excluded = table.filter((member) => !allowed.includes(member));
  if (allowed.includes(OTHER) || (excluded.length < allowed.length && !excluded.includes(OTHER))) {
    return excluded.map((member) => `${subject} !== ${quoted(member)}`).join(' && ');
  }
  const choices = allowed.map((member) => `${subject} === ${quoted(member)}`);
  return choices.length > 1 ? `(${choices.join(' || ')})` : choices[0];
}

export function printGuard(guard: Guard): string {
  return guard.map(printTest).join(' && ');
}
