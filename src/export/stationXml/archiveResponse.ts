import { applyScale, type ChannelInfo, scaleOf } from '../../model/channel';
import { groundUnitOf } from '../../model/groundUnits';
import type { GainAt, Response, Stage } from '../../model/response';
import { gainAndPhase, sensitivityOf } from '../../model/responseCurve';
import { builtInSensor } from '../../model/sensors';
import { antiAliasStage } from './antiAlias';

/** Where no file says at which frequency to state a sensitivity. */
const USUAL_HZ = 1;
/** As a share of the rate. A sensitivity above the first would lie on the anti-alias filter's slope, and moves to the second. */
const HIGHEST_SHARE = 0.4;
const SAFE_SHARE = 0.2;
const FDSN_SPELLINGS = new Map(Object.entries({ 'm/s²': 'm/s**2', counts: 'count', '°C': 'degC', '%': 'percent' }));

/** A unit as the FDSN spells it. One with a factor, such as `NM/S`, stays as it is. */
function spelt(name: string): string {
  const { unit, per } = groundUnitOf(name);
  return per === 1 ? (FDSN_SPELLINGS.get(unit) ?? unit) : name;
}

function sizeAt(stages: Stage[], sensitivity: GainAt | undefined, hz: number): number {
  return gainAndPhase({ of: [], output: 'counts', stages, sensitivity }, [hz]).gain[0]!;
}

function referenceHz({ sensitivity, stages }: Response, rateHz: number): number {
  const hz = sensitivity?.hz ?? stages.findLast(({ gain }) => gain?.hz)?.gain!.hz ?? USUAL_HZ;
  const usable = hz > HIGHEST_SHARE * rateHz ? SAFE_SHARE * rateHz : hz;
  // Nothing is known beyond a table's ends.
  return stages.reduce(
    (at, { filter }) => (filter?.kind === 'table' ? Math.min(Math.max(at, filter.hz[0]!), filter.hz.at(-1)!) : at),
    usable,
  );
}

/** The schema demands a gain of every stage. A table hands its level over to that. */
function withGain(stage: Stage, hz: number): Stage {
  const { filter, gain } = stage;
  if (gain) return stage;
  if (filter?.kind !== 'table') return { ...stage, gain: { value: 1, hz } };
  const value = sizeAt([stage], undefined, hz);
  return { ...stage, filter: { ...filter, gain: filter.gain.map((one) => one / value) }, gain: { value, hz } };
}

/** Only a filter can name units, so a stage that is just a gain from one unit to another gets an empty one. */
function withUnits(stages: readonly Stage[], first: string, last: string, rateHz: number): Stage[] {
  let unit = first;
  return stages.map((stage, i) => {
    const later = stages.slice(i + 1);
    const input = stage.input ?? unit;
    unit = stage.output ?? later[0]?.input ?? (later.length === 0 ? last : input);
    const named = { ...stage, input: spelt(input), output: spelt(unit) };
    if (stage.filter) return named;
    if (named.output !== 'count')
      return {
        ...named,
        filter: { kind: 'poles', domain: 'rad/s', a0: 1, a0Hz: stage.gain!.hz, zeros: [], poles: [] },
      };
    const inputHz = later.find(({ decimation }) => decimation)?.decimation!.inputHz ?? rateHz;
    return {
      ...named,
      filter: { kind: 'coefficients', domain: 'digital', numerator: [], denominator: [] },
      decimation: stage.decimation ?? { inputHz, factor: 1, offset: 0, delayS: 0, correctionS: 0 },
    };
  });
}

/** The same curve, with all that StationXML demands: a gain and units for each stage, and a sensitivity in the pass band. */
function completed(response: Response & { input: string }, rateHz: number): Response {
  const hz = referenceHz(response, rateHz);
  const given: Stage[] = response.stages.length > 0 ? response.stages : [{}];
  const last = response.output === 'volts' ? 'V' : 'count';
  const stages = withUnits(
    given.map((stage) => withGain(stage, hz)),
    response.input,
    last,
    rateHz,
  );
  const size = sizeAt(response.stages, response.sensitivity, hz);
  const open = stages[given.findIndex(({ gain, filter }) => !gain && filter?.kind !== 'table')];
  const sign = Math.sign(sensitivityOf(response)?.value ?? 1);
  if (open) {
    const signOfOthers = Math.sign(stages.reduce((all, { gain }) => all * gain!.value, 1));
    open.gain = { value: (sign * signOfOthers * size) / sizeAt(stages, { value: 1, hz }, hz), hz };
  }
  const stated = sensitivityOf({ ...response, input: undefined });
  const sensitivity = stated?.hz === hz ? stated : { value: sign * size, hz };
  return { ...response, input: spelt(response.input), stages, sensitivity };
}

/** Whether it is one of the built-in sensors on a 6D6, which lack the logger's anti-alias filters. */
export function lacksAntiAlias({ of, output }: Response): boolean {
  return output === 'counts' && builtInSensor(of[0] ?? '') !== undefined;
}

/** A dipole's length turns the field into volts. It goes before the receiver's own stages. */
function withDipole(receiver: Response | undefined, channel: ChannelInfo): Response | undefined {
  const { field } = channel.scales;
  const physical = scaleOf(channel, 'physical');
  if (!field || field.bySensitivity || physical.unit !== 'V') return undefined;
  const gain = { value: applyScale(physical, 1) / applyScale(field, 1), hz: USUAL_HZ };
  const stages = [{ gain, input: field.unit, output: 'V' }, ...(receiver?.stages ?? [])];
  return { of: ['dipole', ...(receiver?.of ?? [])], input: field.unit, output: 'volts', stages };
}

/** From the ground to the values that miniSEED holds of a channel. Undefined if no sensor is known. */
export function archiveResponse(
  known: Response | undefined,
  channel: ChannelInfo,
  rateHz: number,
): Response | undefined {
  const response = known?.input === undefined ? withDipole(known, channel) : known;
  if (response?.input === undefined) return undefined;
  const whole = { ...response, input: response.input };
  if (lacksAntiAlias(whole)) whole.stages = [...whole.stages, antiAliasStage(rateHz)];
  if (whole.output === 'counts' || channel.scales.stored.unit !== 'counts') return completed(whole, rateHz);

  const { stages, sensitivity, ...rest } = completed(whole, rateHz);
  const gain = { value: 1 / applyScale(scaleOf(channel, 'physical'), 1), hz: sensitivity!.hz };
  return {
    ...rest,
    output: 'counts',
    stages: [...stages, ...withUnits([{ gain }], 'V', 'count', rateHz)],
    sensitivity: { ...gain, value: sensitivity!.value * gain.value },
  };
}

/** For a reading that is stored on a fixed scale, such as a battery's voltage. */
export function readingResponse(channel: ChannelInfo, rateHz: number): Response {
  const physical = scaleOf(channel, 'physical');
  const [input, per] = physical.unit === 'mV' ? ['V', 1000] : [physical.unit, 1];
  const gain = { value: (per * physical.per) / physical.times, hz: 0 };
  return completed({ of: [], input, output: 'counts', stages: [{ gain }], sensitivity: gain }, rateHz);
}
