import type { Language } from '../../language/language.js';
import type { Property } from '../property.js';
import { abstractTransition } from './abstract-transition.js';
import { determinism } from './determinism.js';
import { graphPatterns } from './graph-patterns.js';
import { invertibility } from './invertibility.js';
import { lifting } from './lifting.js';
import { pamAm } from './pam-am.js';
import { progress } from './progress.js';
import { sosPam } from './sos-pam.js';
import { statedProperty } from './stated.js';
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

export function ownProperties(language: Language): Property[] {
  return language.properties.map(statedProperty);
}

/** The names of all of a language's properties, in the order of a report. */
export function propertyNames(language: Language): string[] {
  return [...THEOREMS.map(({ name }) => name), 'examples', ...language.properties.map(({ name }) => name)];
}
