import { type Taper, TAPERS } from '../../../model/spectrum';
import { plainCount } from '../../../model/wording';

const MIN_POWER = 4;

export const TAPER_NAMES: Record<Taper, string> = {
  hann: 'Hann',
  hamming: 'Hamming',
  'blackman-harris': 'Blackman-Harris',
  'flat-top': 'Flat top',
  none: 'None',
};

interface Choice {
  segment?: number;
  taper: Taper;
}

export function SegmentFields({
  value: { segment, taper },
  longest,
  onChange,
}: {
  value: Choice;
  longest: number;
  onChange: (change: Partial<Choice>) => void;
}) {
  const lengths = Array.from({ length: Math.log2(longest) - MIN_POWER + 1 }, (_, i) => 2 ** (MIN_POWER + i));
  return (
    <>
      <label className="field" title="Samples in a segment. Longer ones resolve more, and fewer are averaged">
        Segment
        <select
          value={segment ?? ''}
          onChange={({ target }) => onChange({ segment: Number(target.value) || undefined })}
        >
          <option value="">Auto</option>
          {lengths.map((length) => (
            <option key={length} value={length}>
              {plainCount(length)}
            </option>
          ))}
        </select>
      </label>
      <label className="field" title="Hann suits most. Blackman-Harris shows a weak line beside a strong one">
        Taper
        <select value={taper} onChange={({ target }) => onChange({ taper: target.value as Taper })}>
          {TAPERS.map((one) => (
            <option key={one} value={one}>
              {TAPER_NAMES[one]}
            </option>
          ))}
        </select>
      </label>
    </>
  );
}
