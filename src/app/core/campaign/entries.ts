import { create } from 'zustand';
import { remarksOf } from '../../../health/campaignTyped';
import type { CampaignRow } from '../../../model/campaign';
import type { CampaignRecord, OpenRecording } from './record';

export interface Entry {
  key: string;
  row: CampaignRow;
  /** The recording's id, while its card is open. */
  openId?: string;
  /** Set when the open files and the stored row have different verdicts. `row` is one of the two. */
  verdicts?: { open: CampaignRow; kept: CampaignRow };
}

interface Campaign {
  /** One for each visit. */
  entries: Entry[];
  /** By the id of an open recording: its own verdict, with what was typed about its visit. */
  open: ReadonlyMap<string, Entry>;
  /** How many stored rows are damaged or from a newer Tracedrop. They are left as they are. */
  unreadable: number;
}

export const useCampaign = create<Campaign>(() => ({ entries: [], open: new Map(), unreadable: 0 }));

/** The id of the open recording that an entry's verdict is on. */
export function judgedIdOf({ row, openId, verdicts }: Entry): string | undefined {
  return row === verdicts?.kept ? undefined : openId;
}

// Entries that have not changed stay the same objects, so that their table rows are not drawn again.
const entriesOfKept = new WeakMap<CampaignRow, Entry>();
const entriesOfOpen = new WeakMap<OpenRecording, { from?: CampaignRow; own: Entry; ofVisit: Entry }>();

function entriesOf(open: OpenRecording, openId: string, from?: CampaignRow): { own: Entry; ofVisit: Entry } {
  const { key, stands } = open;
  const known = entriesOfOpen.get(open);
  if (known && known.from === from && stands === !known.own.verdicts) return known;
  const row = { ...open.row, ...remarksOf(from ?? open.row) };
  const own = { key, row, openId, verdicts: from && !stands ? { open: row, kept: from } : undefined };
  const entries = { from, own, ofVisit: own.verdicts ? { ...own, row: own.verdicts.kept } : own };
  entriesOfOpen.set(open, entries);
  return entries;
}

export function publishEntries({ kept, presets, open: recordings }: CampaignRecord): void {
  const [byKey, open] = [new Map<string, Entry>(), new Map<string, Entry>()];
  for (const [id, recording] of recordings) {
    const { own, ofVisit } = entriesOf(recording, id, kept.rows.get(recording.key) ?? presets.get(id));
    open.set(id, own);
    if (!byKey.has(own.key) || (recording.stands && byKey.get(own.key)!.verdicts)) byKey.set(own.key, ofVisit);
  }
  for (const [key, row] of kept.rows) {
    if (!entriesOfKept.has(row)) entriesOfKept.set(row, { key, row });
    if (!byKey.has(key)) byKey.set(key, entriesOfKept.get(row)!);
  }
  useCampaign.setState({ entries: [...byKey.values()], open, unreadable: kept.unreadable.size });
}
