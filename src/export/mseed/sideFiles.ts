import type { Engine } from '../../engine/engine';
import { applyScale, scaleOf } from '../../model/channel';
import { correctSpan, NO_CORRECTION } from '../../model/correction';
import type { Recording } from '../../model/recording';
import { channelId } from '../../model/seed';
import { type Clock, isoTime, plainTime, SECOND_US } from '../../model/time';
import { counted, inert, plainCount, plainRate } from '../../model/wording';
import { readStrips } from '../strips/readStrips';
import { Row, ROW_SIZE, type Strip, timeAt } from '../strips/strip';
import type { Series } from './series';
import type { Written } from './shelf';

const CHUNK_CHARACTERS = 64 * 1024;
const AUX_TITLES = 'Time,Temperature [°C],Humidity [%],Battery Voltage [V]\n';
export const DEBUG_TITLES = 'Time,Sample Number\n';

type RowReader = Pick<Engine, 'read'>;

/** A reading at a time, in physical units. Nothing if the recording has no such channel. */
async function* readingsOf(engine: RowReader, recording: Recording, id: string, clock: Clock) {
  const channel = recording.channels.find((one) => one.id === id && one.role === 'housekeeping');
  if (!channel) return;
  const scale = scaleOf(channel, 'physical');
  for await (const { times, values } of engine.read({ recording: recording.id, channel: id }, clock))
    for (const [i, time] of times.entries()) yield { time, value: applyScale(scale, Number(values[i])) };
}

/** The columns of `6d6mseed --auxfile`: a row for each temperature, with the latest humidity and voltage. */
export async function* auxLines(engine: RowReader, recording: Recording, clock: Clock): AsyncGenerator<string> {
  const follow = async (id: string, digits: number) => {
    const readings = readingsOf(engine, recording, id, clock);
    return { readings, digits, next: await readings.next(), text: '' };
  };
  const others = [await follow('humidity', 0), await follow('battery', 2)];
  let text = AUX_TITLES;
  for await (const { time, value } of readingsOf(engine, recording, 'temperature', clock)) {
    // Readings of one time come in turns with the temperatures of that time.
    for (const other of others)
      for (
        let met = false;
        !met && !other.next.done && other.next.value.time <= time;
        other.next = await other.readings.next()
      ) {
        other.text = other.next.value.value.toFixed(other.digits);
        met = other.next.value.time === time;
      }
    text += `${isoTime(time).slice(0, 19).replace('T', ' ')} UTC,${value.toFixed(2)},${others.map((other) => other.text).join(',')}\n`;
    if (text.length < CHUNK_CHARACTERS) continue;
    yield text;
    text = '';
  }
  yield text;
}

/** The columns of `6d6mseed --debug`: each timestamp that was used, in Unix seconds, and the samples before it. */
export function stampLines({ clock }: Strip, samplesBefore: number): string {
  let text = '';
  for (let piece = 0; piece < clock.length; piece += ROW_SIZE) {
    const first = clock[piece + Row.first]!;
    if (clock[piece + Row.index] === 0)
      text += `${(timeAt(clock, piece, first) / SECOND_US).toFixed(6)},${samplesBefore + first}\n`;
  }
  return text;
}

export async function* debugLines(series: Series, signal?: AbortSignal): AsyncGenerator<string> {
  yield DEBUG_TITLES;
  let before = 0;
  for await (const { strip } of readStrips([series], undefined, signal)) {
    yield stampLines(strip, before);
    before += strip.values.length;
  }
}

/** What was read, what was found, and what was written. It holds no date, so that two runs give the same. */
export function logText(
  recording: Recording,
  series: readonly Series[],
  notices: readonly string[],
  files: Iterable<Written>,
): string {
  const { clock } = series[0]!.source.base;
  const correction = clock === 'utc' ? recording.correction : NO_CORRECTION;
  const sections: [string, string[]][] = [
    ...recording.summary.map((section): [string, string[]] => [
      section.title,
      'facts' in section
        ? section.facts.map(({ label, value }) => `${label}: ${value}`)
        : [section.columns, ...section.rows].map((row) => row.join(' | ')),
    ]),
    ['Time', [clock === 'utc' ? recording.clockNote : "The instrument's clock, not corrected."]],
    ['Codes', series.map(({ channel, codes, rateHz }) => `${channel.id} -> ${channelId(codes)}, ${plainRate(rateHz)}`)],
    [
      'Findings',
      recording.findings.flatMap(({ kind, message, places }) => [
        `${kind}: ${message}`,
        ...places.flatMap(({ span, offset, note }) => {
          const when = span && plainTime(correctSpan(correction, span.start, span.end).start);
          const parts = [when, offset !== undefined && `byte ${plainCount(offset)}`, note].filter(Boolean);
          return parts.length > 0 ? `  ${parts.join(', ')}` : [];
        }),
      ]),
    ],
    ['Notices', [...notices]],
    [
      'Files',
      Array.from(
        files,
        ({ name, samples, records }) => `${name}: ${counted(samples, 'sample')} in ${counted(records, 'record')}`,
      ).sort(),
    ],
  ];
  const lines = sections.flatMap(([title, rows]) =>
    rows.length > 0 ? ['', title, ...rows.map((row) => `  ${row}`)] : [],
  );
  return [`${recording.name} (${recording.formatTitle}) to miniSEED`, ...lines, '']
    .map((line) => inert(line.replace(/\p{Cc}+/gu, ' ')))
    .join('\n');
}
