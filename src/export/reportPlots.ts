import { type CampaignRow, stationOf } from '../model/campaign';
import { secondText } from '../model/campaignText';
import { applyScale, type Channel, scaleOf } from '../model/channel';
import { correct } from '../model/correction';
import { type Profile, slotSpan } from '../model/profile';
import { axisOn, type Recording } from '../model/recording';
import { plainMoment, type Span, unite } from '../model/time';
import type { Grade, Level, Reason } from '../model/verdict';
import { plainNumber } from '../model/wording';
import { type Content, html } from './html';

const WIDTH = 1000;
const HEIGHT = 100;
const MARGIN = 5;
const MOST_MARKS = 100;

/** Each has a shape of its own, for a printer without colour. */
export const SIGNS: Record<Grade | Level, string> = { bad: '✖\ufe0e', check: '▲', note: '◆', pending: '○', good: '●' };

function xOf(whole: Span, time: number): number {
  return Number((((time - whole.start) / (whole.end - whole.start || 1)) * WIDTH).toFixed(1));
}

function band(whole: Span, { start, end }: Span, className: string, inset = 0): Content {
  const [x, width] = [
    Math.min(WIDTH - 2, xOf(whole, start)),
    Math.max(2, xOf(whole, end) - xOf(whole, start)).toFixed(1),
  ];
  return html`<rect class="${className}" x="${x}" y="${inset}" width="${width}" height="${HEIGHT - 2 * inset}"/>`;
}

function plot(label: string, content: Content): Content {
  return html`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" preserveAspectRatio="none" role="img" aria-label="${label}">${content}</svg>`;
}

function ends(whole: Span, text: (time: number) => string): Content {
  const times = [whole.start, (whole.start + whole.end) / 2, whole.end];
  return html`<div class="ends">${times.map((time) => html`<span>${text(time)}</span>`)}</div>`;
}

/** Closed shapes from the slots' maxima and back along their minima. Only uneven readings are joined across empty slots. */
function outline(profile: Profile, whole: Span, yOf: (stored: number) => number, uneven: boolean): string {
  const { min, max } = profile.slots;
  const stretches: number[][] = [[]];
  const isCovered = ({ start, end }: Span) => profile.covered.some((span) => span.start <= start && end <= span.end);
  for (let slot = 0; slot < min.length; slot++)
    if (!Number.isNaN(min[slot])) stretches.at(-1)!.push(slot);
    else if (!uneven || !isCovered(slotSpan(profile, slot))) stretches.push([]);
  const edge = (slots: number[], values: Float64Array) =>
    slots.flatMap((slot, i) => {
      const { start, end } = slotSpan(profile, slot);
      const y = yOf(values[slot]!);
      const level = [slots[i - 1], slots[i + 1]].every((other) => other !== undefined && yOf(values[other]!) === y);
      return level ? [] : `${xOf(whole, (start + end) / 2)} ${y}`;
    });
  return stretches
    .filter((slots) => slots.length > 0)
    .map((slots) => `M${[...edge(slots, max), ...edge(slots, min).reverse()].join(' ')}h1z`)
    .join('');
}

function limitsOf(channel: Channel): [low: number, high: number] {
  const limits = [channel.stats.min, channel.stats.max].map((stored) =>
    applyScale(scaleOf(channel, 'physical'), Number(stored)),
  );
  return [Math.min(...limits), Math.max(...limits)];
}

/** With enough digits to tell it from the other limit. */
function limitText(limit: number, range: number): string {
  const digits = range > 0 ? Math.ceil(Math.log10(Math.abs(limit) / range)) + 2 : 0;
  return plainNumber(limit, Math.max(4, Math.min(9, digits)));
}

export function rangeText(channel: Channel): string {
  const [low, high] = limitsOf(channel);
  const { unit } = scaleOf(channel, 'physical');
  if (Number.isNaN(low)) return `${channel.label}: no value`;
  if (low < high) return `${channel.label}: ${limitText(low, high - low)} to ${limitText(high, high - low)} ${unit}`;
  return `${channel.label}: always ${channel.states?.find(({ value }) => value === low)?.label ?? `${plainNumber(low)} ${unit}`}`;
}

function envelope(channel: Channel, name: string, profile: Profile, whole: Span, reasons: readonly Reason[]): Content {
  const scale = scaleOf(channel, 'physical');
  const [low, high] = limitsOf(channel);
  const yOf = (stored: number) =>
    Math.round(
      high > low ? MARGIN + ((high - applyScale(scale, stored)) / (high - low)) * (HEIGHT - 2 * MARGIN) : HEIGHT / 2,
    );
  const marks = reasons
    .filter(({ level, channels }) => level !== 'note' && channels.includes(channel.id))
    .flatMap(({ level, places }) =>
      places.slice(0, MOST_MARKS).map(({ span }) => span && band(whole, span, `fault ${level}`)),
    );
  const path = outline(profile, whole, yOf, channel.sampling === 'irregular');
  return html`<figure class="${channel.role === 'signal' ? '' : 'low'}">
<figcaption><b>${name}</b> <span class="muted">${scale.unit}</span></figcaption>
<div class="limits">${[high, low].map((limit) => html`<span>${Number.isNaN(limit) ? '' : limitText(limit, high - low)}</span>`)}</div>
${plot(`Envelope of ${name}`, [marks, html`<path class="trace" d="${path}"/>`])}</figure>`;
}

/** Channels over the whole recording, on one axis, with the times of their faults shaded. */
export function envelopes(
  recording: Recording,
  channels: readonly Channel[],
  profiles: ReadonlyMap<string, Profile>,
  reasons: readonly Reason[],
): Content {
  const whole = [...profiles.values()].map(({ span }) => span).reduce((a, b) => unite(a, b)!);
  const nameOf = ({ id, label }: Channel) => (channels.filter((one) => one.label === label).length > 1 ? id : label);
  const timeText = (time: number) =>
    axisOn(recording, 'utc') === 'time'
      ? secondText(correct(recording.correction, time))
      : plainMoment(Math.round(time), 'frames');
  return html`${channels.map((channel) => envelope(channel, nameOf(channel), profiles.get(channel.id)!, whole, reasons))}
<figure class="axis"><span></span><span></span>${ends(whole, timeText)}</figure>`;
}

export function timeline(rows: readonly CampaignRow[]): Content {
  const timed = rows.filter(({ span }) => span);
  if (timed.length < 2) return undefined;
  const whole = timed.map(({ span }) => span!).reduce((a, b) => unite(a, b)!);
  const bars = timed.map(
    (
      row,
    ) => html`<figure class="bar"><figcaption><span class="${row.grade}">${SIGNS[row.grade]}</span> ${stationOf(row)}</figcaption>
${plot(
  `Coverage of ${stationOf(row)}`,
  row.coverage.map((span) => band(whole, span, row.grade, 20)),
)}</figure>`,
  );
  return html`<h3>Timeline (UTC)</h3>${bars}<figure class="bar axis"><span></span>${ends(whole, secondText)}</figure>`;
}
