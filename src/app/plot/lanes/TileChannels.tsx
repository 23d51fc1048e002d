import { type FormEvent, useId, useMemo, useState } from 'react';
import { type ChannelRef, refKey } from '../../../model/channel';
import { maxChannels } from '../../../model/lane';
import { FieldProblem } from '../../core/controls/NumberField';
import { useLibrary } from '../../core/library/store';
import { addToLane, changeLane } from '../../core/view/lanes';
import { stationLabel, withStation } from '../../core/view/Station';
import type { Lane } from '../../core/view/store';
import { IconButton } from '../../widgets/Icon';
import { TextInput } from '../../widgets/inputs';
import { MenuItem } from '../../widgets/Menu';

/** A browser is slow to show thousands. */
const MAX_SUGGESTIONS = 50;

const nameOf = ({ recording, channel }: ChannelRef) => withStation(stationLabel(recording), channel);

/** In a tile's menu: its channels, and a field that adds one by name. */
export function TileChannels({ lane }: { lane: Lane }) {
  const { key, channels, tile } = lane;
  const isXY = tile?.kind === 'xy';
  const setChannels = (refs: ChannelRef[]) => changeLane(key, () => ({ channels: refs }));
  return (
    <>
      <h2>Channels</h2>
      <ul className="tile-channels">
        {channels.map((ref, i) => (
          <li key={refKey(ref)} className="row">
            {isXY && <strong>{'XY'[i]}</strong>}
            <span className="ellipsis">{nameOf(ref)}</span>
            {channels.length > 1 && (
              <IconButton
                icon="close"
                label={`Take ${nameOf(ref)} out`}
                onClick={() => setChannels(channels.toSpliced(i, 1))}
              />
            )}
          </li>
        ))}
      </ul>
      {channels.length < maxChannels(lane) && <AddChannel lane={lane} />}
      {isXY && channels.length === 2 && (
        <MenuItem onClick={() => setChannels(channels.toReversed())}>Swap X and Y</MenuItem>
      )}
    </>
  );
}

function AddChannel({ lane }: { lane: Lane }) {
  const list = useId();
  const recordings = useLibrary((library) => library.recordings);
  const [text, setText] = useState('');
  const [problem, setProblem] = useState<string>();
  const own = lane.channels[0]!.recording;
  const offered = useMemo(
    () =>
      recordings
        .toSorted((a, b) => Number(b.id === own) - Number(a.id === own))
        .flatMap(({ id, channels }) => channels.map((channel) => ({ recording: id, channel: channel.id })))
        .map((ref) => ({ ref, name: nameOf(ref) })),
    [recordings, own],
  );
  const typed = text.trim();
  const matches = offered.filter(({ name }) => name.toLowerCase().includes(typed.toLowerCase()));
  const submit = (event: FormEvent) => {
    event.preventDefault();
    const found =
      matches.find(({ name, ref }) => name === typed || ref.channel === typed) ??
      matches.find(({ name, ref }) => [name, ref.channel].some((one) => one.toLowerCase() === typed.toLowerCase())) ??
      (matches.length === 1 ? matches[0] : undefined);
    if (!found)
      return setProblem(
        matches.length > 0 ? 'Several channels match. Type a whole name.' : 'No open channel has that name.',
      );
    addToLane(lane.key, [found.ref]);
    setText('');
  };
  return (
    <form className="menu-form" onSubmit={submit} onInput={() => setProblem(undefined)}>
      <TextInput
        aria-label="Channel to add"
        placeholder="Channel"
        list={list}
        value={text}
        onChange={setText}
        // The arrows go through the suggestions, and not through the menu.
        onKeyDown={(event) => event.key.startsWith('Arrow') && text && event.stopPropagation()}
      />
      <datalist id={list}>
        {matches.slice(0, MAX_SUGGESTIONS).map(({ ref, name }) => (
          <option key={refKey(ref)} value={name} />
        ))}
      </datalist>
      <button type="submit" disabled={typed === ''}>
        Add
      </button>
      <FieldProblem problem={problem} />
    </form>
  );
}
