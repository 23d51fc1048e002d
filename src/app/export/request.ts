import { DAY_S, SDS_TEMPLATE } from '../../export/mseed/names';
import type { ExportRequest, KindOptions, MseedOptions } from '../../export/request';
import type { Channel } from '../../model/channel';
import { correct, uncorrect } from '../../model/correction';
import { axisOn, type Recording } from '../../model/recording';
import type { Clock, Span } from '../../model/time';
import { filterInForce } from '../filter/inForce';
import { filterOnClock } from '../filter/onClock';
import { cursorSpan } from '../measure/store';
import { currentFrame } from '../view/frame';
import { useView } from '../view/store';
import { typedNumber } from '../widgets/typedNumber';
import type { Choices, FileLayout } from './store';

/** The least that a span of frames is widened by, so that it holds its own end. */
const FRAME_SLIVER = 1e-6;

export const LAYOUTS: Record<FileLayout, { label: string } & Pick<MseedOptions, 'cutS' | 'template' | 'needsNetwork'>> =
  {
    days: { label: 'Per channel and day', cutS: DAY_S, template: '%S.%L.%C.%y-%m-%d.mseed' },
    hours: { label: 'Per channel and hour', cutS: 3600, template: '%S.%L.%C.%y-%m-%dT%h.mseed' },
    channels: { label: 'Per channel', cutS: 0, template: '%S.%L.%C.mseed' },
    one: { label: 'One file', cutS: 0, template: '%S.mseed' },
    sds: { label: 'SDS archive', cutS: DAY_S, template: SDS_TEMPLATE, needsNetwork: true },
  };

/** Only CSV can hold readings at uneven times. */
export function suits(kind: Choices['kind'], { sampling, rate }: Channel): boolean {
  return kind === 'csv' || (sampling !== 'irregular' && rate > 0);
}

/** The windows that there are to choose from, on the clock that is shown. `undefined` is all. */
export function windowsFor(recording: Recording, { inView }: Choices): Map<Choices['window'], Span | undefined> {
  const { axis, clock, window } = currentFrame();
  const windows = new Map<Choices['window'], Span | undefined>();
  if (window && axisOn(recording, clock) === axis) {
    windows.set('view', inView);
    const between = cursorSpan();
    if (between) windows.set('cursors', between);
  }
  return windows.set('all', undefined);
}

/** A span that is shown, both ends included, as a window on another clock. */
function windowOn(recording: Recording, clock: Clock, span: Span): Span {
  const convert = clock === useView.getState().clock ? undefined : clock === 'utc' ? correct : uncorrect;
  const [start, end] = [span.start, span.end].map((time) => convert?.(recording.correction, time) ?? time);
  return axisOn(recording, clock) === 'time'
    ? { start: Math.ceil(start!), end: Math.floor(end!) + 1 }
    : { start: start!, end: end! + FRAME_SLIVER };
}

/** The filters that the lanes show, on the export's clock, which need not be the one in view. */
export function filtersFor(recording: Recording, channels: readonly string[], clock: Clock) {
  return channels.map((channel) =>
    filterOnClock(filterInForce({ recording: recording.id, channel }), recording, useView.getState().clock, clock),
  );
}

function optionsOf(
  choices: Choices,
  kind: KindOptions['kind'],
  recording: Recording,
  ids: readonly string[],
): KindOptions {
  if (kind === 'wav')
    return { kind, encoding: choices.wavEncoding, speed: typedNumber(choices.speed) ?? 1, gaps: choices.gaps };
  if (kind !== 'mseed') return { kind };
  const { channels, ...typed } = choices.codes.get(recording.id) ?? {};
  const { label: _, ...layout } = LAYOUTS[choices.layout];
  const codes = { ...typed, channels: ids.map((id) => channels?.get(id)) };
  return { kind, ...layout, codes, encoding: choices.mseedEncoding, resample: choices.resample };
}

export function requestOf(choices: Choices, kind: KindOptions['kind'], recording: Recording): ExportRequest {
  const whole = kind === 'json';
  const ticked = new Set(choices.channels);
  const channels = recording.channels
    .filter((channel) => whole || (ticked.has(channel.id) && suits(kind, channel)))
    .map(({ id }) => id);
  const clock = kind === 'mseed' && recording.axis === 'frames' ? 'utc' : choices.clock;
  const span = whole ? undefined : windowsFor(recording, choices).get(choices.window);
  return {
    recording: recording.id,
    channels,
    window: span && windowOn(recording, clock, span),
    units: choices.units,
    clock,
    filters: choices.filtered && !whole ? filtersFor(recording, channels, clock) : undefined,
    options: optionsOf(choices, kind, recording, channels),
  };
}
