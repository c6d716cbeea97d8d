import type { Command } from 'commander';
import { loadLanguage, opened } from '../../api/language.js';
import { oneOf } from '../../api/options.js';
import { type ProveOptions, Proof, goalOf } from '../../api/prove.js';
import { staticWarnings } from '../../check/runner/warnings.js';
import { latexOfDerivations } from '../../report/latex/derivations.js';
import { formatProof, writeProofJson } from '../proof.js';
import { type Context, EXIT, LANG, numeric } from '../terminal.js';

const STATUS = { yes: EXIT.fine, no: EXIT.failed, undecided: EXIT.limit };
const FORMATS = ['text', 'latex', 'json'] as const;

export function addProve(program: Command, context: Context): void {
  program
    .command('prove')
    .description('search for derivations of a judgment')
    .argument('<lang>', LANG)
    .argument('<goal>', 'a judgment, written as in a rule; its variables are solved for')
    .option('--solutions <n>', 'how many solutions to look for (default: 1)', numeric)
    .option('--format <text|latex|json>', 'latex typesets the derivations', 'text')
    .option('--json', 'the same as --format json')
    .action(
      async (lang: string, goal: string, flags: ProveOptions & { format: (typeof FORMATS)[number]; json?: true }) => {
        const asked = oneOf('format', flags.format, FORMATS);
        const format = flags.json ? 'json' : asked;
        const language = opened(await loadLanguage(lang));
        for (const warning of staticWarnings(language)) context.err(`warning: ${warning}\n`);
        const proof = new Proof(goalOf(language, goal), flags);
        if (format === 'json') writeProofJson(proof.result, context.out);
        else if (format === 'text') context.out(formatProof(proof));
        else if (proof.answer !== 'yes') context.err(formatProof(proof));
        else {
          context.out(
            latexOfDerivations(
              language,
              proof.found.map((terms) => proof.derivationOf(terms)),
            ),
          );
          if (proof.limit) context.err(`there may be more solutions: ${proof.limit}\n`);
        }
        context.status = STATUS[proof.answer];
      },
    );
}
