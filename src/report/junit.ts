// A report as JUnit XML: a test case for each property.
import type { PropertyResult, Report } from '../check/report.js';
import { type Markup, markup } from './markup.js';
import { formatCounterexample } from './terminal.js';
import { summaryOf } from './verdicts.js';

function outcomeOf(result: PropertyResult): Markup {
  const { status, counterexample, reason = '' } = result;
  if (status === 'passed') return markup`<system-out>${summaryOf(result)}</system-out>`;
  if (status !== 'failed') return markup`<skipped message="${summaryOf(result)}"/>`;
  const text = counterexample ? formatCounterexample(counterexample) : reason;
  return markup`<failure message="${text.split('\n')[0]}">${text}</failure>`;
}

/** It has no times, so that the same seed gives the same file. */
export function formatJunit({ seed, properties, warnings, interrupted }: Report, suite: string): string {
  const count = (...statuses: string[]): number => properties.filter(({ status }) => statuses.includes(status)).length;
  const totals = markup`tests="${properties.length}" failures="${count('failed')}" errors="0"`;
  const cases = properties.map(
    (result) => markup`
    <testcase classname="${suite}" name="${result.name}">
      ${outcomeOf(result)}
    </testcase>`,
  );
  const notes = [...(interrupted ? ['the check was interrupted'] : []), ...warnings];
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="stepcheck" ${totals}>
  <testsuite name="${suite}" ${totals} skipped="${count('skipped', 'vacuous', 'undecided')}">
    <properties>
      <property name="seed" value="${seed}"/>
    </properties>${cases}
    <system-err>${notes.map((note) => `warning: ${note}\n`)}</system-err>
  </testsuite>
</testsuites>
`.markup;
}
