import { useStationComparison } from '../../core/campaign/arrivals';
import { StationFinding } from '../../core/campaign/StationFinding';
import './events.css';

/** The open stations that earthquakes show to be late, early or reversed. */
export function EventFindings() {
  const findings = useStationComparison().comparison?.findings ?? [];
  return (
    findings.length > 0 && (
      <div className="event-findings" role="group" aria-label="What the earthquakes say" tabIndex={0}>
        <ul>
          {findings.map((finding) => (
            <StationFinding key={`${finding.recording} ${finding.text}`} finding={finding} />
          ))}
        </ul>
      </div>
    )
  );
}
