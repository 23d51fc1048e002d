import { sumOf } from '../../model/collections';
import { type Finding, type FindingKind, FindingList, MAX_PLACES, type Severity } from '../../model/finding';
import { compareNames, counted, listed, plainBytes, plainCount, plainShare } from '../../model/wording';
import { FILLS_KEPT, fillsText } from '../fillValue';
import type { ScanView } from '../format';
import type { Evidence } from './evidence';
import type { Fault, Topic } from './faults';
import type { ChannelUse, Notes, Params } from './notes';
import { extentOf } from './stream';

interface Wording {
  kind: FindingKind;
  severity: Severity;
  incompleteCopy?: true;
  /** A last sentence for the message. */
  conclusion?: string;
  /** Each follows the file's name. `at` is `at byte 1,024`. */
  one(fault: Fault, at: string): string;
  many(count: number, amount: number, first: Fault): string;
}

const kept = (samples: number) =>
  samples > 0 ? `${counted(samples, 'sample is', 'samples are')} kept, and may be wrong` : 'no samples are affected';

const WORDINGS: Record<Topic, Wording> = {
  badBlock: {
    kind: 'corrupt',
    severity: 'error',
    one: ({ amount, length }, at) =>
      `${plainBytes(length)} dropped ${at}: ${counted(amount, 'damaged block')} and the packets that touch ${amount > 1 ? 'them' : 'it'}`,
    many: (_, amount) => `${counted(amount, 'damaged block')} dropped, with the packets that touch them`,
  },
  junk: {
    kind: 'corrupt',
    severity: 'error',
    one: ({ amount }, at) => `${plainBytes(amount)} skipped ${at}, where no packet can be read`,
    many: (count, amount) => `${plainBytes(amount)} skipped in ${plainCount(count)} places where no packet can be read`,
  },
  cut: {
    kind: 'truncated',
    severity: 'warning',
    incompleteCopy: true,
    one: ({ amount }, at) =>
      `the file ends ${plainBytes(amount)} into the packet ${at}, which is dropped. The copy is incomplete, or the file is still being written`,
    many: (_, amount) =>
      `each ends inside a packet, which is dropped (${plainBytes(amount)} in all). The copy is incomplete`,
  },
  unfinished: {
    kind: 'truncated',
    severity: 'info',
    one: (_, at) => `the packet ${at} is still being written`,
    many: () => 'the last packet of each is still being written',
  },
  blank: {
    kind: 'truncated',
    severity: 'error',
    incompleteCopy: true,
    conclusion: 'The copy is incomplete. The last samples before the blank bytes may be wrong.',
    one: ({ amount }, at) =>
      `blank bytes, as an aborted copy leaves them, replace its last ${plainBytes(amount)}, starting ${at}`,
    many: (_, amount) =>
      `blank bytes, as an aborted copy leaves them, replace the end of each (${plainBytes(amount)} in all)`,
  },
  checksum: {
    kind: 'checksum',
    severity: 'warning',
    one: ({ amount }, at) => `the packet ${at} fails its checksum; ${kept(amount)}`,
    many: (count, amount) => `${plainCount(count)} packets fail their checksums; ${kept(amount)}`,
  },
  unsupported: {
    kind: 'unsupported',
    conclusion: 'Tracedrop cannot judge what it cannot read; the data may well be sound.',
    severity: 'warning',
    one: ({ amount, detail }, at) => `the packet ${at} (${plainBytes(amount)}) is skipped, because ${detail}`,
    many: (count, amount, { detail }) =>
      `${plainCount(count)} packets (${plainBytes(amount)}) are skipped, the first because ${detail}`,
  },
  lost: {
    kind: 'lost-samples',
    severity: 'error',
    one: ({ amount, detail }, at) => `${counted(amount, 'packet')} lost: ${detail} ${at}`,
    many: (count, amount) => `${plainCount(amount)} packets lost in ${plainCount(count)} places, by their numbers`,
  },
  rate: {
    kind: 'clock',
    severity: 'warning',
    one: ({ detail }, at) => `the stamps of the packet ${at} ${detail}. A leap second or a clock step can do that`,
    many: (count, _, { detail }) =>
      `the stamps of ${plainCount(count)} packets are over 2 % off the nominal rate; those of the first ${detail}`,
  },
  untimed: {
    kind: 'clock',
    severity: 'error',
    one: ({ amount, detail }, at) => `${counted(amount, 'sample')} left out, because the packet ${at} has ${detail}`,
    many: (count, amount) => `${plainCount(amount)} samples left out, in ${plainCount(count)} packets without a time`,
  },
};

export function findingsOf(files: Evidence[], uses: ChannelUse[], scan: ScanView<Params, Notes>): Finding[] {
  const list = new FindingList();
  for (const file of files) addFileFindings(list, file, scan.complete);
  for (const use of uses) addSignalFindings(list, use, scan);
  const faults = (Object.keys(WORDINGS) as Topic[]).flatMap((topic) => faultFinding(topic, files));
  return [...faults, ...uses.flatMap((use) => fillFinding(use, scan)), ...list.toArray()];
}

function fillFinding({ definition: { id }, fills }: ChannelUse, scan: ScanView<Params, Notes>): Finding[] {
  if (!fills) return [];
  const share = Math.min(1, fills.samples / scan.stats(id).samples);
  const message = `${id}: ${fillsText(fills.samples, share)}. ${FILLS_KEPT}.`;
  const places = fills.spans.map((span) => ({ span }));
  return [{ kind: 'lost-samples', severity: 'warning', message, channels: [id], count: places.length, places, share }];
}

function faultFinding(topic: Topic, all: Evidence[]): Finding[] {
  const files = all.filter(({ tallies }) => tallies.has(topic));
  const [firstFile] = files;
  if (!firstFile) return [];
  const wording = WORDINGS[topic];
  const tallies = files.map((file) => file.tallies.get(topic)!);
  const places: Finding['places'] = [];
  for (const [i, { file, profile }] of files.entries())
    for (const fault of tallies[i]!.first.slice(0, MAX_PLACES - places.length)) {
      const extent = extentOf(profile.layout.blocks, fault.position, fault.length);
      const note = `${file.name}: ${wording.one(fault, `at byte ${plainCount(extent.offset)}`)}.`;
      places.push({ file: file.path, ...extent, span: fault.span, note });
    }

  const count = sumOf(tallies, (tally) => tally.count);
  const amount = sumOf(tallies, (tally) => tally.amount);
  const names = firstFile.file.name + (files.length > 1 ? ` and ${counted(files.length - 1, 'other file')}` : '');
  const facts = count === 1 ? places[0]!.note! : `${names}: ${wording.many(count, amount, tallies[0]!.first[0]!)}.`;
  const message = wording.conclusion ? `${facts} ${wording.conclusion}` : facts;
  const channels = [...new Set(tallies.flatMap((tally) => [...tally.channels]))].sort(compareNames);
  const { kind, severity, incompleteCopy } = wording;
  const share = topic === 'blank' ? amount / sumOf(all, ({ size }) => size) : undefined;
  return [{ kind, severity, message, channels, count, places, share, incompleteCopy }];
}

function addFileFindings(list: FindingList, { file, uses, dayBase, counts }: Evidence, complete: boolean): void {
  const add = (kind: FindingKind, topic: string, text: string, channels?: string[]) =>
    list.add({
      kind,
      severity: 'warning',
      topic,
      channels,
      message: `${file.name}: ${text}.`,
      summary: (count) => `${file.name} and ${counted(count - 1, 'other file')}: ${text}.`,
      place: { file: file.path, offset: 0 },
    });
  if (complete && dayBase === undefined && counts.Data > 0)
    add('clock', 'day base', 'nothing tells whether 1 January is day 0 or 1. 0 is assumed, so times may be a day late');

  const idsOf = (chosen: ChannelUse[]) =>
    [...new Set(chosen.map(({ definition }) => definition.id))].sort(compareNames);
  const undeclared = idsOf(uses.filter(({ definition }) => definition.undeclared));
  if (undeclared.length > 0)
    add('header', 'undeclared', `no Info packet defines ${listed(undeclared)}, whose samples are kept`, undeclared);
  const formatless = idsOf(uses.filter(({ lacksFormat }) => lacksFormat));
  if (formatless.length > 0)
    add(
      'header',
      'format',
      `no known sample format is given for ${listed(formatless)}, so it is guessed from the first packet`,
      formatless,
    );
}

function addSignalFindings(list: FindingList, { definition: { id } }: ChannelUse, scan: ScanView<Params, Notes>): void {
  const { samples, clipped, clippedSpan, min, max, span, fill } = scan.stats(id);
  if (clipped > 0) {
    const share = plainShare(Math.min(1, clipped / samples));
    const message = `${id}: ${counted(clipped, 'sample')} (${share}) clipped at the limits of 16 bits.`;
    list.add({ kind: 'saturation', severity: 'warning', message, channels: [id], place: { span: clippedSpan } });
  }
  if (scan.complete && samples > 1 && min === max && (min !== undefined || fill === undefined)) {
    const message = `${id} ${min === undefined ? 'holds no finite value' : `never changes from ${min} counts`}.`;
    list.add({ kind: 'flatline', severity: 'error', message, channels: [id], place: { span } });
  }
}
