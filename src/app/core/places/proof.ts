import type { ChannelRef } from '../../../model/channel';
import type { Place } from '../../../model/finding';
import type { Recording } from '../../../model/recording';
import { lengthOf, SECOND_US, type Span } from '../../../model/time';
import type { Proof } from '../../../model/verdict';
import { findChannel, sameRef } from '../library/store';
import { showView, showViewState } from '../routing/currentView';
import { TRACES } from '../routing/views';
import { checkViewState } from '../routing/viewState';
import { currentFrame, shownSpan } from '../view/frame';
import { addLanes, newLane, setLanes } from '../view/lanes';
import { setWindow, showSpan } from '../view/navigation';
import { setHighlight, useView, WHOLE } from '../view/store';
import { plot } from './places';
import { showSounding } from './sounding';

/** Below the channel's trace. A logarithmic axis gives the microseism room. */
function addSpectrogram(ref: ChannelRef): void {
  const { lanes } = useView.getState();
  const own = lanes.filter(({ channels }) => channels.some((other) => sameRef(other, ref)));
  if (own.some(({ spectrogram }) => spectrogram)) return;
  const lane = { ...newLane([ref]), height: 2, spectrogram: { frequency: 'log', taper: 'hann' } as const };
  setLanes(lanes.toSpliced(lanes.indexOf(own[0]!) + 1, 0, lane));
}

/** A proof's edges are those of the checks' windows, whose microseconds would only clutter its caption. */
function inWholeSeconds(span: Span): Span {
  if (lengthOf(span) < 60 * SECOND_US) return span;
  return { start: Math.ceil(span.start / SECOND_US) * SECOND_US, end: Math.floor(span.end / SECOND_US) * SECOND_US };
}

/** Opens the picture that shows a reason. The user's lanes stay, and those that it needs are added. */
export function showProof(recording: Recording, { view, channels, span }: Proof, place: Place | undefined): void {
  plot(recording);
  const refs = channels
    .filter((id) => findChannel(recording, id))
    .map((channel) => ({ recording: recording.id, channel }));
  const [first, second] = refs;
  if (!first) return;
  addLanes(refs);
  const { clock } = currentFrame();
  if (span) showSpan(inWholeSeconds(shownSpan(recording, clock, span)));
  else setWindow(WHOLE);
  setHighlight(
    !span && place?.span && (view === 'traces' || view === 'spectrogram')
      ? shownSpan(recording, clock, place.span)
      : undefined,
  );
  if (view === 'spectrogram') addSpectrogram(first);
  if (view === 'spectra')
    showViewState(checkViewState({ view, viewSettings: { microseism: !recording.vitals?.fields?.length } }));
  else if (view === 'coherence' && second)
    showViewState(
      checkViewState({ view: 'spectra', viewSettings: { shows: view }, viewChannels: { pair: [second, first] } }),
    );
  else if (view === 'sounding') showSounding(recording);
  else showView(TRACES);
}
