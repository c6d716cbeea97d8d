// A mutation report as text.
import type { MutationReport, Survivor } from '../check/mutation/survey.js';
import { rows } from '../check/property.js';

function formatSurvivor({ rule, file, line, change, witness }: Survivor): string {
  const heading = `${file}:${line}: ${rule.includes('#') ? 'clause' : 'rule'} \`${rule}\`: ${change}`;
  if (!witness) return `${heading}\n  no program was found that tells it from the original`;
  const { program, source = program, input, original, mutant } = witness;
  return rows(
    heading,
    ['program', source.trimEnd().replaceAll('\n', `\n${' '.repeat('  original: '.length)}`)],
    ...(input ? [['input', JSON.stringify(input)] as const] : []),
    ['original', original],
    ['mutant', mutant],
  );
}

export function formatMutation({ language, seed, mutants, caught, survivors }: MutationReport): string {
  const killers = Object.entries(caught).map(([name, count]) => `${count} by ${name}`);
  const different = survivors.filter(({ witness }) => witness).length;
  const summary = [
    `Mutants:  ${mutants}`,
    `Caught:   ${mutants - survivors.length}${killers.length > 0 ? ` (${killers.join(', ')})` : ''}`,
    `Survived: ${survivors.length}${survivors.length > 0 ? ` (${different} shown to differ from the original)` : ''}`,
  ];
  return `${[`${language}, seed ${seed}`, ...survivors.map(formatSurvivor), summary.join('\n')].join('\n\n')}\n`;
}
