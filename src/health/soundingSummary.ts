import type { SettingsOf } from '../analysis/table';
import { sumOf } from '../model/collections';
import { type Deployment, isTrimmed, utcSpan } from '../model/deployment';
import type { Recording } from '../model/recording';
import type { SoundingSummary } from '../model/reportSnapshot';
import { type Impedance, type Sounding, statementsOf } from '../model/sounding';
import { soundingSets } from '../model/soundingChannels';
import { reachText, usableText } from '../model/soundingText';
import { common, lengthOf, type Span } from '../model/time';

/** Of each channel, at all its rates: about three days at 150 Hz with bursts at 24 kHz. */
const MAX_UNASKED_SAMPLES = 80e6;

export function hasSounding(recording: Recording): boolean {
  return soundingSets(recording).length > 0;
}

/** Whether a window holds so much that only a sample of it is read, until the user asks for all. */
export function isCostly(recording: Recording, window: Span | undefined): boolean {
  const whole = recording.extent.utc;
  const share = whole && window ? lengthOf(common(whole, window)) / lengthOf(whole) : 1;
  return share * sumOf(soundingSets(recording), ({ ex }) => ex.channel.stats.samples) > MAX_UNASKED_SAMPLES;
}

/** For the sounding of the deployed window, at a bounded cost. */
export function deployedSettings(recording: Recording, deployed: Deployment | undefined): SettingsOf<'sounding'> {
  const window = isTrimmed(deployed) ? utcSpan(recording, deployed.span) : undefined;
  return { station: { recording: recording.id }, window, quick: isCostly(recording, window) };
}

/** As a campaign row holds it. */
export function goodToOf(sounding: Sounding | undefined): number | undefined {
  return sounding && Number((sounding.goodTo ?? 0).toPrecision(4));
}

/** What a report draws. `more` are sentences besides the sounding's own. */
export function soundingSummary(sounding: Sounding, more: readonly string[] = []): SoundingSummary {
  const short = (value: number) => Number(value.toPrecision(4));
  const pairs = (values: number[], errors: number[]) =>
    values.map((value, i): [number, number] | null =>
      Number.isFinite(value + errors[i]!) ? [short(value), short(errors[i]!)] : null,
    );
  const curve = ({ rho, rhoError, phase, phaseError }: Impedance) => ({
    rho: pairs(rho, rhoError),
    phase: pairs(phase, phaseError),
  });
  return {
    periods: sounding.periods.map(short),
    good: sounding.good,
    xy: curve(sounding.xy),
    yx: curve(sounding.yx),
    statements: [reachText(sounding), `${usableText(sounding)}.`, ...statementsOf(sounding), ...more],
  };
}
