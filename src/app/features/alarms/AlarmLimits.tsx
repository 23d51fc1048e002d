import { type FormEvent, useState } from 'react';
import { type ChannelRef, scaleOf } from '../../../model/channel';
import { hasLimits, type Limits } from '../../../model/limits';
import { everyChannel } from '../../../model/recording';
import { familyName } from '../../../model/telemetry';
import { plainCount } from '../../../model/wording';
import { FieldProblem, limitsProblem } from '../../core/controls/NumberField';
import { useNumberFields } from '../../core/controls/useNumberFields';
import { refKey } from '../../core/library/store';
import { MAX_WATCHED, setBoardLimits, takeOffBoard } from '../../core/view/board';
import { useView } from '../../core/view/store';
import type { LaneModel, Plotted } from '../../plot/lanes/laneModel';
import { Button } from '../../widgets/Button';
import { Checkbox } from '../../widgets/inputs';
import { closeMenu } from '../../widgets/Menu';

const unitOf = ({ channel }: Pick<Plotted, 'channel'>) => scaleOf(channel, 'physical').unit;

/** The recording's channels that differ from this one only in their numbers. */
function likeChannels(first: Plotted): ChannelRef[] {
  const family = familyName(first.channel.id);
  return everyChannel(first.recording)
    .filter((channel) => !channel.hidden && familyName(channel.id) === family && unitOf({ channel }) === unitOf(first))
    .map(({ id }) => ({ recording: first.recording.id, channel: id }));
}

/** In a lane's menu. The limits are for its channels that share the first one's unit. */
export function AlarmLimits({ model: { plotted } }: { model: LaneModel }) {
  const board = useView((view) => view.board);
  const [isForAll, setForAll] = useState(false);
  const [first] = plotted;
  const own = plotted.filter((one) => unitOf(one) === unitOf(first!)).map(({ ref }) => ref);
  const alike = [...new Map([...own, ...(first ? likeChannels(first) : [])].map((ref) => [refKey(ref), ref])).values()];
  const chosen = isForAll ? alike : own;
  const ownKeys = new Set(own.map(refKey));
  const watched = board.find((entry) => ownKeys.has(refKey(entry)));
  const [typed, setTyped] = useState<Limits>(watched?.limits ?? {});
  const { input, take, refusal } = useNumberFields<keyof Limits>(typed, limitsProblem, (next) => {
    setTyped(next);
    if (hasLimits(next) || watched) setBoardLimits(chosen, { min: next.min, max: next.max });
  });
  if (!first) return null;
  const submit = (event: FormEvent<HTMLFormElement>) => {
    event.preventDefault();
    if (!take()) return;
    // Without limits, they are watched for NaN and for stopping.
    setBoardLimits(chosen, {});
    closeMenu(event.currentTarget);
  };
  const unit = unitOf(first);
  return (
    <form className="menu-form alarm-limits" onSubmit={submit}>
      <h2>Alarm beyond{unit && `, in ${unit}`}</h2>
      <input aria-label="Alarm below" placeholder="low" {...input('min')} />
      <input aria-label="Alarm above" placeholder="high" {...input('max')} />
      <button type="submit">Watch</button>
      {watched && (
        <Button
          aria-label="No alarms"
          onClick={({ currentTarget }) => {
            takeOffBoard(...chosen);
            closeMenu(currentTarget);
          }}
        >
          Off
        </Button>
      )}
      {alike.length > own.length && alike.length <= MAX_WATCHED && (
        <Checkbox className="field" checked={isForAll} onChange={setForAll}>
          For all {plainCount(alike.length)} like {first.channel.label}
        </Checkbox>
      )}
      <FieldProblem {...refusal} />
    </form>
  );
}
