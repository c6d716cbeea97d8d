// The library without a host, as a browser can load it.
export type { ParensObstacle } from '../analysis/dataflow/parens.js';
export type {
  AnalysisContext,
  AnalysisStart,
  AnalysisVariables,
  KnownValue,
  TransferFunctions,
} from '../analysis/dataflow/transfer.js';
export type { Stuck } from '../machine/explain/explain.js';
export type { Counterexample, CounterexampleTrace, PropertyResult, Report, RuleLocation } from '../check/report.js';
export type { Companion, CompanionFunction, CompanionProperty, ParseTools, PropertyCase } from '../core/companion.js';
export type { NodeTree, Tree } from '../core/tree.js';
export {
  type AnalyzeOptions,
  type AnalyzeResult,
  type ConstantsResult,
  type ParensResult,
  analyze,
} from './analyze.js';
export { type CheckOptions, check } from './check.js';
export { type DeriveOptions, derive, patternGraphs, stateSpaceGraph } from './derive.js';
export { type ExploreOptions, type ExploreOutcome, type ExploreResult, explore } from './explore.js';
export { type FlowOptions, flow } from './flow.js';
export type { FlowResult, FlowValue } from '../analysis/flow/findings.js';
export { type Language, loadLanguage, parseLanguage } from './language.js';
export { setLimits } from './options.js';
export type { Limits } from '../term/limits.js';
export { merge } from './merge.js';
export { type MutateOptions, mutate } from './mutate.js';
export type { MutationReport, Survivor } from '../check/mutation/survey.js';
export type { Program } from './program.js';
export { type GeneratedProgram, type ProgramsOptions, programs } from './programs.js';
export { type DerivationTree, type ProveOptions, type ProveResult, type Solution, prove } from './prove.js';
export { type SampleOptions, type SampleResult, type SampledCase, sample } from './sample.js';
export { solutions } from './solutions.js';
export { type GraphFormat, type RenderOptions, renderGraphs } from './render.js';
export { type RunOptions, type RunResult, run } from './run.js';
export { InputError, LimitError } from '../term/errors.js';
export type { CustomAbstraction } from '../abstract/custom.js';
export type { Projection } from '../cfg/graph/projection.js';
export { type CfgOptions, cfg } from './cfg.js';
export type { Span } from '../term/position.js';
