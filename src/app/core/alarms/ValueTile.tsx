import type { ChannelRef } from '../../../model/channel';
import type { Limits } from '../../../model/limits';
import { IconButton } from '../../widgets/Icon';
import { SeverityMark } from '../../widgets/SeverityMark';
import { leaveOnEnter } from '../controls/leaveField';
import { FieldProblem, limitsProblem } from '../controls/NumberField';
import { useNumberFields } from '../controls/useNumberFields';
import { setBoardLimits } from '../view/board';
import { StationText, useStationLabel, withStation } from '../view/Station';
import { useLatestValue } from './useLatestValue';
import './board.css';

/** A channel's latest value and its limits, as an item of a `<ul className="board">`. */
export function ValueTile({ channelRef: ref, onRemove }: { channelRef: ChannelRef; onRemove?: () => void }) {
  const { label, text, hasValue, unit, limits, fault, old } = useLatestValue(ref);
  const { input, refusal } = useNumberFields<keyof Limits>(limits, limitsProblem, (next) =>
    setBoardLimits([ref], next),
  );
  const station = useStationLabel(ref.recording);
  const name = withStation(station, ref.channel);
  return (
    <li aria-label={name} data-fault={fault !== undefined} data-old={old !== undefined}>
      <span className="tile-name breakable" title={name}>
        <StationText name={station} />
        {label}
      </span>
      <span className="tile-fault row">
        {fault && (
          <>
            <SeverityMark severity="error" /> {fault}
          </>
        )}
        {onRemove && <IconButton icon="close" label={`Take ${name} off the board`} onClick={onRemove} />}
      </span>
      <output aria-live="off">
        {hasValue ? text : <span className="muted">{text}</span>} <span className="muted">{unit}</span>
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
