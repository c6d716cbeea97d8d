// What any analysis of a Scheme program finds.
import type { Binding, Call } from '../syntax/syntax.js';
import type { Value, Values } from './values.js';

/** The addresses in its values hold all that they may hold. */
export interface Flow {
  readonly result: Values;
  readonly variables: ReadonlyMap<Binding, Values>;
  /** With what `apply` and `call/cc` go on to call. */
  readonly callees: ReadonlyMap<Call, ReadonlySet<Value>>;
  readonly states: number;
}
