import { useState } from 'react';
import { parsePosition } from '../../health/campaignFile';
import { type KeptReason, positionOf, stationOf } from '../../model/campaign';
import { secondText } from '../../model/campaignText';
import { GRADE_NAMES, verdictText } from '../../model/verdict';
import { GradeMark, SEVERITY_OF } from '../health/GradeMark';
import { useVerdicts } from '../health/store';
import { showPlace } from '../panel/places';
import { SeverityMark } from '../widgets/SeverityMark';
import { unbroken } from '../widgets/unbroken';
import { showTracesOf } from './mainView';
import { saveReport } from './saving';
import { type Entry, forget, remark } from './store';

export function ChosenPane({ entry }: { entry: Entry }) {
  const { row, openId } = entry;
  const remove = () => {
    if (!row.note || confirm(`Remove ${stationOf(row)} and your note on it?`)) forget([entry]);
  };
  const judged = useVerdicts((verdicts) => verdicts.judged.get(openId ?? ''));
  const jumpTo = (index: number) => {
    const { places: [place] = [], channels } = judged?.verdict.reasons[index] ?? {};
    if (!judged || !(place?.span || place?.file)) return undefined;
    return () => {
      showTracesOf(judged.recording.id);
      showPlace(judged.recording, place, 'either', channels);
    };
  };
  return (
    <section className="chosen-pane" aria-label="Chosen recording">
      <header className="tools">
        <h2 title={row.name}>
          <GradeMark of={row} /> {stationOf(row)}
        </h2>
        <span className="spacer" />
        <button type="button" onClick={() => saveReport([entry])}>
          Report
        </button>
        {openId ? (
          <button type="button" onClick={() => showTracesOf(openId)}>
            Traces
          </button>
        ) : (
          <button type="button" onClick={remove}>
            Remove
          </button>
        )}
      </header>
      <div className="scroller prose" tabIndex={0} role="group" aria-label="Its reasons">
        <p className="muted">
          {verdictText(row)} · {row.formatTitle}
          {!openId && ` · card out, judged ${secondText(row.judgedAt * 1000).slice(0, -3)} UTC`}
        </p>
        {!openId && row.judgedWith.length > 0 && <p className="muted">Thresholds then: {row.judgedWith.join('; ')}.</p>}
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

function PositionField({ entry }: { entry: Entry }) {
  const [typed, setTyped] = useState<string>();
  const [refused, setRefused] = useState(false);
  const position = positionOf(entry.row);
  const text = position
    ? [position.latitude, position.longitude].map((degrees) => Number(degrees.toFixed(5))).join(', ')
    : '';
  if (entry.row.position) return <p className="muted">At {text}</p>;
  const take = () => {
    if (typed === undefined) return;
    const typedPosition = parsePosition(typed);
    const wrong = !typedPosition && typed.trim() !== '';
    setRefused(wrong);
    if (wrong) return;
    remark(entry, { typedPosition });
    setTyped(undefined);
  };
  return (
    <>
      <label className="field">
        Position
        <input
          placeholder="latitude, longitude"
          aria-invalid={refused}
          value={typed ?? text}
          onChange={({ target }) => setTyped(target.value)}
          onBlur={take}
          onKeyDown={({ key }) => key === 'Enter' && take()}
        />
      </label>
      {refused && (
        <p className="invalid" role="alert">
          Type latitude, then longitude: 54.33, -10.2 or 54°19.8' N 10°12' W.
        </p>
      )}
    </>
  );
}
