// The weights of the generators' random choices. Changing one changes the programs that a seed gives.

/** How often each choice is made, where the choices before it were not. */
export const CHANCE = {
  // Terms from the grammar.
  wideGenerator: 0.3, // Wide literals come often or never: most faults need constants that meet, some need several wide ones.
  wideLiteral: 0.5, // A wide generator still needs small constants, to get past guards.
  hinted: 0.5, // A name that the program has already is likely to be defined.
  written: 0.3, // Rules tell their own constants from all others.
  neighbour: 0.4, // A comparison may be off by one.
  wordEdge: 0.06, // Native functions overflow there, though no rule says so.
  awkwardString: 0.15, // Printers get escapes wrong.
  redrawn: 0.5, // Of a term's constants, enough stay for it to run much as before.
  longList: 0.3, // Some faults need many items, but long lists are slow to check.
  growing: 0.9, // A leaf near the root would waste the size that was asked for.
  inSwarm: 0.4, // Few enough to be nested, and enough for two to meet.
  signal: 0.1, // In an open term, a signal cuts short all around it.
  wideLine: 0.3, // Input is a source of wide literals too.
  numericLine: 0.95, // Programs get furthest on numbers.
  shortInput: 0.1, // Reading past the end must be tried, but it ends the run.
  // Mutations.
  otherInput: 0.05, // Other input may lose the run that the parent was kept for.
  longerList: 0.7, // A statement put before others can set up their state.
  donatedTerm: 0.2, // A part of another program is known to run.
  unaimedTerm: 0.25, // The grammar gives shapes that no left side suggests.
  keepsOldTerm: 0.6, // Going on inside the new term, the old one sets up the state that it needs.
  oldTermHere: 0.6, // It must not always go in the first field that fits.
  knownName: 0.7, // A new name is seldom bound.
  donatedPart: 0.3, // A field may need a value that takes many steps to make.
  computedValue: 0.25, // Congruence rules fire only if a value is not written out.
  ruleConstant: 0.6, // A rule's edges are at its own constants, or else where two of the program's are equal.
  literalInRedex: 0.7, // Other literals seldom change what the rule sees.
  sameConstructor: 0.7, // A value of another kind mostly sticks.
  derivedProgram: 0.5, // Where programs are validated, few others run; but the rules for refusing them must fire too.
  // The growth of the corpus.
  freshProgram: 0.1, // Mutation alone stays near the first programs.
  fromLongest: 0.8, // While no program runs on, the longest run is the best start.
  variedTry: 0.3, // Other literals take a rule's other branches.
  guardedRule: 0.7, // A rule with premises has more edges than one without.
  rareDonor: 0.7, // There is more to find around rules that few programs fire.
  suspectTarget: 0.6, // Rules that never fired, or allow no machine, are what there is left to find.
  childOfTarget: 0.4, // Where a run gets to the root already, only a child needs changing.
  storedValue: 0.25, // The state may have to hold a value before a rule can read it.
  preparedParent: 0.8, // A program that has what the target needs is nearest to it.
  // Programs for a check.
  variedCase: 0.25, // Coverage does not tell literals apart, so the corpus alone would miss edges.
  finishingParent: 0.7, // A run that ends is decided.
  unfinishedMutant: 0.25, // A signal cuts a run short, and one that never ends costs the most to check.
  // Cases for a stated property.
  derived: 0.95, // A judgment's rules give nearly all its solutions, but the corpus knows which programs run long.
  narrowed: 0.7, // Narrowing meets rare premises, but knows nothing of the rules, so the corpus keeps a share.
  fromCorpus: 0.8, // Terms straight from the grammar mostly stick at once.
  largePart: 0.3, // What narrowing leaves open mostly stays small, since a call that was not unfolded may depend on it.
  wholeProgram: 0.8, // A part may need the state that the rest sets up.
  otherConstants: 0.2, // The corpus does not know which constants a property tells apart.
  wideCase: 0.35, // A claim may fail only beyond some bound.
  // Derivations.
  openUnknown: 0.25, // A term that the rules leave open may have free variables, but then it mostly sticks.
  knownKey: 0.25, // A binder may hide an earlier one, which is where substitution goes wrong.
  gapInCode: 0.75, // Declarations matter only once some code uses them.
  gapInList: 0.85, // One item can only give way to another of its type, but a list can grow.
  wayOut: 0.05, // What follows an abort or a jump does not run.
  aimedItem: 0.6, // A constructor that needs much of its context is seldom the first to fit.
  soughtItem: 0.5, // Some rule for it has seldom fired, though it may be that none can.
  newTail: 0.25, // New items in a list keep what follows them, which may be why the case was kept.
  replacedItems: 0.3, // Items can then change what they leave, as well as add to it.
  // Abstract states.
  widerStar: 0.5, // A star may stand for more kinds of term than the one it hides.
  keptEntry: 0.5, // An open map both knows and forgets.
};

/** How much of a term is hidden behind stars: from nothing, which must act as the concrete term does, to most. */
export const BLUR_RATES = [0, 0.1, 0.3, 0.6];

/** Narrowing tries clauses by a random rank, the lowest first. These shift the rank of a clause that calls further. */
export const RANK = {
  highest: 99, // The range of the random part.
  withFuel: -80, // Nearly always first, so that terms grow.
  withoutFuel: 25, // Mostly last, so that the search ends; but a premise may have no other clause.
  leastFuel: -2, // With less, such a clause is not tried at all.
};

/** How often the fuzzer takes each kind of small term, where it has not taken those before. */
export const PART = {
  variable: 0.3, // A binder whose variable is not used tests little.
  own: 0.2, // A type or a label must mostly be one that the case has already.
  donated: 0.3, // A part of another case met the premises there.
  donatedLeaf: 0.6, // Where no new constructor may stand, other cases are the only source of larger terms.
  ownConstant: 0.4, // Keys and names must meet.
  neighbour: 0.6, // A new key goes between the old ones.
  rareConstant: 0.1, // Those of the rules, and wide ones.
};

/** The fuzzer's mutations, each as often as its weight says. */
export const MUTATION = {
  replace: 6,
  wrap: 4,
  unwrap: 1,
  regroup: 1,
  graft: 2,
  shape: 2,
  abstract: 3,
  everywhere: 1,
  renumber: 1,
  call: 8, // Shared among the language's functions, none of which gets more than 1.
};

/** How often the fuzzer makes each choice. */
export const FUZZ = {
  leastWalk: 0.05, // A walk through cases that meet the premise gets to large ones, where no feature leads.
  mostWalk: 0.6, // It takes over as new features stop coming.
  rare: 0.5, // There is more to find around a rare feature, but a small case is searched sooner.
  atRoot: 0.15, // Only what stands outermost is sure to be evaluated.
  usedTwice: 0.3, // Sharing is where a substitution, a let or a store goes wrong.
  joinsWalk: 0.05, // The walk must not be pulled back to the small cases of the corpus.
  fromSuspect: 0.6, // In shrinking. A smaller counterexample may also be quite another one.
  rederived: 0.6, // Where the premise takes a search to test, a blind mutant costs as much as one that meets it.
  climbs: 0.5, // The smallest case for a feature has no declarations to spare, so new code could use none.
  startsAnew: 0.006, // A climb ends at a case too large to grow.
  twice: 0.1, // Some changes break the premises until a second mends them.
  drift: 0.1, // A change that shows nothing new may be halfway to one that does.
};
