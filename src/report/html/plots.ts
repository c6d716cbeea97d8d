// What the generated programs were like, as small SVG plots.
import { medianOf, totalOf } from '../../check/runner/histogram.js';
import type { Report } from '../../check/report.js';
import { type Content, type Markup, markup } from '../markup.js';

const [WIDTH, HEIGHT] = [360, 160];
const [LEFT, RIGHT, TOP, BOTTOM] = [44, 344, 10, 124];
const MAX_BARS = 40;

/** A label, and how far along its axis it stands, from 0 to 1. */
type Tick = readonly [label: number, at: number];

const round = (coordinate: number): number => Math.round(coordinate * 10) / 10;
const x = (fraction: number): number => round(LEFT + fraction * (RIGHT - LEFT));
const y = (fraction: number): number => round(BOTTOM - fraction * (BOTTOM - TOP));
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact' });

/** Round whole numbers from 0 to `most`, no more than six. */
function ticksTo(most: number): number[] {
  const unit = 10 ** Math.floor(Math.log10(Math.max(1, most / 5)));
  const gap = unit * ([1, 2, 5].find((factor) => most / (unit * factor) <= 5) ?? 10);
  return Array.from({ length: Math.floor(most / gap) + 1 }, (_, i) => i * gap);
}

function figure(title: string, summary: string, body: Markup): Markup {
  return markup`<figure class="card"><figcaption><b>${title}</b> <small>${summary}</small></figcaption>
<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}: ${summary}">${body}</svg></figure>\n`;
}

function axes(label: string, ticks: readonly Tick[], most: number): Markup {
  const levels = ticksTo(most).map(
    (level) =>
      markup`<path class="grid" d="M${LEFT} ${y(level / most)}H${RIGHT}"/><text x="${LEFT - 6}" y="${y(level / most) + 3}" text-anchor="end">${COMPACT.format(level)}</text>`,
  );
  const along = ticks.map(
    ([tick, at]) => markup`<text x="${x(at)}" y="${BOTTOM + 14}" text-anchor="middle">${COMPACT.format(tick)}</text>`,
  );
  return markup`${levels}${along}<text x="${x(0.5)}" y="${HEIGHT - 4}" text-anchor="middle">${label}</text>`;
}

export function histogram(title: string, unit: string, counts: readonly number[]): Markup {
  const span = Math.max(1, Math.ceil(counts.length / MAX_BARS));
  const bins = Array.from({ length: Math.ceil(counts.length / span) }, (_, i) =>
    totalOf(counts.slice(i * span, (i + 1) * span)),
  );
  const most = Math.max(1, ...bins);
  const bars = bins.map((count, i) => {
    const range = span === 1 ? i : `${i * span} to ${(i + 1) * span - 1}`;
    const [width, height] = [
      round(((RIGHT - LEFT) / bins.length) * 0.85),
      Math.max(1, round(BOTTOM - y(count / most))),
    ];
    return (
      count > 0 &&
      markup`<rect x="${x((i + 0.075) / bins.length)}" y="${round(BOTTOM - height)}" width="${width}" height="${height}"><title>${range} ${unit}: ${count}</title></rect>`
    );
  });
  const ticks = ticksTo(counts.length - 1).map((tick): Tick => [tick, (tick + 0.5) / (bins.length * span)]);
  const summary = `median ${medianOf(counts)}, at most ${counts.length - 1} ${unit}`;
  return figure(title, summary, markup`${axes(unit, ticks, most)}${bars}`);
}

function outcomes({ programs: { generated, value, signal, stuck, limit } }: Report): Markup {
  const rows = Object.entries({ value, signal, stuck, 'cut off': limit }).map(([name, count], i) => {
    const [top, width] = [TOP + 4 + i * 36, round((count / generated) * 210)];
    return markup`<text x="${LEFT + 4}" y="${top + 15}" text-anchor="end">${name}</text><rect x="${LEFT + 10}" y="${top}" width="${width}" height="22"/><text x="${LEFT + 16 + width}" y="${top + 15}">${count} (${Math.round((100 * count) / generated)}%)</text>`;
  });
  return figure('Outcomes', `${value} of ${generated} gave a value`, markup`${rows}`);
}

/** Most rules fire in the first few cases, so the scale is logarithmic. */
function coverage({ rules, programs: { generated } }: Report): Markup {
  const firsts = rules
    .flatMap(({ firstCase }) => (firstCase === undefined ? [] : [firstCase + 1]))
    .sort((a, b) => a - b);
  const along = (cases: number): number => Math.log(cases) / Math.log(Math.max(2, generated));
  const most = Math.max(1, rules.length);
  const line = `M${x(0)} ${y(0)}${firsts.map((cases, i) => `H${x(along(cases))}V${y((i + 1) / most)}`).join('')}H${x(1)}`;
  const ticks = Array.from(String(generated), (_, power): Tick => [10 ** power, along(10 ** power)]);
  const summary = `${firsts.length} of ${rules.length} rules${firsts.length > 0 ? ` by case ${firsts[firsts.length - 1]}` : ''}`;
  return figure(
    'Coverage over time',
    summary,
    markup`${axes('generated cases (log scale)', ticks, most)}<path class="goal" d="M${LEFT} ${TOP}H${RIGHT}"/><path class="area" d="${line}V${y(0)}Z"/><path class="curve" d="${line}"/>`,
  );
}

export function plotsSection(report: Report): Content {
  if (report.programs.generated === 0) return markup`<p>No programs were generated.</p>`;
  return markup`<div class="plots">${[
    histogram('Program sizes', 'constructors', report.programSizes),
    histogram('Run lengths', 'steps', report.runLengths),
    outcomes(report),
    report.rules.some(({ firstCase }) => firstCase !== undefined) && coverage(report),
  ]}</div>`;
}
