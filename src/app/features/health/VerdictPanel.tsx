import { useState } from 'react';
import { hasSounding } from '../../../health/soundingSummary';
import { changedNames } from '../../../health/thresholds';
import type { Recording } from '../../../model/recording';
import { GRADE_NAMES, provisionalText, type Reason, type Verdict } from '../../../model/verdict';
import { counted } from '../../../model/wording';
import { Checked } from '../../core/campaign/Checked';
import { KeptVerdict } from '../../core/campaign/KeptVerdict';
import { NoteField } from '../../core/campaign/NoteField';
import { saveReport } from '../../core/campaign/saving';
import { useCampaign } from '../../core/campaign/store';
import { CorrectionOffer } from './CorrectionOffer';
import { PullOrLeave } from './PullOrLeave';
import { FindingCard } from './FindingCard';
import { GradeMark, SEVERITY_OF } from '../../core/campaign/GradeMark';
import { downloadForVerdict, useJudged } from '../../core/campaign/verdicts';
import { editThresholds, useThresholds } from '../../core/campaign/thresholds';
import { setWindow } from '../../core/campaign/typedWindow';
import './health.css';

const MAX_REASONS = 8;

function meaningOf({ grade, provisional, reasons }: Verdict, { state }: Recording): string {
  if (provisional && state === 'stopped') return 'The scan was cancelled, so more may be wrong.';
  if (reasons[0]?.check === 'unreadable') return 'Part of it could not be read, so it cannot be judged yet.';
  if (provisional && state === 'exact') return 'Its sensors are being checked.';
  if (provisional) return 'More may be found as the rest is read.';
  if (grade === 'good') return 'All of it was read, and no check found a fault.';
  if (grade === 'bad') return 'The data cannot serve as it is.';
  return `${counted(reasons.filter(({ level }) => level === 'check').length, 'thing')} to look at.`;
}

export function VerdictPanel({ recording }: { recording: Recording }) {
  const { verdict, examination } = useJudged(recording);
  const entry = useCampaign(({ open }) => open.get(recording.id));
  const changed = useThresholds(({ thresholds }) => changedNames(thresholds).length);
  const [all, setAll] = useState(false);
  const { grade, provisional, reasons } = verdict;
  const shown = all ? reasons : reasons.slice(0, MAX_REASONS);
  return (
    <section className="verdict-panel" aria-label="Verdict">
      <div className={`verdict ${grade}`}>
        <h3 aria-live="polite">
          <span aria-hidden="true">
            <GradeMark of={verdict} />
          </span>
          {GRADE_NAMES[grade]}
        </h3>
        {provisional && <span className="tag">{provisionalText(verdict)}</span>}
        <p>
          {meaningOf(verdict, recording)}
          {examination.deployed?.source === 'typed' && ' Its deployed window was set by hand.'}
        </p>
        {entry && examination.deployed?.source === 'typed' && (
          <button type="button" className="link" onClick={() => setWindow(entry, undefined)}>
            Go back to the found window
          </button>
        )}
        {examination.awaitsConsent && recording.state === 'exact' && (
          <button type="button" className="link" onClick={() => downloadForVerdict(recording.id)}>
            Check its sensors too, which fetches up to 300 MB
          </button>
        )}
      </div>
      {!(examination.pending && recording.state === 'exact') && <KeptVerdict entry={entry} />}
      <ul className="findings" aria-label="Reasons">
        {shown.map((reason, i) => (
          <ReasonCard
            key={`${reason.check} ${reason.channels.join()} ${i}`}
            recording={recording}
            reason={reason}
            advises={reason.advice !== shown[i + 1]?.advice}
          />
        ))}
      </ul>
      {shown.length < reasons.length && (
        <button type="button" className="link" onClick={() => setAll(true)}>
          Show all {counted(reasons.length, 'reason')}
        </button>
      )}
      {hasSounding(recording) && <PullOrLeave recording={recording} />}
      <Checked of={verdict} />
      <div className="verdict-actions">
        {entry && <NoteField entry={entry} placeholder="Your note on this recording" />}
        <button type="button" disabled={!entry} onClick={() => entry && saveReport([entry])}>
          Save report
        </button>
        <button type="button" onClick={() => editThresholds(true)}>
          Thresholds{changed > 0 && ` (${changed} changed)`}
        </button>
      </div>
    </section>
  );
}

/** Of consecutive reasons with the same advice, only the last `advises`. */
function ReasonCard({ recording, reason, advises }: { recording: Recording; reason: Reason; advises: boolean }) {
  const { level, text, channels, places, count = places.length, when, advice, proof, corrections } = reason;
  return (
    <FindingCard
      recording={recording}
      finding={{ severity: SEVERITY_OF[level], message: text, channels, places, count }}
      proof={proof}
    >
      {when && level !== 'note' && <p className="reason-detail when">{when}</p>}
      {advises && <p className="reason-detail">{advice}</p>}
      {corrections && <CorrectionOffer recording={recording} corrections={corrections} />}
    </FindingCard>
  );
}
