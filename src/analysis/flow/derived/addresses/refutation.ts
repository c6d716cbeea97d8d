// The analysis makes assumptions about addresses, and tests them as it goes. When one fails, it starts again without it.

/** Thrown for a component: a counter whose blocks may overlap, or a heap whose keys or entries may be used after their release. */
export class Refutation {
  constructor(readonly component: number) {}
}

export type Refuted = ReadonlySet<number>;
