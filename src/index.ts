import * as library from './index.js';
import { offerLibrary } from './host/modules.js';

export type { ParensObstacle } from './analysis/dataflow/parens.js';
export type {
  AnalysisContext,
  AnalysisStart,
  AnalysisVariables,
  KnownValue,
  TransferFunctions,
} from './analysis/dataflow/transfer.js';
export type { Stuck } from './machine/explain/explain.js';
export type { Counterexample, CounterexampleTrace, PropertyResult, Report, RuleLocation } from './check/report.js';
export type { Companion, CompanionFunction, CompanionProperty, PropertyCase } from './host/companion.js';
export type { NodeTree, Tree } from './core/tree.js';
export {
  type AnalyzeOptions,
  type AnalyzeResult,
  type ConstantsResult,
  type ParensResult,
  analyze,
} from './api/analyze.js';
export { type CheckOptions, check } from './api/check.js';
export { type DeriveOptions, derive, patternGraphs, stateSpaceGraph } from './api/derive.js';
export { type InitResult, init } from './api/init.js';
export { type FlowOptions, flow } from './api/flow.js';
export type { FlowResult, FlowValue } from './analysis/flow/findings.js';
export { type Language, loadLanguage, parseLanguage } from './api/language.js';
export { setLimits } from './api/limits.js';
export type { Limits } from './term/limits.js';
export { merge } from './api/merge.js';
export { type MutateOptions, mutate } from './api/mutate.js';
export type { MutationReport, Survivor } from './check/mutation/survey.js';
export type { Program } from './api/program.js';
export { type GeneratedProgram, type ProgramsOptions, programs } from './api/programs.js';
export { type GraphFormat, type RenderOptions, renderGraphs } from './api/render.js';
export { type RunOptions, type RunResult, run } from './api/run.js';
export { InputError, LimitError } from './term/errors.js';
export type { CustomAbstraction } from './abstract/custom.js';
export type { Projection } from './cfg/graph/projection.js';
export { type CfgOptions, cfg } from './api/cfg.js';
export type { Span } from './term/position.js';

// A companion that imports `stepcheck` gets this very module.
offerLibrary(library);
