import { lengthOf } from '../../model/time';
import { sumOf } from '../../model/collections';
import type { Finding, FindingKind } from '../../model/finding';
import type { Level, Reason } from '../../model/verdict';
import { type Rule, type Sensor, type Subject } from '../subject';
import type { Thresholds } from '../thresholds';

const ADVICE: Record<FindingKind, string> = {
  gap: 'The logger paused or lost power, or data was lost on the way. See whether the time that you need is hit.',
  overlap:
    'The clock stepped back, or two copies of the data were joined. Where they differ, find out which one is right.',
  'lost-samples': 'Data was measured but never stored, through a slow card or a broken link. Test both before reuse.',
  'missing-file': 'It was deleted or not copied. Look for it on the card before that is reused.',
  truncated: 'The power failed, the card was pulled or the copy stopped. Copy it again, and compare the sizes.',
  corrupt: 'The card or the copy is damaged. Copy it again; if the same bytes are bad, retire the card.',
  checksum: 'Bytes changed after they were measured. Copy it again, and distrust those samples.',
  saturation: 'The gain is too high, or the sensor was knocked or is tilted. Look at the trace, and lower the gain.',
  reboot: 'The supply dipped or the logger hung. Check the battery and its connectors.',
  clock: 'Times there may be wrong. Check the time source, and compare an event with another station.',
  position: 'The GPS receiver had no fix. Check its antenna, and note the position by hand.',
  header: 'The file describes itself wrongly, often after a power cut. Check that rate, length and names are right.',
  syntax: 'A metadata file is damaged or was edited by hand. Mend it, or restore it from a copy.',
  unsupported: "Part of the data is of a kind that Tracedrop cannot read, and is unchecked. Try the maker's software.",
  flatline: 'The sensor is unplugged, unpowered or broken. Check its cable and connector before it goes out again.',
  battery: 'The battery is nearly empty. Replace it before recording on.',
  unreadable:
    'That says nothing about the instrument, and the time that was not read is no gap. Reseat the card or wait for the host, and read it once more.',
};

const COPY_ADVICE =
  'Keep the card as it is. Copy it again, and unpack whatever is compressed. Only if the card itself has the same fault is the data lost.';

/** Whatever their size, these leave a doubt about the instrument or the card. */
const NEVER_GOOD = new Set<FindingKind>(['corrupt', 'checksum', 'lost-samples', 'missing-file', 'reboot']);

/** The kinds of sensor, as Phoenix and SEED name them. */
const ELECTROMAGNETIC = new Set(['electric', 'magnetic', 'Q', 'F']);
const LIGHTNING_ADVICE = 'Lightning does that at most sites, and processing leaves those moments out.';

export function adviceOn({ vitals }: Subject, kind: FindingKind): string {
  return vitals.advice?.[kind] ?? ADVICE[kind];
}

export function clipLevel(share: number, { clipCheckPercent, clipBadPercent }: Thresholds): Level {
  return share > clipBadPercent / 100 ? 'bad' : share >= clipCheckPercent / 100 ? 'check' : 'note';
}

/** Dipoles and coils pick up lightning from all over the world, whose spikes saturate an input that is set up well. */
export function isStruckByLightning({ kind }: Sensor, share: number, { clipLightningPercent }: Thresholds): boolean {
  return ELECTROMAGNETIC.has(kind) && share < clipLightningPercent / 100;
}

export function lossLevel(share: number, { missingCheckPercent, lossBadPercent }: Thresholds): Level {
  return share > lossBadPercent / 100 ? 'bad' : share >= missingCheckPercent / 100 ? 'check' : 'note';
}

/** Every finding is a reason, unless a rule with a threshold says the same. */
export const findingReasons: Rule = (subject, thresholds) =>
  subject.recording.findings
    .filter((finding) => !isRestated(finding, subject))
    .map((finding): Reason => {
      const { kind, message, channels, places, count, incompleteCopy } = finding;
      const share = finding.share ?? missingShare(finding, subject);
      const level = levelOf(finding, share, subject, thresholds);
      const advice = incompleteCopy ? COPY_ADVICE : adviceOn(subject, kind);
      const sensor = subject.sensors.find(({ id }) => channels.includes(id));
      if (kind === 'saturation' && sensor && isStruckByLightning(sensor, share ?? 1, thresholds))
        return { check: kind, level: 'note', text: message, advice: LIGHTNING_ADVICE, channels, places, count, share };
      return { check: kind, level, text: message, advice, channels, places, count, share, incompleteCopy };
    });

function isRestated({ kind, severity, share, channels: [id = ''], places }: Finding, subject: Subject): boolean {
  const { vitals, channels, sensors } = subject;
  const sensor = sensors.find((one) => one.id === id);
  if (kind === 'saturation') return share === undefined && sensor !== undefined && sensor.stats.clipped > 0;
  if (kind === 'battery') return vitals.battery?.leadAcid === true && (channels.size > 0 || !!vitals.battery.volts);
  if (kind === 'missing-file') return !!vitals.absent?.length && places[0]?.file === vitals.layout?.place.file;
  const { file, offset } = vitals.drift?.place ?? {};
  return (
    kind === 'clock' && severity === 'warning' && !!file && places[0]?.file === file && places[0].offset === offset
  );
}

/** Of a gap in a sensor's samples. A step of the clock loses none. */
function missingShare({ kind, channels: [id = ''], places }: Finding, subject: Subject): number | undefined {
  const sensor = subject.sensors.find((one) => one.id === id);
  const [profile, gap] = [subject.profiles.get(id), places[0]?.span];
  if (kind !== 'gap' || !sensor || !profile || !gap || lengthOf(gap) < (sensor.clockStepBelow ?? 0)) return undefined;
  // The profile's missing time includes what could not be read.
  const missing = subject.complete ? profile.missing : sumOf(places, ({ span }) => lengthOf(span!));
  return Math.min(1, missing / lengthOf(profile.span));
}

function levelOf(finding: Finding, share: number | undefined, subject: Subject, thresholds: Thresholds): Level {
  const { kind, severity, channels, incompleteCopy } = finding;
  if (kind === 'unsupported' && severity !== 'info') return 'check';
  if (kind === 'flatline') {
    if (!subject.sensors.some(({ id }) => channels.includes(id))) return 'note';
    return severity === 'error' ? 'bad' : 'check';
  }
  if (kind === 'clock' && severity === 'error' && subject.vitals.timeless) return 'bad';
  if (share !== undefined && kind === 'saturation') return clipLevel(share, thresholds);
  if (share !== undefined && kind === 'gap') return lossLevel(share, thresholds);
  if (share !== undefined && lossLevel(share, thresholds) === 'bad') return 'bad';
  return severity === 'info' && !NEVER_GOOD.has(kind) && !incompleteCopy ? 'note' : 'check';
}
