import { dirname, relative, sep } from 'node:path';
import type { Language, Rule } from '../language/language.js';
import type { Status } from '../machine/run.js';
import type { Trace } from '../machine/trace.js';
import type { Report, RuleLocation } from './report.js';

export function locationOf(language: Language, { name, place }: Rule): RuleLocation {
  return {
    name,
    file: relative(dirname(language.source.file), place.source.file).replaceAll(sep, '/'),
    line: place.line,
  };
}

export function programsOf(
  endings: Record<Status, number>,
  runLengths: readonly number[],
): Pick<Report, 'programs' | 'runLengths'> {
  const generated = runLengths.reduce((sum, count) => sum + count, 0);
  let shorter = 0;
  const medianSteps = Math.max(
    0,
    runLengths.findIndex((count) => (shorter += count) > generated >> 1),
  );
  return { programs: { generated, ...endings, medianSteps }, runLengths };
}

const UNFIRED = 'rules that never fired: ';

/** `warnings` in order and once each, and last the one about rules that never fired, made anew. */
export function warningsWith(warnings: Iterable<string>, rules: Report['rules']): string[] {
  const unfired = rules.filter(({ fired }) => fired === 0).map(({ name, file, line }) => `${name} (${file}:${line})`);
  const others = [...new Set(warnings)].filter((warning) => !warning.startsWith(UNFIRED)).sort();
  return unfired.length > 0 ? [...others, UNFIRED + unfired.join(', ')] : others;
}

/** Counts how often each rule fires, and how the generated programs end. */
export class Coverage {
  private readonly fired = new Map<string, number>();
  private readonly endings = { value: 0, signal: 0, stuck: 0, limit: 0 };
  private readonly lengths: number[] = [];

  constructor(private readonly language: Language) {}

  fire({ name }: Rule): void {
    this.fired.set(name, (this.fired.get(name) ?? 0) + 1);
  }

  addProgram({ steps, status }: Trace): void {
    this.endings[status]++;
    this.lengths[steps.length] = (this.lengths[steps.length] ?? 0) + 1;
    for (const { derivations } of steps) for (const { rules } of derivations) for (const rule of rules) this.fire(rule);
  }

  get programs(): Pick<Report, 'programs' | 'runLengths'> {
    return programsOf(
      this.endings,
      Array.from(this.lengths, (count) => count ?? 0),
    );
  }

  get rules(): Report['rules'] {
    const written = new Map(this.language.rules.filter((rule) => rule.written).map((rule) => [rule.name, rule]));
    return [...written.values()].map((rule) => ({
      ...locationOf(this.language, rule),
      fired: this.fired.get(rule.name) ?? 0,
    }));
  }
}
