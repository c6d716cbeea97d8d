import type { Command } from 'commander';
import { loadLanguage } from '../../api/language.js';
import { type SampleOptions, type SampledCase, sample } from '../../api/sample.js';
import { type Context, LANG, json, numeric } from '../terminal.js';

function formatCase({ terms, source, input, outcome }: SampledCase): string {
  const named = Object.entries(terms).map(([name, term], _, all) => (all.length > 1 ? `${name} = ${term}` : term));
  const label = outcome ? outcome.padEnd('discarded  '.length) : '';
  const lines = [
    ...(source ? source.trimEnd().split('\n') : [named.join(', ') || '(no variables)']),
    ...(input ? [`with the input ${JSON.stringify(input)}`] : []),
  ];
  return `${label}${lines.join(`\n${' '.repeat(label.length + 2)}`)}\n`;
}

export function addSample(program: Command, context: Context): void {
  program
    .command('sample')
    .description('print some of the cases that a check generates')
    .argument('<lang>', LANG)
    .option('--property <name>', 'the cases of this property, each with its outcome (default: the programs)')
    .option('--count <n>', 'how many cases to print (default: 20)', numeric)
    .option('--seed <text>', 'the same seed gives the same cases (default: a fresh one)')
    .option('--json', 'print the cases as JSON')
    .action(async (name: string, flags: SampleOptions & { json?: boolean }) => {
      const result = await sample(await loadLanguage(name), flags);
      context.out(flags.json ? json(result) : `${result.cases.map(formatCase).join('')}\nSeed: ${result.seed}\n`);
    });
}
