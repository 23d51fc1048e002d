import { syncText } from '../../../../model/station';
import { editSkew, useSkewDialog } from '../../../core/campaign/sheet';
import { type Entry, useCampaign } from '../../../core/campaign/store';
import { useSheetCell } from '../../../core/campaign/useSheetCell';
import { FieldProblem } from '../../../core/controls/NumberField';
import { stationOf } from '../../../../model/campaign';
import { minuteText } from '../../../../model/campaignText';
import { Dialog } from '../../../widgets/Dialog';
import { TextInput } from '../../../widgets/inputs';
import { consequenceOf } from './hints';
import './sheet.css';

export function SkewDialog() {
  const key = useSkewDialog((dialog) => dialog.key);
  const entry = useCampaign(({ entries }) => entries.find((one) => one.key === key));
  return entry ? <SkewForm key={key} entry={entry} /> : null;
}

function SkewForm({ entry }: { entry: Entry }) {
  const { row } = entry;
  const { input, problem } = useSheetCell(entry, 'skew');
  return (
    <Dialog title={`Skew of ${stationOf(row)}`} className="stacked skew-dialog" onClose={() => editSkew(undefined)}>
      <p>
        The skew is UTC minus the logger’s clock: positive if the clock was slow, so that arrivals look early. It stands
        in for the second synchronisation, in the page and in every export.
      </p>
      {row.loneSync && <p className="muted">At the first synchronisation it was {syncText(row.loneSync)}.</p>}
      <label className="field">
        Skew, and when it was measured (UTC)
        <TextInput {...input} placeholder={`+77.3 ms at ${minuteText(row.span?.end)}`} ref={focusOnce} />
      </label>
      <p role="status">{problem ? <FieldProblem problem={problem} /> : consequenceOf(row, 'skew')}</p>
    </Dialog>
  );
}

/** A dialog gives the focus to what has this attribute, which React does not set. */
function focusOnce(input: HTMLInputElement | null): void {
  input?.setAttribute('autofocus', '');
}
