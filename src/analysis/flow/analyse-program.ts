// The derived analysis of a program of any language, from term to findings.
import type { Machines } from '../../machine/machines.js';
import type { Source } from '../../term/position.js';
import type { Term } from '../../term/term.js';
import { analyse } from './derived/analysis.js';
import { callGraph, findingsOf, stateGraph } from './derived/describe.js';
import { snippedSpace } from './derived/snips.js';
import type { Findings } from './findings.js';

export interface ProgramPlan {
  readonly pushdown: boolean;
  readonly k: number;
  readonly snips?: readonly string[];
  readonly graph?: 'calls' | 'states';
}

export function analyseProgram(machines: Machines, program: Term, source: Source, plan: ProgramPlan): Findings {
  const [space, snips] = snippedSpace(machines, plan.snips);
  const analysis = analyse(space, program, { ...plan, snips });
  const draw = plan.graph === 'calls' ? callGraph : stateGraph;
  return { ...findingsOf(analysis), ...(plan.graph && { graph: draw(analysis, source) }) };
}
