import { DAY_S, SDS_TEMPLATE } from '../../../export/mseed/names';
import type { ExportRequest, KindOptions, MseedOptions } from '../../../export/request';
import { parseNumber } from '../../../io/typed/number';
import type { ChannelRef, Channel } from '../../../model/channel';
import { axisOn, everyChannel, type Recording } from '../../../model/recording';
import type { Clock, Span } from '../../../model/time';
import { filterInForce } from '../../core/view/filterInForce';
import { filterOnClock } from '../../core/view/filterOnClock';
import { sameRef } from '../../core/library/store';
import { fittedFor } from '../../core/view/cursorSpans';
import { cursorSpan } from '../../core/view/cursors';
import { currentFrame } from '../../core/view/frame';
import { useView } from '../../core/view/store';
import type { Choices, FileLayout } from './store';
import { windowOn } from './window';

/** One recording's share of an export. */
export interface Part {
  recording: Recording;
  request: ExportRequest;
}

export function refsOf(parts: readonly Part[]): ChannelRef[] {
  return parts.flatMap(({ request: { recording, channels } }) => channels.map((channel) => ({ recording, channel })));
}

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

export function windowChoice(recording: Recording, choices: Choices): Choices['window'] {
  return windowsFor(recording, choices).has(choices.window) ? choices.window : 'all';
}

/** The filters that the lanes show, on the export's clock, which need not be the one in view. */
export function filtersFor(recording: Recording, channels: readonly string[], clock: Clock) {
  const { lanes, clock: shown } = useView.getState();
  return channels.map((channel) => {
    const ref = { recording: recording.id, channel };
    const own = lanes.filter((lane) => lane.channels.some((one) => sameRef(one, ref)));
    // A spectrogram is never filtered, so a channel that has no trace besides is seen and measured as recorded.
    const unfiltered = own.length > 0 && own.every(({ spectrogram }) => spectrogram);
    return unfiltered ? undefined : filterOnClock(filterInForce(ref), recording, shown, clock);
  });
}

function optionsOf(
  choices: Choices,
  kind: KindOptions['kind'],
  recording: Recording,
  ids: readonly string[],
  filtered: boolean,
): KindOptions {
  if (kind === 'wav')
    return { kind, encoding: choices.wavEncoding, speed: parseNumber(choices.speed).value ?? NaN, gaps: choices.gaps };
  if (kind !== 'mseed') return { kind };
  const { channels, ...typed } = choices.codes.get(recording.id) ?? {};
  const { label: _, ...layout } = LAYOUTS[choices.layout];
  const codes = { ...typed, channels: ids.map((id) => channels?.get(id)) };
  const template = filtered ? layout.template.replace(/\.mseed$/, '-filtered$&') : layout.template;
  return { kind, ...layout, template, codes, encoding: choices.mseedEncoding, resample: choices.resample };
}

export function requestOf(choices: Choices, kind: KindOptions['kind'], recording: Recording): ExportRequest {
  const whole = kind === 'json';
  const ticked = new Set(choices.channels.flatMap((ref) => (ref.recording === recording.id ? ref.channel : [])));
  const channels = everyChannel(recording)
    .filter((channel) => whole || (ticked.has(channel.id) && suits(kind, channel)))
    .map(({ id }) => id);
  const frame = currentFrame();
  const clock = kind === 'mseed' && recording.axis === 'frames' ? 'utc' : choices.clock;
  const span = whole ? undefined : windowsFor(recording, choices).get(choices.window);
  const filters = choices.filtered[kind] ? filtersFor(recording, channels, clock) : undefined;
  const fitted =
    span && choices.window === 'cursors' && filters?.some((filter) => filter?.detrend)
      ? fittedFor(span, choices.inView ?? frame.window)
      : undefined;
  return {
    recording: recording.id,
    channels,
    window: span && windowOn(recording, frame.clock, clock, span),
    units: choices.units,
    clock,
    filters,
    asShown: true,
    fitted: fitted && windowOn(recording, frame.clock, clock, fitted),
    options: optionsOf(choices, kind, recording, channels, filters?.some(Boolean) ?? false),
  };
}
