import * as library from './index.js';
import { offerLibrary } from './language/modules.js';

export type { ParensObstacle } from './analysis/parens.js';
export type {
  AnalysisContext,
  AnalysisStart,
  AnalysisVariables,
  KnownValue,
  TransferFunctions,
} from './analysis/transfer.js';
export type { Stuck } from './machine/explain.js';
export type { Counterexample, CounterexampleTrace, PropertyResult, Report, RuleLocation } from './check/report.js';
export type { Companion, CompanionFunction, CompanionProperty, PropertyCase } from './language/companion.js';
export type { NodeTree, Tree } from './language/tree.js';
export {
  type AnalyzeOptions,
  type AnalyzeResult,
  type ConstantsResult,
  type ParensResult,
  analyze,
} from './library/analyze.js';
export { type CheckOptions, check } from './library/check.js';
export { type DeriveOptions, derive, patternGraphs, stateSpaceGraph } from './library/derive.js';
export { type InitResult, init } from './library/init.js';
export { type FlowOptions, flow } from './library/flow.js';
export type { FlowResult, FlowValue } from './flow/findings.js';
export { type Language, loadLanguage, parseLanguage } from './library/language.js';
export { setLimits } from './library/limits.js';
export type { Limits } from './term/limits.js';
export { merge } from './library/merge.js';
export { type MutateOptions, mutate } from './library/mutate.js';
export type { MutationReport, Survivor } from './check/mutation/survey.js';
export type { Program } from './library/program.js';
export { type GraphFormat, type RenderOptions, renderGraphs } from './library/render.js';
export { type RunOptions, type RunResult, run } from './library/run.js';
export { InputError, LimitError } from './term/errors.js';
export type { CustomAbstraction } from './abstract/custom.js';
export type { Projection } from './cfg/projection.js';
export { type CfgOptions, cfg } from './library/cfg.js';
export type { Span } from './term/position.js';

// A companion that imports `stepcheck` gets this very module.
offerLibrary(library);
