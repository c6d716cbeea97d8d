// What loads, but is probably a mistake.
import { distance } from 'fastest-levenshtein';
import type { Judgment, Rule, Warning } from '../core/language.js';
import { conditionText } from '../logic/print.js';
import { impossibleIn, viableRules } from '../logic/viable.js';
import { writtenName } from '../syntax/scopes.js';
import type { Signature } from '../syntax/sorts/signature.js';
import type { SortChecker } from '../syntax/sorts/checker.js';
import type { TermSyntax } from '../syntax/syntax.js';
import { type VariableSyntax, occurrencesIn } from '../syntax/walk.js';
import { groupBy } from '../term/collections.js';
import { printTerm } from '../term/print.js';
import { VALUE } from '../term/sort.js';

const stemOf = (name: string): string => writtenName(name).replace(/[0-9]*(_.*)?'*$/, '');

/** One slip of the fingers apart. Short names differ so on purpose, as do a word and its plural. */
function isSlip(a: string, b: string): boolean {
  if (Math.min(a.length, b.length) < 3 || a === b || `${a}s` === b || `${b}s` === a) return false;
  const swapped = distance(a, b) === 2 && [...a].sort().join('') === [...b].sort().join('');
  return swapped || (distance(a, b) === 1 && Math.max(a.length, b.length) > 3 && a[0] === b[0]);
}

/** With `isRelational`, nothing else would tell of a variable in the conclusion that the premises do not mention. */
export function warnOfVariables(
  above: readonly TermSyntax[],
  below: readonly TermSyntax[],
  checker: SortChecker,
  signature: Signature,
  isRelational = false,
): void {
  const inPremises = occurrencesIn(above);
  const uses = [...groupBy([...inPremises, ...occurrencesIn(below)], ({ name }) => name).values()];
  const sortOf = ({ name }: VariableSyntax): unknown => checker.variableSort(name);
  const blamed = new Set<VariableSyntax>();
  for (const [own, again] of uses.toReversed()) {
    const [name, sort] = [writtenName(own.name), checker.variableSort(own.name)];
    if (sort.kind === 'List' && sort.parameters[0].steps && signature.matchTypeOf(name) === VALUE) {
      const text = `\`${name}\` is declared by \`values\`, but matches any list; for lists of values, declare \`values ..${stemOf(name)}\``;
      signature.warnings.push({ place: own.place, text });
    }
    const meant = again
      ? undefined
      : uses.find(([other, more]) => {
          if (other === own || blamed.has(other) || sortOf(other) !== sort) return false;
          const isLoose = isRelational && !more && !inPremises.includes(own) && inPremises.includes(other);
          return (
            isSlip(stemOf(name), stemOf(other.name)) ||
            (isLoose && stemOf(name) === stemOf(other.name) && `${name}${other.name}`.includes("'"))
          );
        });
    if (!meant) continue;
    blamed.add(own);
    signature.warnings.push({
      place: own.place,
      text: `\`${name}\` occurs only once; did you mean \`${writtenName(meant[0].name)}\`?`,
    });
  }
}

export function neverApplying(
  rules: readonly Rule[],
  judgments: readonly Judgment[],
  reached: readonly Judgment[],
): Warning[] {
  const viable = viableRules([...new Set([...judgments, ...reached])]);
  const all = [
    ...groupBy(rules, ({ name }) => name).values(),
    ...judgments.flatMap((judgment) => judgment.rules.map((rule) => [rule])),
  ];
  return all.flatMap((instances) => {
    const causes = instances.map(({ premises }) => impossibleIn(premises, viable));
    const [[{ name, place }], [cause]] = [instances, causes];
    if (!cause || !causes.every(Boolean)) return [];
    const premise = conditionText(cause, [...cause.args, cause.result], printTerm);
    return [{ place, text: `the rule \`${name}\` can never apply, since its premise \`${premise}\` cannot hold` }];
  });
}
