import { dirname, relative, sep } from 'node:path';
import type { Language, Rule } from '../language/language.js';
import type { Trace } from '../machine/trace.js';
import type { Report, RuleLocation } from './report.js';

export function locationOf(language: Language, { name, place }: Rule): RuleLocation {
  return {
    name,
    file: relative(dirname(language.source.file), place.source.file).replaceAll(sep, '/'),
    line: place.line,
  };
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
    this.lengths.push(steps.length);
    for (const { derivations } of steps) for (const { rules } of derivations) for (const rule of rules) this.fire(rule);
  }

  get programs(): Report['programs'] {
    const sorted = this.lengths.toSorted((a, b) => a - b);
    return { generated: sorted.length, ...this.endings, medianSteps: sorted[sorted.length >> 1] ?? 0 };
  }

  get rules(): Report['rules'] {
    const written = new Map(this.language.rules.filter((rule) => rule.written).map((rule) => [rule.name, rule]));
    return [...written.values()].map((rule) => ({
      ...locationOf(this.language, rule),
      fired: this.fired.get(rule.name) ?? 0,
    }));
  }
}
