// The control-flow graph of a `jumps` program, as a compiler textbook builds it. It shares nothing with src/.

/** The ways to leave a statement other than by its end. */
const JUMPS = ['break', 'continue', 'return', 'throw'];

/**
 * Which statement can follow which, as a set of `a → b`. A statement is named by its `at`, the test of a `for` by the
 * test's, and the ends by `entry`, `exit` and `exit break` and so on. Every test may go either way.
 * `fault` plants a mistake, to show that a comparison can fail.
 */
export function textbookEdges(program, fault) {
  const edges = new Set();

  /** Control goes to `node` from each of `from`. Where there is none, the code is dead. */
  function visit(from, node) {
    for (const source of from) edges.add(`${source} → ${node}`);
    return from.length > 0 ? [node] : [];
  }

  const nowhere = () => ({ end: [], break: [], continue: [], return: [], throw: [] });

  function either(...results) {
    const all = nowhere();
    for (const way in all) all[way] = [...new Set(results.flatMap((result) => result[way] ?? []))];
    return all;
  }

  function loop(from, test, body, update) {
    const head = visit(from, test);
    const round = walk(head, body);
    const next = walk([...round.end, ...round.continue], update);
    visit(next.end, test);
    // The update is outside the body, so its jumps belong to an outer loop.
    return either({ end: [...head, ...round.break], return: round.return, throw: round.throw }, { ...next, end: [] });
  }

  /** Enters `s` from the nodes `from`. Gives, for each way of leaving it, the nodes that can be last. */
  function walk(from, s) {
    switch (s.kind) {
      case 'simple':
        return either({ end: visit(from, s.at) });
      case 'jump':
        return either({ [s.way]: visit(from, s.at) });
      case 'block':
        return s.items.reduce((before, item) => then(before, item), either({ end: from }));
      case 'if': {
        const test = visit(from, s.at);
        return either(walk(test, s.yes), walk(test, s.no));
      }
      case 'while':
        return loop(from, s.at, s.body, { kind: 'block', items: [] });
      case 'for': {
        const init = walk(visit(from, s.at), s.init);
        return either({ ...init, end: [] }, loop(init.end, s.test.at, s.body, s.update));
      }
      case 'catch': {
        const body = walk(from, s.body);
        return either({ ...body, throw: [] }, walk(body.throw, s.handler));
      }
      case 'finally': {
        const body = walk(from, s.body);
        // The cleanup runs once for each reason, and its end resumes that reason.
        const copies = ['end', ...JUMPS].map((reason) => {
          const cleanup = walk(body[reason], s.cleanup);
          const falls = fault === 'finally always falls through' ? cleanup.end : [];
          return either({ ...cleanup, end: falls }, { [reason]: cleanup.end });
        });
        return either(...copies);
      }
    }
  }

  const then = (before, s) => either({ ...before, end: [] }, walk(before.end, s));

  const result = walk(['entry'], program);
  visit(result.end, 'exit');
  for (const way of JUMPS) visit(result[way], `exit ${way}`);
  return edges;
}
