import { changeSettings, useSettings } from '../../core/base/settings';

const BEEPS = [
  { hz: 880, at: 0 },
  { hz: 660, at: 0.22 },
  { hz: 880, at: 0.44 },
];
const BEEP_SECONDS = 0.18;
const VOLUME = 0.3;

let context: AudioContext | undefined;

/** A browser allows it once the user has clicked or typed on the page, which starting to follow takes. */
export function beep(): void {
  if (!useSettings.getState().alarmSound) return;
  context ??= new AudioContext();
  void context.resume();
  for (const { hz, at } of BEEPS) {
    const start = context.currentTime + at;
    const [tone, gain] = [new OscillatorNode(context, { frequency: hz }), new GainNode(context, { gain: 0 })];
    // Without ramps it clicks.
    gain.gain.setValueCurveAtTime([0, VOLUME, VOLUME, VOLUME, VOLUME, 0], start, BEEP_SECONDS);
    tone.connect(gain).connect(context.destination);
    tone.start(start);
    tone.stop(start + BEEP_SECONDS);
  }
}

/** Switching it on plays it, so that the volume can be set. */
export function setSound(alarmSound: boolean): void {
  changeSettings({ alarmSound });
  beep();
}
