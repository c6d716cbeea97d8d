import { type Report, REPORT_VERSION } from '../check/report.js';
import type { InputFile } from '../core/host.js';
import type { CheckOptions } from '../api/check.js';
import { type Language, opened } from '../api/language.js';
import { tryReport, writeReport } from '../report/files.js';
import type { Semantics } from '../report/semantics.js';
import { formatCoverage, formatSummary, formatVerdict } from '../report/terminal.js';
import { type Context, EXIT, json } from './terminal.js';

export interface ReportFlags {
  readonly json?: true;
  readonly coverage?: true;
  readonly report?: string;
}

/** Variants of one semantics share a name, and must not overwrite each other's files. */
function stemOf(name: string, earlier: readonly string[]): string {
  const nth = earlier.filter((other) => other === name).length + 1;
  return nth > 1 ? `${name}.${nth}` : name;
}

function failuresIn({ ok, language, properties }: Report): string[] {
  return ok
    ? []
    : [`${language} (${properties.flatMap(({ name, status }) => (status === 'failed' ? [name] : [])).join(', ')})`];
}

/** Shows reports as they come, and sets the exit status at the end. */
export class ReportPrinter {
  private readonly reports: Report[] = [];
  /** A failed write waits until the end, so that it costs no other verdict or file. */
  private readonly errors: unknown[] = [];

  constructor(
    private readonly context: Context,
    private readonly flags: ReportFlags,
  ) {
    context.outliveReader?.();
  }

  /** Refuses at once if the reports on the languages `names` could not be written, or would replace one of `inputs`. */
  expect(names: readonly string[], inputs: () => InputFile[], shard?: CheckOptions['shard']): void {
    const { report: folder } = this.flags;
    if (folder === undefined) return;
    const files = inputs();
    names.forEach((name, i) => tryReport(folder, stemOf(name, names.slice(0, i)), shard, files));
  }

  /** Adds the report of a check, whose files can show the language too. */
  async addChecked(report: Report, language: Language): Promise<void> {
    if (this.flags.report === undefined) return this.add(report);
    const { semanticsOf } = await import('../report/semantics.js');
    this.add(report, await semanticsOf(opened(language)).catch((error) => void this.errors.push(error)));
  }

  add(report: Report, semantics?: Semantics): void {
    const { context, flags, reports } = this;
    const { report: folder } = flags;
    this.attempt(() => {
      if (!flags.json) context.out(`${reports.length > 0 ? '\n' : ''}${formatSummary(report, context.color)}\n`);
      if (!flags.json && flags.coverage) context.out(`\n${formatCoverage(report)}\n`);
    });
    for (const warning of report.warnings) context.err(`warning: ${warning}\n`);
    if (!flags.json) this.attempt(() => context.out(`${formatVerdict(report, context.color)}\n`));
    const earlier = reports.map(({ language }) => language);
    if (folder !== undefined)
      this.attempt(() => writeReport(report, folder, stemOf(report.language, earlier), semantics));
    reports.push(report);
  }

  private attempt(write: () => void): void {
    try {
      write();
    } catch (error) {
      this.errors.push(error);
    }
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
    else if (!ok && reports.length > 1) context.out(`\nFailed:   ${reports.flatMap(failuresIn).join('; ')}\n`);
    if (this.errors.length > 0) throw this.errors[0];
    context.status = !ok ? EXIT.failed : reports.some(({ interrupted }) => interrupted) ? EXIT.interrupted : EXIT.fine;
  }
}
