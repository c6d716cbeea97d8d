export type { Counterexample, PropertyResult, Report, RuleLocation } from './check/report.js';
export { type CheckOptions, check } from './library/check.js';
export { type DeriveOptions, derive } from './library/derive.js';
export { type Language, loadLanguage, parseLanguage } from './library/language.js';
export type { Program } from './library/program.js';
export { type RunOptions, type RunResult, run } from './library/run.js';
export { InputError, LimitError } from './term/errors.js';
