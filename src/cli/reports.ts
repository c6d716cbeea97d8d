import { type Report, REPORT_VERSION } from '../check/report.js';
import { type Language, opened } from '../library/language.js';
import { writeReport } from '../report/files.js';
import type { Semantics } from '../report/semantics.js';
import { formatCoverage, formatReport } from '../report/terminal.js';
import { type Context, EXIT, json } from './terminal.js';

export interface ReportFlags {
  readonly json?: true;
  readonly coverage?: true;
  readonly report?: string;
}

/** Shows reports as they come, and sets the exit status at the end. */
export class ReportPrinter {
  private readonly reports: Report[] = [];

  constructor(
    private readonly context: Context,
    private readonly flags: ReportFlags,
  ) {}

  /** Adds the report of a check, whose files can show the language too. */
  async addChecked(report: Report, language: Language): Promise<void> {
    if (this.flags.report === undefined) return this.add(report);
    const { semanticsOf } = await import('../report/semantics.js');
    this.add(report, await semanticsOf(opened(language)));
  }

  add(report: Report, semantics?: Semantics): void {
    const { context, flags, reports } = this;
    if (!flags.json) context.out(`${reports.length > 0 ? '\n' : ''}${formatReport(report, context.color)}\n`);
    if (!flags.json && flags.coverage) context.out(`\n${formatCoverage(report)}`);
    for (const warning of report.warnings) context.err(`warning: ${warning}\n`);
    reports.push(report);
    // Variants of one semantics share a name, and must not overwrite each other's files.
    const nth = reports.filter((other) => other.language === report.language).length;
    if (flags.report !== undefined)
      writeReport(report, flags.report, nth > 1 ? `${report.language}.${nth}` : report.language, semantics);
  }

  finish(): void {
    const { context, flags, reports } = this;
    const ok = reports.every((report) => report.ok);
    if (flags.json)
      context.out(
        json(
          reports.length === 1
            ? reports[0]
            : { version: REPORT_VERSION, seed: reports[0]?.seed, ok, languages: reports },
        ),
      );
    context.status = !ok ? EXIT.failed : reports.some(({ interrupted }) => interrupted) ? EXIT.interrupted : EXIT.fine;
  }
}
