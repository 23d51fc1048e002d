import { groupBy } from '../../model/collections';
import type { FactSection } from '../../model/recording';
import { counted, listed, plainCount, plainNumber } from '../../model/wording';
import { factList } from '../facts';
import type { ScanView } from '../format';
import type { FrameClock } from './clock';
import type { Dirfile } from './discover';
import type { Notes, Params } from './pieces';
import type { Planner } from './planner';

export function summaryOf(
  { spec, data }: Dirfile,
  planner: Planner,
  clock: FrameClock | undefined,
  scan: ScanView<Params, Notes>,
): FactSection[] {
  const frames = planner.frames(scan);
  const raws = [...planner.channels.byId.values()].filter(
    ({ code, field: { entry } }) => entry.type === 'RAW' && entry.code === code,
  );
  const constant = raws.flatMap(({ info: { id, track } }) => {
    const stats = scan.complete ? scan.stats(track) : undefined;
    return stats && stats.samples > 1 && stats.min === stats.max ? id : [];
  });
  const rates = [...new Set(raws.map(({ info }) => info.rate))].sort((a, b) => a - b);
  const facts = factList({
    'Standards Version': spec.version === undefined ? 'not stated' : String(spec.version),
    Frames: frames && plainCount(frames.end - frames.start),
    'First frame': frames?.start && plainCount(frames.start),
    'Frames a second': clock && plainNumber(1 / clock.secondsPerFrame, 6),
    'Reference field': planner.reference?.entry.code,
    'Samples a frame': listed(rates.map(String)),
    Encoding: listed([...new Set(Array.from(data.stores.values(), ({ scheme }) => scheme))]),
    'Format files': plainCount(spec.fragments.size),
    'Constant RAW fields': constant.length > 0 && `${counted(constant.length, 'field')}: ${listed(constant)}`,
  });
  const byType = groupBy(spec.entries.values(), ({ type }) => type);
  const rows = Array.from(byType, ([type, entries]) => [type, plainCount(entries.length)]);
  return [
    { title: 'Dirfile', facts },
    { title: 'Fields', columns: ['Type', 'Defined'], rows },
  ];
}
