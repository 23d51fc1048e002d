import { useRef, useState } from 'react';
import {
  changedNames,
  DEFAULT_THRESHOLDS,
  isAllowed,
  THRESHOLD_NAMES,
  type ThresholdName,
  THRESHOLDS,
  thresholdsFile,
  thresholdText,
} from '../../../health/thresholds';
import { groupBy } from '../../../model/collections';
import { plainCount } from '../../../model/wording';
import type { Outcome } from '../../core/base/outcomes';
import { Dialog } from '../../widgets/Dialog';
import { Button, LinkButton } from '../../widgets/Button';
import { FieldProblem } from '../../core/controls/NumberField';
import { useNumberFields } from '../../core/controls/useNumberFields';
import { pickFiles, saveText } from '../../core/base/files';
import {
  editThresholds,
  loadThresholdsText,
  replaceThresholds,
  setThresholds,
  useThresholds,
} from '../../core/campaign/thresholds';
import './health.css';

const GROUPS = [...groupBy(THRESHOLD_NAMES, (name) => THRESHOLDS[name].group)];

export function ThresholdsDialog() {
  const editing = useThresholds((state) => state.editing);
  return editing ? <Editor /> : null;
}

function Editor() {
  const { thresholds, unreadable } = useThresholds();
  const [{ text, undo }, setOutcome] = useState<Outcome>({
    text: 'Enter or Tab applies a number to all that is open. Nothing is read again.',
  });
  const status = useRef<HTMLParagraphElement>(null);
  // The button that was pressed goes or is disabled, which would leave the focus outside the dialog.
  const report = (outcome: Outcome) => {
    setOutcome(outcome);
    status.current?.focus();
  };
  return (
    <Dialog title="Thresholds" className="stacked thresholds" onClose={() => editThresholds(false)}>
      <div className="scroller">
        <table className="small-table">
          {GROUPS.map(([group, names]) => (
            <tbody key={group}>
              <tr className="group">
                <th colSpan={2}>{group}</th>
                <th>Default</th>
                <th>Why</th>
              </tr>
              {names.map((name) => (
                <ThresholdRow key={name} name={name} />
              ))}
            </tbody>
          ))}
        </table>
      </div>
      <div className="dialog-foot">
        <p ref={status} role="status" tabIndex={-1}>
          {text} {undo && <LinkButton onClick={() => report({ text: undo() })}>Undo</LinkButton>}{' '}
          {unreadable && (
            <span className="invalid">
              Those in the browser are damaged or from a newer Tracedrop, so changes last only until the page is closed.
            </span>
          )}
        </p>
        <Button
          disabled={changedNames(thresholds).length === 0}
          onClick={() => report(replaceThresholds(DEFAULT_THRESHOLDS, 'The defaults now apply.'))}
        >
          Back to defaults
        </Button>
        <Button onClick={() => pickFiles(loadThresholdsText, ([outcome]) => outcome && setOutcome(outcome))}>
          Load from a file…
        </Button>
        <Button
          onClick={() => saveText('tracedrop', 'thresholds.json', 'application/json', thresholdsFile(thresholds))}
        >
          Save to a file
        </Button>
      </div>
    </Dialog>
  );
}

function ThresholdRow({ name }: { name: ThresholdName }) {
  const value = useThresholds(({ thresholds }) => thresholds[name]);
  const { label, unit, why, most } = THRESHOLDS[name];
  const { input, refusal } = useNumberFields<'value'>(
    { value },
    (next) => (isAllowed(name, next.value) ? undefined : `Type a number from 0 to ${plainCount(most)}.`),
    (next) => setThresholds({ ...useThresholds.getState().thresholds, [name]: next.value }),
  );
  return (
    <tr className={value === DEFAULT_THRESHOLDS[name] ? undefined : 'changed'}>
      <td>
        <label htmlFor={`threshold-${name}`}>{label}</label>
      </td>
      <td>
        <input id={`threshold-${name}`} inputMode="decimal" {...input('value')} /> {unit}
      </td>
      <td className="muted">{thresholdText(name, DEFAULT_THRESHOLDS[name])}</td>
      <td className="muted">{refusal.problem ? <FieldProblem {...refusal} /> : why}</td>
    </tr>
  );
}
