import type { Command } from 'commander';
import type { ReportFlags } from '../reports.js';
import type { Context } from '../terminal.js';

export function addMerge(program: Command, context: Context): void {
  program
    .command('merge')
    .description('join the reports of the shards of a check')
    .argument('<report...>', 'the JSON report of each shard')
    .option('--coverage', 'list how often each property used each rule and clause')
    .option('--report <dir>', 'write the merged report to this folder')
    .option('--json', 'print the merged report as JSON')
    .action(async (files: string[], flags: ReportFlags) => {
      const [{ merge }, { ReportPrinter }] = await Promise.all([import('../../api/merge.js'), import('../reports.js')]);
      const printer = new ReportPrinter(context, flags);
      const reports = merge(files);
      printer.expect(
        reports.map(({ language }) => language),
        () => files.map((file) => ['report of a shard', file]),
      );
      for (const report of reports) printer.add(report);
      printer.finish();
    });
}
