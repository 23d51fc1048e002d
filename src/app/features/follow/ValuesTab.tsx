import { type ChannelRef, scaledValue, scaleOf } from '../../../model/channel';
import { findChannel, refKey, useRecording } from '../../core/library/store';
import { StationText, useStationLabel, withStation } from '../../core/view/Station';
import { type Limits, shownBoard, useView } from '../../core/view/store';
import { digitsFor, valueText } from '../../core/view/values';
import { IconButton } from '../../widgets/Icon';
import { FieldProblem, limitsProblem } from '../../core/controls/NumberField';
import { SeverityMark } from '../../widgets/SeverityMark';
import { useNumberFields } from '../../core/controls/useNumberFields';
import { breach, setBoardLimits, takeOffBoard } from '../../core/view/board';
import { leaveOnEnter } from './leaveField';
import { useTrouble } from '../../core/follow/TroubleTag';

/** The latest value of every plotted channel, and of those that the user added, against the user's limits. */
export function ValuesTab() {
  const lanes = useView((view) => view.lanes);
  const board = shownBoard({ lanes, board: useView((view) => view.board) });
  const limits = new Map(board.map((entry) => [refKey(entry), entry.limits]));
  const plotted = new Map(lanes.flatMap(({ channels }) => channels.map((ref) => [refKey(ref), ref] as const)));
  const refs = new Map([...plotted, ...board.map((entry) => [refKey(entry), entry] as const)]);
  return (
    <div className="scroller prose">
      <h3>Latest values</h3>
      <ul className="board" aria-label="Latest values">
        {Array.from(refs, ([key, ref]) => (
          <Tile key={key} channelRef={ref} limits={limits.get(key) ?? {}} removable={!plotted.has(key)} />
        ))}
      </ul>
      <p className="muted">
        Plotted channels are here. Add others from their details under Contents. Limits are saved with the layout.
      </p>
    </div>
  );
}

function Tile({ channelRef: ref, limits, removable }: { channelRef: ChannelRef; limits: Limits; removable: boolean }) {
  const channel = findChannel(useRecording(ref.recording), ref.channel);
  const latest = channel?.stats.latest;
  const scale = channel && scaleOf(channel, 'physical');
  const fault = scale && latest !== undefined ? breach(Number(scaledValue(scale, latest)), limits) : undefined;
  const { input, refusal } = useNumberFields<keyof Limits>(limits, limitsProblem, (next) => setBoardLimits(ref, next));
  const station = useStationLabel(ref.recording);
  const trouble = useTrouble(ref.recording, ref.channel);
  const old = channel && trouble;
  const name = withStation(station, ref.channel);
  return (
    <li aria-label={name} data-fault={fault !== undefined} data-old={old !== undefined}>
      <span className="tile-name breakable" title={name}>
        <StationText name={station} />
        {channel?.label ?? ref.channel}
      </span>
      <span className="tile-fault row">
        {fault && (
          <>
            <SeverityMark severity="error" /> {fault}
          </>
        )}
        {removable && (
          <IconButton icon="close" label={`Take ${name} off the board`} onClick={() => takeOffBoard(ref)} />
        )}
      </span>
      <output aria-live="off">
        {channel && latest !== undefined ? (
          valueText(channel, 'physical', latest, digitsFor(channel) - 1)
        ) : (
          <span className="muted">{channel ? 'no value' : 'absent'}</span>
        )}{' '}
        {!channel?.states && <span className="muted">{scale?.unit}</span>}
      </output>
      <span className="tile-limits row">
        {(['min', 'max'] as const).map((side) => (
          <input
            key={side}
            aria-label={`${side === 'min' ? 'Lower' : 'Upper'} limit of ${name}`}
            placeholder={side === 'min' ? 'low' : 'high'}
            onKeyUp={leaveOnEnter}
            {...input(side)}
          />
        ))}
      </span>
      {old && (
        <span className="tile-old">
          <SeverityMark severity="warning" /> <strong>{old.word}</strong>:{' '}
          {old.word === 'lost' ? 'no longer updated' : old.detail}
        </span>
      )}
      <FieldProblem {...refusal} />
    </li>
  );
}
