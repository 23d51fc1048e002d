import { type ReactNode, useState } from 'react';
import { baseName } from '../../../io/inputFile';
import type { Finding } from '../../../model/finding';
import type { Recording } from '../../../model/recording';
import type { Proof } from '../../../model/verdict';
import { plainCount } from '../../../model/wording';
import { IconButton } from '../../widgets/Icon';
import { SeverityMark } from '../../widgets/SeverityMark';
import { unbroken } from '../../widgets/unbroken';
import { Button, LinkButton } from '../../widgets/Button';
import { showPlace } from '../../core/places/places';
import { showProof } from '../../core/places/proof';
import { useTimeText } from '../../core/view/useTimeText';
import './health.css';

export function FindingCard({
  recording,
  finding,
  at: initial,
  proof,
  children,
}: {
  recording: Recording;
  finding: Omit<Finding, 'kind'>;
  at?: number;
  /** What a click on the text shows, in place of the traces of a place. */
  proof?: Proof;
  children?: ReactNode;
}) {
  const { severity, message, places, channels, count } = finding;
  const [chosen, setChosen] = useState(initial);
  const timeText = useTimeText(recording);
  const at = Math.min(chosen ?? 0, places.length - 1);
  const place = places[at];
  const go = (index: number) => {
    setChosen(index);
    showPlace(recording, places[index]!, 'either', channels);
  };
  const text = (
    <>
      <SeverityMark severity={severity} />
      <span>{unbroken(message)}</span>
    </>
  );
  const where = place?.line
    ? `line ${place.line}`
    : place?.offset === undefined
      ? ''
      : `byte ${plainCount(place.offset)}`;

  return (
    <li className="finding">
      {place?.span || place?.file ? (
        <Button className="finding-text" onClick={() => (proof ? showProof(recording, proof, place) : go(at))}>
          {text}
        </Button>
      ) : (
        <div className="finding-text">{text}</div>
      )}
      {children}
      {place && (chosen !== undefined || places.length > 1) && (
        <div className="finding-place column breakable">
          {places.length > 1 && (
            <span className="stepper">
              <IconButton
                icon="left"
                label="Previous occurrence"
                onClick={() => go((at + places.length - 1) % places.length)}
              />
              {at + 1} of {plainCount(places.length)}
              {count > places.length && ` (${plainCount(count)} in all)`}
              <IconButton icon="right" label="Next occurrence" onClick={() => go((at + 1) % places.length)} />
            </span>
          )}
          {chosen !== undefined && (
            <>
              {place.span && <span>{timeText(place.span.start)}</span>}
              {places.length > 1 && place.note && <span>{place.note}</span>}
              {place.file && (
                <LinkButton onClick={() => showPlace(recording, place, 'source')}>
                  {[baseName(place.file), where].filter(Boolean).join(', ')}
                </LinkButton>
              )}
            </>
          )}
        </div>
      )}
    </li>
  );
}
