// Random programs that run. A program drawn from the grammar mostly sticks at once, so what sticks is drawn again.
import { newWorld } from '../language/world.js';
import { type Sos, startConfig } from '../machine/sos.js';
import { innermostStuck } from '../machine/stuck.js';
import { type Trace, CHECK_BUDGET, traceOf } from '../machine/trace.js';
import { locate } from '../term/locate.js';
import { type Term, isNode, positionOf } from '../term/term.js';
import { size } from '../term/walk.js';
import type { Grammar } from './grammar.js';
import type { Dice } from './random.js';
import { type Site, replaceAt, sitesOf } from './sites.js';
import { TermGenerator } from './terms.js';

/** Programs that stick test `progress` and the machines' rollback, so a share is left as drawn. */
const LEFT_AS_DRAWN = 0.2;
const REPAIRS = 16;
const STEPS_WHILE_REPAIRING = 40;

/** Where to draw again: mostly a child of the stuck node, which keeps its constructor in the program. */
function siteToRedraw(grammar: Grammar, program: Term, stuck: Term, dice: Dice): Site | undefined {
  const sites = sitesOf({ term: program, sort: grammar.language.program });
  const at = sites.find(({ term }) => isNode(term) && term.at && term.at === positionOf(stuck));
  const children = sites.filter(({ parent, sort }) => at && parent === at && sort.kind !== 'Name');
  return children.length > 0 && dice.chance(0.85) ? dice.pick(children) : at;
}

export function randomProgram(
  grammar: Grammar,
  sos: Sos,
  wanted: number,
  dice: Dice,
): { program: Term; input: string } {
  const terms = new TermGenerator(grammar, dice);
  const input = terms.input();
  const run = (program: Term): Trace =>
    traceOf(sos, startConfig(grammar.language, program, newWorld(input, CHECK_BUDGET)), STEPS_WHILE_REPAIRING, 1);

  let program = locate(terms.term(grammar.language.program, wanted));
  if (dice.chance(LEFT_AS_DRAWN)) return { program, input };
  let trace = run(program);
  for (let repairs = 0; repairs < REPAIRS && trace.status === 'stuck'; repairs++) {
    const site = siteToRedraw(grammar, program, innermostStuck(sos, trace.last).term, dice);
    if (!site) break;
    const redrawn = locate(replaceAt(site, terms.term(site.sort, dice.between(1, size(site.term) + 2), site.scope)));
    const retraced = grammar.isClosed(redrawn) ? run(redrawn) : undefined;
    if (retraced && (retraced.status !== 'stuck' || retraced.steps.length >= trace.steps.length))
      [program, trace] = [redrawn, retraced];
  }
  return { program, input };
}
