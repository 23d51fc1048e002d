import { type KeptReason, stationOf } from '../../../model/campaign';
import { minuteText } from '../../../model/campaignText';
import { GRADE_NAMES, verdictText } from '../../../model/verdict';
import { Checked } from '../../core/campaign/Checked';
import { GradeMark, SEVERITY_OF } from '../../core/campaign/GradeMark';
import { useVerdicts } from '../../core/campaign/verdicts';
import { showPlace, showTracesOf } from '../../core/places/places';
import { showProof } from '../../core/places/proof';
import { SeverityMark } from '../../widgets/SeverityMark';
import { unbroken } from '../../widgets/unbroken';
import { Button } from '../../widgets/Button';
import { type Entry, judgedIdOf } from '../../core/campaign/entries';
import { KeptVerdict } from '../../core/campaign/KeptVerdict';
import { PositionField } from './PositionField';
import { saveReport } from '../../core/campaign/saving';
import { removeRows } from '../../core/campaign/store';

export function ChosenPane({ entry }: { entry: Entry }) {
  const { row, openId } = entry;
  const judged = useVerdicts((verdicts) => verdicts.judged.get(judgedIdOf(entry) ?? ''));
  const jumpTo = (index: number) => {
    const { places: [place] = [], channels, proof } = judged?.verdict.reasons[index] ?? {};
    if (!judged || !(place?.span || place?.file)) return undefined;
    return () => {
      showTracesOf(judged.recording.id);
      if (proof) showProof(judged.recording, proof, place);
      else showPlace(judged.recording, place, 'either', channels);
    };
  };
  return (
    <section className="chosen-pane" aria-label="Chosen recording">
      <header className="tools">
        <h2 title={row.name}>
          <GradeMark of={row} /> {stationOf(row)}
        </h2>
        <span className="spacer" />
        <Button onClick={() => saveReport([entry])}>Report</Button>
        {openId ? (
          <Button onClick={() => showTracesOf(openId)}>Traces</Button>
        ) : (
          <Button onClick={() => removeRows([entry])}>Remove</Button>
        )}
      </header>
      <div className="scroller prose" tabIndex={0} role="group" aria-label="Its reasons">
        <p className="muted">
          {verdictText(row)} · {row.formatTitle}
          {!openId && ` · card out, judged ${minuteText(row.judgedAt * 1000)} UTC`}
        </p>
        {!openId && row.judgedWith.length > 0 && <p className="muted">Thresholds then: {row.judgedWith.join('; ')}.</p>}
        <KeptVerdict entry={entry} />
        {row.note && (
          <p className="whole-note">
            <b>Note:</b> {row.note}
          </p>
        )}
        <PositionField key={entry.key} entry={entry} />
        <ul>
          {row.reasons.map(({ level, text, advice, when }, i) => (
            <li key={i} className="finding">
              <ReasonText level={level} text={text} onClick={jumpTo(i)} />
              {when && level !== 'note' && <p className="reason-detail when">{when}</p>}
              {advice !== row.reasons[i + 1]?.advice && <p className="reason-detail">{advice}</p>}
            </li>
          ))}
        </ul>
        <Checked of={row} />
      </div>
    </section>
  );
}

function ReasonText({ level, text, onClick }: Pick<KeptReason, 'level' | 'text'> & { onClick?: () => void }) {
  const Tag = onClick ? 'button' : 'div';
  return (
    <Tag className="finding-text" onClick={onClick}>
      <SeverityMark severity={SEVERITY_OF[level]} label={GRADE_NAMES[level]} />
      <span>{unbroken(text)}</span>
    </Tag>
  );
}
