import type { Corrections } from '../../../model/sounding';
import { contentIdOf } from '../../../model/visit';
import { type Component, COMPONENTS } from '../../../model/vitals';
import { choose } from '../../core/campaign/soundingChoices';
import { type Choices, ownChoices } from '../../core/campaign/soundings';
import { type Entry, useCampaign } from '../../core/campaign/store';
import { findRecording, useLibrary } from '../../core/library/store';
import { remotesFor } from './remotes';
import { shownStations } from './stations';
import { changeSounding, useSoundingSettings } from './store';

/**
 * A link states each station's remote and corrections, and the view shows those without storing them. A station has a
 * line, with tabs between its id, its corrections (`ex-ey,hy`), and its remote's id and name.
 */

function lineOf(id: string, { remote, corrections: { swap = [], reverse = [] } = {} }: Choices): string {
  const corrected = [...swap.map((pair) => pair.join('-')), ...reverse].join();
  return [contentIdOf(id), corrected, remote?.id ?? '', remote?.station ?? ''].join('\t').trimEnd();
}

function correctionsIn(text: string): Corrections {
  const items = text.split(',').map((item) => COMPONENTS.filter((one) => item.split('-').includes(one)));
  return {
    swap: items.filter((item): item is [Component, Component] => item.length === 2 && item[0]![0] === item[1]![0]),
    reverse: items.filter(({ length }) => length === 1).flat(),
  };
}

const seenLines = () => useSoundingSettings.getState().seen?.split('\n') ?? [];
const isAbout = (id: string, line: string) => line.split('\t')[0] === contentIdOf(id);

/** What a link shows of a station, where that is not what this campaign holds. */
export function linkedChoices(id: string): Choices | undefined {
  const line = seenLines().find((one) => isAbout(id, one));
  if (line === undefined || line === lineOf(id, ownChoices(id))) return undefined;
  const [, corrected = '', remote, station = ''] = line.split('\t');
  // Of a remote's visits, the one that ran with the station is meant.
  const [own, { recordings }] = [findRecording(id), useLibrary.getState()];
  const span =
    own &&
    remotesFor(own, recordings, () => undefined).find(({ recording }) => contentIdOf(recording.id) === remote)
      ?.recording.extent.utc;
  return { corrections: correctionsIn(corrected), remote: remote ? { id: remote, station, span } : null };
}

export function shownChoices(id: string): Choices {
  return linkedChoices(id) ?? ownChoices(id);
}

export function seenNow(): string | undefined {
  return (
    shownStations()
      .map(({ id }) => lineOf(id, shownChoices(id)))
      .join('\n') || undefined
  );
}

export function forgetLinked(id: string): void {
  const rest = seenLines().filter((line) => !isAbout(id, line));
  if (rest.length < seenLines().length) changeSounding({ seen: rest.join('\n') || undefined });
}

/** A choice of the user's own ends the link's, even if it was stored already. */
export function chooseOwn<Field extends keyof Choices>(
  entry: Entry,
  field: Field,
  value: Parameters<typeof choose<Field>>[2],
): void {
  forgetLinked(entry.openId!);
  choose(entry, field, value);
}

// So does one that is made in the Summary.
useCampaign.subscribe(({ open }, before) => {
  for (const [id, { row }] of open) {
    const last = before.open.get(id)?.row;
    if (last && lineOf(id, last) !== lineOf(id, row)) forgetLinked(id);
  }
});
