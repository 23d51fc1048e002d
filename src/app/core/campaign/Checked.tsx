import { checkedLines, type Verdict } from '../../../model/verdict';
import './verdict.css';

type Props = Pick<Verdict, 'grade'> & Partial<Pick<Verdict, 'checked' | 'unchecked'>>;

/** What a verdict rests on. Where there are faults to read, it is folded away. */
export function Checked({ of }: { of: Props }) {
  const lines = checkedLines(of);
  if (lines.length === 0) return null;
  return (
    <details className="checked" open={of.grade === 'good'}>
      <summary>What was checked</summary>
      {lines.map((line) => {
        const at = line.indexOf(':') + 1;
        return (
          <p key={line}>
            <b>{line.slice(0, at)}</b>
            {line.slice(at)}
          </p>
        );
      })}
    </details>
  );
}
