import { GRADE_NAMES, verdictText } from '../../../model/verdict';
import { LinkButton } from '../../widgets/Button';
import { type Entry, judgeByOpen } from './store';
import './verdict.css';

/** Says why the overview's verdict is not the one on what is open. */
export function KeptVerdict({ entry }: { entry: Entry | undefined }) {
  if (!entry?.verdicts) return null;
  const { open, kept } = entry.verdicts;
  const isInOverview = entry.row === kept;
  if (open.provisional)
    return (
      <p className="kept-verdict">
        {isInOverview
          ? `This verdict is from an earlier reading. What is open now: ${verdictText(open)}.`
          : `The overview keeps the verdict of an earlier reading: ${verdictText(kept)}.`}
      </p>
    );
  return (
    <p className="kept-verdict">
      {isInOverview
        ? `What is open now lacks part of this recording. By itself it is ${GRADE_NAMES[open.grade]}. `
        : `This lacks part of what was opened before. The overview keeps the verdict on that: ${verdictText(kept)}. `}
      {isInOverview && <LinkButton onClick={() => judgeByOpen(entry)}>Keep that verdict instead</LinkButton>}
    </p>
  );
}
