import { create } from 'zustand';
import { rateOn } from '../../../model/rate';
import { rateUnit, type Span } from '../../../model/time';
import { causeOf } from '../../../model/wording';
import { analyse } from '../../core/analysis/runner';
import { notify } from '../../core/base/notices';
import { findRecording, useLibrary } from '../../core/library/store';
import { laneModel, type Plotted } from '../../plot/lanes/laneModel';
import { currentFrame, type Frame } from '../../core/view/frame';
import { stationLabel, withStation } from '../../core/view/Station';
import { useCursor, useView } from '../../core/view/store';

/** Every browser takes buffers of these rates. Slower sounds are made by playing one slowly. */
const BUFFER_RATE_HZ = { least: 8000, most: 96_000 };
/** Left to itself, a sound plays this many samples a second, which puts most of a channel's band within hearing. */
const USUAL = { rateHz: 8000, leastSeconds: 1, mostSeconds: 20 };
/** Long enough for a wireless headset to wake. */
const START_MS = 5000;

export interface Listening {
  recording: string;
  label: string;
  window: Span;
  seconds: number;
  /** How many seconds or frames pass in a second. */
  speed: number;
  /** Set while the sound is being made. */
  share?: number;
  /** Once it plays: the seconds that have been heard. */
  heard?: () => number;
}

/** `seconds` is how long the user wants a window to last, if they have said. */
export const useListening = create<{ now?: Listening; seconds?: number }>(() => ({}));

let audio: AudioContext | undefined;
let making = new AbortController();

/** The first evenly sampled channel of the lane, or else the first signal of any. */
function channelToHear(frame: Frame, key: number | undefined): Plotted | undefined {
  const { lanes, units } = useView.getState();
  const audible = (chosen: typeof lanes) =>
    chosen
      .flatMap((lane) => laneModel(lane, frame, units, frame.recordings).plotted)
      .filter(({ channel, recording }) => !channel.states && rateOn(channel, recording, frame.clock) > 0);
  const all = audible(lanes);
  return (
    audible(lanes.filter((lane) => lane.key === key))[0] ?? all.find((one) => one.channel.role === 'signal') ?? all[0]
  );
}

export function stopListening(): void {
  void audio?.close();
  audio = undefined;
  making.abort();
  making = new AbortController();
  useListening.setState({ now: undefined });
}

/** Plays the window of a lane, through its filter. */
export async function listen(lane = useCursor.getState().lane): Promise<void> {
  stopListening();
  const frame = currentFrame();
  const { window, axis, clock } = frame;
  const plotted = channelToHear(frame, lane);
  if (!window || !plotted) return notify('Plot a channel with evenly spaced samples to listen to it.');
  const { ref, channel, recording, filter } = plotted;
  const length = (window.end - window.start) / rateUnit(axis);
  const atUsualRate = (length * rateOn(channel, recording, clock)) / USUAL.rateHz;
  const longest = Math.min(USUAL.mostSeconds, axis === 'time' ? length : Infinity);
  const { seconds = Math.max(USUAL.leastSeconds, Math.min(longest, atUsualRate)) } = useListening.getState();
  const label = withStation(stationLabel(recording.id), channel.label);
  const now: Listening = { recording: recording.id, label, window, seconds, speed: length / seconds };

  let context: AudioContext | undefined;
  try {
    // Browsers let sound start only in answer to a click or a key, so this cannot wait for the samples.
    const own = (audio = context = new AudioContext());
    const show = (more: Partial<Listening>) => audio === own && useListening.setState({ now: { ...now, ...more } });
    const watch = { signal: making.signal, onShare: (share: number) => show({ share }) };
    const sound = await analyse('sound', { channel: ref, clock, window, seconds, filter }, watch);
    if (audio !== own) return;
    if (!sound.some(Boolean)) throw new Error(`${label} does not change in this window.`);
    const began = play(own, sound, seconds, () => audio === own && stopListening());
    show({ heard: () => own.currentTime - began });
    // With no sound device, Firefox waits for one without a word.
    await new Promise((resolve) => setTimeout(resolve, START_MS));
    if (own.state === 'suspended') throw new Error('the browser cannot start a sound. Is there a speaker?');
  } catch (error) {
    if (audio !== context) return;
    stopListening();
    notify(`There is nothing to hear: ${causeOf(error)}`);
  }
}

/** Gives the context's time at which the sound starts. */
function play(context: AudioContext, sound: Float32Array<ArrayBuffer>, seconds: number, onEnd: () => void): number {
  const rateHz = sound.length / seconds;
  const sampleRate = Math.max(BUFFER_RATE_HZ.least, Math.min(BUFFER_RATE_HZ.most, rateHz));
  const buffer = new AudioBuffer({ length: sound.length, sampleRate });
  buffer.copyToChannel(sound, 0);
  const source = new AudioBufferSourceNode(context, { buffer, playbackRate: rateHz / sampleRate });
  source.onended = onEnd;
  source.connect(context.destination);
  source.start();
  return context.currentTime;
}

export function toggleListening(): void {
  if (useListening.getState().now) stopListening();
  else void listen();
}

// A sound ends when its recording is closed.
useLibrary.subscribe(() => {
  const { now } = useListening.getState();
  if (now && !findRecording(now.recording)) stopListening();
});
