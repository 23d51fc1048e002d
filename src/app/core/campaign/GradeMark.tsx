import type { Recording } from '../../../model/recording';
import { type Verdict, verdictText } from '../../../model/verdict';
import { SeverityMark } from '../../widgets/SeverityMark';
import { useJudged } from './verdicts';

export const SEVERITY_OF = { bad: 'error', check: 'warning', note: 'info', pending: 'unknown', good: 'good' } as const;

export function GradeMark({ of }: { of: Pick<Verdict, 'grade' | 'provisional' | 'examined'> }) {
  return <SeverityMark severity={SEVERITY_OF[of.grade]} label={verdictText(of)} />;
}

export function RecordingMark({ recording }: { recording: Recording }) {
  return <GradeMark of={useJudged(recording).verdict} />;
}
