import type { FormEvent } from 'react';
import { showChannel } from '../../core/routing/panel';
import { changeLane, moveLane, overlayLane, removeLane, resizeLane, splitLane } from '../../core/view/lanes';
import { useView } from '../../core/view/store';
import { closeMenu, Menu, MenuItem } from '../../widgets/Menu';
import { FieldProblem, limitsProblem } from '../../core/controls/NumberField';
import { useNumberFields } from '../../core/controls/useNumberFields';
import type { LaneModel } from './laneModel';
import { useLaneSlots } from './slots';

interface Props {
  model: LaneModel;
  index: number;
  count: number;
}

export function LaneMenu({ name, ...props }: Props & { name: string }) {
  return (
    <Menu label={`Options of lane ${name}`} icon="more" className="icon-button lane-menu" tabIndex={-1}>
      <LaneOptions {...props} />
    </Menu>
  );
}

function LaneOptions({ model, index, count }: Props) {
  const { key, height, channels } = model.lane;
  const { MenuItems } = useLaneSlots();
  return (
    <>
      {!model.states && !model.lane.spectrogram && <LimitsForm model={model} />}
      <MenuItems model={model} />
      <MenuItem onClick={() => moveLane(key, index - 1)} disabled={index === 0} hint="Alt ↑">
        Move up
      </MenuItem>
      <MenuItem onClick={() => moveLane(key, index + 1)} disabled={index === count - 1} hint="Alt ↓">
        Move down
      </MenuItem>
      <MenuItem onClick={() => resizeLane(key, height * 1.5)} hint="Shift ↓">
        Taller
      </MenuItem>
      <MenuItem onClick={() => resizeLane(key, height / 1.5)} hint="Shift ↑">
        Lower
      </MenuItem>
      <MenuItem
        onClick={() => overlayLane(key, index - 1)}
        disabled={index === 0 || model.lane.spectrogram !== undefined}
        hint="M"
      >
        Overlay on the lane above
      </MenuItem>
      {channels.length > 1 && (
        <MenuItem onClick={() => splitLane(key)} hint="Shift M">
          Split into lanes
        </MenuItem>
      )}
      <MenuItem onClick={() => showChannel(channels[0]!)} hint="I">
        About this channel
      </MenuItem>
      <MenuItem onClick={() => removeLane(key)} hint="Del">
        Remove
      </MenuItem>
    </>
  );
}

function LimitsForm({ model: { lane, unit } }: { model: LaneModel }) {
  const units = useView((view) => view.units);
  const limits = lane.limits?.units === units ? lane.limits : undefined;
  const { input, take, refusal } = useNumberFields<'min' | 'max'>(
    limits ?? {},
    (next) => (next.min !== undefined && next.min === next.max ? 'The limits must differ.' : limitsProblem(next)),
    ({ min, max }) =>
      changeLane(lane.key, () => ({ limits: (min ?? max) === undefined ? undefined : { min, max, units } })),
  );
  const submit = (event: FormEvent<HTMLFormElement>) => {
    event.preventDefault();
    if (take()) closeMenu(event.currentTarget);
  };
  return (
    <form className="menu-form" onSubmit={submit}>
      <h2>Limits{unit && ` in ${unit}`}</h2>
      <input aria-label="Lower limit" placeholder="auto" {...input('min')} />
      <input aria-label="Upper limit" placeholder="auto" {...input('max')} />
      <button type="submit">Set</button>
      <FieldProblem {...refusal} />
    </form>
  );
}
