import { expect, test } from 'vitest';
import { verdictsOn } from './verdicts.js';

const SUMS = `language sums
syntax Exp ::= Add(Exp, Exp) | value Num(Int)
values v
context E ::= hole | Add(E, _) | Add(v, E)
evaluate in E
rule add  Add(Num(m), Num(n)) --> Num(add(m, n))
`;

test('mistakes are marked, several at once, and nothing is checked', async () => {
  const replies = [];
  for await (const reply of verdictsOn(`${SUMS}rule a  Nope --> Num(0)\nrule b  Add(v, v) --> Nor`))
    replies.push(reply);
  expect(replies).toMatchObject([{ kind: 'mistakes', marks: [{ span: { line: 7 } }, { span: { line: 8 } }] }]);
});

test('a counterexample is marked at the rules to blame', async () => {
  const replies = verdictsOn(`${SUMS}rule zero  Add(Num(0), Num(_)) --> Num(1)`);
  await replies.next();
  const { groups, marks } = (await replies.next()).value;
  const determinism = groups.flatMap(([, verdicts]) => verdicts).find(({ name }) => name === 'determinism');
  expect(determinism).toMatchObject({ status: 'failed', failure: { program: 'Add(Num(0), Num(0))' } });
  expect(marks.filter(({ severity }) => severity === 'error').map(({ span }) => span.line)).toEqual(
    expect.arrayContaining([6, 7]),
  );
});
