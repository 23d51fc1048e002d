import { sumOf } from '../../model/collections';
import type { Corrections, Sounding } from '../../model/sounding';
import { goodTo } from '../../model/soundingReach';
import { HOUR_US } from '../../model/time';
import type { Watch } from '../analysis';
import { curveOf, type StageRows } from './curve';
import { type Begun, hasRemote, type Inputs, isLong, type Pass, quickPass, read, samplesOf, wholePass } from './passes';
import { HZ } from './rows';
import { nameOf, type Rate, type SoundingSettings, type SoundingSources } from './sources';
import { usableCells } from './usable';

/** Hz or a remote that covers this share of a station's time is read along with it, and the rest is left out. */
const NEARLY_ALL = 0.9;

/** One pass for a rate, or two where the remote covers only a part of the station's time. */
async function passesOf(rate: Rate, plan: (inputs: Inputs) => Promise<Pass>): Promise<Pass[]> {
  const { remote, ...all } = rate;
  let own = await plan(all);
  if (all.sensors.length > HZ) {
    const flat = await plan({ ...all, sensors: all.sensors.slice(0, HZ), sources: all.sources.slice(0, HZ) });
    if (samplesOf(own) < NEARLY_ALL * samplesOf(flat)) own = flat;
  }
  if (!remote) return [own];
  const both = await plan({ ...own, sources: [...own.sources, ...remote] });
  return samplesOf(both) >= NEARLY_ALL * samplesOf(own) ? [both] : [both, own];
}

/** The rows of each stage. Until a whole pass is over, the quick one stands in for the time that it has yet to reach. */
function stagesOf(pass: Begun, quick?: Begun): StageRows[] {
  const [rows, early] = [pass.gathering.rows(), quick?.gathering.rows()];
  const layoutOf = ({ bands }: Begun['stages'][number]) => bands.map(({ index }) => index).join();
  return pass.stages.map((stage) => {
    const own = rows.get(stage.level) ?? [];
    const twin = quick?.stages.find(({ level }) => level === stage.level);
    const fits = twin && quick?.sources.length === pass.sources.length && layoutOf(twin).startsWith(layoutOf(stage));
    const ahead = (fits && early?.get(stage.level)) || [];
    return { pass, stage, rows: [...own, ...ahead.filter(({ start }) => start >= (own.at(-1)?.end ?? -Infinity))] };
  });
}

function resultOf(
  { station, remote, span, rates }: SoundingSources,
  corrections: Corrections,
  stages: StageRows[],
  finished: boolean,
): Sounding | undefined {
  const curve = curveOf(stages, remote !== undefined);
  if (curve.periods.length === 0) return undefined;
  const passes = [...new Set(stages.map(({ pass }) => pass))];
  const main = passes.find(({ sources }) => sources[0]!.rate === curve.rates.at(-1))!;
  const { sensors } = rates[0]!;
  const alone = curve.referenced.filter((referenced) => !referenced).length;
  const notes = [...new Set(sensors.flatMap((sensor) => sensor.notes))];
  if (remote && alone > 0)
    notes.push(
      `${nameOf(remote)} has too few samples for ${alone} of ${curve.periods.length} periods, which are from the station alone.`,
    );
  if (main.sensors.length < sensors.length) notes.push('Hz lacks much of the time, so it is left out.');
  const sampled = !finished || passes.some((pass) => pass.sampled);
  const ownStages = stages.filter(
    ({ pass }) => !hasRemote(pass) || !passes.some((one) => !hasRemote(one) && one.sources[0] === pass.sources[0]),
  );
  return {
    ...curve,
    recording: station.id,
    station: nameOf(station),
    span,
    hours: (main.bursts ? span.end - span.start : samplesOf(main) * main.sources[0]!.period) / HOUR_US,
    remote: remote && { recording: remote.id, station: nameOf(remote) },
    single: remote && curveOf(ownStages, false),
    goodTo: goodTo(curve),
    cells: usableCells(ownStages, span, finished),
    sensors: sensors.map(({ use }) => use),
    levelKnown: sensors.slice(0, HZ).every(({ use }) => use.by !== 'none'),
    corrections,
    mainsHz: passes.findLast(({ mainsHz }) => mainsHz)?.mainsHz,
    sampled,
    notes,
  };
}

/** Reads windows spread over a long recording first, and then all of it. Until the scan is over it does only the first. */
export async function estimateSounding(
  sources: SoundingSources,
  { corrections = {}, quick }: SoundingSettings,
  { signal, onPartial }: Watch<Sounding>,
): Promise<Sounding> {
  const { rates, span, station } = sources;
  const scanned = rates.every((rate) => [...rate.sources, ...(rate.remote ?? [])].every(({ whole }) => whole));
  const planner = quick || !scanned ? quickPass : wholePass;
  const main: Pass[] = [];
  for (const rate of rates) main.push(...(await passesOf(rate, (inputs) => planner(inputs, span, signal))));
  const previews = new Map<Pass, Pass>();
  if (planner === wholePass && onPartial && main.some(isLong))
    for (const pass of main) previews.set(pass, await quickPass(pass, span, signal));

  const [begun, over] = [new Map<Pass, Begun>(), new Set<Pass>()];
  const soFar = () => {
    const stages = main.flatMap((pass) => {
      const [own, early] = [begun.get(pass), begun.get(previews.get(pass)!)];
      return own ? stagesOf(own, over.has(pass) ? undefined : early) : early ? stagesOf(early) : [];
    });
    return resultOf(sources, corrections, stages, over.has(main.at(-1)!));
  };
  const all = [...previews.values(), ...main];
  const total = sumOf(all, samplesOf);
  let done = 0;
  for (const pass of all) {
    const size = samplesOf(pass);
    for await (const [state, share] of read(pass, signal)) {
      begun.set(pass, state);
      onPartial?.((done + share * size) / total, soFar);
    }
    over.add(pass);
    done += size;
  }
  const result = soFar();
  if (result) return result;
  throw new Error(
    `${nameOf(station)} has too little for a sounding in that time. It takes some hundreds of samples in a row on Ex, Ey, Hx and Hy together.`,
  );
}
