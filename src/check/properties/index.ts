import { claimsConstants } from '../../analysis/dataflow/supplied.js';
import type { Language } from '../../core/language.js';
import type { Property } from '../property.js';
import type { Subject } from '../subject.js';
import { abstractTransition } from './abstract-transition.js';
import { companionProperties } from './companion.js';
import { compiled } from './compiled.js';
import { constants } from './constants.js';
import { determinism } from './determinism.js';
import { FLOW } from './flow/flow.js';
import { graphPatterns } from './graph-patterns.js';
import { invertibility } from './invertibility.js';
import { lifting } from './lifting.js';
import { pamAm } from './pam-am.js';
import { progress } from './progress.js';
import { ROUND_TRIP, roundTrip } from './round-trip.js';
import { sosPam } from './sos-pam.js';
import { statedProperty } from './stated/stated.js';
import { termination } from './termination.js';

/** The theorems that are tried on generated programs. */
export const THEOREMS = [
  determinism,
  progress,
  sosPam,
  invertibility,
  pamAm,
  lifting,
  abstractTransition,
  graphPatterns,
  termination,
];

/** Why `property` cannot be checked, if so. */
export function whySkipped(property: Property, subject: Subject): string | undefined {
  const isAboutSteps = [...THEOREMS, compiled, constants, ...FLOW].includes(property);
  return isAboutSteps && subject.language.rules.length === 0
    ? 'the language has no step rules'
    : property.skip?.(subject);
}

const STANDARD = [...THEOREMS.map(({ name }) => name), 'examples'];

/** The properties beyond the ten. */
export function ownProperties(language: Language): Property[] {
  const stated = language.properties.map(statedProperty);
  const analyses = claimsConstants(language) ? [constants] : [];
  const taken = [...STANDARD, ROUND_TRIP, ...[compiled, ...analyses, ...FLOW, ...stated].map(({ name }) => name)];
  return [compiled, ...roundTrip(language), ...analyses, ...FLOW, ...stated, ...companionProperties(language, taken)];
}

/** The names of all of a language's properties, in the order of a report. */
export function propertyNames(language: Language): string[] {
  return [...STANDARD, ...ownProperties(language).map(({ name }) => name)];
}
